//! One search on many threads, with a result that does not depend on their number.
//!
//! Copies of the search, the *lanes*, take their steps in rounds, each with random choices of its
//! own. After a round all take over the best suite that one of them has found. The number of lanes
//! and the length of a round follow from the work that was counted, and never from the machine.

use std::convert::Infallible;

use super::budget::Budget;
use super::random::Random;
use crate::in_parallel;

/// While suites come easily, further lanes would only repeat each other's work.
const LEAST_LANES: usize = 2;
const MOST_LANES: usize = 32;

/// A search of more bytes than this has one lane. Further lanes than the least fit in the other.
const MOST_COPIED: usize = 128 << 20;
const MOST_BYTES: usize = 64 << 20;

/// A lane's work in a round: a few milliseconds. Far less would not repay the start of a thread.
const WORK_A_ROUND: u64 = 1 << 20;

/// A search is stuck after so many times the work that led to its last success, and so many rounds.
const PATIENCE: u64 = 2;
const LEAST_ROUNDS: u64 = 64;

/// The fewer tests the better, and then the fewer letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub(super) tests: usize,
    pub(super) letters: usize,
}

impl Size {
    /// For a search that does not mind how long the tests are.
    pub(super) fn tests(tests: usize) -> Self {
        Self { tests, letters: 0 }
    }
}

/// A search that always has a complete suite, and looks for a smaller one.
pub(super) trait Lane: Clone + Send {
    fn step(&mut self, random: &mut Random);

    /// The size of its best suite.
    fn best(&self) -> Size;

    /// Whether no suite can be better.
    fn is_done(&self) -> bool;

    /// The work so far.
    fn work(&self) -> u64;

    /// About what a copy takes.
    fn bytes(&self) -> usize;

    /// Goes on from the better suite of another lane.
    fn follow(&mut self, leader: &Self) {
        self.clone_from(leader);
    }
}

/// A lane with the best suite that the budget finds. The default effort is `most_work` in all.
pub(super) fn race<L: Lane>(
    first: L,
    most_work: u64,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> L {
    let most_lanes = match first.bytes() {
        MOST_COPIED.. => 1,
        bytes => (MOST_BYTES / bytes.max(1)).clamp(LEAST_LANES, MOST_LANES),
    };
    let mut pace = Pace::new(WORK_A_ROUND.max(first.bytes() as u64 / 2));
    let mut lanes = vec![(first, random.fork())];
    loop {
        let best = lanes[0].0.best();
        budget.progress.best = Some(best.tests);
        let count = pace.lanes().min(most_lanes);
        let wanted = if lanes[0].0.is_done() { 0 } else { pace.steps * count as u64 };
        let steps = budget.grant(wanted, pace.work, most_work);
        if steps == 0 {
            return lanes.swap_remove(0).0;
        }
        lanes.truncate(count);
        for old in 0..count - lanes.len() {
            lanes.push((lanes[old].0.clone(), random.fork()));
        }

        let threads = if pace.is_worth_threads() { budget.threads.count() } else { 1 };
        let Ok(works) =
            in_parallel(threads, lanes.iter_mut().enumerate(), |(at, (lane, random))| {
                let (before, share) = (lane.work(), (steps + at as u64) / count as u64);
                for _ in 0..share {
                    if !lane.is_done() {
                        lane.step(random);
                    }
                }
                Ok::<_, Infallible>(lane.work() - before)
            });

        let leader = (0..count).min_by_key(|&at| lanes[at].0.best()).expect("there is a lane");
        let found = lanes[leader].0.best();
        if found < best {
            lanes.swap(0, leader);
            let ((leader, _), others) = lanes.split_first_mut().expect("there is a lane");
            others.iter_mut().for_each(|(lane, _)| lane.follow(leader));
        }
        pace.record(works.iter().sum(), count, found.tests < best.tests);
    }
}

/// Plans each round from the work of those before it.
struct Pace {
    work_a_round: u64,
    /// The steps of a lane in the next round, and its work in the last.
    steps: u64,
    last_round: u64,
    /// The work of all lanes.
    work: u64,
    /// The work of one lane, now and when the last test was saved.
    depth: u64,
    depth_at_success: u64,
}

impl Pace {
    fn new(work_a_round: u64) -> Self {
        Self { work_a_round, steps: 1, last_round: 0, work: 0, depth: 0, depth_at_success: 0 }
    }

    /// A search that has been stuck for long waits for luck, and many lanes have as much of that
    /// as one that is many times as long. So they double with each such stretch.
    fn lanes(&self) -> usize {
        let stretch = (PATIENCE * self.depth_at_success).max(LEAST_ROUNDS * self.work_a_round);
        let stretches = (self.depth - self.depth_at_success) / stretch;
        LEAST_LANES << stretches.min(MOST_LANES.ilog2().into())
    }

    fn is_worth_threads(&self) -> bool {
        self.last_round >= WORK_A_ROUND / 16
    }

    fn record(&mut self, work: u64, lanes: usize, has_saved_a_test: bool) {
        self.last_round = work.div_ceil(lanes as u64).max(1);
        self.steps = (self.steps * self.work_a_round / self.last_round).clamp(1, 2 * self.steps);
        self.work += work;
        self.depth += self.last_round;
        if has_saved_a_test {
            self.depth_at_success = self.depth;
        }
    }
}
