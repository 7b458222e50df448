//! The letters of one word of bytes, on their way in.

use anyhow::{Result, bail};
use kuniv::Word;

use super::record::{Body, Origin};
use super::scan::{Need, Scan};

/// Shorter words are kept, so that several threads can work on several of them.
const LONGEST_KEPT: usize = 1 << 21;

/// Letters handed to a scan at a time.
const PIECE: usize = 1 << 16;

/// Gathers the letters of one word, or scans them once it is long and the need allows.
pub struct Collector<'a> {
    origin: &'a Origin,
    need: Need,
    letters: Vec<u8>,
    scan: Option<Box<Scan>>,
    /// How many letters may gather before something must be done about them.
    room: usize,
}

impl<'a> Collector<'a> {
    pub fn new(origin: &'a Origin, need: Need) -> Self {
        Self { origin, need, letters: Vec::new(), scan: None, room: LONGEST_KEPT }
    }

    #[inline]
    pub fn push(&mut self, letters: &[u8]) -> Result<()> {
        self.letters.extend_from_slice(letters);
        if self.letters.len() > self.room { self.make_room() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Body {
        self.feed_scan();
        self.scan.map_or(Body::Bytes(self.letters), Body::Scanned)
    }

    fn make_room(&mut self) -> Result<()> {
        const MOST: usize = Word::<u8>::MAX_LEN;
        if self.scan.is_none() {
            self.scan = Scan::new(self.need, self.origin.alphabet_bytes.as_deref()).map(Box::new);
            self.room = if self.scan.is_some() { PIECE } else { MOST };
        }
        if self.scan.is_none() && self.letters.len() > MOST {
            bail!(
                "a word of more than {MOST} letters is too long to hold; only `index`, and \
                 `distance`, `profile` and `reach` with --ops insert, take any length"
            );
        }
        self.feed_scan();
        Ok(())
    }

    fn feed_scan(&mut self) {
        let Some(scan) = self.scan.as_deref_mut() else { return };
        self.origin.feed(scan, &self.origin.scheme.fold(&self.letters));
        self.letters.clear();
    }
}
