//! Depths by a stack of tracks, in the manner of Mattson's stack algorithms for caches.

use std::hint::select_unpredictable;

use super::shape::Shape;
use crate::word::codes::Code;

/// A *repeat* joins a letter to its previous occurrence. The first λ tracks always hold the ends
/// that the greedy packing of repeats on λ tracks has reached; a repeat's *depth* is the first
/// track that is free for it.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    /// The last position, from 1, of each letter; 0 before the first.
    last: Vec<usize>,
    track_ends: Vec<usize>,
    pub(super) repeats: Vec<usize>,
    position: usize,
}

impl Stack {
    pub(super) fn new(sigma: usize) -> Self {
        Self {
            last: vec![0; sigma],
            track_ends: vec![0; sigma],
            repeats: vec![0; sigma],
            position: 0,
        }
    }

    pub(super) fn sigma(&self) -> usize {
        self.last.len()
    }

    pub(super) fn grow(&mut self, sigma: usize) {
        for list in [&mut self.last, &mut self.track_ends, &mut self.repeats] {
            list.resize(sigma, 0);
        }
    }

    pub(super) fn read<C: Code>(&mut self, codes: &[C]) {
        for code in codes {
            if let Some(depth) = self.step(code.get()) {
                self.repeats[depth] += 1;
            }
        }
    }

    /// Reads a letter, and returns its depth, from 0, if it is a repeat.
    #[inline]
    pub(super) fn step(&mut self, code: usize) -> Option<usize> {
        let last = self.last.get_mut(code)?;
        self.position += 1;
        let previous = std::mem::replace(last, self.position);
        if previous == 0 {
            return None;
        }
        let depth = self.track_ends.iter().position(|&end| end <= previous)?;
        // With more tracks, the greedy packing takes the free track that ended last. So the end
        // that was just overwritten moves down the stack, and trades places with each later end
        // that was free too. Whether it does is as good as random, so a branch would be slow.
        let mut carry = std::mem::replace(&mut self.track_ends[depth], self.position);
        for end in &mut self.track_ends[depth + 1..] {
            let fits_better = (carry < *end) & (*end <= previous);
            let old_end = *end;
            *end = select_unpredictable(fits_better, carry, old_end);
            carry = select_unpredictable(fits_better, old_end, carry);
        }
        Some(depth)
    }

    /// All that decides the depths to come, as one number. Positions are only ever compared, so
    /// each is replaced by its rank among the letters' last positions, which fits in four bits.
    /// The alphabet must have at most 8 letters.
    pub(super) fn pack(&self) -> u64 {
        let before = |position: usize| self.last.iter().filter(|&&l| l > 0 && l < position).count();
        let lasts = self.last.iter().map(|&last| if last == 0 { 0 } else { before(last) + 1 });
        let ends = self.track_ends.iter().map(|&end| before(end));
        lasts.chain(ends).rev().fold(0, |packed, rank| packed << 4 | rank as u64)
    }

    /// A stack that will find the same depths as the one that was packed. Its counts are 0.
    pub(super) fn unpack(packed: u64, sigma: usize) -> Self {
        let rank = |field: usize| (packed >> (4 * field) & 15) as usize;
        Self {
            last: (0..sigma).map(rank).collect(),
            track_ends: (sigma..2 * sigma).map(|field| rank(field) + 1).collect(),
            repeats: vec![0; sigma],
            position: sigma + 1,
        }
    }

    pub(super) fn shape(&self) -> Shape {
        Shape::new(self.repeats.clone(), self.last.iter().filter(|&&last| last > 0).count())
    }
}
