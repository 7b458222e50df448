//! Where a better split may hide, for counts whose best known cost lies above the hull.

use std::ops::Range;

use super::costs::Costs;
use super::hull::{self, Slope, Split};

/// A count whose cost may yet fall, though not below `floor`.
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    pub(super) count: usize,
    pub(super) floor: u32,
    /// The place in the path where the edge under this count starts.
    edge: u32,
}

/// The part of one curve that a better split can use.
pub(super) struct Window<'a> {
    /// The whole curve.
    pub(super) values: &'a [u32],
    pub(super) counts: Range<usize>,
    /// Points of a higher level are of no use.
    ceiling: i64,
}

/// Doubts over which the hull is nearly one line, and the windows that hold their better splits.
pub(super) struct Patch<'a> {
    pub(super) doubts: &'a [Doubt],
    pub(super) slope: Slope,
    pub(super) left: Window<'a>,
    pub(super) right: Window<'a>,
}

impl Patch<'_> {
    /// From the first doubt to the last.
    pub(super) fn counts(&self) -> Range<usize> {
        self.doubts[0].count..self.doubts[self.doubts.len() - 1].count + 1
    }

    /// Whether a window's point is low enough for a better split.
    pub(super) fn is_low(&self, window: &Window<'_>, count: usize) -> bool {
        self.slope.level(count, window.values[count]) <= window.ceiling
    }

    pub(super) fn low_points(&self, window: &Window<'_>) -> Vec<usize> {
        window.counts.clone().filter(|&count| self.is_low(window, count)).collect()
    }
}

/// Visits patches that cover those of `counts` for which this pair of curves might beat `values`.
pub(super) fn for_each(
    pair: [&Costs; 2],
    path: &[Split],
    counts: &[u32],
    values: &mut [u32],
    mut visit: impl FnMut(&Patch<'_>, &mut [u32]),
) {
    let doubts = doubts(path, counts, values);
    // Costs may lie further above the hull at low counts, where it is steep. Keeping those apart
    // from much higher counts keeps every patch either short or thin.
    let mut groups: Vec<_> = doubts.chunk_by(|a, b| a.count.ilog2() == b.count.ilog2()).collect();
    while let Some(group) = groups.pop() {
        let middle = group[0].count.midpoint(group[group.len() - 1].count);
        let (low, high) = group.split_at(group.partition_point(|doubt| doubt.count <= middle));
        let edges = &path[low[low.len() - 1].edge as usize..];
        let edge = edges[1..].iter().take_while(|end| (end.sum().count as usize) < middle).count();
        match patch(pair, [edges[edge], edges[edge + 1]], group, values) {
            Some(patch) => visit(&patch, values),
            None => groups.extend([low, high]),
        }
    }
}

/// Those of `counts` whose value is at least 1 above the path's own hull.
fn doubts(path: &[Split], counts: &[u32], values: &[u32]) -> Vec<Doubt> {
    let mut doubts = Vec::with_capacity(counts.len());
    let mut rest = &counts[counts.partition_point(|&count| count < path[0].sum().count)..];
    let mut edge = 0;
    while let Some(&next) = rest.first() {
        edge += path[edge + 1..].partition_point(|end| end.sum().count < next);
        let Some(to) = path.get(edge + 1).map(|end| end.sum()) else { break };
        let from = path[edge].sum();
        let slope = Slope::between(from, to);
        let (under_edge, later) = rest.split_at(rest.partition_point(|&count| count <= to.count));
        rest = later;
        for count in under_edge.iter().map(|&count| count as usize) {
            let height = slope.level(count, values[count]) - slope.level_of(from);
            if height >= slope.run {
                // The gap is nearly always 1, which spares a division.
                let gap = if height < 2 * slope.run { 1 } else { (height / slope.run) as u32 };
                doubts.push(Doubt { count, floor: values[count] - gap, edge: edge as u32 });
            }
        }
    }
    doubts
}

/// The patch along the line of `edge`, unless the hull bends too far away from that line.
fn patch<'a>(
    [left, right]: [&'a Costs; 2],
    edge: [Split; 2],
    doubts: &'a [Doubt],
    values: &[u32],
) -> Option<Patch<'a>> {
    let touch = edge[0];
    let slope = Slope::between(touch.sum(), edge[1].sum());
    // A better split is at most `slack` above the line. Neither of its two points is below its own
    // curve's line, so neither is more than `slack` above that.
    let mut slack = 0;
    let mut widest_gap = 0;
    for &Doubt { count, floor, .. } in doubts {
        slack = slack.max(slope.level(count, values[count] - 1) - slope.level_of(touch.sum()));
        widest_gap = widest_gap.max(values[count] - floor);
    }
    if slack > 2 * slope.run * i64::from(widest_gap) {
        return None;
    }
    let near_left = hull::near_line(&left.corners, slope, touch.left, slack);
    let near_right = hull::near_line(&right.corners, slope, touch.right, slack);
    // A point must also have a partner with which it adds up to one of the doubts.
    let lowest = doubts[0].count;
    let highest = doubts[doubts.len() - 1].count;
    let window = |costs: &'a Costs, touch, [from, to]: [usize; 2], partners: [usize; 2]| Window {
        values: &costs.values,
        counts: from.max(lowest.saturating_sub(partners[1]))..to.min(highest - partners[0]) + 1,
        ceiling: slope.level_of(touch) + slack,
    };
    Some(Patch {
        doubts,
        slope,
        left: window(left, touch.left, near_left, near_right),
        right: window(right, touch.right, near_right, near_left),
    })
}
