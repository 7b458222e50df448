//! Many short texts in little memory.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// A list of texts in one buffer.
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
        self.text.len()
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    /// Without the white space around it.
    #[inline]
    pub fn push_trimmed(&mut self, text: &str) {
        let is_trim =
            matches!(text.as_bytes(), [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~']);
        self.push(if is_trim { text } else { text.trim() });
    }

    /// The text at a place; past the end it is empty.
    #[inline]
    pub fn get(&self, at: usize) -> &str {
        let start = |at: usize| at.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends.get(at).map_or("", |&end| &self.text[start(at)..end])
    }

    /// Whether the text at a place is this one.
    #[inline]
    pub fn has_at(&self, at: usize, text: &str) -> bool {
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text.as_bytes()[start..self.ends[at]] == *text.as_bytes()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.len()).map(|at| self.get(at))
    }

    pub fn pop(&mut self) {
        self.ends.pop();
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
    }

    #[inline]
    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }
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
    #[inline]
    pub fn find(&self, text: &str) -> Option<u32> {
        let is_it = |&number: &u32| self.texts.has_at(number as usize, text);
        self.numbers.find(self.hasher.hash_one(text), is_it).copied()
    }

    #[inline]
    pub fn number(&mut self, text: &str) -> u32 {
        self.find(text).unwrap_or_else(|| self.add(text))
    }

    fn add(&mut self, text: &str) -> u32 {
        let number = u32::try_from(self.texts.len()).expect("words and logs have fewer letters");
        self.texts.push(text);
        let hash = |&number: &u32| self.hasher.hash_one(self.texts.get(number as usize));
        self.numbers.insert_unique(hash(&number), number, hash);
        number
    }
}
