//! Cutting a word into k blocks when some of its letters have to go anyway.
//!
//! Such a *stray* can be overwritten with a letter that its block lacks, at no further cost. So a
//! block's *shortfall* is σ less its distinct letters and its strays, or 0. The least total is
//! convex in k, and a reward for each block finds it, as for plain substitutions.

use fearless_simd::{dispatch, i64x8, prelude::*};

use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};

const LANES: usize = 8;

/// A word in which code σ is a stray, and higher codes are blanks.
#[derive(Clone, Copy)]
pub(super) struct Blocks<'a> {
    pub(super) codes: &'a [u8],
    pub(super) sigma: usize,
    /// The fewest letters of a block.
    pub(super) shortest: usize,
}

/// The least shortfall of k blocks, and a reward at which k blocks are among the best.
pub(super) struct Price {
    pub(super) shortfall: usize,
    reward: i64,
}

/// The best partitions of a prefix at some reward.
struct Best {
    total: i64,
    fewest_blocks: u32,
    most_blocks: u32,
}

impl Blocks<'_> {
    /// The price of `k` blocks, which must fit, or `None` once it is plain that their shortfall
    /// is `too_much` or more.
    pub(super) fn price(self, k: usize, too_much: u64, job: Job<'_>) -> Result<Option<Price>> {
        // A further block costs at most σ where it may be short, and else at most every letter.
        let mut high = if self.shortest == 1 { self.sigma } else { self.codes.len() } as i64;
        let mut rewards: [i64; LANES] = std::array::from_fn(|lane| high.min(lane as i64));
        let mut round = 0;
        loop {
            let totals = self.totals(rewards, |_| {}, job.round(round))?;
            // Each reward gives a lower bound. They rise to the shortfall itself, and fall again.
            let bound = |lane: usize| totals[lane] + rewards[lane] * k as i64;
            let best = (0..LANES).rev().max_by_key(|&lane| bound(lane)).unwrap_or(0);
            if bound(best) as u64 >= too_much {
                return Ok(None);
            }
            let low = if best > 0 { rewards[best - 1] + 1 } else { rewards[0] };
            high = rewards.get(best + 1).map_or(high, |next| next - 1);
            if low >= high {
                return Ok(Some(Price { shortfall: bound(best) as usize, reward: rewards[best] }));
            }
            rewards = spread(low, high);
            round += 1;
        }
    }

    /// The ends of `k` blocks with the least shortfall.
    pub(super) fn ends(self, k: usize, price: &Price, job: Job<'_>) -> Result<Vec<usize>> {
        let mut prefixes = Vec::with_capacity(self.codes.len() + 1);
        prefixes.push(Best { total: 0, fewest_blocks: 0, most_blocks: 0 });
        // One more unit of reward lowers the total by the number of blocks in use.
        let around = std::array::from_fn(|lane| price.reward + lane.min(2) as i64 - 1);
        let record = |[below, total, above, ..]: [i64; LANES]| {
            let (fewest_blocks, most_blocks) = ((below - total) as u32, (total - above) as u32);
            prefixes.push(Best { total, fewest_blocks, most_blocks });
        };
        self.totals(around, record, job)?;
        let (mut ends, mut end) = (vec![0; k], self.codes.len());
        let mut seen_in = vec![u32::MAX; self.sigma];
        for block in (0..k as u32).rev() {
            ends[block as usize] = end;
            let mut shortfall = self.sigma as i64;
            let is_best_start = |&start: &usize| {
                let code = usize::from(self.codes[start]);
                let helps = match seen_in.get_mut(code) {
                    Some(seen_in) => std::mem::replace(seen_in, block) != block,
                    None => code == self.sigma,
                };
                shortfall -= i64::from(helps && shortfall > 0);
                let before = &prefixes[start];
                end - start >= self.shortest
                    && before.total + shortfall - price.reward == prefixes[end].total
                    && (before.fewest_blocks..=before.most_blocks).contains(&block)
            };
            end = (0..end).rev().find(is_best_start).expect("every count between two best is best");
        }
        Ok(ends)
    }

    /// For each reward, the least shortfall less rewards. `record` gets those of every prefix.
    fn totals(
        self,
        rewards: [i64; LANES],
        record: impl FnMut([i64; LANES]),
        job: Job<'_>,
    ) -> Result<[i64; LANES]> {
        dispatch!(job.level, simd => self.sweep(simd, rewards, record, job))
    }

    /// A longer prefix never has a higher total, so the last block is as short as it can be for
    /// its shortfall. It starts at one of the last σ letters that help, or where its length demands.
    #[inline(always)]
    fn sweep<S: Simd>(
        self,
        simd: S,
        rewards: [i64; LANES],
        mut record: impl FnMut([i64; LANES]),
        job: Job<'_>,
    ) -> Result<[i64; LANES]> {
        let Self { codes, sigma, shortest } = self;
        let (zero, one) = (i64x8::splat(simd, 0), i64x8::splat(simd, 1));
        let never = i64x8::splat(simd, i64::MAX / 2);
        let empty_block = i64x8::splat(simd, sigma as i64) - i64x8::load_array(simd, rewards);
        // The totals of the last prefixes; a block cannot start before the word does.
        let mut recent = vec![never; shortest.next_power_of_two()];
        let ring = recent.len() - 1;
        // The letters that help, latest first, each with the total before it. A stray never repeats.
        let mut helpers = vec![(sigma, never); sigma];
        let (mut total, mut at) = (zero, 0usize);
        for piece in codes.chunks(STRIDE) {
            for code in piece.iter().map(|&code| usize::from(code)) {
                recent[at & ring] = total;
                at += 1;
                let latest_start = recent[at.wrapping_sub(shortest) & ring];
                // The letter goes to the front, and pushes the others back as far as its old place.
                let mut pushing = code <= sigma;
                let mut moving = (code, total);
                let (mut least, mut gain) = (latest_start, zero);
                for helper in &mut helpers {
                    if pushing {
                        moving = std::mem::replace(helper, moving);
                        pushing = moving.0 != code || code == sigma;
                    }
                    gain += one;
                    least = least.min(helper.1.max(latest_start) - gain);
                }
                total = total.min(least + empty_block);
                record(total.to_array());
            }
            job.advance(piece.len(), codes.len())?;
        }
        Ok(total.to_array())
    }
}

/// Rewards from `low` to `high` in equal ratios, or all of them if there are few.
fn spread(low: i64, high: i64) -> [i64; LANES] {
    let ratio = high as f64 / low.max(1) as f64;
    let mut previous = low - 1;
    std::array::from_fn(|lane| {
        let even = low as f64 * ratio.powf(lane as f64 / (LANES - 1) as f64);
        previous = (even.round() as i64).max(previous + 1).min(high);
        previous
    })
}
