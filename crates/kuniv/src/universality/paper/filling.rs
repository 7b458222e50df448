//! The matrix M, for insertions and for substitutions that raise the index. They differ only in
//! the shortest block: one letter, or σ.
//!
//! The last block starts at the last occurrence of some letter, or is as short as it may be. A
//! *phase* lists the first kind once, then appends one of the second kind for each row.

use super::list::List;
use super::matrix::{INFINITY, Matrix};
use super::toolbox::{self, Sample};
use crate::word::codes::{Code, Text};

pub(super) struct Filling {
    shortest: usize,
    first_column: Vec<u64>,
    phases: Vec<Phase>,
    list: List,
}

/// The list operations for some rows. They are the same for every column, so they are worked out once.
struct Phase {
    first_row: usize,
    /// The rows that a longer last block may follow, with the letters that it then lacks.
    cuts: Vec<(u32, u32)>,
    /// For each row: the first entry that its letter improves, and what the shortest block lacks.
    rows: Vec<(u32, u32)>,
}

impl Filling {
    pub(super) fn new<C: Code>(text: Text<'_, C>, shortest: usize) -> Self {
        // The paper's phases have σ rows. Longer ones spread the cost of starting a list.
        Self::with_phases_of(4 * text.sigma.max(256), text, shortest)
    }

    pub(super) fn with_phases_of<C: Code>(rows: usize, text: Text<'_, C>, shortest: usize) -> Self {
        let prefixes = toolbox::prefix_distinct(text).into_iter().enumerate();
        let first_column = prefixes.map(|(row, distinct)| match row < shortest {
            true => INFINITY,
            false => text.sigma as u64 - u64::from(distinct),
        });
        let window = toolbox::window_distinct(text, shortest);
        let previous = toolbox::previous(text);
        let phase = |Sample { at, last, d }| {
            let sigma = text.sigma as u32;
            let is_long = |last: u32| last > 0 && last as usize + shortest <= at;
            let occurring = d.iter().copied().max().unwrap_or(0);
            let mut cuts = vec![(0, 0); last.iter().filter(|&&last| is_long(last)).count()];
            for (&last, d) in last.iter().zip(&d).filter(|(last, _)| is_long(**last)) {
                cuts[(occurring - d) as usize] = (last - 1, sigma - d);
            }
            // A letter improves the blocks that start after its previous occurrence.
            let first_improved = |row: usize| match (text.codes[row - 1].get(), previous[row]) {
                (code, _) if code >= text.sigma || row == at => u32::MAX,
                (_, 0) => 0,
                (code, before) if is_long(before) => occurring - d[code] + 1,
                (_, before) => (cuts.len() + before as usize + shortest - at) as u32,
            };
            let rows = (at..=text.len()).take(rows);
            let rows = rows.map(|row| (first_improved(row), sigma - window[row])).collect();
            Phase { first_row: at, cuts, rows }
        };
        let phases = toolbox::samples(text, rows).map(phase).collect();
        Self { shortest, first_column: first_column.collect(), phases, list: List::default() }
    }
}

impl Matrix for Filling {
    fn first_column(&self) -> Vec<u64> {
        self.first_column.clone()
    }

    fn next_column(
        &mut self,
        t: usize,
        old: &[u64],
        new: &mut [u64],
        mut cut: impl FnMut(usize, usize),
    ) {
        let list = &mut self.list;
        let shortest = self.shortest;
        for Phase { first_row, cuts, rows } in &self.phases {
            let costs = &mut new[*first_row..][..rows.len()];
            if first_row + rows.len() <= t * shortest {
                costs.fill(INFINITY);
                continue;
            }
            list.reset(cuts.len() + rows.len());
            for &(row, lacking) in cuts {
                list.append(old[row as usize] + u64::from(lacking));
            }
            for ((&(improved, lacking), cost), row) in rows.iter().zip(costs).zip(*first_row..) {
                list.decrement(improved as usize);
                list.append(old[row.saturating_sub(shortest)] + u64::from(lacking));
                let (entry, least) = list.min();
                *cost = least.min(INFINITY);
                let appended = (first_row + entry).saturating_sub(cuts.len() + shortest);
                cut(row, cuts.get(entry).map_or(appended, |&(row, _)| row as usize));
            }
        }
    }
}
