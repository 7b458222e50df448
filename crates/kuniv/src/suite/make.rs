//! New tests that cover what the existing ones do not.

use super::bound::lower_bound;
use super::budget::Budget;
use super::draft::Draft;
use super::gains::Gains;
use super::greedy;
use super::random::Random;
use super::shape::Shape;
use super::shrink::shrink;
use super::shuffles::add_shuffles;
use super::triples::all_triples;
use crate::base::job::Job;
use crate::coverage::error::{Result, make_room};
use crate::coverage::ledger::{Counts, Ledger};

/// With no more missing orderings than this, any start will do.
const FEW: u64 = 500;

/// With more missing orderings than this, `shrink` has little time for each, and the start matters.
const MANY: u64 = 1 << 16;

/// The tests to add to a settled ledger. `order` is the alphabet's.
pub(super) fn new_tests(
    existing: &mut Ledger,
    counts: &Counts,
    order: &[u32],
    length: Option<usize>,
    random: &mut Random,
    budget: &mut Budget<'_>,
    job: Job<'_>,
) -> Result<Vec<Vec<u32>>> {
    if counts.covered == counts.possible {
        return Ok(Vec::new());
    }
    let (rules, sigma) = (existing.rules.clone(), existing.sigma);
    let universal_length = rules.k.saturating_mul(sigma);
    let is_free = !rules.distinct && rules.forbidden.is_empty();
    if is_free && length.is_none_or(|length| length >= universal_length) {
        make_room(universal_length.saturating_mul(64))?;
        budget.progress.lower_bound = 1;
        return Ok(vec![order.repeat(rules.k)]);
    }

    existing.flush(job)?;
    let set = existing.set.as_ref().expect("a flush leaves a set");
    let missing = u64::try_from(&counts.possible - &counts.covered).expect("within the limit");
    let bound = lower_bound(&rules, sigma, length, set, missing);
    budget.progress.lower_bound = usize::try_from(bound).unwrap_or(usize::MAX);
    make_room(budget.progress.lower_bound.saturating_mul(256 + 32 * rules.k))?;

    let shape = Shape::new(&rules, sigma, length);
    let mut draft = Draft::new(Gains::new(&rules, set.clone(), job), missing);
    let has_all_letters = rules.distinct && shape.length == sigma;
    // A few missing orderings are covered sooner by tests that are made for them.
    if has_all_letters && rules.k == 3 && missing > FEW.max((sigma as u64).pow(2)) {
        for test in all_triples(sigma) {
            budget.prepare()?;
            // This moves the letters that would complete a forbidden word.
            draft.add(shape.graft(&test, &[], random))?;
        }
    }
    if has_all_letters && rules.k >= 3 && draft.missing > MANY {
        add_shuffles(&shape, &mut draft, random, budget)?;
    }
    greedy::complete(&shape, &mut draft, random, budget)?;
    shrink(&shape, set, draft.into_tests(), random, budget)
}
