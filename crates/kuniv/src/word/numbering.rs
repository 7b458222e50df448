//! Numbers for letters of any hashable type.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// Numbers letters from 0, in order of first occurrence. It is public for kuniv's own programs,
/// and no interface for others.
#[derive(Clone, Debug)]
pub struct Numbering<T> {
    letters: Vec<T>,
    numbers: HashTable<u32>,
    hasher: RandomState,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { letters: Vec::new(), numbers: HashTable::new(), hasher: RandomState::default() }
    }
}

impl<T> Numbering<T> {
    /// The letter of each number.
    pub fn letters(&self) -> &[T] {
        &self.letters
    }

    /// The letter of each number.
    pub fn into_letters(self) -> Vec<T> {
        self.letters
    }
}

impl<T: Eq + Hash> Numbering<T> {
    /// The number of a letter, if it has one.
    #[inline]
    pub fn find<Q: Eq + Hash + ?Sized>(&self, letter: &Q) -> Option<u32>
    where
        T: Borrow<Q>,
    {
        let is_it = |&number: &u32| self.letters[number as usize].borrow() == letter;
        self.numbers.find(self.hasher.hash_one(letter), is_it).copied()
    }

    /// The number of a letter. A new one gets the next.
    #[inline]
    pub fn number(&mut self, letter: T) -> u32 {
        self.find(&letter).unwrap_or_else(|| self.add(letter))
    }

    /// [`number`](Self::number) for a borrowed letter, which is copied only if it is new.
    #[inline]
    pub fn number_borrowed<Q: Eq + Hash + ToOwned<Owned = T> + ?Sized>(&mut self, letter: &Q) -> u32
    where
        T: Borrow<Q>,
    {
        self.find(letter).unwrap_or_else(|| self.add(letter.to_owned()))
    }

    /// The numbers of a word's letters.
    pub fn number_all(&mut self, word: impl IntoIterator<Item = T>) -> Vec<u32> {
        word.into_iter().map(|letter| self.number(letter)).collect()
    }

    fn add(&mut self, letter: T) -> u32 {
        let number = u32::try_from(self.letters.len()).expect("fewer than 2^32 distinct letters");
        self.letters.push(letter);
        let hash = |&number: &u32| self.hasher.hash_one(&self.letters[number as usize]);
        self.numbers.insert_unique(hash(&number), number, hash);
        number
    }
}
