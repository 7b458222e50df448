//! Depths in O(n log σ) for large alphabets: split the repeats at a middle depth, and recurse.

use super::Shape;
use super::staircase::Staircase;
use crate::codes::{Code, Text};
use crate::error::Result;
use crate::job::Job;

/// Repeats whose depth is known to lie in `shallower + 1..=deepest`.
#[derive(Default)]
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
    let group = Group { repeats, load: vec![0; text.len()], shallower: 0, deepest: occurring };
    let mut counts = group.count(true, job)?;
    counts.resize(text.sigma, 0);
    Ok(Shape::new(counts, occurring))
}

impl Group {
    /// The number of repeats at each of the group's depths.
    fn count(self, may_fork: bool, job: Job<'_>) -> Result<Vec<usize>> {
        let (size, depths) = (self.repeats.len(), self.deepest - self.shallower);
        if size == 0 || depths == 1 {
            return Ok(vec![size; depths]);
        }
        let levels = depths.ilog2() as usize + 1;
        let halves = self.split();
        job.advance(1, levels)?;
        let rest = job.part(1.0 - 1.0 / levels as f64);
        let even = halves.iter().all(|half| half.repeats.len() > size / 3);
        let counts = if may_fork && even {
            let halves = halves.map(std::sync::Mutex::new);
            rest.both(size, &halves, |half, job| {
                std::mem::take(&mut *half.lock().expect("one thread a half")).count(false, job)
            })?
        } else {
            let [shallow, deep] = halves.map(|half| {
                let share = half.repeats.len() as f64 / size as f64;
                half.count(may_fork, rest.part(share))
            });
            [shallow?, deep?]
        };
        Ok(counts.concat())
    }

    fn split(self) -> [Self; 2] {
        let Self { repeats, mut load, shallower, deepest } = self;
        // The counts fall with depth, so the middle repeat is shallower than the middle depth.
        let middle =
            shallower + ((deepest - shallower) / if shallower == 0 { 4 } else { 2 }).max(1);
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
            let mut cell = vec![0u32; load.len() + 1];
            for &(start, end) in &repeats {
                (cell[start as usize], cell[end as usize]) = (1, 1);
            }
            cell[0] = 0;
            let (mut merged, mut most) = (0, 0);
            for old in 0..load.len() {
                let border = cell[old];
                merged += border;
                most = load[old].max(most & border.wrapping_sub(1));
                (cell[old], load[merged as usize]) = (merged, most);
            }
            cell[load.len()] = merged + 1;
            load.truncate(merged as usize + 1);
            load.shrink_to_fit();
            for (start, end) in &mut repeats {
                (*start, *end) = (cell[*start as usize], cell[*end as usize]);
            }
        }
        Self { repeats, load, shallower, deepest }
    }
}

type Repeats = Vec<(u32, u32)>;

/// Takes repeats greedily while no cell's load passes `tracks`; returns those taken and the rest.
fn pack(mut repeats: Repeats, load: &[u32], tracks: usize) -> (Repeats, Repeats) {
    let mut room = Staircase::new(load.len());
    // Cells before `open` are full or cut off by a full one; those from `next` are not listed yet.
    let (mut open, mut next) = (0, 0);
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
