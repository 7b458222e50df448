//! One curve: the fewest deletions for each count.

use super::hull::{self, Point};

/// The cost of a count that is out of reach.
pub(super) const NEVER: u32 = u32::MAX;

/// Costs fall from count to count. Past the last they stay as they are.
#[derive(Debug)]
pub(super) struct Costs {
    /// One for each count from 0. Only that of count 0 may be [`NEVER`].
    pub(super) values: Vec<u32>,
    /// The corners of their lower hull.
    pub(super) corners: Vec<Point>,
}

impl Costs {
    /// Leaves off the values that no longer fall.
    pub(super) fn new(mut values: Vec<u32>) -> Self {
        let mut corners = Vec::new();
        for (count, &cost) in values.iter().enumerate().filter(|(_, cost)| **cost != NEVER) {
            // A point that the next one continues in a line or undercuts is no corner. Most are so,
            // and this test is cheaper than the hull's.
            let hidden = count > 1
                && values
                    .get(count + 1)
                    .is_some_and(|next| values[count - 1] - cost <= cost - next);
            if !hidden {
                hull::push(&mut corners, Point { count: count as u32, cost });
            }
        }
        values.truncate(corners[corners.len() - 1].count as usize + 1);
        Self { values, corners }
    }

    pub(super) fn first(&self) -> usize {
        self.corners[0].count as usize
    }

    pub(super) fn last(&self) -> usize {
        self.values.len() - 1
    }

    pub(super) fn at(&self, count: usize) -> u32 {
        self.values[count.min(self.last())]
    }
}

/// Lowers each value to a cost of `row` plus `extra`, where that is less.
#[inline(always)]
pub(super) fn offer(values: &mut [u32], row: &[u32], extra: u32) {
    for (value, cost) in values.iter_mut().zip(row) {
        *value = (*value).min(cost + extra);
    }
}
