//! Depths in O(n log σ) for large alphabets: split the repeats at a middle depth, and recurse.

use std::sync::Mutex;

use super::shape::Shape;
use super::staircase::Staircase;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};

/// Repeats whose depth is known to lie in `shallower + 1..=deepest`.
struct Group {
    /// The cells `start..end` that each repeat covers, in order of `end`.
    repeats: Vec<(u32, u32)>,
    /// For each cell, how many shallower repeats cover it. A cell is a run of gaps between letters
    /// that no repeat of the group starts or ends in, and counts as its most covered gap.
    load: Vec<u32>,
    shallower: usize,
    deepest: usize,
}

pub(super) fn shape<C: Code>(text: Text<'_, C>, job: Job<'_>) -> Result<Shape> {
    let mut last = vec![None; text.sigma];
    let repeats: Vec<(u32, u32)> = text
        .letters()
        .filter_map(|(at, code)| Some((last[code].replace(at as u32)?, at as u32)))
        .collect();
    let occurring = last.iter().flatten().count();
    let mut groups =
        vec![Group { repeats, load: vec![0; text.len()], shallower: 0, deepest: occurring }];
    let mut counts = vec![0; text.sigma];
    let levels = text.sigma.max(2).ilog2() as usize + 1;
    loop {
        groups.retain(|group| !group.repeats.is_empty());
        for group in groups.extract_if(.., |group| group.deepest == group.shallower + 1) {
            counts[group.shallower] = group.repeats.len();
        }
        if groups.is_empty() {
            return Ok(Shape::new(counts, occurring));
        }
        // Two threads take groups from one queue, the largest first.
        groups.sort_unstable_by_key(|group| group.repeats.len());
        let size = groups.iter().map(|group| group.repeats.len()).sum();
        let queue = Mutex::new(groups);
        let next = || queue.lock().ok()?.pop();
        let halves = job.both(size, &[(); 2], |(), _| {
            let mut halves = Vec::new();
            while let Some(group) = next() {
                job.advance(group.repeats.len(), levels * text.len())?;
                halves.extend(group.split());
            }
            Ok(halves)
        })?;
        groups = halves.into_iter().flatten().collect();
    }
}

impl Group {
    /// A depth that is likely to halve the repeats. Their number falls with depth.
    fn middle(&self) -> usize {
        let guess = if self.shallower > 0 {
            (self.shallower * self.deepest).isqrt()
        } else {
            let sample = self.repeats.iter().step_by(self.repeats.len() / 99 + 1);
            let mut lengths: Vec<u32> = sample.map(|(start, end)| end - start).collect();
            lengths.sort_unstable();
            lengths[lengths.len() / 2] as usize / 4
        };
        // However bad the guess, the depths shrink by a fixed share.
        let depths = self.deepest - self.shallower;
        guess.clamp(self.shallower + depths.div_ceil(128), self.shallower + depths / 2)
    }

    fn split(self) -> [Self; 2] {
        let middle = self.middle();
        let Self { repeats, mut load, shallower, deepest } = self;
        let (accepted, rejected) = pack(repeats, &load, middle);
        let shallow_load = load.clone();
        cover(&mut load, &accepted);
        [
            Self::contracted(accepted, shallow_load, shallower, middle),
            Self::contracted(rejected, load, middle, deepest),
        ]
    }

    /// Merges the cells that no repeat tells apart.
    fn contracted(
        mut repeats: Vec<(u32, u32)>,
        mut load: Vec<u32>,
        shallower: usize,
        deepest: usize,
    ) -> Self {
        if deepest - shallower > 1 {
            // At first `cell` holds 1 where a repeat starts or ends. The loop below overwrites
            // each mark with the number of the merged cell, so one array does for both.
            let mut cell = vec![0u32; load.len() + 1];
            for &(start, end) in &repeats {
                cell[start as usize] = 1;
                cell[end as usize] = 1;
            }
            cell[0] = 0;
            let mut merged = 0;
            let mut most = 0;
            for old in 0..load.len() {
                let border = cell[old];
                merged += border;
                // The mask is 0 at a border and all ones elsewhere: it restarts the running
                // maximum without a branch.
                most = load[old].max(most & border.wrapping_sub(1));
                cell[old] = merged;
                load[merged as usize] = most;
            }
            cell[load.len()] = merged + 1;
            load.truncate(merged as usize + 1);
            load.shrink_to_fit();
            for (start, end) in &mut repeats {
                *start = cell[*start as usize];
                *end = cell[*end as usize];
            }
        }
        Self { repeats, load, shallower, deepest }
    }
}

type Repeats = Vec<(u32, u32)>;

/// Takes repeats greedily while no cell's load passes `tracks`; returns those taken and the rest.
fn pack(mut repeats: Repeats, load: &[u32], tracks: usize) -> (Repeats, Repeats) {
    let mut room = Staircase::new(load.len());
    // Cells before this one are full, or cut off by a full one.
    let mut open = 0;
    // Cells from this one on are not in `room` yet.
    let mut next = 0;
    let mut rejected = Vec::new();
    repeats.retain(|&(start, end)| {
        for (cell, &load) in (next..).zip(&load[next..end as usize]) {
            room.push(cell, tracks as i64 - i64::from(load));
        }
        next = end as usize;
        if let (full, 0) = room.min() {
            open = full + 1;
            room.pop_min();
        }
        let fits = start as usize >= open;
        if fits {
            room.lower(start as usize, 1);
        } else {
            rejected.push((start, end));
        }
        fits
    });
    repeats.shrink_to_fit();
    (repeats, rejected)
}

/// Adds to each cell's load the repeats that cover it.
fn cover(load: &mut [u32], repeats: &[(u32, u32)]) {
    let mut change = vec![0i32; load.len() + 1];
    for &(start, end) in repeats {
        change[start as usize] += 1;
        change[end as usize] -= 1;
    }
    let mut covering = 0;
    for (load, change) in load.iter_mut().zip(change) {
        covering += change;
        *load += covering as u32;
    }
}
