//! Cheapest partitions into blocks when each block earns a reward.

use super::staircase::Staircase;
use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};
use crate::word::codes::{Code, Text};

/// Blocks that cover the word, or none at all.
pub(super) struct Partition {
    pub(super) ends: Vec<u32>,
    /// The letters that the blocks lack, summed.
    pub(super) cost: usize,
}

/// The partition into blocks of at least `shortest` letters with the least cost, when each block
/// earns `reward + ½`. The half makes the number of blocks unique: it is the most that are best at
/// `reward`, and the fewest that are best at `reward + 1`.
pub(super) fn best<C: Code>(
    text: Text<'_, C>,
    shortest: usize,
    reward: usize,
    job: Job<'_>,
) -> Result<Partition> {
    const NO_BLOCK: u32 = u32::MAX;
    let codes = text.codes;
    // All totals are doubled, which makes the half a whole number.
    let reward = 2 * reward as i64 + 1;
    // Each place where the last block may start, with twice the total if it does.
    let mut starts = Staircase::new(codes.len() + 1);
    let mut block_start = Vec::with_capacity(codes.len() + 1);
    block_start.push(NO_BLOCK);
    // The best totals of the latest prefixes, in a ring: `& ring` is a cheap remainder.
    let mut totals = vec![0i64; (shortest + 1).next_power_of_two()];
    let ring = totals.len() - 1;
    // One past each letter's last position.
    let mut after = vec![0; text.sigma];
    // How many letters the window of the last `shortest` positions lacks.
    let mut lacking = text.sigma as i64;
    for piece in codes.chunks(STRIDE) {
        for (code, end) in piece.iter().zip(block_start.len()..) {
            let window = end.saturating_sub(shortest);
            if window > 0 {
                lacking += i64::from(after.get(codes[window - 1].get()) == Some(&window));
            }
            if let Some(after) = after.get_mut(code.get()) {
                lacking -= i64::from(*after <= window);
                // Every block that starts after this letter's last occurrence gains a letter.
                starts.lower(std::mem::replace(after, end), 2);
            }
            if end >= shortest {
                starts.push(window, totals[window & ring] + 2 * lacking - reward);
            }
            let (start, total) = starts.min();
            totals[end & ring] = total.min(0);
            block_start.push(if total < 0 { start as u32 } else { NO_BLOCK });
        }
        job.advance(piece.len(), codes.len())?;
    }
    drop(starts);
    // Letters that no block took join the first.
    let mut ends = Vec::new();
    let mut end = codes.len() as u32;
    while block_start[end as usize] != NO_BLOCK {
        ends.push(end);
        end = block_start[end as usize];
    }
    ends.reverse();
    let cost = (totals[codes.len() & ring] + reward * ends.len() as i64) as usize / 2;
    Ok(Partition { ends, cost })
}

/// A best partition into `k` blocks, from two with fewer and more that are best at one reward:
/// the second up to a block that lies inside one of the first, and then the first.
pub(super) fn splice(fewer: &[u32], more: &[u32], k: usize) -> Vec<u32> {
    // If no block at all is among the best, so is the whole word as one.
    let fewer = if fewer.is_empty() { &more[more.len() - 1..] } else { fewer };
    let extra = k - fewer.len();
    let outer = fewer.iter().zip(&more[extra..]).take_while(|(outer, inner)| inner > outer).count();
    [&more[..outer + extra], &fewer[outer..]].concat()
}
