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
    /// For letters that are small numbers, what `code` has said of each.
    by_number: Vec<Option<Option<u32>>>,
}

impl<T: Eq + Hash + Clone> Alphabet<T> {
    pub(crate) fn new(declared: Option<&[T]>) -> Self {
        let mut alphabet = Self {
            codes: Numbering::default(),
            is_member: Vec::new(),
            letters: Vec::new(),
            order: Vec::new(),
            is_declared: false,
            by_number: Vec::new(),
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
        codes.extend(word.into_iter().filter_map(|letter| self.code(letter)));
    }

    #[inline]
    fn code(&mut self, letter: T) -> Option<u32> {
        match self.codes.find(&letter) {
            Some(code) if self.has(code) => Some(code),
            _ if self.is_declared => None,
            _ => {
                let code = self.reserve(&letter);
                self.is_member[code as usize] = true;
                self.letters.push(letter);
                self.order.push(code);
                Some(code)
            }
        }
    }
}

impl Alphabet<u32> {
    /// [`encode`](Self::encode) for letters that are numbered from 0 already, with no hashing.
    pub(crate) fn encode_numbers(&mut self, word: &[u32], codes: &mut Vec<u32>) {
        codes.clear();
        codes.extend(word.iter().filter_map(|&number| {
            let at = number as usize;
            self.by_number.get(at).copied().flatten().unwrap_or_else(|| {
                let code = self.code(number);
                self.by_number.resize(self.by_number.len().max(at + 1), None);
                *self.by_number[at].insert(code)
            })
        }));
    }
}

/// The place of each code in `order`.
pub(crate) fn places(order: &[u32]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &code)| places[code as usize] = place);
    places
}
