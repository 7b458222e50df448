//! The rewards that are still worth trying, and the order in which to try them.

use super::corner::Corner;
use super::lanes::LARGEST_REWARD;

/// The rewards that a search expects to spend on one k.
const TRIES_FOR_EACH_K: usize = 8;

/// What the search must find out.
#[derive(Clone, Copy)]
pub(super) enum Sought<'a> {
    /// The distances to these indexes, which ascend.
    Indexes(&'a [usize]),
    /// The highest index within this many edits.
    Budget(usize),
}

/// Rewards that have not been tried, between two corners or past the last one.
pub(super) struct Gap {
    pub(super) low: usize,
    pub(super) high: usize,
    /// The mean slope between the corners, if there are two.
    chord: Option<usize>,
    /// How many answers it hides.
    hidden: usize,
}

impl Gap {
    /// The gap after `left`, if it hides part of what is sought, in a word of `len` letters that has
    /// room for `most` blocks.
    pub(super) fn after(
        left: Corner,
        right: Option<Corner>,
        sought: Sought<'_>,
        len: usize,
        most: usize,
    ) -> Option<Self> {
        let mut gap = Self { low: left.reward + 1, high: len, chord: None, hidden: 1 };
        if let Some(right) = right {
            let run = right.blocks - left.blocks;
            let rise = right.cost - left.cost;
            // The slopes between lie in low..=right.reward; a mean at either end makes them equal.
            if rise == run * gap.low || rise == run * right.reward {
                return None;
            }
            gap.high = right.reward - 1;
            gap.chord = Some(rise / run);
        }
        match sought {
            Sought::Indexes(ks) => {
                let end = right.map_or(most + 1, |right| right.blocks);
                let ks = &ks[..ks.partition_point(|&k| k < end)];
                let hidden = &ks[ks.partition_point(|&k| k <= left.blocks)..];
                // The slopes from the last of them on only rise, and add up to at most `len`.
                gap.high = gap.high.min(len / (most + 1 - hidden.last()?));
                gap.hidden = hidden.len();
                if hidden == [most] {
                    // Any reward that is high enough picks the graph's last point.
                    gap.low = gap.low.max(gap.high.min(LARGEST_REWARD));
                }
            }
            Sought::Budget(budget) => {
                if left.blocks == most || right.is_some_and(|right| right.cost <= budget) {
                    return None;
                }
                gap.high = gap.high.min(budget.checked_sub(left.cost)?);
            }
        }
        (gap.low <= gap.high).then_some(gap)
    }

    pub(super) fn width(&self) -> usize {
        self.high - self.low + 1
    }

    /// A guess at the rewards that it will take. High slopes are few, as they add up quickly.
    pub(super) fn expected(&self) -> usize {
        let slopes = 32 + 2 * (self.width() as f64).cbrt() as usize;
        self.width().min(slopes).min(TRIES_FOR_EACH_K * self.hidden)
    }

    /// Adds `count` different rewards, at most its width: the chord, and others spread by ratio.
    fn spread(&self, count: usize, rewards: &mut Vec<usize>) {
        let Self { low, high, chord, .. } = *self;
        let chord = chord.map(|chord| chord.clamp(low, high));
        let start = rewards.len();
        let mut least = low;
        for nth in 1..=count {
            let along = match chord {
                Some(_) => nth as f64 / (count + 1) as f64,
                // Most slopes are small.
                None => (nth as f64 / count as f64).powi(3),
            };
            let spread = low as f64 * (high as f64 / low as f64).powf(along);
            let reward = (spread.round() as usize).clamp(least, high - (count - nth));
            rewards.push(reward);
            least = reward + 1;
        }
        if let Some(chord) = chord
            && let Some(nearest) = rewards[start..].iter_mut().min_by_key(|r| r.abs_diff(chord))
        {
            *nearest = chord;
        }
    }
}

/// Deals up to `count` rewards out to the gaps, evenly as far as their widths allow.
pub(super) fn deal(gaps: &mut [Gap], count: usize) -> Vec<usize> {
    gaps.sort_by_key(Gap::width);
    let mut rewards = Vec::with_capacity(count);
    for (served, gap) in gaps.iter().enumerate() {
        let share = (count - rewards.len()).div_ceil(gaps.len() - served);
        gap.spread(share.min(gap.width()), &mut rewards);
    }
    rewards
}
