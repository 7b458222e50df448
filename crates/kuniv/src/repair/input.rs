//! A word as the rules see it.

use std::hash::Hash;
use std::ops::Range;

use crate::word::codes::{Code, Codes};
use crate::word::script::{Op, Script};
use crate::{Model, Word};

/// The rules number their own letters from 0. The next number, `other`, is for the rest of the
/// alphabet, and the one after it for the blanks.
///
/// In a script, the rules' letters have the codes that follow the word's own.
pub(super) struct Input<'a> {
    pub(super) codes: &'a Codes,
    /// The rules' number for each code, in the word or in a script.
    letters: Vec<u32>,
    other: u32,
    /// The code of a letter of the alphabet that no rule names.
    pub(super) spare: Option<usize>,
}

impl<'a> Input<'a> {
    pub(super) fn new<T: Eq + Hash>(word: &'a Word<T>, model: &Model<T>) -> Self {
        let (codes, other) = (&word.codes, model.language.named as u32);
        let mut letters = model.numbers_for(word);
        letters.extend(0..other);
        let spare = letters.iter().position(|&letter| letter == other);
        Self { codes, letters, other, spare }
    }

    /// Bytes that are equal only for equal inputs, if the word has at most `longest` letters.
    pub(super) fn key(&self, longest: usize) -> Option<Vec<u8>> {
        let own = &self.letters[..self.letters.len() - self.other as usize];
        let Codes::Narrow(codes) = self.codes else { return None };
        (codes.len() <= longest).then(|| {
            let mut key = Vec::with_capacity(4 + 4 * own.len() + codes.len());
            key.extend((own.len() as u32).to_le_bytes());
            key.extend(own.iter().flat_map(|letter| letter.to_le_bytes()));
            key.extend(codes);
            key
        })
    }

    pub(super) fn len(&self) -> usize {
        self.codes.len()
    }

    #[inline]
    pub(super) fn letter(&self, at: usize) -> u32 {
        self.letters[self.codes.get(at)]
    }

    pub(super) fn letters(&self, range: Range<usize>) -> impl Iterator<Item = u32> {
        range.map(|at| self.letter(at))
    }

    /// Replaces the contents of `letters` with a stretch, faster than letter by letter.
    pub(super) fn copy(&self, range: Range<usize>, letters: &mut Vec<u32>) {
        letters.clear();
        match self.codes {
            Codes::Narrow(codes) => {
                letters.extend(codes[range].iter().map(|c| self.letters[c.get()]))
            }
            Codes::Wide(codes) => {
                letters.extend(codes[range].iter().map(|c| self.letters[c.get()]))
            }
        }
    }

    /// The code with which a script writes one of the rules' letters, or the spare one.
    pub(super) fn code(&self, letter: u32) -> usize {
        match self.spare {
            Some(spare) if letter == self.other => spare,
            _ => self.letters.len() - (self.other - letter) as usize,
        }
    }

    /// The word after a script, without its blanks.
    pub(super) fn edited(&self, script: &Script) -> Vec<u32> {
        let (mut edited, mut copied) = (Vec::with_capacity(self.len()), 0);
        for (op, at, code) in script.iter() {
            edited.extend(self.letters(copied..at));
            edited.extend((op != Op::Delete).then(|| self.letters[code]));
            copied = at + usize::from(op != Op::Insert);
        }
        edited.extend(self.letters(copied..self.len()));
        edited.retain(|&letter| letter <= self.other);
        edited
    }
}
