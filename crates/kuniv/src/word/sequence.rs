//! Words over any letters.

use std::collections::BTreeMap;
use std::hash::Hash;

use super::arches;
use super::codes::{Coded, Codes, with_text};
use super::numbering::Numbering;

/// A sequence of letters together with its alphabet.
///
/// The alphabet is the set of letters in the word, unless one is declared with
/// [`with_alphabet`](Self::with_alphabet).
///
/// ```
/// use kuniv::Word;
///
/// let trace = Word::new(["open", "read", "close", "open", "close"]);
/// assert_eq!(trace.alphabet(), ["open", "read", "close"]);
/// assert_eq!(trace.index(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Word<T> {
    /// The letter of each code: the alphabet, then the blanks.
    pub(crate) spelling: Vec<T>,
    pub(crate) sigma: usize,
    pub(crate) codes: Codes,
}

impl Word<u8> {
    /// A word of bytes. Its alphabet is in numeric order.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_bytes(b"GATTACA").alphabet(), b"ACGT");
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut code = [0u8; 256];
        bytes.iter().for_each(|&byte| code[usize::from(byte)] = 1);
        let mut spelling = Vec::new();
        for (group, flags) in code.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            // Eight flags at a time: for a short word this loop is most of the work.
            let mut present = u64::from_le_bytes(*flags);
            while present != 0 {
                let offset = present.trailing_zeros() as usize / 8;
                flags[offset] = spelling.len() as u8;
                spelling.push((group * 8 + offset) as u8);
                present &= present - 1;
            }
        }
        let codes = Codes::Narrow(bytes.iter().map(|&byte| code[usize::from(byte)]).collect());
        Self { sigma: spelling.len(), spelling, codes }
    }
}

impl Word<char> {
    /// A word of Unicode code points. Its alphabet is in code point order.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_chars("bananaban").alphabet(), ['a', 'b', 'n']);
    /// ```
    pub fn from_chars(text: &str) -> Self {
        if text.is_ascii() {
            Word::from_bytes(text.as_bytes()).map(char::from)
        } else {
            Self::new(text.chars()).sorted()
        }
    }
}

impl<T: Eq + Hash> Word<T> {
    /// A word of hashable tokens. Its alphabet is in order of first occurrence.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::new([7, -1, 7, 3]).alphabet(), [7, -1, 3]);
    /// ```
    pub fn new(letters: impl IntoIterator<Item = T>) -> Self {
        Self::number::<Numbering<T>>(letters)
    }

    /// Declares the alphabet, in the order given; a repeated letter counts once.
    ///
    /// A letter of the word outside the alphabet is a *blank*. It keeps its place and completes
    /// no arch, and a substitution may overwrite it.
    ///
    /// ```
    /// let read = kuniv::Word::from_bytes(b"ACGTNACGT");
    /// assert_eq!(read.index(), 1);
    /// assert_eq!(read.with_alphabet(*b"ACGT").index(), 2);
    /// ```
    #[must_use]
    pub fn with_alphabet(self, alphabet: impl IntoIterator<Item = T>) -> Self {
        self.declare::<Numbering<T>>(alphabet)
    }
}

impl<T: Ord> Word<T> {
    /// A word of ordered tokens, told apart by O(n log σ) comparisons alone. Its alphabet is sorted.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::ordered([7, -1, 7, 3]).alphabet(), [-1, 3, 7]);
    /// ```
    pub fn ordered(letters: impl IntoIterator<Item = T>) -> Self {
        Self::number::<BTreeMap<T, usize>>(letters).sorted()
    }

    /// [`with_alphabet`](Self::with_alphabet) for tokens that can be compared but not hashed.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::ordered([1, 2, 1]).with_ordered_alphabet([1, 2, 3]).index(), 0);
    /// ```
    #[must_use]
    pub fn with_ordered_alphabet(self, alphabet: impl IntoIterator<Item = T>) -> Self {
        self.declare::<BTreeMap<T, usize>>(alphabet)
    }

    /// Puts the alphabet in its natural order, which [`absent`](Self::absent) and
    /// [`normal_form`](Self::normal_form) follow.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::new(["to", "be"]).sorted().alphabet(), ["be", "to"]);
    /// ```
    #[must_use]
    pub fn sorted(mut self) -> Self {
        let mut letters: Vec<(T, usize)> = self.spelling.into_iter().zip(0..).collect();
        letters[..self.sigma].sort_unstable();
        let mut new = vec![0; letters.len()];
        letters.iter().zip(0..).for_each(|((_, old), code)| new[*old] = code);
        self.codes.renumber(&new);
        self.spelling = letters.into_iter().map(|(letter, _)| letter).collect();
        self
    }
}

