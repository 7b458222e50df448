//! The search for fewer valid tests, and for shorter ones.
//!
//! A step takes an uncovered ordering and a test that nearly holds it, and rewrites that test to
//! cover the most weight. What stays uncovered gains weight. Two plans take turns: one has a test
//! fewer than the best suite, and the other a letter fewer.

use std::ops::Range;

use super::beam::{self, Aim};
use super::chart::Chart;
use super::lattice::Lattice;
use super::machine::Machine;
use super::needs::Needs;
use super::weave::shortest_test;
use crate::coverage::error::Result;
use crate::suite::budget::Budget;
use crate::suite::lanes::{Lane, Size, race};
use crate::suite::plan::{Plan, Task};
use crate::suite::random::{Best, Random};
use crate::suite::shape::anchors;
use crate::suite::table::{Losses, for_each_key};

/// The work for taking needless letters out of the last suite.
const TRIMMING_WORK: u64 = 50_000_000;

/// A step heeds so many of the uncovered orderings.
const MOST_UNCOVERED: usize = 2048;

/// A longer test is rewritten one stretch at a time.
const LONGEST_STRETCH: usize = 64;

/// One step in so many seeks fewer letters, while there may be a suite with fewer tests.
const SHORTEN_EVERY: u64 = 8;

/// A step chooses among so many tests, and makes so many uncovered orderings gain weight.
const TESTS_SEEN: usize = 16;
const MOST_PRESSED: usize = 2;

/// How many of those gains count.
const PRESSES_KEPT: usize = 10_000;

/// A draft may be longer or shorter than it must be in the end, by up to so many letters.
const MOST_REACH: usize = 2;

/// The most letters that a step adds to a test, and that a trimming step takes out.
const MOST_GROWTH: usize = 4;
const MOST_TRIMMED: isize = 12;

/// What a letter costs where letters count, and the noise: an eighth of a unit of weight each.
const LETTER_COST: i64 = beam::UNIT / 8;
const NOISE: i64 = beam::UNIT / 8;

/// The smallest suite that the budget finds, from a complete one. No test exceeds `length`.
pub(in crate::suite) fn shrink(
    task: Task<'_>,
    machine: &Machine,
    length: usize,
    first: Vec<Vec<u32>>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<u32>>> {
    let Some(mut plan) = Plan::new(task, &first, Losses::None, budget)? else { return Ok(first) };
    plan.table.memory = PRESSES_KEPT;
    let mut search = Search {
        editor: Editor {
            chart: Chart::new(machine),
            lattice: Lattice::default(),
            needs: Needs::default(),
            length,
            work: 0,
        },
        lower_bound: budget.progress.lower_bound,
        minds_letters: task.rules.ruling.is_some(),
        best: first,
        fewer: Some(plan.clone()),
        shorter: plan,
        trims: 0,
        steps: 0,
    };
    search.drop_tests();
    let mut search = race(search, task.default_work(), random, budget);
    let end = search.work() + TRIMMING_WORK;
    while search.trims > 0 && search.work() < end {
        search.shorten(random);
    }
    Ok(search.best)
}

#[derive(Clone)]
struct Search<'a> {
    editor: Editor<'a>,
    lower_bound: usize,
    /// Without a model, the search only trims its last suite.
    minds_letters: bool,
    best: Vec<Vec<u32>>,
    /// There is none once the best suite meets the lower bound.
    fewer: Option<Plan>,
    shorter: Plan,
    /// For so many steps more, `shorter` stays complete and only loses needless letters.
    trims: usize,
    steps: u64,
}

impl Search<'_> {
    /// Keeps the plan with fewer tests if it is complete, and goes on to the next size.
    fn drop_tests(&mut self) {
        while let Some(plan) = self.fewer.as_mut().filter(|plan| plan.is_complete()) {
            plan.drop_needless();
            self.best = plan.tests();
            self.shorter.clone_from(plan);
            self.trims = plan.live.len() + 4 * plan.letters() / LONGEST_STRETCH;
            self.editor.work += plan.table.bytes() as u64 / 16;
            match plan.live.len() > self.lower_bound {
                true => plan.drop_weakest(),
                false => self.fewer = None,
            }
        }
    }

    fn shorten(&mut self, random: &mut Random) {
        let best = self.best().letters;
        let plan = &mut self.shorter;
        if self.trims > 0 {
            self.trims -= 1;
            self.editor.rewrite(plan, plan.live[self.trims % plan.live.len()], Goal::Trim, random);
        } else {
            let room = best as isize - 1 - plan.letters() as isize;
            self.editor.step(plan, Goal::Shorten { room }, random);
        }
        if plan.is_complete() && plan.letters() < best {
            self.best = plan.tests();
            if plan.has_needless_test() {
                self.fewer = Some(plan.clone());
                self.drop_tests();
            }
        }
    }
}

