//! The bytes that the XML parser reads: with their lines counted, and kept if they are wanted.

use std::io::{self, BufRead, Read};

use crate::bytes::lines::LONGEST_ROW;
use crate::bytes::source::Stream;

const BUFFER: usize = 1 << 16;

pub struct XmlBytes {
    stream: Stream,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// A place in the buffer, and the line that it is in.
    counted: usize,
    line: usize,
    /// The bytes that were fetched for the tag or text in hand, which the parser holds whole.
    pub pending: usize,
    kept: Option<Vec<u8>>,
}

impl XmlBytes {
    pub fn new(stream: Stream, keeps_text: bool) -> Self {
        let buffer = vec![0; BUFFER].into();
        Self {
            stream,
            buffer,
            start: 0,
            end: 0,
            counted: 0,
            line: 1,
            pending: 0,
            kept: keeps_text.then(Vec::new),
        }
    }

    /// The line that the parser has reached.
    pub fn line(&mut self) -> usize {
        self.line += memchr::memchr_iter(b'\n', &self.buffer[self.counted..self.start]).count();
        self.counted = self.start;
        self.line
    }

    /// The text since the last call; empty unless it is kept.
    #[inline]
    pub fn take_text(&mut self) -> String {
        let take = |kept: &mut Vec<u8>| String::from_utf8_lossy(kept.drain(..).as_slice()).into();
        self.kept.as_mut().map(take).unwrap_or_default()
    }

    fn refill(&mut self) -> io::Result<()> {
        self.line();
        if self.pending > LONGEST_ROW {
            return Err(io::Error::other(format!(
                "a tag or a text may have {} MB at most",
                LONGEST_ROW >> 20
            )));
        }
        self.end = self.stream.read(&mut self.buffer)?;
        self.start = 0;
        self.counted = 0;
        self.pending += self.end;
        Ok(())
    }
}

impl BufRead for XmlBytes {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.refill()?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        if let Some(kept) = &mut self.kept {
            kept.extend_from_slice(&self.buffer[self.start..self.start + count]);
        }
        self.start += count;
    }
}

impl Read for XmlBytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
    }
}
