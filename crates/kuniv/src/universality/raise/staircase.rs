//! The minimum of a list under "append" and "lower a suffix".

/// Keeps only the entries below all later ones: no other can become the last minimum. Their
/// values rise from first to last, so lowering a suffix changes a single rise.
pub(super) struct Staircase {
    steps: Positions,
    /// Each step's height above the one before.
    rise: Vec<u32>,
    first: usize,
    last: usize,
    /// The first step's value; `i64::MAX` while there is none.
    bottom: i64,
    top: i64,
}

impl Staircase {
    /// An empty list with room for positions below `len`.
    pub(super) fn new(len: usize) -> Self {
        let steps = Positions::new(len);
        Self { steps, rise: vec![0; len], first: 0, last: 0, bottom: i64::MAX, top: i64::MAX }
    }

    /// The last position of the minimum, and the minimum.
    pub(super) fn min(&self) -> (usize, i64) {
        (self.first, self.bottom)
    }

    /// Appends an entry, at a position past all the others.
    #[inline]
    pub(super) fn push(&mut self, at: usize, value: i64) {
        if value <= self.bottom {
            // Steps before the first are never looked at, so they need no removal.
            self.first = at;
            self.bottom = value;
        } else {
            while self.top >= value {
                self.top -= i64::from(self.rise[self.last]);
                self.steps.remove(self.last);
                self.last = self.steps.before(self.last);
            }
            self.rise[at] = (value - self.top) as u32;
        }
        self.steps.insert(at);
        self.last = at;
        self.top = value;
    }

    /// Lowers every entry from position `from` on.
    #[inline]
    pub(super) fn lower(&mut self, from: usize, by: u32) {
        if from > self.last || self.bottom == i64::MAX {
            return;
        }
        self.top -= i64::from(by);
        if from <= self.first {
            self.bottom -= i64::from(by);
            return;
        }
        // Only the first lowered step changes its rise. It swallows the steps that it sinks to.
        let step = self.steps.from(from);
        let mut rise = i64::from(self.rise[step]) - i64::from(by);
        while rise <= 0 {
            let beaten = self.steps.before(step);
            if beaten == self.first {
                self.first = step;
                self.bottom += rise;
                return;
            }
            self.steps.remove(beaten);
            rise += i64::from(self.rise[beaten]);
        }
        self.rise[step] = rise as u32;
    }

    /// Forgets the entries up to the last minimum.
    #[inline]
    pub(super) fn pop_min(&mut self) {
        if self.first == self.last {
            self.bottom = i64::MAX;
        } else {
            self.first = self.steps.from(self.first + 1);
            self.bottom += i64::from(self.rise[self.first]);
        }
    }
}

/// A bit set with a summary of its non-empty words. A search must have something to find.
struct Positions {
    words: Vec<u64>,
    summary: Vec<u64>,
}

impl Positions {
    fn new(len: usize) -> Self {
        Self { words: vec![0; len / 64 + 1], summary: vec![0; len / 4096 + 2] }
    }

    #[inline]
    fn insert(&mut self, at: usize) {
        self.words[at / 64] |= 1 << (at % 64);
        self.summary[at / 4096] |= 1 << (at / 64 % 64);
    }

    #[inline]
    fn remove(&mut self, at: usize) {
        self.words[at / 64] &= !(1 << (at % 64));
        if self.words[at / 64] == 0 {
            self.summary[at / 4096] &= !(1 << (at / 64 % 64));
        }
    }

    /// The first member from `at` on.
    #[inline]
    fn from(&self, at: usize) -> usize {
        match self.words[at / 64] >> (at % 64) {
            0 => next_bit(&self.words, 64 * next_bit(&self.summary, at / 64 + 1)),
            near => at + near.trailing_zeros() as usize,
        }
    }

    /// The last member before `at`.
    #[inline]
    fn before(&self, at: usize) -> usize {
        match self.words[at / 64] & ((1 << (at % 64)) - 1) {
            0 => previous_bit(&self.words, 64 * previous_bit(&self.summary, at / 64 - 1) + 63),
            near => at / 64 * 64 + near.ilog2() as usize,
        }
    }
}

fn next_bit(words: &[u64], mut at: usize) -> usize {
    while words[at / 64] >> (at % 64) == 0 {
        at = (at | 63) + 1;
    }
    at + (words[at / 64] >> (at % 64)).trailing_zeros() as usize
}

fn previous_bit(words: &[u64], mut at: usize) -> usize {
    while words[at / 64] << (63 - at % 64) == 0 {
        at = (at & !63) - 1;
    }
    at - (words[at / 64] << (63 - at % 64)).leading_zeros() as usize
}