impl<T> Word<T> {
    /// The most letters that a word may have for [`Solver`](crate::Solver) and the other methods that return a
    /// `Result`. [`index`](Self::index), [`arches`](Self::arches) and the scans have no limit.
    ///
    /// ```
    /// assert!(kuniv::Word::<u8>::MAX_LEN >= 2_000_000_000);
    /// ```
    pub const MAX_LEN: usize = crate::base::error::MAX_LEN;

    /// The number of letters, blanks included.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_chars("né").len(), 2);
    /// ```
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether the word has no letters.
    ///
    /// ```
    /// assert!(kuniv::Word::from_chars("").is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The alphabet, in its order.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::new([2, 1, 2]).alphabet(), [2, 1]);
    /// ```
    pub fn alphabet(&self) -> &[T] {
        &self.spelling[..self.sigma]
    }

    /// The letters from first to last, blanks included.
    ///
    /// ```
    /// assert!(kuniv::Word::new([2, 1, 2]).letters().eq(&[2, 1, 2]));
    /// ```
    pub fn letters(&self) -> impl ExactSizeIterator<Item = &T> {
        (0..self.len()).map(|at| &self.spelling[self.codes.get(at)])
    }

    /// The universality index: the largest k such that every word of length k over the alphabet
    /// is a subsequence. It is 0 over the empty alphabet.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_chars("abba").index(), 2);
    /// ```
    pub fn index(&self) -> usize {
        with_text!(self, text => arches::count(text))
    }

    /// The end of each arch, counted from 0 and exclusive. An arch is a shortest stretch that
    /// holds the whole alphabet; the first starts at 0, and each other where the last one ended.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_chars("bananaban").arches(), [3, 7]);
    /// ```
    pub fn arches(&self) -> Vec<usize> {
        with_text!(self, text => arches::ends(text).collect())
    }

    /// Renames each distinct letter once. Letters stay apart even if they get equal names.
    ///
    /// ```
    /// let word = kuniv::Word::from_bytes(b"GAG").map(char::from);
    /// assert_eq!(word.alphabet(), ['A', 'G']);
    /// ```
    pub fn map<U>(self, rename: impl FnMut(T) -> U) -> Word<U> {
        let spelling = self.spelling.into_iter().map(rename).collect();
        Word { spelling, sigma: self.sigma, codes: self.codes }
    }

    pub(crate) fn coded(&self) -> Coded<'_> {
        Coded { codes: &self.codes, sigma: self.sigma }
    }

    fn number<N: Codebook<T>>(letters: impl IntoIterator<Item = T>) -> Self {
        let letters = letters.into_iter();
        let mut numbering = N::default();
        let mut codes = Codes::with_capacity(letters.size_hint().0);
        letters.for_each(|letter| codes.push(numbering.code(letter)));
        let spelling = numbering.into_spelling();
        Self { sigma: spelling.len(), spelling, codes }
    }

    fn declare<N: Codebook<T>>(mut self, alphabet: impl IntoIterator<Item = T>) -> Self {
        let mut numbering = N::default();
        let sigma = alphabet.into_iter().map(|letter| numbering.code(letter) + 1).max();
        let new: Vec<u32> = self.spelling.into_iter().map(|l| numbering.code(l) as u32).collect();
        self.codes.renumber(&new);
        Self { spelling: numbering.into_spelling(), sigma: sigma.unwrap_or(0), codes: self.codes }
    }
}

/// Gives letters codes in order of first occurrence, by hashing or by comparisons alone.
trait Codebook<T>: Default {
    fn code(&mut self, letter: T) -> usize;

    fn into_spelling(self) -> Vec<T>;
}

impl<T: Eq + Hash> Codebook<T> for Numbering<T> {
    fn code(&mut self, letter: T) -> usize {
        self.number(letter) as usize
    }

    fn into_spelling(self) -> Vec<T> {
        self.into_letters()
    }
}

impl<T: Ord> Codebook<T> for BTreeMap<T, usize> {
    fn code(&mut self, letter: T) -> usize {
        let next = self.len();
        *self.entry(letter).or_insert(next)
    }

    fn into_spelling(self) -> Vec<T> {
        let mut letters = Vec::from_iter(self);
        letters.sort_unstable_by_key(|&(_, code)| code);
        letters.into_iter().map(|(letter, _)| letter).collect()
    }
}
