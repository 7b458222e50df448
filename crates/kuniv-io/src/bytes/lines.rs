//! Numbered lines from a stream, whole or in pieces.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read};

use anyhow::{Error, Result, anyhow};
use memchr::{memchr, memchr_iter};

use super::source::Stream;

pub const BOM: &[u8] = b"\xef\xbb\xbf";
const BUFFER: usize = 1 << 17;

/// The most bytes in a header, a row, a line of JSON or a tag of XML.
pub const LONGEST_ROW: usize = 64 << 20;

/// What ends a line, beside LF.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineEnds {
    /// CR LF, and a lone CR.
    Any,
    /// Nothing: every byte is kept as it is.
    Raw,
}

impl LineEnds {
    /// A lone CR ends a table's rows only if the table starts so and mostly goes on so.
    pub fn of_table(sample: &[u8]) -> Self {
        let unquoted = sample.split(|&byte| byte == b'"').step_by(2);
        let ends = unquoted
            .flat_map(|part| part.chunk_by(|a, b| b"\r\n".contains(a) && b"\r\n".contains(b)));
        let are_lone = Vec::from_iter(
            ends.filter(|end| b"\r\n".contains(&end[0])).map(|end| !end.contains(&b'\n')),
        );
        let lone = are_lone.iter().filter(|&&is_lone| is_lone).count();
        // A sample that ends within the first row tells nothing.
        if are_lone.first() != Some(&false) && 2 * lone >= are_lone.len() {
            Self::Any
        } else {
            Self::Raw
        }
    }
}

/// Every line end reads as LF. Unless it is raw, a line loses a leading byte-order mark: files that
/// were joined have them in the middle.
pub struct Lines {
    name: String,
    stream: Stream,
    ends: LineEnds,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// The line, from 1, that the next byte is in.
    number: usize,
}

impl Lines {
    pub fn new(name: String, stream: Stream, ends: LineEnds) -> Self {
        let buffer = vec![0; BUFFER];
        Self {
            name,
            stream: with_line_ends(stream, ends),
            ends,
            buffer,
            start: 0,
            end: 0,
            ended: false,
            number: 1,
        }
    }

    pub fn number(&self) -> usize {
        self.number
    }

    pub fn fault(&self, line: usize, cause: impl Display) -> Error {
        self.locate(line, anyhow!("{cause}"))
    }

    /// Puts the place before an error, which keeps its type.
    pub fn locate(&self, line: usize, error: Error) -> Error {
        error.context(format!("{}, line {line}", self.name))
    }

