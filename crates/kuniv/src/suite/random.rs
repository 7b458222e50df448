//! Random choices that a seed fixes for good.

/// The SplitMix64 generator. It is written out here because a suite must not change with a
/// dependency's version or a machine's word size.
pub(super) struct Random(u64);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A generator of its own, for another thread.
    pub(super) fn fork(&mut self) -> Self {
        Self(self.next())
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// A number below `bound`, or 0 if there is none.
    #[inline]
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next()) * bound as u128) >> 64) as usize
    }

    pub(super) fn pick<T>(&mut self, mut items: impl Iterator<Item = T> + Clone) -> Option<T> {
        let count = items.clone().count();
        items.nth(self.below(count))
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }
}

/// The choice with the highest score so far. Each of those that tie has the same chance.
pub(super) struct Best<T> {
    pub(super) choice: Option<T>,
    pub(super) score: i64,
    ties: usize,
}

impl<T> Best<T> {
    pub(super) fn new() -> Self {
        Self { choice: None, score: i64::MIN, ties: 0 }
    }

    #[inline]
    pub(super) fn offer(&mut self, choice: T, score: i64, random: &mut Random) {
        if score >= self.score {
            self.ties = if score > self.score { 1 } else { self.ties + 1 };
            if random.below(self.ties) == 0 {
                self.choice = Some(choice);
                self.score = score;
            }
        }
    }
}
