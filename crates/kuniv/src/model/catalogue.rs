//! Numbers for distinct slices. They share one vector, since millions of small allocations would
//! cost more time and memory than all else.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;

const VACANT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

pub(crate) struct Catalogue<T> {
    items: Vec<T>,
    starts: Vec<u32>,
    /// A hash table with linear probing, at most half full. Its length is a power of two.
    slots: Vec<Slot>,
    hasher: RandomState,
}

impl<T: Copy + Eq + Hash> Catalogue<T> {
    pub(crate) fn new() -> Self {
        let slots = vec![Slot { hash: 0, number: VACANT }; 16];
        Self { items: Vec::new(), starts: vec![0], slots, hasher: RandomState::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn get(&self, number: usize) -> &[T] {
        &self.items[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    /// The number of a slice. A new one gets the next number, from 0.
    pub(crate) fn number(&mut self, slice: &[T]) -> usize {
        if 2 * self.len() >= self.slots.len() {
            self.grow();
        }
        let hash = self.hasher.hash_one(slice) as u32;
        let at = self.probe(hash, |number| self.get(number) == slice);
        if self.slots[at].number == VACANT {
            self.slots[at] = Slot { hash, number: self.len() as u32 };
            self.items.extend_from_slice(slice);
            self.starts.push(self.items.len() as u32);
        }
        self.slots[at].number as usize
    }

    /// The slot of the slice that is sought, or the vacant one where it belongs.
    fn probe(&self, hash: u32, is_sought: impl Fn(usize) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let slot = self.slots[at];
            if slot.number == VACANT || (slot.hash == hash && is_sought(slot.number as usize)) {
                return at;
            }
            at = (at + 1) & mask;
        }
    }

    fn grow(&mut self) {
        let larger = vec![Slot { hash: 0, number: VACANT }; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.number != VACANT {
                let at = self.probe(slot.hash, |_| false);
                self.slots[at] = slot;
            }
        }
    }
}
