//! Raising by substitution: take k pairs of adjacent letters that do not overlap, and pay 1 for
//! each pair of equal letters.

use super::row::{self, Item, Row, Step};
use super::slopes::Slopes;
use crate::base::curve::Curve;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::Code;

/// The distance for every k from the index up to half the length.
pub(crate) fn substitutions<C: Code>(codes: &[C], job: Job<'_>) -> Result<Curve> {
    let slopes = slopes(codes, job)?;
    Ok(slopes.curve(codes.len() / 2 - slopes.count()))
}

/// The ends of the `k` blocks that are cheapest to fill, for k above the index.
pub(crate) fn block_ends<C: Code>(codes: &[C], k: usize, job: Job<'_>) -> Result<Vec<u32>> {
    let slopes = slopes(codes, job.part(0.6))?;
    let index = codes.len() / 2 - slopes.count();
    let pairs = codes.windows(2).enumerate();
    let items = pairs.map(|(start, pair)| Item { weight: u64::from(pair[0] == pair[1]), start });
    let chosen = row::choose(items, codes.len() - 1, &slopes, k - index);
    let ends = chosen.zip(2..).filter_map(|(chosen, end)| chosen.then_some(end)).collect();
    job.advance(2, 5)?;
    Ok(ends)
}

fn slopes<C: Code>(codes: &[C], job: Job<'_>) -> Result<Slopes> {
    let pairs = codes.len().saturating_sub(1);
    let steps = |range: std::ops::Range<usize>| {
        let pairs = codes[range.start..=range.end].windows(2).zip(range);
        pairs.map(|(pair, at)| Step { side: at % 2, weighs: pair[0] == pair[1] })
    };
    // A row ends on side 1. If the last pair is of side 0, an empty item puts that right.
    Ok(Row::of(pairs, steps, job)?.close(false, pairs % 2 == 1))
}