impl Lane for Search<'_> {
    fn step(&mut self, random: &mut Random) {
        self.steps += 1;
        match &mut self.fewer {
            Some(plan) if !(self.minds_letters && self.steps.is_multiple_of(SHORTEN_EVERY)) => {
                self.editor.step(plan, Goal::Cover, random);
                self.drop_tests();
            }
            _ => self.shorten(random),
        }
    }

    fn best(&self) -> Size {
        Size { tests: self.best.len(), letters: self.best.iter().map(Vec::len).sum() }
    }

    fn is_done(&self) -> bool {
        let are_shortest = || self.best.iter().all(|test| test.len() == self.shorter.table.k);
        self.fewer.is_none() && (!self.minds_letters || are_shortest())
    }

    fn work(&self) -> u64 {
        self.editor.work + self.editor.chart.work + self.editor.needs.work
    }

    fn bytes(&self) -> usize {
        2 * self.shorter.table.bytes() + 200 * self.editor.chart.len()
    }

    fn follow(&mut self, leader: &Self) {
        if leader.best.len() < self.best.len() {
            self.fewer.clone_from(&leader.fewer);
        }
        self.best.clone_from(&leader.best);
        self.shorter.clone_from(&leader.shorter);
        self.trims = leader.trims;
    }
}

#[derive(Clone, Copy)]
enum Goal {
    Cover,
    /// The same with at most `room` letters more in all. If that is below 0, they go at any loss.
    Shorten {
        room: isize,
    },
    /// Fewer letters at no loss.
    Trim,
}

#[derive(Clone)]
struct Editor<'a> {
    chart: Chart<'a>,
    lattice: Lattice,
    needs: Needs,
    length: usize,
    work: u64,
}

impl Editor<'_> {
    fn step(&mut self, plan: &mut Plan, goal: Goal, random: &mut Random) {
        let Some(key) = random.pick(plan.table.uncovered.iter().copied()) else {
            return self.rewrite(plan, plan.live[random.below(plan.live.len())], goal, random);
        };
        let mut ordering = vec![0; plan.table.k];
        plan.table.spell(key, &mut ordering);
        let mut nearest = Best::new();
        for _ in 0..TESTS_SEEN {
            let test = plan.live[random.below(plan.live.len())];
            let common = anchors(&plan.words[test], &ordering, random).iter().flatten().count();
            nearest.offer(test, common as i64, random);
        }
        let test = nearest.choice.expect("there is a test");
        // No small edit may lead to where the ordering lies.
        if matches!(goal, Goal::Cover) && plan.table.weight(key) > plan.table.alone[test] {
            let shortest = shortest_test(&mut self.chart, &ordering);
            self.replace(plan, test, shortest);
        }
        self.rewrite(plan, test, goal, random);
        for _ in 0..plan.table.uncovered.len().min(MOST_PRESSED) {
            plan.table.press(plan.table.uncovered[random.below(plan.table.uncovered.len())]);
        }
    }

    fn rewrite(&mut self, plan: &mut Plan, test: usize, goal: Goal, random: &mut Random) {
        let (table, word) = (&plan.table, &plan.words[test]);
        let heeded = table.uncovered.len().min(MOST_UNCOVERED);
        let from = random.below(table.uncovered.len() + 1 - heeded);
        let mut keys = table.uncovered[from..from + heeded].to_vec();
        self.work += for_each_key(word, table.k, table.sigma, |key| {
            keys.extend((table.worth_to(test, key) > 0).then_some(key));
        });

        let stretch = stretch(word.len(), random);
        self.lattice.lay_out(&mut self.chart, word, stretch.clone(), table.sigma, random);
        self.needs.list(table, &keys, word, stretch.clone());
        let aim = aim(goal, self.length - word.len(), random);
        let old = &word[stretch.clone()];
        let found = beam::search(old, &self.lattice, &mut self.needs, table.sigma, &aim, random);
        if let Some(new) = found.filter(|new| new.letters != old)
            && (new.gain >= 0 || aim.most_growth < 0)
        {
            let new = [&word[..stretch.start], &new.letters, &word[stretch.end..]].concat();
            self.replace(plan, test, new);
        }
    }

    fn replace(&mut self, plan: &mut Plan, test: usize, new: Vec<u32>) {
        let before = plan.table.work;
        plan.replace(test, new);
        self.work += plan.table.work - before;
    }
}

/// The part of a test of `len` letters that a step rewrites.
fn stretch(len: usize, random: &mut Random) -> Range<usize> {
    if len <= LONGEST_STRETCH {
        return 0..len;
    }
    // The ends of the test get as many turns as its middle.
    let end = LONGEST_STRETCH / 4 + random.below(len + LONGEST_STRETCH / 2 + 1);
    end.saturating_sub(LONGEST_STRETCH)..end.min(len)
}

/// The aim for a test that has `room` for so many more letters.
fn aim(goal: Goal, room: usize, random: &mut Random) -> Aim {
    let (reach, room) = (1 + random.below(MOST_REACH) as isize, room.min(MOST_GROWTH) as isize);
    let (most_growth, letter_cost) = match goal {
        Goal::Cover => (room, 0),
        Goal::Shorten { room: in_all } => (room.min(in_all), LETTER_COST),
        Goal::Trim => {
            return Aim { growths: -MOST_TRIMMED..=1, most_growth: 0, letter_cost: 1, noise: 0 };
        }
    };
    Aim { growths: -reach..=most_growth.max(0) + reach, most_growth, letter_cost, noise: NOISE }
}
