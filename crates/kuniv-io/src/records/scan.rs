//! Long words of bytes, answered as they stream by.

use kuniv::{IndexScan, InsertionScan};

use super::letters::{Letter, byte_letter};

/// What a command needs of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Index,
    Insertions,
    Letters,
    /// Its letters, and the text around them, to write it back.
    Original,
}

/// What is known of a word of bytes without keeping it.
pub struct Scan {
    counts: Counts,
    /// Some of its letters outside its declared alphabet, if it has any.
    blanks: Vec<u8>,
}

enum Counts {
    Index(IndexScan),
    Insertions(InsertionScan),
}

impl Scan {
    pub fn insertions(&self) -> Option<&InsertionScan> {
        if let Counts::Insertions(scan) = &self.counts { Some(scan) } else { None }
    }

    /// The length, the alphabet and the index.
    pub fn summary(&self) -> (usize, &[u8], usize) {
        match &self.counts {
            Counts::Index(scan) => (scan.len(), scan.alphabet(), scan.index()),
            Counts::Insertions(scan) => (scan.len(), scan.alphabet(), scan.index()),
        }
    }

    /// The alphabet and the blanks, sorted.
    pub fn letters(&self) -> Vec<Letter<'static>> {
        let mut bytes = [self.summary().1, &self.blanks].concat();
        bytes.sort_unstable();
        bytes.into_iter().map(|byte| byte_letter(byte).into()).collect()
    }

    pub(crate) fn new(need: Need, alphabet: Option<&[u8]>) -> Option<Self> {
        let counts = match need {
            Need::Index => Counts::Index(IndexScan::new(alphabet)),
            Need::Insertions => Counts::Insertions(InsertionScan::new(alphabet)),
            Need::Letters | Need::Original => return None,
        };
        Some(Self { counts, blanks: Vec::new() })
    }

    /// Starts a scan of the index on another word.
    pub(crate) fn clear(&mut self) {
        self.blanks.clear();
        if let Counts::Index(scan) = &mut self.counts {
            scan.clear();
        }
    }

    /// Whether it has nothing but bases, which no note is about.
    pub fn is_plain_dna(&self) -> bool {
        // The bases come in a new order with each read, so a branch on each would be mispredicted.
        let are_bases = |letters: &[u8]| {
            let bit = |letter: u8| 1u128 << letter.min(127);
            let bases = bit(b'A') | bit(b'C') | bit(b'G') | bit(b'T');
            letters.iter().fold(0, |seen, &letter| seen | bit(letter)) & !bases == 0
        };
        self.blanks.is_empty() && are_bases(self.summary().1)
    }

    pub(crate) fn push(&mut self, letters: &[u8]) {
        match &mut self.counts {
            Counts::Index(scan) => scan.push(letters),
            Counts::Insertions(scan) => scan.push(letters),
        }
    }

    /// Looks for blanks among `letters`, until some are found: the note needs only a few.
    pub(crate) fn find_blanks(&mut self, letters: &[u8]) {
        let alphabet = self.summary().1;
        // Counting each letter of the alphabet uses vectors, and a look at each byte does not.
        let count = |&letter| memchr::memchr_iter(letter, letters).count();
        let are_known =
            || alphabet.len() <= 32 && alphabet.iter().map(count).sum::<usize>() == letters.len();
        if !self.blanks.is_empty() || are_known() {
            return;
        }
        let mut is_blank = [false; 256];
        letters.iter().for_each(|&byte| is_blank[usize::from(byte)] = true);
        alphabet.iter().for_each(|&byte| is_blank[usize::from(byte)] = false);
        self.blanks = (0..=u8::MAX).filter(|&byte| is_blank[usize::from(byte)]).collect();
    }
}
