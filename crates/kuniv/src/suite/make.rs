//! New tests that cover what the existing ones do not.

use super::bound::lower_bound;
use super::budget::Budget;
use super::constructions::{all_pairs, all_triples, one_letter_more};
use super::draft::Draft;
use super::gains::Gains;
use super::greedy::{self, Loom};
use super::paths::{self, Machine, Weaver};
use super::plan::Task;
use super::random::Random;
use super::shape::Shape;
use super::shrink::shrink;
use super::shuffles::add_shuffles;
use crate::base::job::Job;
use crate::coverage::constraints::{Constraints, Linear};
use crate::coverage::error::{CoverageError, Result, make_room};
use crate::coverage::ledger::{Counts, Ledger};
use crate::model::dfa::Dfa;
use crate::model::quota::Quota;
use crate::word::subsequence::advance;

/// With no more missing orderings than this, any start will do.
const FEW: u64 = 500;

/// With more missing orderings than this, `shrink` has little time for each, and the start matters.
const MANY: u64 = 1 << 16;

/// The most states times letters times forbidden words for which those get an automaton.
const MOST_AVOIDING: usize = 1 << 22;

/// With more tests than this, grafts do better than the slower rewrites of `paths`.
const MOST_REWRITTEN: usize = 200;

/// The tests to add to a settled ledger. `order` is the alphabet's.
pub(super) fn new_tests(
    existing: &mut Ledger,
    counts: &Counts,
    order: &[u32],
    length: usize,
    random: &mut Random,
    budget: &mut Budget<'_>,
    job: Job<'_>,
) -> Result<Vec<Vec<u32>>> {
    if counts.covered == counts.possible {
        return Ok(Vec::new());
    }
    let (rules, sigma) = (existing.rules.clone(), existing.sigma);
    let linear = rules.linear(sigma);
    let is_free = !rules.distinct && rules.forbidden.is_empty() && rules.modelled().is_none();
    let arch = match &linear {
        Some(Linear::Repeatable(order)) => Some(&order[..]),
        _ => is_free.then_some(order),
    };
    if let Some(arch) = arch.filter(|_| rules.k.saturating_mul(sigma) <= length) {
        make_room(rules.k.saturating_mul(sigma).saturating_mul(64))?;
        let universal = arch.repeat(rules.k);
        if rules.is_valid(&universal) {
            budget.progress.lower_bound = 1;
            return Ok(vec![universal]);
        }
    }

    existing.flush(job)?;
    let set = existing.set.as_ref().expect("a flush leaves a set");
    let missing = u64::try_from(&counts.possible - &counts.covered).expect("within the limit");
    let task = Task { rules: &rules, sigma, existing: set, missing };
    let distinct = rules.distinct || matches!(linear, Some(Linear::Once(_)));
    let bound = lower_bound(task, distinct, length.max(rules.k));
    budget.progress.lower_bound = usize::try_from(bound).unwrap_or(usize::MAX);
    make_room(budget.progress.lower_bound.saturating_mul(256 + 32 * rules.k))?;

    let draft = Draft::new(Gains::new(&rules, set.clone(), job), missing);
    match (rules.modelled(), &linear) {
        (None, _) => shaped(task, &rules, length, draft, random, budget, job),
        (_, Some(Linear::Once(pairs))) if length >= sigma => {
            shaped(task, pairs, length, draft, random, budget, job)
        }
        (Some(ruling), _) => {
            let machine = match ruling.prerequisites(sigma, distinct) {
                Some(order) => Machine::Ordered(order),
                None => Machine::listed(ruling.dfa(sigma, rules.distinct, job)?, rules.distinct),
            };
            paths_of(task, &machine, length, draft, random, budget)
        }
    }
}

/// The automaton of the words that hold no forbidden one, if it is small.
fn avoiding(forbidden: &[Vec<u32>], sigma: usize, job: Job<'_>) -> Option<Dfa> {
    let step = |matched: &Vec<usize>, letter| {
        let further = |(pattern, &done): (&Vec<u32>, _)| {
            Some(advance(pattern, done, letter)).filter(|&done| done < pattern.len())
        };
        forbidden.iter().zip(matched).map(further).collect()
    };
    let quota = &mut Quota::full(job).with_states(MOST_AVOIDING / (sigma * forbidden.len().max(1)));
    Dfa::explore(sigma, vec![0; forbidden.len()], step, |_| true, quota).ok()?.minimal(quota).ok()
}

/// Tests that need only keep clear of what is `barred`: repeats, and forbidden words.
fn shaped(
    task: Task<'_>,
    barred: &Constraints,
    length: usize,
    mut draft: Draft<'_>,
    random: &mut Random,
    budget: &mut Budget<'_>,
    job: Job<'_>,
) -> Result<Vec<Vec<u32>>> {
    let (k, sigma) = (barred.k, task.sigma);
    let shape = Shape::new(barred, sigma, length);
    if barred.distinct && shape.length == sigma {
        let is_from_scratch = barred.forbidden.is_empty() && task.existing.pages().len() == 0;
        let start = match k {
            2 => all_pairs(task),
            _ if sigma == k + 1 && is_from_scratch => one_letter_more(k),
            // A few missing orderings are covered sooner by tests that are made for them.
            3 if task.missing > FEW.max((sigma as u64).pow(2)) => all_triples(sigma),
            _ => Vec::new(),
        };
        for test in start {
            budget.prepare()?;
            draft.add(shape.mended(test, random))?;
        }
        if k >= 3 && draft.missing > MANY {
            add_shuffles(&shape, &mut draft, random, budget)?;
        }
    }
    greedy::complete(&mut &shape, sigma, &mut draft, random, budget)?;
    let first = draft.into_tests();
    let is_small = !barred.distinct && first.len() <= MOST_REWRITTEN;
    match is_small.then(|| avoiding(&barred.forbidden, sigma, job)).flatten() {
        Some(dfa) => {
            paths::shrink(task, &Machine::listed(dfa, false), length, first, random, budget)
        }
        None => shrink(task, &shape, first, random, budget),
    }
}

fn paths_of(
    task: Task<'_>,
    machine: &Machine,
    length: usize,
    mut draft: Draft<'_>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<u32>>> {
    let mut weaver = Weaver::new(machine, length);
    greedy::complete(&mut weaver, task.sigma, &mut draft, random, budget)?;
    // All is covered within this length, and the shortest test of some ordering has it.
    let least = weaver.length();
    if least > length {
        return Err(CoverageError::TooShortForModel { length, least });
    }
    paths::shrink(task, machine, length, draft.into_tests(), random, budget)
}
