//! What the matrices M and N have in common: each column follows from the one before, so two
//! columns give the distance, and Hirschberg's trick gives the cuts.

use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};

/// Above every cost, with room to add one.
pub(super) const INFINITY: u64 = 1 << 62;

/// Row ℓ of column t holds the least cost of cutting `w[1..ℓ]` into t blocks.
pub(super) trait Matrix {
    /// Rows 0 to n of column 1.
    fn first_column(&self) -> Vec<u64>;

    /// Computes column `t` from the one before. Calls `cut(ℓ, ℓ′)` for each finite row, where ℓ′
    /// ends the block before the last.
    fn next_column(
        &mut self,
        t: usize,
        old: &[u64],
        new: &mut [u64],
        cut: impl FnMut(usize, usize),
    );
}

pub(super) fn for_each_column(
    mut matrix: impl Matrix,
    columns: usize,
    job: Job<'_>,
    mut visit: impl FnMut(usize, &[u64]),
) -> Result<()> {
    let mut column = matrix.first_column();
    let mut old = column.clone();
    for t in 1..=columns {
        if t > 1 {
            std::mem::swap(&mut old, &mut column);
            matrix.next_column(t, &old, &mut column, |_, _| {});
        }
        visit(t, &column);
        job.advance(1, columns)?;
    }
    Ok(())
}

/// The ends of the `k` ≥ 1 blocks behind the last row of column k, in O(nk) time and O(n) memory.
pub(super) fn hirschberg<C: Code, M: Matrix>(
    text: Text<'_, C>,
    k: usize,
    matrix: &impl Fn(Text<'_, C>) -> M,
    job: Job<'_>,
) -> Result<Vec<u32>> {
    if k == 1 {
        return Ok(vec![text.len() as u32]);
    }
    let middle = middle_cut(matrix(text), k, job.part(0.5))?;
    let (front, back) = text.codes.split_at(middle);
    let half = |part: &[C], blocks| {
        let job = job.part(0.5 * part.len() as f64 / text.len() as f64);
        hirschberg(text.with(part), blocks, matrix, job)
    };
    let mut ends = half(front, k / 2)?;
    ends.extend(half(back, k - k / 2)?.iter().map(|end| end + middle as u32));
    Ok(ends)
}

/// The end of block ⌊k/2⌋, by the matrix H.
fn middle_cut(mut matrix: impl Matrix, k: usize, job: Job<'_>) -> Result<usize> {
    let mut column = matrix.first_column();
    let mut old = column.clone();
    let mut middle: Vec<u32> = (0..column.len() as u32).collect();
    let mut old_middle = middle.clone();
    for t in 2..=k {
        std::mem::swap(&mut old, &mut column);
        if t <= k / 2 {
            matrix.next_column(t, &old, &mut column, |_, _| {});
        } else {
            std::mem::swap(&mut old_middle, &mut middle);
            matrix.next_column(t, &old, &mut column, |row, cut| middle[row] = old_middle[cut]);
        }
        job.advance(1, k - 1)?;
    }
    Ok(middle[column.len() - 1] as usize)
}
