//! Range minima with linear set-up and constant-time queries.

const BLOCK: usize = u64::BITS as usize;

/// Bit masks answer inside a block of 64, and a sparse table across blocks. That table has
/// (n/64)·log n entries, which is at most n.
#[derive(Default)]
pub(super) struct RangeMin {
    /// Each value above its position, so that one comparison settles ties to the left.
    keys: Vec<u64>,
    /// For each position, those up to it in its block that no later one up to it beats.
    unbeaten: Vec<u64>,
    /// Level j holds the least key of each 2^j blocks in a row.
    levels: Vec<Vec<u64>>,
}

impl RangeMin {
    pub(super) fn prepare(&mut self, values: impl Iterator<Item = u32>) {
        self.keys.clear();
        self.keys.extend(values.enumerate().map(|(at, value)| u64::from(value) << 32 | at as u64));
        self.unbeaten.resize(self.keys.len(), 0);
        let mut level = Vec::new();
        for (keys, masks) in self.keys.chunks(BLOCK).zip(self.unbeaten.chunks_mut(BLOCK)) {
            let mut stack = 0u64;
            for (at, (key, mask)) in keys.iter().zip(masks).enumerate() {
                while let Some(top) = stack.checked_ilog2()
                    && keys[top as usize] > *key
                {
                    stack ^= 1 << top;
                }
                stack |= 1 << at;
                *mask = stack;
            }
            level.push(keys[stack.trailing_zeros() as usize]);
        }
        self.levels.clear();
        while !level.is_empty() {
            let further = level.iter().skip(1 << self.levels.len());
            let next = level.iter().zip(further).map(|(a, b)| *a.min(b)).collect();
            self.levels.push(std::mem::replace(&mut level, next));
        }
    }

    /// The least value in `first..=last` and its leftmost position, as `value << 32 | position`.
    #[inline]
    pub(super) fn query(&self, first: usize, last: usize) -> u64 {
        let (left, right) = (first / BLOCK, last / BLOCK);
        if left == right {
            return self.in_block(first, last);
        }
        let ends =
            self.in_block(first, first | (BLOCK - 1)).min(self.in_block(right * BLOCK, last));
        let Some(height) = (right - left - 1).checked_ilog2() else { return ends };
        let level = &self.levels[height as usize];
        ends.min(level[left + 1]).min(level[right - (1 << height)])
    }

    #[inline]
    fn in_block(&self, first: usize, last: usize) -> u64 {
        self.keys[first + (self.unbeaten[last] >> (first % BLOCK)).trailing_zeros() as usize]
    }
}
