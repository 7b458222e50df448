//! BGZF: gzip in blocks that state their size, so that several threads can unpack them.
//!
//! The readers of crates take nothing but such blocks, and files that were joined also have plain
//! gzip after them.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};
use std::mem::take;

use libdeflater::Decompressor;

use super::in_order::InOrder;
use super::source::Stream;

/// The part of a gzip header that ends with the size of its subfields.
const FIXED_HEADER: usize = 12;
const TRAILER: usize = 8;
const LARGEST_BLOCK: usize = 1 << 16;

/// Enough to repay handing them to a thread.
const BLOCKS_A_BATCH: usize = 16;
const AHEAD_FOR_A_HELPER: usize = 3;

/// The size of the header that `head` starts, if it is of gzip with subfields and nothing else.
pub fn header_size(head: &[u8]) -> Option<usize> {
    let &[0x1f, 0x8b, 8, 4, _, _, _, _, _, _, low, high, ..] = head else { return None };
    Some(FIXED_HEADER + usize::from(u16::from_le_bytes([low, high])))
}

/// The size of the block that `head` starts.
pub fn block_size(head: &[u8]) -> Option<usize> {
    let header = header_size(head)?;
    stated_size(head.get(FIXED_HEADER..header)?).filter(|&size| size >= header + TRAILER)
}

/// Whether a gzip member with these subfields is a block that holds something.
pub fn is_filled_block(subfields: &[u8]) -> bool {
    const EMPTY_DATA: usize = 2;
    let empty = FIXED_HEADER + subfields.len() + EMPTY_DATA + TRAILER;
    stated_size(subfields).is_some_and(|size| size != empty)
}

fn stated_size(mut subfields: &[u8]) -> Option<usize> {
    loop {
        let (&[first, second, low, high], rest) = subfields.split_first_chunk()?;
        let (data, rest) = rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
        if let (b'B', b'C', &[low, high]) = (first, second, data) {
            return Some(usize::from(u16::from_le_bytes([low, high])) + 1);
        }
        subfields = rest;
    }
}

pub struct Blocks {
    /// Until the blocks end.
    source: Option<Stream>,
    /// Makes a reader of what follows them.
    then: fn(Stream) -> Stream,
    ahead: InOrder<io::Result<Vec<u8>>>,
    /// What follows them.
    rest: io::Result<Stream>,
    unpacked: Cursor<Vec<u8>>,
    /// Memory to unpack into again: the system takes long to map and clear fresh pages.
    spare: Vec<u8>,
    /// BGZF ends with an empty block, since it would be valid gzip if it stopped after any.
    may_end: bool,
}

impl Blocks {
    pub fn new(source: Stream, threads: usize, then: fn(Stream) -> Stream) -> Self {
        Self {
            source: Some(source),
            then,
            ahead: InOrder::new(threads),
            rest: Ok(Box::new(io::empty())),
            unpacked: Cursor::default(),
            spare: Vec::new(),
            may_end: false,
        }
    }

    fn read_ahead(&mut self) {
        while self.ahead.has_room(AHEAD_FOR_A_HELPER)
            && let Some(source) = self.source.take()
        {
            let mut batch = Vec::with_capacity(BLOCKS_A_BATCH * LARGEST_BLOCK / 3);
            if let Some(rest) = self.read_batch(source, &mut batch).transpose() {
                self.rest = rest;
            }
            let spare = take(&mut self.spare);
            self.ahead.push(move || unpack(&batch, spare));
        }
    }

    /// Appends whole blocks. If they end, it returns what comes after them.
    fn read_batch(
        &mut self,
        mut source: Stream,
        batch: &mut Vec<u8>,
    ) -> io::Result<Option<Stream>> {
        let mut head = Vec::new();
        for _ in 0..BLOCKS_A_BATCH {
            head.clear();
            source.by_ref().take(FIXED_HEADER as u64).read_to_end(&mut head)?;
            let subfields = header_size(&head).map_or(0, |size| size - FIXED_HEADER);
            source.by_ref().take(subfields as u64).read_to_end(&mut head)?;
            let Some(size) = block_size(&head) else {
                let is_member = head.starts_with(&[0x1f, 0x8b]);
                let rest = Box::new(Cursor::new(head).chain(source));
                return if self.may_end || is_member {
                    Ok(Some((self.then)(rest)))
                } else {
                    Err(ErrorKind::UnexpectedEof.into())
                };
            };
            let start = batch.len();
            batch.extend(&head);
            batch.resize(start + size, 0);
            source
                .read_exact(&mut batch[start + head.len()..])
                .inspect_err(|_| batch.truncate(start))?;
            self.may_end = batch.ends_with(&[0; 4]);
        }
        self.source = Some(source);
        Ok(None)
    }
}

fn unpack(mut blocks: &[u8], mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    bytes.resize(BLOCKS_A_BATCH * LARGEST_BLOCK, 0);
    let (mut decompressor, mut len) = (Decompressor::new(), 0);
    while let Some(size) = block_size(blocks) {
        len += decompressor
            .gzip_decompress(&blocks[..size], &mut bytes[len..])
            .map_err(|_| io::Error::other("a block does not unpack"))?;
        blocks = &blocks[size..];
    }
    bytes.truncate(len);
    Ok(bytes)
}

impl Read for Blocks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unpacked.fill_buf()?.is_empty() {
            self.spare = take(&mut self.unpacked).into_inner();
            self.read_ahead();
            match (self.ahead.pop(), &mut self.rest) {
                (Some(unpacked), _) => self.unpacked = Cursor::new(unpacked?),
                (None, Ok(rest)) => return rest.read(buffer),
                (None, Err(error)) => return Err(std::mem::replace(error, error.kind().into())),
            }
        }
        self.unpacked.read(buffer)
    }
}
