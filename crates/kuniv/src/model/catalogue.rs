//! Numbers for distinct slices. They share one vector, since millions of small allocations would
//! cost more time and memory than all else.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// A slice's number, with enough of its hash that the table grows without reading the slice.
struct Entry {
    hash: u32,
    number: u32,
}

pub(crate) struct Catalogue<T> {
    items: Vec<T>,
    starts: Vec<u32>,
    entries: HashTable<Entry>,
    hasher: RandomState,
}

impl<T: Copy + Eq + Hash> Catalogue<T> {
    pub(crate) fn new() -> Self {
        let (entries, hasher) = Default::default();
        Self { items: Vec::new(), starts: vec![0], entries, hasher }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn get(&self, number: usize) -> &[T] {
        &self.items[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    /// The number of a slice. A new one gets the next number, from 0.
    pub(crate) fn number(&mut self, slice: &[T]) -> usize {
        // The table reads both ends of a hash.
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = self.hasher.hash_one(slice) as u32;
        let is_it = |entry: &Entry| entry.hash == hash && self.get(entry.number as usize) == slice;
        if let Some(entry) = self.entries.find(widened(hash), is_it) {
            return entry.number as usize;
        }
        let entry = Entry { hash, number: self.len() as u32 };
        self.entries.insert_unique(widened(hash), entry, |entry| widened(entry.hash));
        self.items.extend_from_slice(slice);
        self.starts.push(self.items.len() as u32);
        self.len() - 1
    }
}
