//! Range minima with linear set-up and constant-time queries.

use fearless_simd::{Level, dispatch};

/// Half the bits of a position.
const SPAN: usize = 16;

/// Bit masks answer for up to 16 values, and a sparse table for whole blocks of 16. That table has
/// (n / 16)·log n entries, which is below 2n for 32-bit positions.
///
/// An answer is a *key*, `value << 32 | position`, so one comparison settles ties to the left.
#[derive(Default)]
pub(super) struct RangeMin {
    /// The values, after 15 that stand for the positions before 0.
    padded: Vec<u32>,
    /// For each position, which of the last 16 no later one of them beats.
    unbeaten: Vec<u16>,
    /// For each position, the least key of the last 16.
    least: Vec<u64>,
    /// Row j holds the least key of each 2^j blocks in a row.
    table: Vec<u64>,
    blocks: usize,
}

impl RangeMin {
    /// No query may cover more than `widest` values.
    pub(super) fn prepare(&mut self, values: impl Iterator<Item = u32>, widest: usize) {
        self.padded.clear();
        self.padded.extend([u32::MAX; SPAN - 1].into_iter().chain(values));
        let len = self.padded.len() - (SPAN - 1);
        self.unbeaten.resize(len, 0);
        self.least.resize(len, 0);
        dispatch!(Level::new(), _ => scan_windows(&self.padded, &mut self.unbeaten, &mut self.least));

        let rows = (widest.min(len) / SPAN).max(1).ilog2() as usize + 1;
        self.blocks = len / SPAN;
        self.table.resize(rows * self.blocks, 0);
        for block in 0..self.blocks {
            self.table[block] = self.least[block * SPAN + SPAN - 1];
        }
        for row in 1..rows {
            let (below, above) = self.table[(row - 1) * self.blocks..].split_at_mut(self.blocks);
            for ((key, left), right) in above.iter_mut().zip(&*below).zip(&below[1 << (row - 1)..])
            {
                *key = *left.min(right);
            }
        }
    }

    /// The least key in `first..=last`.
    #[inline(always)]
    pub(super) fn query(&self, first: usize, last: usize) -> u64 {
        if last - first < SPAN {
            let in_range = u32::from(self.unbeaten[last]) >> (first + SPAN - 1 - last);
            let at = first + in_range.trailing_zeros() as usize;
            return u64::from(self.padded[at + SPAN - 1]) << 32 | at as u64;
        }
        let ends = self.least[first + SPAN - 1].min(self.least[last]);
        // The whole blocks between the ends are covered by two runs of 2^row blocks, which may overlap.
        let start = first / SPAN + 1;
        let end = last / SPAN;
        let Some(row) = (end - start).checked_ilog2() else { return ends };
        let keys = &self.table[row as usize * self.blocks..];
        ends.min(keys[start]).min(keys[end - (1 << row)])
    }
}

/// Compares each value with all 15 before it: on vectors that is quicker than a stack.
#[inline(always)]
fn scan_windows(padded: &[u32], masks: &mut [u16], keys: &mut [u64]) {
    for (last, ((mask, key), window)) in
        masks.iter_mut().zip(keys).zip(padded.windows(SPAN)).enumerate()
    {
        // Going backwards, a value is unbeaten if it equals the least so far. `back` ends as the
        // distance to the furthest such value, which is the window's leftmost minimum.
        let mut least = u32::MAX;
        let mut bits = 0u32;
        let mut back = 0;
        for (bit, &value) in window.iter().enumerate().rev() {
            least = least.min(value);
            bits |= u32::from(least == value) << bit;
            back = back.max(u32::from(least == value) * (SPAN - 1 - bit) as u32);
        }
        *mask = bits as u16;
        *key = u64::from(least) << 32 | u64::from((last as u32).wrapping_sub(back));
    }
}
