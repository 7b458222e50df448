//! The search for a smaller suite.
//!
//! Drop the test that alone holds the least. Then, step by step, take an uncovered ordering and
//! find the best move that covers it. If that move would lose more than it gains, the ordering
//! gains weight instead, until it is worth the loss. When all is covered, drop the next test.

use super::budget::Budget;
use super::graft::{best_rewrite, replace};
use super::random::Random;
use super::shape::Shape;
use super::slide::Slider;
use super::table::Table;
use crate::coverage::error::Result;
use crate::coverage::missing::SetCursor;
use crate::coverage::set::Set;

/// The largest tables of orderings and of losses: 512 and 256 MiB.
const MOST_CELLS: usize = 1 << 26;
const MOST_LOSSES: usize = 1 << 25;

/// The default effort: so much work for each ordering to cover, and at most a few seconds' worth.
const WORK_AN_ORDERING: u64 = 50_000;
const MOST_WORK: u64 = 600_000_000;

/// The smallest suite that the budget finds, from a complete one that adds to `existing`.
pub(super) fn shrink(
    shape: &Shape<'_>,
    existing: &Set,
    mut best: Vec<Vec<u32>>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<u32>>> {
    let (k, sigma) = (shape.rules.k, shape.sigma);
    budget.progress.best = Some(best.len());
    let fits = sigma.checked_pow(k as u32).is_some_and(|cells| cells <= MOST_CELLS);
    if !fits || best.len() > Table::MOST_TESTS || best.len() == budget.progress.lower_bound {
        return Ok(best);
    }
    let slides = shape.rules.distinct && best.len() * sigma <= MOST_LOSSES / sigma;
    let mut table = Table::new(k, sigma, best.len(), slides)?;
    let mut cursor = SetCursor::new((0..sigma as u32).collect());
    let mut required = 0;
    while let Some(ordering) = cursor.next(shape.rules, existing) {
        table.require(ordering);
        required += 1;
    }
    let mut words = vec![Vec::new(); best.len()];
    for (test, word) in words.iter_mut().enumerate() {
        if budget.is_stopped() {
            return Ok(best);
        }
        replace(&mut table, test, word, best[test].clone());
    }

    budget.set_default_work(table.work + MOST_WORK.min(required * WORK_AN_ORDERING));

    let slider = slides.then(|| Slider::new(shape, &words));
    let mut search = Search { shape, table, live: (0..words.len()).collect(), words, slider };
    loop {
        if search.table.uncovered.is_empty() {
            let is_least = search.live.len() == budget.progress.lower_bound;
            let weakest = search.weakest();
            // A suite with a needless test is not worth a copy.
            if is_least || search.table.alone[search.live[weakest]] > 0 {
                best = search.live.iter().map(|&test| search.words[test].clone()).collect();
                budget.progress.best = Some(best.len());
                search.table.work += 16 * best.len() as u64;
            }
            if is_least {
                return Ok(best);
            }
            let test = search.live.swap_remove(weakest);
            replace(&mut search.table, test, &mut search.words[test], Vec::new());
        } else if budget.take_step(search.table.work) {
            search.step(random);
        } else {
            return Ok(best);
        }
    }
}

struct Search<'a> {
    shape: &'a Shape<'a>,
    table: Table,
    words: Vec<Vec<u32>>,
    /// The tests that are not dropped.
    live: Vec<usize>,
    slider: Option<Slider<'a>>,
}

impl Search<'_> {
    /// The place in `live` of the test that alone holds the least.
    fn weakest(&self) -> usize {
        (0..self.live.len()).min_by_key(|&at| self.table.alone[self.live[at]]).unwrap_or(0)
    }

    fn step(&mut self, random: &mut Random) {
        let Self { shape, table, words, live, slider } = self;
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
        } else {
            let ((test, new), score) =
                best_rewrite(shape, table, words, tests(), &ordering, random);
            if !is_accepted(score, random) {
                return table.press(key);
            }
            if let Some(slider) = slider {
                slider.locate(test, &new);
            }
            replace(table, test, &mut words[test], new);
        }
        table.tidy();
    }
}

/// Each unit of weight that a move loses leaves it one chance in three. This is annealing's rule
/// without floating point, which may differ between machines.
fn is_accepted(score: i64, random: &mut Random) -> bool {
    (score..0).all(|_| random.below(3) == 0)
}
