//! Priced partitions for substitution, for several rewards in one vector pass.

use fearless_simd::{dispatch, i32x16, prelude::*};

use super::corner::Corner;
use super::starts::{Queue, Sets, Starts};
use super::totals::{LANES, Totals};
use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};
use crate::word::codes::{Code, Text};

/// The rewards in a pass of one vector. Each takes two lanes.
pub(super) const NARROW: usize = LANES / 2;

/// The rewards in a pass of four vectors, which is slower, but quicker for each reward.
pub(super) const WIDE: usize = 4 * NARROW;

/// Keeps the totals within 32 bits.
pub(super) const LARGEST_REWARD: usize = 1 << 28;

/// The total before a start that does not exist. No reward makes up for it.
const NEVER: i32 = 1 << 30;

/// The corner that each of up to [`WIDE`] rewards picks, as `partition::best` would find it.
pub(super) fn corners<C: Code>(
    text: Text<'_, C>,
    rewards: &[usize],
    job: Job<'_>,
) -> Result<Vec<Corner>> {
    match (text.sigma <= Sets::LARGEST, rewards.len() <= NARROW) {
        (true, true) => pass::<C, Sets, 1>(text, rewards, job),
        (true, false) => pass::<C, Sets, 4>(text, rewards, job),
        (false, true) => pass::<C, Queue, 1>(text, rewards, job),
        (false, false) => pass::<C, Queue, 4>(text, rewards, job),
    }
}

fn pass<C: Code, T: Starts, const V: usize>(
    text: Text<'_, C>,
    rewards: &[usize],
    job: Job<'_>,
) -> Result<Vec<Corner>> {
    // A corner is best at both its reward and the next, so their totals differ by its blocks.
    let mut lanes = [[0; LANES]; V];
    for (pair, &reward) in lanes.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(rewards) {
        *pair = [reward as i32, reward as i32 + 1];
    }
    let totals = dispatch!(job.level, simd => totals::<_, C, T, V>(simd, text, lanes, job))?;
    let corner = |(&reward, &[total, next_total]): (&usize, &[i64; 2])| {
        let blocks = total - next_total;
        Corner { reward, blocks: blocks as usize, cost: (total + reward as i64 * blocks) as usize }
    };
    Ok(rewards.iter().zip(totals.as_flattened().as_chunks().0).map(corner).collect())
}

/// For each reward, the least cost less rewards over all partitions into blocks of σ or more.
///
/// Totals fall without bound, but only their differences matter. So after each piece the best
/// total moves to a 64-bit sum, and all the others are measured from it.
#[inline(always)]
fn totals<S: Simd, C: Code, T: Starts, const V: usize>(
    simd: S,
    text: Text<'_, C>,
    lanes: [[i32; LANES]; V],
    job: Job<'_>,
) -> Result<[[i64; LANES]; V]> {
    let Text { codes, sigma } = text;
    let zero = Totals::<S, V>::splat(simd, 0);
    let never = Totals::splat(simd, NEVER);
    let mut rewards = zero;
    for (vector, lanes) in rewards.0.iter_mut().zip(lanes) {
        *vector = i32x16::load_array(simd, lanes);
    }
    // A piece is short enough for its blocks to earn less than `NEVER`.
    let highest = lanes.as_flattened().iter().fold(1, |highest, &reward| reward.max(highest));
    let piece_len = STRIDE.min((NEVER / 2 / highest) as usize).saturating_mul(sigma).min(STRIDE);

    // The best totals of the latest prefixes, in a ring: `& ring` is a cheap remainder.
    let mut recent = vec![never; (sigma + 2).next_power_of_two()];
    let ring = recent.len() - 1;
    recent[0] = zero;
    // One total for each letter, and one that the blanks overwrite and nothing reads.
    let mut before = vec![never; sigma + 1];
    let mut starts = T::new(sigma);
    let mut sums = [[0; LANES]; V];
    let mut end = 0usize;
    let mut reported = 0;
    for piece in codes.chunks(piece_len) {
        let mut best = zero;
        for code in piece {
            end += 1;
            // Until the window is full these wrap round, and find no letter and `NEVER`.
            let window = end.wrapping_sub(sigma);
            let left = window.wrapping_sub(1);
            let leaving = codes.get(left).map_or(sigma, |code| code.get().min(sigma));
            before[leaving] = recent[left & ring];
            let cheapest = starts.cheapest(code.get(), leaving, recent[window & ring], &before);
            best = best.min(cheapest.minus(rewards));
            recent[end & ring] = best;
        }
        for total in recent.iter_mut().chain(&mut before) {
            *total = total.minus(best).min(never);
        }
        for (sums, best) in sums.iter_mut().zip(best.0) {
            for (sum, best) in sums.iter_mut().zip(best.to_array()) {
                *sum += i64::from(best);
            }
        }
        // High rewards make short pieces, which are not each worth a report.
        if end - reported >= STRIDE || end == codes.len() {
            job.advance(end - reported, codes.len())?;
            reported = end;
        }
    }
    Ok(sums)
}
