//! The O(nk) algorithms of Fleischmann, Kosche, Koß, Manea and Siemer, *The Edit Distance to
//! k-Subsequence Universality* (STACS 2021). `docs/paper.md` maps its results to this code.
//!
//! Positions count from 1 here, as they do there. They share no solving code with the fast
//! engines, so that each checks the other.

mod binary;
mod deletion;
mod filling;
mod list;
mod matrix;
mod range_min;
#[cfg(test)]
mod tests;
mod toolbox;
mod union_find;

pub(crate) use deletion::{deleted_positions, deletions};
use filling::Filling;

use crate::base::curve::Curve;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};
use crate::word::script::Op;

/// The insertion distance for every k up to `most`, which is at most the length.
pub(crate) fn insertions<C: Code>(text: Text<'_, C>, most: usize, job: Job<'_>) -> Result<Curve> {
    if text.sigma == 2 { Ok(binary::insertions(text)) } else { fillings(text, 1, most, job) }
}

/// The fewest substitutions for an index of at least k, for every k up to `most`.
pub(crate) fn substitutions<C: Code>(
    text: Text<'_, C>,
    most: usize,
    job: Job<'_>,
) -> Result<Curve> {
    fillings(text, text.sigma, most, job)
}

fn fillings<C: Code>(
    text: Text<'_, C>,
    shortest: usize,
    most: usize,
    job: Job<'_>,
) -> Result<Curve> {
    let mut points = vec![(0, 0)];
    matrix::for_each_column(Filling::new(text, shortest), most, job, |k, column| {
        points.push((k, column[text.len()] as usize));
    })?;
    Ok(points.into_iter().collect())
}

/// The ends of the `k` blocks that are cheapest to fill by `op`. Empty ones may be left off.
pub(crate) fn block_ends<C: Code>(
    text: Text<'_, C>,
    op: Op,
    k: usize,
    job: Job<'_>,
) -> Result<Vec<u32>> {
    let shortest = match op {
        Op::Insert if text.sigma == 2 => return Ok(binary::block_ends(text, k)),
        Op::Insert => 1,
        _ => text.sigma,
    };
    matrix::hirschberg(text, k, &|part| Filling::new(part, shortest), job)
}
