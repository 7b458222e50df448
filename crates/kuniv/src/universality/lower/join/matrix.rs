//! A stretch of the word as a matrix of curves. Entry (a, b) holds, for each count t, the fewest
//! deletions that make the stretch lack some word of length t + 1 that starts in a and ends in b.

use super::convolve::{Settle, convolve};
use super::costs::{Costs, NEVER};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::universality::lower::column::Column;
use crate::universality::lower::sweep::{Band, Keep, Sweep};
use crate::universality::lower::trace;
use crate::word::codes::{Code, Text};

/// At the word's start any first letter will do, so there is one row; at its end, one column.
pub(super) struct Matrix {
    columns: usize,
    /// Row by row.
    entries: Vec<Costs>,
}

/// One point of a matrix.
#[derive(Clone, Copy)]
pub(super) struct MatrixPoint {
    pub(super) row: usize,
    pub(super) column: usize,
    pub(super) count: usize,
}

impl Matrix {
    /// The one row of a stretch that starts the word, from the table's column after it.
    pub(super) fn of_prefix(column: &Column) -> Self {
        let entries: Vec<_> = column.by_letter().into_iter().map(Costs::new).collect();
        Self { columns: entries.len(), entries }
    }

    /// The one column of a stretch that ends the word, from the table of its reversal.
    pub(super) fn of_suffix(column: &Column) -> Self {
        Self { columns: 1, ..Self::of_prefix(column) }
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> &Costs {
        &self.entries[row * self.columns + column]
    }

    /// The matrix of this stretch and the `next` together, which have about `len` letters.
    pub(super) fn join(
        &self,
        next: &Self,
        len: usize,
        settle: Settle,
        job: Job<'_>,
    ) -> Result<Self> {
        let rows = self.entries.len() / self.columns;
        let entries = job.map(len, 0..rows * next.columns, |at, job| {
            let pair =
                |via| [self.entry(at / next.columns, via), next.entry(via, at % next.columns)];
            convolve(&Vec::from_iter((0..self.columns).map(pair)), settle, job)
        })?;
        Ok(Self { columns: next.columns, entries })
    }

    /// The cheapest way to share a point of the join between this stretch and the `next`.
    pub(super) fn share(&self, next: &Self, point: MatrixPoint) -> [MatrixPoint; 2] {
        let ways = (0..self.columns).flat_map(|via| {
            let left = self.entry(point.row, via);
            let right = next.entry(via, point.column);
            let end = (point.count + 1).saturating_sub(right.first()).min(left.last() + 1);
            (left.first()..end)
                .map(move |count| (left.at(count) + right.at(point.count - count), via, count))
        });
        let (_, via, count) = ways.min_by_key(|way| way.0).expect("a point is in reach");
        [
            MatrixPoint { column: via, count, ..point },
            MatrixPoint { row: via, count: point.count - count, ..point },
        ]
    }
}

/// A stretch that is short enough for the table.
pub(super) struct Leaf<'a, C> {
    pub(super) text: Text<'a, C>,
    /// Where it starts in the word.
    pub(super) start: usize,
    pub(super) is_last: bool,
}

impl<C: Code> Leaf<'_, C> {
    pub(super) fn matrix(&self, job: Job<'_>) -> Result<Matrix> {
        let rows = if self.start == 0 { 1 } else { self.text.sigma };
        let mut entries = Vec::with_capacity(rows * self.text.sigma);
        for row in 0..rows {
            let sweep =
                self.sweep(row, usize::MAX, Keep::LastColumn, job.part(1.0 / rows as f64))?;
            let mut curves = sweep.column.by_letter();
            if self.is_last {
                let least = |count| curves.iter().map(|curve| curve[count]).fold(NEVER, u32::min);
                curves = vec![(0..curves[0].len()).map(least).collect()];
            } else if self.start > 0 {
                // A word of one letter cannot end in another than it starts in.
                let others = curves.iter_mut().enumerate().filter(|&(column, _)| column != row);
                others.for_each(|(_, curve)| curve[0] = NEVER);
            }
            entries.extend(curves.into_iter().map(Costs::new));
        }
        Ok(Matrix { columns: entries.len() / rows, entries })
    }

    /// The positions in the word, ascending, that a cheapest solution for `point` deletes.
    pub(super) fn deletions(&self, point: MatrixPoint, job: Job<'_>) -> Result<Vec<u32>> {
        let sweep = self.sweep(point.row, point.count, Keep::Checkpoints, job.part(0.3))?;
        let costs = sweep.column.cell(point.count).enumerate();
        let letter = match costs.min_by_key(|&(_, cost)| cost) {
            Some((cheapest, _)) if self.is_last => cheapest,
            _ => point.column,
        };
        let count = point.count.min(sweep.column.last() + 1);
        let doomed = trace::deletions(self.text, &sweep, count, letter, job.part(0.7))?;
        Ok(doomed.iter().rev().map(|at| self.start as u32 + at).collect())
    }

    fn sweep(&self, row: usize, most: usize, keep: Keep, job: Job<'_>) -> Result<Sweep> {
        let column = match self.start {
            0 => Column::start(self.text.sigma),
            _ => Column::start_in(self.text, row),
        };
        Sweep::run(self.text, column, Band::UpTo(most), keep, job)
    }
}
