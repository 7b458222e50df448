//! One text, read on several threads.
//!
//! The text is cut where a record seems to start, and each piece is parsed as if one did. Only the
//! piece before it can tell: if that ends in the middle of a record, the result is thrown away,
//! and the piece is parsed again from where the other stopped. So a wrong guess costs time and
//! changes nothing else. One thread runs the same code.

use std::io::Read;
use std::sync::Arc;

use anyhow::{Error, Result, anyhow};
use memchr::{memchr, memchr_iter};

use super::in_order::InOrder;
use super::lines::{LONGEST_ROW, LineEnds, not_utf8, too_long, with_line_ends};
use super::source::Stream;
use crate::options::Options;

const AHEAD_FOR_A_HELPER: usize = 5;

/// A format that can be read in pieces.
pub trait Parser: Send + Sync + 'static {
    /// What a piece holds. After an error in it, no later piece is to be trusted.
    type Output: Send;

    /// What it must know to go on in the middle of a record.
    type State: Send;

    /// A piece of this size, and what is made of it, stay in a core's own cache.
    fn size(&self) -> usize {
        1 << 18
    }

    /// The last place in `bytes` where a record seems to start.
    fn guess_start(&self, bytes: &[u8]) -> Option<usize>;

    /// Without a `state`, the piece starts between two records.
    fn parse(&self, piece: &Piece, state: Option<Self::State>) -> Parsed<Self>;
}

pub struct Parsed<P: Parser + ?Sized> {
    pub output: P::Output,
    /// The bytes after these come again, at the start of the next piece.
    pub used: usize,
    pub state: Option<P::State>,
}

pub struct Piece {
    pub bytes: Vec<u8>,
    /// The line that it starts in.
    pub line: usize,
    pub is_last: bool,
    seems_to_start_a_record: bool,
}

impl Piece {
    /// As much of it as is UTF-8, and the cause if a fault comes next. A character that the cut has
    /// split is none.
    pub fn text(&self) -> (&str, Option<Error>) {
        match str::from_utf8(&self.bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let (text, rest) = self.bytes.split_at(error.valid_up_to());
                let is_fault = self.is_last || error.error_len().is_some();
                let text = str::from_utf8(text).unwrap_or_default();
                (text, is_fault.then(|| anyhow!(not_utf8(rest[0]))))
            }
        }
    }

    /// The line of the byte at this place.
    pub fn line_at(&self, at: usize) -> usize {
        self.line + count_lines(&self.bytes[..at])
    }
}

pub fn count_lines(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}

/// The part of a text that is not yet cut into pieces.
pub struct Uncut {
    name: String,
    /// Until it ends or fails.
    stream: Option<Stream>,
    failure: Option<Error>,
    buffer: Vec<u8>,
    start: usize,
    line: usize,
    size: Option<usize>,
    threads: usize,
    seems_to_start_a_record: bool,
    is_used_up: bool,
}

impl Uncut {
    pub fn new(name: String, stream: Stream, ends: LineEnds, options: &Options) -> Self {
        Self {
            name,
            stream: Some(with_line_ends(stream, ends)),
            failure: None,
            buffer: Vec::new(),
            start: 0,
            line: 1,
            size: options.piece_size,
            threads: options.threads,
            seems_to_start_a_record: true,
            is_used_up: false,
        }
    }

    /// Its first `size` bytes, or all if it has fewer.
    pub fn peek(&mut self, size: usize) -> Result<Piece> {
        self.fill(size + 1);
        let at_hand = self.at_hand();
        if at_hand.len() <= size
            && let Some(failure) = self.failure.take()
        {
            return Err(failure);
        }
        Ok(self.copy(size.min(self.at_hand().len())))
    }

    /// Its first lines, which have `size` bytes or more if it has that many.
    pub fn peek_lines(&mut self, size: usize) -> Result<Piece> {
        let mut wanted = size;
        loop {
            wanted += wanted / 4;
            let piece = self.peek(wanted)?;
            match memchr(b'\n', piece.bytes.get(size..).unwrap_or_default()) {
                Some(end) => return Ok(self.copy(size + end + 1)),
                None if piece.bytes.len() > size + LONGEST_ROW => {
                    return Err(self.locate(piece.line_at(size), too_long("a row")));
                }
                None if piece.is_last => return Ok(piece),
                None => {}
            }
        }
    }

    /// Passes bytes that have been peeked at.
    pub fn pass(&mut self, size: usize) {
        self.line += count_lines(&self.at_hand()[..size]);
        self.start += size;
    }

