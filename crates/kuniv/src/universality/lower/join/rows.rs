//! Settling a patch whose curves are sparse or periodic.

use fearless_simd::{Level, dispatch};

use super::costs::offer;
use super::patch::{Patch, Window};

/// Longer periods are not looked for.
const LONGEST_PERIOD: usize = 4096;

/// A few counts of each window, such that some best split for each doubt uses one of them.
pub(super) struct Rows {
    left: Vec<usize>,
    right: Vec<usize>,
}

impl Rows {
    /// Every better split has a low point on each side, so those of either side will do.
    pub(super) fn of_low_points(patch: &Patch<'_>) -> [Self; 2] {
        [
            Self { left: patch.low_points(&patch.left), right: Vec::new() },
            Self { left: Vec::new(), right: patch.low_points(&patch.right) },
        ]
    }

    /// Move a period of counts from the right of a best split to its left, for as long as that costs
    /// nothing. This ends at a *break*, where one of the curves stops repeating.
    ///
    /// Any period and drop give the exact answer. The curves' own leave few breaks.
    pub(super) fn of_breaks(patch: &Patch<'_>) -> Self {
        let Patch { left, right, .. } = patch;
        let [left_period, right_period] = [left, right].map(period);
        let mut multiples = (1..=right_period).map(|times| times * left_period);
        let period = multiples.find(|both| both % right_period == 0).unwrap_or(left_period);
        let drop = falls(left, period).nth(left.counts.len() / 2).map_or(0, |(_, fall)| fall);

        // On the left a break gains less than the drop from one more period, or has no room for it.
        let gains_less = falls(left, period).filter(|&(_, fall)| fall < drop).map(|(at, _)| at);
        let last_period = left.counts.clone().rev().take(period);
        // On the right it loses more than the drop by one period less, or has none to give.
        let loses_more =
            falls(right, period).filter(|&(_, fall)| fall > drop).map(|(at, _)| at + period);
        let first_period = right.counts.clone().take(period);

        let mut breaks = Self { left: Vec::new(), right: Vec::new() };
        gains_less
            .chain(last_period)
            .filter(|&at| patch.is_low(left, at))
            .for_each(|at| breaks.left.push(at));
        loses_more
            .chain(first_period)
            .filter(|&at| patch.is_low(right, at))
            .for_each(|at| breaks.right.push(at));
        breaks
    }

    /// The splits that [`Self::settle`] tries.
    pub(super) fn work(&self, patch: &Patch<'_>) -> usize {
        let row = |other: &Window<'_>| other.counts.len().min(patch.counts().len());
        self.left.len() * row(&patch.right) + self.right.len() * row(&patch.left)
    }

    /// Adds each of the points to the whole other window.
    pub(super) fn settle(&self, patch: &Patch<'_>, values: &mut [u32], level: Level) {
        let counts = patch.counts();
        let sides =
            [(&self.left, &patch.left, &patch.right), (&self.right, &patch.right, &patch.left)];
        dispatch!(level, _ => for (points, own, other) in sides {
            for &at in points {
                let start = other.counts.start.max(counts.start.saturating_sub(at));
                let end = other.counts.end.min(counts.end - at);
                if start < end {
                    offer(&mut values[at + start..], &other.values[start..end], own.values[at]);
                }
            }
        });
    }
}

/// Each count of a window, with how far the curve falls in the `period` counts after it.
fn falls(window: &Window<'_>, period: usize) -> impl Iterator<Item = (usize, u32)> {
    let values = &window.values[window.counts.clone()];
    let later = &values[period.min(values.len())..];
    window.counts.clone().zip(values.iter().zip(later).map(|(now, later)| now - later))
}

/// The shortest period of the steps in the middle of a window, by Knuth, Morris and Pratt's table
/// of borders.
fn period(window: &Window<'_>) -> usize {
    let len = window.counts.len();
    let radius = (len / 8).min(LONGEST_PERIOD);
    let sample = &window.values[window.counts.clone()][len / 2 - radius..=len / 2 + radius];
    let step = |at: usize| sample[at] - sample[at + 1];
    // For each number of steps, the length of the longest proper prefix of them that also ends them.
    let mut borders = vec![0; sample.len()];
    for at in 1..sample.len() - 1 {
        let mut border = borders[at];
        while border > 0 && step(border) != step(at) {
            border = borders[border];
        }
        borders[at + 1] = border + usize::from(step(border) == step(at));
    }
    (sample.len() - 1 - borders[sample.len() - 1]).max(1)
}
