//! Where the last block of a partition may start, and what it lacks from there.
//!
//! The *window* is the last σ positions. A best last block is the window, or starts at the last
//! occurrence of a letter that the window lacks: any other could drop its first letter for free.

use fearless_simd::Simd;

use super::totals::Totals;

/// Follows a word, and knows the letters that each possible last block lacks.
pub(super) trait Starts {
    fn new(sigma: usize) -> Self;

    /// Moves the window on, and returns the least sum of a last block's cost and the total before
    /// it. `before` has the total before each letter's last occurrence left of the window.
    /// A code from σ up stands for a blank, or for no letter at all.
    fn cheapest<S: Simd, const V: usize>(
        &mut self,
        entering: usize,
        leaving: usize,
        before_window: Totals<S, V>,
        before: &[Totals<S, V>],
    ) -> Totals<S, V>;
}

/// For up to 8 letters: tries every letter's start. That is more work than [`Queue`] does, but
/// it takes no branch, and on a few letters those are as hard to predict as a coin.
///
/// A set of letters is a byte, and a `u64` updates eight such sets at once.
pub(super) struct Sets {
    sigma: usize,
    /// Byte a holds the letters from the last occurrence of a on.
    since: u64,
    /// Byte j holds the letters of the last j + 1 positions.
    latest: u64,
    /// How many letters each set lacks.
    lacks: [u8; 256],
}

impl Sets {
    pub(super) const LARGEST: usize = 8;
}

impl Starts for Sets {
    #[inline(always)]
    fn new(sigma: usize) -> Self {
        let mut lacks = [0; 256];
        for (set, lacks) in lacks[..1 << sigma].iter_mut().enumerate() {
            *lacks = sigma as u8 - set.count_ones() as u8;
        }
        Self { sigma, since: 0, latest: 0, lacks }
    }

    #[inline(always)]
    fn cheapest<S: Simd, const V: usize>(
        &mut self,
        entering: usize,
        _: usize,
        before_window: Totals<S, V>,
        before: &[Totals<S, V>],
    ) -> Totals<S, V> {
        const IN_EVERY_SET: u64 = u64::from_le_bytes([1; 8]);
        self.latest <<= 8;
        if entering < self.sigma {
            self.latest |= IN_EVERY_SET << entering;
            self.since &= !(0xff << (8 * entering));
            self.since |= IN_EVERY_SET << entering;
        }
        let lacks = |sets: u64| i32::from(self.lacks[usize::from(sets as u8)]);
        let mut cheapest = before_window.plus(lacks(self.latest >> (8 * (self.sigma - 1))));
        // For a letter of the window this pairs an earlier start with a later one's cost. That is
        // never below the earlier start's true cost, so it does no harm.
        let mut since = self.since;
        for before in &before[..self.sigma] {
            cheapest = cheapest.min(before.plus(lacks(since)));
            since >>= 8;
        }
        cheapest
    }
}

/// For any alphabet: tries only the starts whose block gains the entering letter. Any other block
/// did as well one letter earlier.
pub(super) struct Queue {
    /// The letters that the window lacks, longest gone first. A block that starts at one of them
    /// lacks just those before it.
    lacking: Vec<usize>,
    in_window: Vec<u32>,
}

impl Starts for Queue {
    #[inline(always)]
    fn new(sigma: usize) -> Self {
        Self { lacking: (0..sigma).collect(), in_window: vec![0; sigma] }
    }

    #[inline(always)]
    fn cheapest<S: Simd, const V: usize>(
        &mut self,
        entering: usize,
        leaving: usize,
        before_window: Totals<S, V>,
        before: &[Totals<S, V>],
    ) -> Totals<S, V> {
        if let Some(count) = self.in_window.get_mut(leaving) {
            *count -= 1;
            if *count == 0 {
                self.lacking.push(leaving);
            }
        }
        let mut is_new = false;
        if let Some(count) = self.in_window.get_mut(entering) {
            *count += 1;
            is_new = *count == 1;
        }
        let mut rank = self.lacking.len() - usize::from(is_new);
        let mut cheapest = before_window.plus(rank as i32);
        if is_new && let Some(mut moving) = self.lacking.pop() {
            // The entering letter leaves the queue, and each one after it moves down a place.
            while moving != entering {
                rank -= 1;
                cheapest = cheapest.min(before[moving].plus(rank as i32));
                std::mem::swap(&mut moving, &mut self.lacking[rank]);
            }
        }
        cheapest
    }
}
