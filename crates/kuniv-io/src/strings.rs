//! Many short texts in little memory.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::bytes::short::same;

/// A list of texts in one buffer. A byte follows each, so that a row of CSV can be copied in whole.
#[derive(Clone, Default)]
pub struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl<'a> FromIterator<&'a str> for Strings {
    fn from_iter<I: IntoIterator<Item = &'a str>>(texts: I) -> Self {
        let mut strings = Self::default();
        texts.into_iter().for_each(|text| strings.push(text));
        strings
    }
}

impl Strings {
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The size of all the texts together.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.text.len() - self.len()
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.text.push('\n');
    }

    /// Takes the texts of a `row` in the place of its own. It is given their ends to fill in, and a
    /// byte must follow each.
    #[inline]
    pub fn set_row<'a>(&mut self, row: impl FnOnce(&mut Vec<usize>) -> Option<&'a str>) -> bool {
        self.clear();
        match row(&mut self.ends) {
            Some(row) => self.text.push_str(row),
            None => self.ends.clear(),
        }
        !self.ends.is_empty()
    }

    /// Without the white space around it.
    #[inline]
    pub fn push_trimmed(&mut self, text: &str) {
        self.push(trimmed(text));
    }

    /// The text at a place; past the end it is empty.
    #[inline(always)]
    pub fn get(&self, at: usize) -> &str {
        self.ends.get(at).map_or("", |&end| &self.text[self.start(at)..end])
    }

    /// Whether the text at a place is this one.
    #[inline(always)]
    pub fn has_at(&self, at: usize, text: &str) -> bool {
        same(&self.text.as_bytes()[self.start(at)..self.ends[at]], text.as_bytes())
    }

    #[inline(always)]
    fn start(&self, at: usize) -> usize {
        at.checked_sub(1).map_or(0, |before| self.ends[before] + 1)
    }

    /// Each text's first byte and its length, which are quicker to get than the text.
    #[inline]
    pub fn outlines(&self) -> impl Iterator<Item = (u8, usize)> {
        self.ends.iter().scan(0, |next, &end| {
            let start = std::mem::replace(next, end + 1);
            Some((self.text.as_bytes()[start], end - start))
        })
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.len()).map(|at| self.get(at))
    }

    pub fn pop(&mut self) {
        self.ends.pop();
        self.text.truncate(self.start(self.len()));
    }

    #[inline]
    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }
}

/// `str::trim`, but quicker where there is nothing to trim.
#[inline]
pub fn trimmed(text: &str) -> &str {
    let is_trim = matches!(text.as_bytes(), [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~']);
    if is_trim { text } else { text.trim() }
}

/// Numbers texts in order of first occurrence. Unlike the library's `Numbering` it allocates nothing
/// for each, since a log has millions of ids and each of its pieces has a dictionary of its own.
#[derive(Default)]
pub struct Dictionary {
    pub texts: Strings,
    numbers: HashTable<u32>,
    hasher: RandomState,
}

impl Dictionary {
    #[inline(always)]
    pub fn find(&self, text: &str) -> Option<u32> {
        let is_it = |&number: &u32| self.texts.has_at(number as usize, text);
        self.numbers.find(self.hasher.hash_one(text), is_it).copied()
    }

    #[inline]
    pub fn number(&mut self, text: &str) -> u32 {
        self.find(text).unwrap_or_else(|| self.add(text))
    }

    #[inline(never)]
    fn add(&mut self, text: &str) -> u32 {
        let number = u32::try_from(self.texts.len()).expect("words and logs have fewer letters");
        self.texts.push(text);
        let hash = |&number: &u32| self.hasher.hash_one(self.texts.get(number as usize));
        self.numbers.insert_unique(hash(&number), number, hash);
        number
    }
}
