//! The search for a smaller suite.
//!
//! Drop the test that alone holds the least. Then, step by step, take an uncovered ordering and
//! find the best move that covers it. If that move would lose more than it gains, the ordering
//! gains weight instead, until it is worth the loss. When all is covered, drop the next test.

use super::budget::Budget;
use super::graft::best_rewrite;
use super::lanes::{Lane, Size, race};
use super::plan::{Plan, Task};
use super::random::Random;
use super::shape::Shape;
use super::slide::Slider;
use super::table::Losses;
use crate::coverage::error::Result;

/// The largest table of losses: 256 MiB.
const MOST_LOSSES: usize = 1 << 26;

/// The smallest suite that the budget finds, from a complete one.
pub(super) fn shrink(
    task: Task<'_>,
    shape: &Shape<'_>,
    best: Vec<Vec<u32>>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<u32>>> {
    let (sigma, lower_bound) = (shape.sigma, budget.progress.lower_bound);
    if best.len() == lower_bound {
        return Ok(best);
    }
    let slides = shape.rules.distinct && best.len() * sigma <= MOST_LOSSES / sigma;
    let losses = if slides { Losses::ByPair } else { Losses::None };
    let Some(plan) = Plan::new(task, &best, losses, budget)? else { return Ok(best) };
    let slider = slides.then(|| Slider::new(shape, &plan.words));
    let mut search = Search { shape, plan, slider, best, lower_bound };
    search.drop_tests();
    Ok(race(search, task.default_work(), random, budget).best)
}

#[derive(Clone)]
struct Search<'a> {
    shape: &'a Shape<'a>,
    plan: Plan,
    slider: Option<Slider<'a>>,
    best: Vec<Vec<u32>>,
    lower_bound: usize,
}

impl Search<'_> {
    /// Keeps the plan if it is complete, and goes on to the next size.
    fn drop_tests(&mut self) {
        if self.plan.is_complete() {
            self.plan.drop_needless();
            self.best = self.plan.tests();
            self.plan.table.work += 16 * self.best.len() as u64;
            if !self.is_done() {
                self.plan.drop_weakest();
            }
        }
    }
}

impl Lane for Search<'_> {
    fn step(&mut self, random: &mut Random) {
        let Self { shape, plan, slider, .. } = self;
        let Plan { table, words, live } = plan;
        let key = table.uncovered[random.below(table.uncovered.len())];
        let mut ordering = vec![0; table.k];
        table.spell(key, &mut ordering);

        // A step may look at only some of the tests, so it starts anywhere among them.
        let (earlier, later) = live.split_at(random.below(live.len()));
        let tests = || later.iter().chain(earlier).copied();
        let slide = slider
            .as_mut()
            .and_then(|slider| slider.best(table, words, tests(), &ordering, random));
        if let (Some(slider), Some((slide, score))) = (slider.as_mut(), slide) {
            if !is_accepted(score, random) {
                return table.press(key);
            }
            slider.apply(table, &mut words[slide.test], slide, random);
            table.tidy();
        } else {
            let ((test, new), score) =
                best_rewrite(shape, table, words, tests(), &ordering, random);
            if !is_accepted(score, random) {
                return table.press(key);
            }
            if let Some(slider) = slider {
                slider.locate(test, &new);
            }
            plan.replace(test, new);
        }
        self.drop_tests();
    }

    fn best(&self) -> Size {
        Size::tests(self.best.len())
    }

    fn is_done(&self) -> bool {
        self.best.len() == self.lower_bound
    }

    fn work(&self) -> u64 {
        self.plan.table.work
    }

    fn bytes(&self) -> usize {
        self.plan.table.bytes()
    }
}

/// Each unit of weight that a move loses leaves it one chance in three. This is annealing's rule
/// without floating point, which may differ between machines.
fn is_accepted(score: i64, random: &mut Random) -> bool {
    (score..0).all(|_| random.below(3) == 0)
}
