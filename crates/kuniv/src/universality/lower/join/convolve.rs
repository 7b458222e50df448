//! The least sum over all ways to split each count between two curves.

use fearless_simd::{Level, dispatch};

use super::costs::{Costs, NEVER, offer};
use super::hull::{self, Point, Slope, Split};
use super::patch::{self, Patch};
use crate::base::error::Result;
use crate::base::job::Job;

/// A way to make the costs of a patch's counts exact.
pub(super) type Settle = fn(&Patch<'_>, &mut [u32], Level);

/// For each count t, the least `left(s) + right(t − s)` over all s and all `pairs`.
pub(super) fn convolve(pairs: &[[&Costs; 2]], settle: Settle, job: Job<'_>) -> Result<Costs> {
    let level = job.level;
    let last = pairs.iter().map(|[left, right]| left.last() + right.last()).min().unwrap_or(0);
    let mut values = vec![NEVER; last + 1];
    let mut corners = Vec::new();
    let mut paths = Vec::with_capacity(pairs.len());
    for &pair @ [left, right] in pairs {
        let path = hull::merge(&left.corners, &right.corners);
        dispatch!(level, _ => offer_path(&mut values, pair, &path));
        corners = hull::union(&corners, path.iter().map(|split| split.sum()));
        paths.push(path);
    }
    let doubtful = dispatch!(level, _ => above_hull(&values, &corners));
    for (&pair, path) in pairs.iter().zip(&paths) {
        patch::for_each(pair, path, &doubtful, &mut values, |patch, values| {
            settle(patch, values, level);
        });
        job.advance(1, pairs.len())?;
    }
    Ok(Costs { values, corners })
}

/// Tries one split for each count: along the path, one curve rests at a corner while the other
/// crosses an edge.
#[inline(always)]
fn offer_path(values: &mut [u32], [left, right]: [&Costs; 2], path: &[Split]) {
    let mut from = path[0];
    for &to in path {
        let (crossing, start, end, resting) = match from.left == to.left {
            true => (right, from.right, to.right, to.left),
            false => (left, from.left, to.left, to.right),
        };
        let Some(values) = values.get_mut(from.sum().count as usize..) else { return };
        offer(values, &crossing.values[start.count as usize..=end.count as usize], resting.cost);
        from = to;
    }
}

/// The counts whose value is at least 1 above the hull. Costs are whole, so the others are exact.
#[inline(always)]
fn above_hull(values: &[u32], corners: &[Point]) -> Vec<u32> {
    const CHUNK: usize = 64;
    let mut doubtful = Vec::new();
    for edge in corners.windows(2) {
        let Slope { drop, run } = Slope::between(edge[0], edge[1]);
        // Products of 32-bit numbers are what vectors multiply fastest.
        let level = |count: u32, cost: u32| {
            u64::from(run as u32) * u64::from(cost) + u64::from(drop as u32) * u64::from(count)
        };
        let one_above = level(edge[0].count, edge[0].cost + 1);
        let end = edge[1].count.min(values.len() as u32);
        for start in (edge[0].count + 1..end).step_by(CHUNK) {
            let chunk = &values[start as usize..(start as usize + CHUNK).min(end as usize)];
            let levels =
                || chunk.iter().enumerate().map(|(at, &cost)| level(start + at as u32, cost));
            // A maximum vectorises, and nearly always shows that there is nothing to list.
            if levels().fold(0, u64::max) >= one_above {
                let above = (start..).zip(levels()).filter(|&(_, level)| level >= one_above);
                doubtful.extend(above.map(|(count, _)| count));
            }
        }
    }
    doubtful
}
