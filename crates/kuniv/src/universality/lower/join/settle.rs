//! The choice among three exact ways to find the best splits in a patch.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::patch::Patch;
use super::rows::Rows;
use super::sums::Sums;

/// Looking at a point outside a vector loop takes about as long as trying this many splits in one.
const SPLITS_A_LOOK: usize = 16;

/// Settles a patch in the way that promises the least work, which is counted in splits tried.
/// A way is not even weighed if one before it is quicker than the weighing.
pub(super) fn cheapest(patch: &Patch<'_>, values: &mut [u32], level: Level) {
    let one_look = SPLITS_A_LOOK * (patch.left.counts.len() + patch.right.counts.len());
    let scanning: usize =
        patch.doubts.iter().map(|doubt| splits(patch, doubt.count).len() + 4 * SPLITS_A_LOOK).sum();
    if scanning <= one_look + 500 * SPLITS_A_LOOK {
        return scan(patch, values, level);
    }
    let mut rows = Rows::of_breaks(patch);
    let mut sums = None;
    if rows.work(patch).min(scanning) > 8 * one_look {
        for other in Rows::of_low_points(patch) {
            rows = std::cmp::min_by_key(rows, other, |rows| rows.work(patch));
        }
        let least = rows.work(patch).min(scanning);
        sums = Sums::new(patch).filter(|sums| sums.work().is_some_and(|work| work < least));
    }
    match sums {
        Some(sums) => sums.settle(patch, values, level),
        None if rows.work(patch) < scanning => rows.settle(patch, values, level),
        None => scan(patch, values, level),
    }
}

/// The left counts with which the windows can make `count`.
fn splits(patch: &Patch<'_>, count: usize) -> Range<usize> {
    let Patch { left, right, .. } = patch;
    let start = left.counts.start.max((count + 1).saturating_sub(right.counts.end));
    start..left.counts.end.min(count + 1 - right.counts.start)
}

/// For few doubts, or narrow windows: tries every split of each.
pub(super) fn scan(patch: &Patch<'_>, values: &mut [u32], level: Level) {
    dispatch!(level, _ => for doubt in patch.doubts {
        let splits = splits(patch, doubt.count);
        let right = &patch.right.values[doubt.count + 1 - splits.end..=doubt.count - splits.start];
        let sums = patch.left.values[splits].iter().zip(right.iter().rev()).map(|(a, b)| a + b);
        values[doubt.count] = sums.fold(values[doubt.count], u32::min);
    });
}
