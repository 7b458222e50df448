//! The letters of a stream of words, and their codes.

use std::hash::Hash;

use crate::Numbering;

/// Numbers letters as they come. The letters of forbidden words get their codes before any word
/// is read, so a letter may have a code and not yet be in the alphabet.
#[derive(Clone, Debug)]
pub(crate) struct Alphabet<T> {
    codes: Numbering<T>,
    /// Whether each code's letter is in the alphabet.
    is_member: Vec<bool>,
    pub(crate) letters: Vec<T>,
    /// The code of each of `letters`.
    pub(crate) order: Vec<u32>,
    pub(crate) is_declared: bool,
}

impl<T: Eq + Hash + Clone> Alphabet<T> {
    pub(crate) fn new(declared: Option<&[T]>) -> Self {
        let mut alphabet = Self {
            codes: Numbering::default(),
            is_member: Vec::new(),
            letters: Vec::new(),
            order: Vec::new(),
            is_declared: false,
        };
        alphabet.encode(declared.unwrap_or_default().iter().cloned(), &mut Vec::new());
        Self { is_declared: declared.is_some(), ..alphabet }
    }

    /// The number of codes.
    pub(crate) fn sigma(&self) -> usize {
        self.is_member.len()
    }

    pub(crate) fn has(&self, code: u32) -> bool {
        self.is_member[code as usize]
    }

    /// Gives a letter a code without putting it in the alphabet.
    pub(crate) fn reserve(&mut self, letter: &T) -> u32 {
        let code = self.codes.number_borrowed(letter);
        self.is_member.resize(self.codes.letters().len(), false);
        code
    }

    /// The codes of a word. A new letter joins the alphabet, unless that is declared: then it is
    /// a blank, which no ordering holds, and is left out.
    pub(crate) fn encode(&mut self, word: impl IntoIterator<Item = T>, codes: &mut Vec<u32>) {
        codes.clear();
        for letter in word {
            match self.codes.find(&letter) {
                Some(code) if self.has(code) => codes.push(code),
                _ if self.is_declared => {}
                _ => {
                    let code = self.reserve(&letter);
                    self.is_member[code as usize] = true;
                    self.letters.push(letter);
                    self.order.push(code);
                    codes.push(code);
                }
            }
        }
    }
}

/// The place of each code in `order`.
pub(crate) fn places(order: &[u32]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &code)| places[code as usize] = place);
    places
}
