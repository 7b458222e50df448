//! The list lemma: minimum, decrement a suffix, and append, each in amortised constant time.

use super::union_find::Intervals;

/// The borders are the entries below all later ones; their values rise from first to last.
#[derive(Default)]
pub(super) struct List {
    intervals: Intervals,
    /// For each border but the first: the border before it, and its rise above that one.
    steps: Vec<(usize, u64)>,
    first: usize,
    least: u64,
    last_value: u64,
}

impl List {
    /// Empties the list, which may then grow to `capacity` entries.
    pub(super) fn reset(&mut self, capacity: usize) {
        self.intervals.reset(capacity);
        self.steps.clear();
    }

    /// The last position of the minimum, from 0, and the minimum.
    pub(super) fn min(&self) -> (usize, u64) {
        (self.first, self.least)
    }

    /// Takes 1 off each entry from position `from` on, if there are any.
    #[inline]
    pub(super) fn decrement(&mut self, from: usize) {
        if from >= self.steps.len() {
            return;
        }
        self.last_value -= 1;
        if from <= self.first {
            self.least -= 1;
            return;
        }
        let border = self.intervals.find(from);
        let (before, rise) = self.steps[border];
        if rise > 1 {
            self.steps[border].1 = rise - 1;
            return;
        }
        self.intervals.union(before);
        self.steps[border] = self.steps[before];
        if before == self.first {
            self.first = border;
        }
    }

    #[inline]
    pub(super) fn append(&mut self, value: u64) {
        let len = self.steps.len();
        if len == 0 || value <= self.least {
            // No search starts before the first border, so those that it beats can stay.
            self.first = len;
            self.least = value;
            self.steps.push((0, 0));
        } else {
            let mut border = len - 1;
            let mut below = self.last_value;
            while below >= value {
                self.intervals.union(border);
                let (before, rise) = self.steps[border];
                border = before;
                below -= rise;
            }
            self.steps.push((border, value - below));
        }
        self.last_value = value;
    }
}