    /// The outputs of the pieces, in order. The errors here are the stream's.
    pub fn parse<P: Parser>(self, parser: P, state: Option<P::State>) -> Pieces<P> {
        let ahead = InOrder::new(self.threads);
        Pieces { uncut: self, parser: parser.into(), ahead, leftover: None, state, count: 0 }
    }

    fn cut(&mut self, parser: &impl Parser) -> Option<Piece> {
        if self.is_used_up {
            return None;
        }
        let size = self.size.unwrap_or(parser.size());
        self.fill(size + 1);
        let at_hand = self.at_hand();
        let start = at_hand.get(..size).filter(|_| at_hand.len() > size);
        let guess = start.and_then(|start| parser.guess_start(start)).filter(|&at| at > 0);
        let piece = self.copy(guess.unwrap_or(at_hand.len().min(size)));
        self.is_used_up = start.is_none();
        self.seems_to_start_a_record = guess.is_some();
        self.pass(piece.bytes.len());
        Some(piece)
    }

    fn copy(&self, size: usize) -> Piece {
        let has_ended = self.stream.is_none() && self.failure.is_none();
        Piece {
            bytes: self.at_hand()[..size].into(),
            line: self.line,
            is_last: has_ended && size == self.at_hand().len(),
            seems_to_start_a_record: self.seems_to_start_a_record,
        }
    }

    fn at_hand(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// An error waits until the bytes before it have been parsed.
    fn fill(&mut self, size: usize) {
        let lacking = size.saturating_sub(self.at_hand().len());
        let Some(stream) = self.stream.as_mut().filter(|_| lacking > 0) else { return };
        self.buffer.drain(..std::mem::take(&mut self.start));
        match stream.take(lacking as u64).read_to_end(&mut self.buffer) {
            Ok(count) if count == lacking => return,
            Ok(_) => {}
            Err(error) => {
                let line = self.line + count_lines(&self.buffer);
                self.failure = Some(self.locate(line, error.into()));
            }
        }
        self.stream = None;
    }

    fn locate(&self, line: usize, error: Error) -> Error {
        error.context(format!("{}, line {line}", self.name))
    }
}

pub struct Pieces<P: Parser> {
    uncut: Uncut,
    parser: Arc<P>,
    ahead: InOrder<(Piece, Option<Parsed<P>>)>,
    /// What the last piece has left unused, and where it stopped.
    leftover: Option<Piece>,
    state: Option<P::State>,
    count: usize,
}

impl<P: Parser> Pieces<P> {
    /// The next piece, and what it holds if it does start a record.
    fn take(&mut self) -> Option<(Piece, Option<Parsed<P>>)> {
        // Whoever wants only the first words does not wait for many more.
        let room = AHEAD_FOR_A_HELPER.min(self.count);
        while self.state.is_none()
            && self.ahead.has_room(room)
            && let Some(piece) = self.uncut.cut(&*self.parser)
        {
            let parser = self.parser.clone();
            self.ahead.push(move || {
                let parsed = piece.seems_to_start_a_record.then(|| parser.parse(&piece, None));
                (piece, parsed)
            });
        }
        self.count += 1;
        self.ahead.pop().or_else(|| Some((self.uncut.cut(&*self.parser)?, None)))
    }

    /// At least doubles it, so that a long record is not parsed over and over.
    fn extended(&mut self, mut leftover: Piece) -> Option<Piece> {
        let size = leftover.bytes.len();
        while leftover.bytes.len() < 2 * size
            && let Some((piece, _)) = self.take()
        {
            leftover.bytes.extend(piece.bytes);
            leftover.is_last = piece.is_last;
        }
        (leftover.bytes.len() > size || leftover.is_last).then_some(leftover)
    }

    fn parse_next(&mut self) -> Option<P::Output> {
        let (mut piece, parsed) = match self.leftover.take() {
            Some(leftover) => (self.extended(leftover)?, None),
            None => self.take()?,
        };
        let Parsed { output, used, state } = match (parsed, self.state.take()) {
            (Some(parsed), None) => parsed,
            (_, state) => self.parser.parse(&piece, state),
        };
        self.state = state;
        if used < piece.bytes.len() && !piece.is_last {
            piece.line = piece.line_at(used);
            piece.bytes.drain(..used);
            self.leftover = Some(piece);
        }
        Some(output)
    }
}

impl<P: Parser> Iterator for Pieces<P> {
    type Item = Result<P::Output>;

    fn next(&mut self) -> Option<Self::Item> {
        self.parse_next().map(Ok).or_else(|| self.uncut.failure.take().map(Err))
    }
}
