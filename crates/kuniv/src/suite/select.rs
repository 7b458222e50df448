//! A few of the given words that cover all that they cover.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::budget::Budget;
use super::gains::Gains;
use super::random::Random;
use super::set_cover::SetCover;
use crate::base::job::Job;
use crate::coverage::constraints::Constraints;
use crate::coverage::error::Result;
use crate::coverage::ledger::Ledger;
use crate::coverage::set::{Page, Set, key_at};

/// The most pairs of a word and an ordering that the search keeps in lists.
const MOST_LISTED: u64 = 1 << 24;

/// Picks among different words, which `ledger` has read with `counts_shared`. The numbers of the
/// picks ascend.
pub(super) fn select(
    ledger: &Ledger,
    words: &[Vec<u32>],
    random: &mut Random,
    budget: &mut Budget<'_>,
    [job, last_job]: [Job<'_>; 2],
) -> Result<Vec<usize>> {
    let (rules, shared) = (&ledger.rules, ledger.shared.as_ref().expect("it counts them"));
    let empty = Set::new(shared.layout);

    // A word that alone holds an ordering is in every selection.
    let mut beyond_shared = Gains::new(rules, shared.clone(), job);
    let mut gains = Gains::new(rules, empty.clone(), job);
    let mut picks = Vec::new();
    for (number, word) in words.iter().enumerate() {
        budget.prepare()?;
        if beyond_shared.of(word)? > 0 {
            gains.add(word)?;
            picks.push(number);
        }
    }
    let forced = picks.len();

    let rest = pick_until_small(&mut gains, words, &mut picks, budget)?;
    let mut holders = HashMap::<u64, Vec<u32>>::default();
    for (candidate, &number) in (0..).zip(&rest) {
        budget.prepare()?;
        gains.preview(&words[number], |page, new| {
            let keys = new.places().map(|place| key_at(page, place));
            keys.for_each(|key| holders.entry(key).or_default().push(candidate));
            Ok(())
        })?;
    }
    let cover = SetCover::new(rest.len(), holders.into_values().collect());
    let is_greedy = picks.len() > forced;
    budget.progress.lower_bound = forced + cover.lower_bound().max(is_greedy.into());
    let chosen = cover.search(picks.len(), random, budget);
    picks.extend(chosen.into_iter().map(|candidate| rest[candidate]));
    picks.sort_unstable();
    if is_greedy { drop_needless(rules, &empty, words, &picks, last_job) } else { Ok(picks) }
}

/// Picks the word that adds the most, until lists of what the others add are short enough.
/// Returns those others.
fn pick_until_small(
    gains: &mut Gains<'_>,
    words: &[Vec<u32>],
    picks: &mut Vec<usize>,
    budget: &Budget<'_>,
) -> Result<Vec<usize>> {
    // A gain only falls, so an old one is a bound, and only the highest needs a fresh look.
    let mut queue = BinaryHeap::new();
    for (number, word) in words.iter().enumerate() {
        budget.prepare()?;
        queue.push((gains.of(word)?, Reverse(number)));
    }
    let mut listed: u64 = queue.iter().map(|(gain, _)| gain).sum();
    while listed > MOST_LISTED
        && let Some((old, Reverse(number))) = queue.pop()
    {
        budget.prepare()?;
        let gain = gains.of(&words[number])?;
        listed -= old;
        if gain == old {
            gains.add(&words[number])?;
            picks.push(number);
        } else {
            queue.push((gain, Reverse(number)));
            listed += gain;
        }
    }
    let useful = queue.into_sorted_vec().into_iter().filter(|(gain, _)| *gain > 0);
    Ok(useful.map(|(_, Reverse(number))| number).collect())
}

/// Keeps a pick if it is the last to hold some ordering that no pick kept before it holds.
fn drop_needless(
    rules: &Constraints,
    empty: &Set,
    words: &[Vec<u32>],
    picks: &[usize],
    job: Job<'_>,
) -> Result<Vec<usize>> {
    let mut later = Gains::new(rules, empty.clone(), job);
    let mut last_to_hold = vec![Vec::<(u64, Page)>::new(); picks.len()];
    for (&pick, pages) in picks.iter().zip(&mut last_to_hold).rev() {
        later.preview(&words[pick], |number, new| {
            pages.push((number, new));
            Ok(())
        })?;
        later.add(&words[pick])?;
    }
    let (mut earlier, mut kept) = (Gains::new(rules, empty.clone(), job), Vec::new());
    for (&pick, pages) in picks.iter().zip(&last_to_hold) {
        if pages.iter().any(|(number, page)| !page.without(earlier.set.page(*number)).is_empty()) {
            earlier.add(&words[pick])?;
            kept.push(pick);
        }
    }
    Ok(kept)
}
