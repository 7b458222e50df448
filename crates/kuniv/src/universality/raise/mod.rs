//! Raising the index. Both ways cut the word into k blocks and give each the letters it lacks;
//! `docs/algorithms/insertion.md` and `substitution.md` have the proofs.

mod automaton;
mod corner;
mod depths;
mod gap;
mod halving;
mod hull;
mod lanes;
mod partition;
mod shape;
mod stack;
mod staircase;
mod starts;
#[cfg(test)]
mod tests;
mod totals;
mod transitions;

pub(crate) use depths::{DepthCounter, LARGEST_STACK, shape};
pub(crate) use hull::{LARGEST_LANES, highest_within, substitutions};
pub(crate) use shape::Shape;

use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};
use crate::word::script::Op;

/// The ends of the `k` blocks that are cheapest to fill by `op`, for k above the index.
pub(crate) fn block_ends<C: Code>(
    text: Text<'_, C>,
    op: Op,
    k: usize,
    job: Job<'_>,
) -> Result<Vec<u32>> {
    let (curve, shortest) = match op {
        Op::Insert => (shape(text, job.part(0.4))?.insertions(k), 1),
        _ => (substitutions(text, &[k - 1, k], job.part(0.4))?, text.sigma),
    };
    // With k cut down to the word's length, over one letter, it may not be above the index.
    let slope = (curve.at(k) - curve.at(k - 1)).max(1);
    let [fewest, most] = job.part(0.6).both(text.len(), &[slope - 1, slope], |&reward, job| {
        partition::best(text, shortest, reward, job)
    })?;
    Ok(partition::splice(&fewest.ends, &most.ends, k))
}
