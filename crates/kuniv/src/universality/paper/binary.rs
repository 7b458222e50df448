//! Insertions over two letters, in O(n): the distance is max(0, k − ι, 2k − n).
//!
//! Each arch ends in two different letters. Each of the n − 2ι other letters becomes an arch for
//! one insertion, and any further arch takes two.

use crate::base::curve::Curve;
use crate::word::arches;
use crate::word::codes::{Code, Text};

/// The distance for every k up to the length.
pub(super) fn insertions<C: Code>(text: Text<'_, C>) -> Curve {
    let index = arches::count(text);
    let letters = text.letters().count();
    let distance = |k: usize| k.saturating_sub(index).max((2 * k).saturating_sub(letters));
    [0, index, letters - index, text.len()].map(|k| (k, distance(k))).into_iter().collect()
}

/// The ends of the blocks that hold letters, for `k` at least the index.
pub(super) fn block_ends<C: Code>(text: Text<'_, C>, k: usize) -> Vec<u32> {
    let mut singles = k - arches::count(text);
    let mut letters = text.letters().peekable();
    let mut ends = Vec::new();
    while let Some((at, code)) = letters.next() {
        if let Some((at, _)) = letters.next_if(|&(_, next)| next != code) {
            ends.push(at as u32 + 1);
        } else if singles > 0 {
            singles -= 1;
            ends.push(at as u32 + 1);
        }
    }
    ends
}
