//! Substitution distances. They are convex in k, so each reward per block finds a corner of
//! their graph, and the search ends when the corners around k are joined by a straight edge.

use super::corner::Corner;
use super::gap::{self, Gap, Sought};
use super::lanes::{self, LARGEST_REWARD, NARROW, WIDE};
use super::partition;
use crate::base::curve::Curve;
use crate::base::error::{Result, make_room};
use crate::base::job::Job;
use crate::word::arches;
use crate::word::codes::{Code, Text};

/// The largest alphabet for which a vector of rewards, at O(σ) a letter, beats one reward at O(1).
pub(crate) const LARGEST_LANES: usize = 400;

/// The memory of a pass with one reward, for each letter.
const SCALAR_BYTES: usize = 9;

/// The distances to `ks`, which ascend, from the index up to at most n / σ.
pub(crate) fn substitutions<C: Code>(
    text: Text<'_, C>,
    ks: &[usize],
    job: Job<'_>,
) -> Result<Curve> {
    let corners = search(text, Sought::Indexes(ks), job)?;
    Ok(corners.iter().map(|corner| (corner.blocks, corner.cost)).collect())
}

/// The highest index that at most `budget` substitutions reach. The alphabet must not be empty.
pub(crate) fn highest_within<C: Code>(
    text: Text<'_, C>,
    budget: usize,
    job: Job<'_>,
) -> Result<usize> {
    let corners = search(text, Sought::Budget(budget), job)?;
    let (within, beyond) = corners.split_at(corners.partition_point(|c| c.cost <= budget));
    let left = within[within.len() - 1];
    // The next edge is straight, or so steep that the budget buys no step of it.
    let steps = beyond.first().map_or(0, |right| {
        let slope = (right.cost - left.cost) / (right.blocks - left.blocks);
        (budget - left.cost) / slope
    });
    Ok(left.blocks + steps)
}

/// Corners, in order, that leave no part of what is sought hidden.
fn search<C: Code>(text: Text<'_, C>, sought: Sought<'_>, mut job: Job<'_>) -> Result<Vec<Corner>> {
    let most = text.len() / text.sigma.max(1);
    let mut corners = vec![Corner { reward: 0, blocks: arches::count(text), cost: 0 }];
    loop {
        let gap =
            |at| Gap::after(corners[at], corners.get(at + 1).copied(), sought, text.len(), most);
        let mut gaps: Vec<Gap> = (0..corners.len()).filter_map(gap).collect();
        if gaps.is_empty() {
            job.advance(1, 1)?;
            return Ok(corners);
        }
        let round = Round::plan(text, &mut gaps, job)?;
        let share = round.share(&gaps);
        let rewards = gap::deal(&mut gaps, round.passes * round.rewards_a_pass);
        corners.extend(round.run(text, &rewards, job.part(share))?);
        corners.sort_unstable();
        job = job.part(1.0 - share);
    }
}

/// Passes over the word that run at the same time, one on each thread.
struct Round {
    passes: usize,
    /// 1 for the scalar pass, and more for the vector passes.
    rewards_a_pass: usize,
}

impl Round {
    /// It may narrow the gaps to the rewards that its passes can take.
    fn plan<C: Code>(text: Text<'_, C>, gaps: &mut [Gap], job: Job<'_>) -> Result<Self> {
        let threads = job.threads(text.len());
        let expected: usize = gaps.iter().map(Gap::expected).sum();
        if text.sigma > LARGEST_LANES || gaps.iter().any(|gap| gap.low > LARGEST_REWARD) {
            make_room(text.len(), 2 * SCALAR_BYTES)?;
            let passes = threads.min(expected).max(2);
            let fits = make_room(text.len(), passes * SCALAR_BYTES).is_ok();
            return Ok(Self { passes: if fits { passes } else { 2 }, rewards_a_pass: 1 });
        }
        for gap in gaps {
            gap.high = gap.high.min(LARGEST_REWARD);
        }
        let rewards_a_pass = if expected <= threads * NARROW { NARROW } else { WIDE };
        Ok(Self { passes: expected.div_ceil(rewards_a_pass).min(threads), rewards_a_pass })
    }

    /// The share of the remaining work that this round is likely to be.
    fn share(&self, gaps: &[Gap]) -> f64 {
        let tried = (self.passes * self.rewards_a_pass) as f64;
        let expected: usize = gaps.iter().map(Gap::expected).sum();
        let widest = gaps.iter().map(Gap::width).max().unwrap_or(1);
        // A search takes more rounds the wider its gap, but ends well before it has tried all.
        let searching = (widest as f64).log(tried + 1.0) / 2.0;
        0.95 / (expected as f64 / tried).max(searching).max(1.0)
    }

    fn run<C: Code>(
        &self,
        text: Text<'_, C>,
        rewards: &[usize],
        job: Job<'_>,
    ) -> Result<Vec<Corner>> {
        let passes = rewards.chunks(self.rewards_a_pass);
        let corners = job.map(text.len(), passes, |rewards, job| {
            if self.rewards_a_pass > 1 {
                return lanes::corners(text, rewards, job);
            }
            let reward = rewards[0];
            let best = partition::best(text, text.sigma, reward, job)?;
            Ok(vec![Corner { reward, blocks: best.ends.len(), cost: best.cost }])
        })?;
        Ok(corners.concat())
    }
}