    /// The first byte of the next line, if there is one.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            self.fill(BOM.len())?;
            let rest = &self.buffer[self.start..self.end];
            if self.ends == LineEnds::Raw || !rest.starts_with(BOM) {
                return Ok(rest.first().copied());
            }
            self.start += BOM.len();
        }
    }

    /// What has been read ahead, for a reader that can take several lines at a glance.
    #[inline]
    pub fn at_hand(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Passes that many of the lines at hand, which have `size` bytes with their ends.
    #[inline]
    pub fn pass(&mut self, lines: usize, size: usize) {
        self.number += lines;
        self.start += size;
    }

    /// Passes the next line if it starts with the words of `text`, and returns whether it was.
    pub fn skip(&mut self, text: &[u8]) -> Result<bool> {
        self.fill(text.len() + 1)?;
        let rest = self.buffer[self.start..self.end].strip_prefix(text);
        let is_next = rest.is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace));
        Ok(is_next && self.next()?.is_some())
    }

    /// The next line, without its end.
    #[inline]
    pub fn next(&mut self) -> Result<Option<&[u8]>> {
        self.next_within(usize::MAX)
    }

    /// The next line, which may have `longest` bytes, give or take a buffer.
    #[inline]
    pub fn next_within(&mut self, longest: usize) -> Result<Option<&[u8]>> {
        if self.peek()?.is_none() {
            return Ok(None);
        }
        let mut searched = 0;
        let len = loop {
            let rest = &self.buffer[self.start + searched..self.end];
            match memchr(b'\n', rest) {
                Some(at) => break searched + at,
                None if self.ended => break self.end - self.start,
                None => searched += rest.len(),
            }
            if searched > longest {
                return Err(self.locate(self.number, too_long("a line here")));
            }
            self.fill(searched + 1)?;
        };
        let start = self.start;
        (self.start, self.number) = (self.end.min(start + len + 1), self.number + 1);
        Ok(Some(&self.buffer[start..start + len]))
    }

    /// Passes on the rest of the line, however long, without its end. Returns whether it had one.
    #[inline]
    pub fn pieces(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<bool> {
        loop {
            self.fill(1)?;
            let rest = &self.buffer[self.start..self.end];
            let line_end = memchr(b'\n', rest);
            take(&rest[..line_end.unwrap_or(rest.len())])
                .map_err(|e| self.locate(self.number, e))?;
            self.start = line_end.map_or(self.end, |at| self.start + at + 1);
            if line_end.is_some() || self.ended {
                self.number += 1;
                return Ok(line_end.is_some());
            }
        }
    }

    /// Passes on whole lines that are at hand and come before `stop`, if together they are
    /// `plain`. For short lines that is far quicker than a look at each. Returns whether they were.
    #[inline]
    pub fn run_of(
        &mut self,
        stop: u8,
        plain: impl Fn(&[u8]) -> bool,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<bool> {
        let run = &self.buffer[self.start..self.end.min(self.start + 8192)];
        let run = &run[..memchr(stop, run).unwrap_or(run.len())];
        let (is_plain, mut start) = (plain(run), 0);
        for end in memchr_iter(b'\n', if is_plain { run } else { &[] }) {
            take(&run[start..end]).map_err(|error| self.locate(self.number, error))?;
            (start, self.number) = (end + 1, self.number + 1);
        }
        self.start += start;
        Ok(is_plain)
    }

    /// Reads until `wanted` bytes are at hand or the stream ends.
    #[inline]
    fn fill(&mut self, wanted: usize) -> Result<()> {
        while self.end - self.start < wanted && !self.ended {
            self.read().map_err(|error| {
                let ahead = memchr_iter(b'\n', &self.buffer[self.start..self.end]).count();
                self.locate(self.number + ahead, error)
            })?;
        }
        Ok(())
    }

    fn read(&mut self) -> Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(self.end + BUFFER, 0);
        }
        let count = match self.stream.read(&mut self.buffer[self.end..]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(()),
            count => count?,
        };
        self.ended = count == 0;
        self.end += count;
        Ok(())
    }
}

/// The error for something of more than [`LONGEST_ROW`] bytes.
pub fn too_long(what: &str) -> Error {
    anyhow!("{what} may have {} MB at most", LONGEST_ROW >> 20)
}

/// The same text with LF for each of these line ends.
pub fn with_line_ends(stream: Stream, ends: LineEnds) -> Stream {
    match ends {
        LineEnds::Any => Box::new(Unified { stream, after_cr: false }),
        LineEnds::Raw => stream,
    }
}

struct Unified {
    stream: Stream,
    after_cr: bool,
}

impl Read for Unified {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.stream.read(buffer)?;
            let left = unify_line_ends(&mut buffer[..count], &mut self.after_cr);
            if left > 0 || count == 0 {
                return Ok(left);
            }
        }
    }
}

/// Returns the new length. `after_cr` carries a CR LF over from one read to the next.
pub fn unify_line_ends(bytes: &mut [u8], after_cr: &mut bool) -> usize {
    let (mut read, mut written) = (0, 0);
    while read < bytes.len() {
        read += usize::from(std::mem::take(after_cr) && bytes[read] == b'\n');
        let len = memchr(b'\r', &bytes[read..]).map_or(bytes.len() - read, |at| {
            (bytes[read + at], *after_cr) = (b'\n', true);
            at + 1
        });
        if read != written {
            bytes.copy_within(read..read + len, written);
        }
        (read, written) = (read + len, written + len);
    }
    written
}

/// Good text, or the number of lines before its fault, and the cause.
pub type Checked<'a> = Result<&'a str, (usize, String)>;

pub fn utf8(bytes: &[u8]) -> Checked<'_> {
    str::from_utf8(bytes).map_err(|error| {
        let (before, byte) = (&bytes[..error.valid_up_to()], bytes[error.valid_up_to()]);
        (memchr_iter(b'\n', before).count(), not_utf8(byte))
    })
}

pub fn not_utf8(byte: u8) -> String {
    format!("byte 0x{byte:02X} is not UTF-8; name the encoding, as in --encoding windows-1252")
}
