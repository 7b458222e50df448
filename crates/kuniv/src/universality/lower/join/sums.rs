//! Settling a patch of any curves, in time nearly linear in its length times its thickness.

use fearless_simd::Level;

use super::hull::Slope;
use super::patch::Patch;
use super::transform;

/// All sums of a low point of each, from one product of polynomials.
///
/// A point's *key* is its level for a slope next to the patch's, whose run is a power of two above
/// every difference of counts and whose drop is odd. Then no two sums have the same key, and as
/// the points hug that slope, their keys lie close together.
pub(super) struct Sums {
    slope: Slope,
    /// Each side's keys, less their least.
    keys: [Vec<usize>; 2],
    /// The sum of the two least keys.
    least: i64,
}

impl Sums {
    /// Gives nothing for windows that are longer than any transform.
    pub(super) fn new(patch: &Patch<'_>) -> Option<Self> {
        let run = (patch.left.counts.len() + patch.right.counts.len()).next_power_of_two();
        let run = (run <= transform::LONGEST).then_some(run as i64)?;
        let slope = Slope { drop: (patch.slope.drop * run / patch.slope.run) | 1, run };
        let mut least = 0;
        let keys = [&patch.left, &patch.right].map(|window| {
            let points = patch.low_points(window);
            let keys = points.iter().map(|&at| slope.level(at, window.values[at]));
            let own_least = keys.clone().min().unwrap_or(0);
            least += own_least;
            keys.map(|key| (key - own_least) as usize).collect()
        });
        Some(Self { slope, keys, least })
    }

    pub(super) fn work(&self) -> Option<usize> {
        transform::work(&self.keys)
    }

    pub(super) fn settle(&self, patch: &Patch<'_>, values: &mut [u32], level: Level) {
        let is_sum = transform::sums(&self.keys, level);
        for doubt in patch.doubts {
            let is_reached = |&cost: &u32| {
                let key = usize::try_from(self.slope.level(doubt.count, cost) - self.least);
                key.is_ok_and(|key| is_sum.get(key) == Some(&true))
            };
            let value = &mut values[doubt.count];
            *value = (doubt.floor..*value).find(is_reached).unwrap_or(*value);
        }
    }
}
