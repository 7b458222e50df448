//! A few of the given words that cover all that they cover.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::budget::Budget;
use super::gains::Gains;
use super::holders::{MOST_LISTED, Survey};
use super::random::Random;
use super::set_cover::SetCover;
use crate::base::job::Job;
use crate::coverage::constraints::Constraints;
use crate::coverage::error::Result;
use crate::coverage::set::{Layout, Page, Set};

/// Different words to pick among. The first few of them are taken already, and are no picks.
pub(super) struct Candidates<'a> {
    pub(super) rules: &'a Constraints,
    pub(super) sigma: usize,
    pub(super) words: &'a [Vec<u32>],
    pub(super) existing: usize,
}

/// The numbers of the picks, ascending. The work after the search is part of the `last_job`.
pub(super) fn select(
    candidates: &Candidates<'_>,
    random: &mut Random,
    budget: &mut Budget<'_>,
    [job, last_job]: [Job<'_>; 2],
) -> Result<Vec<usize>> {
    let &Candidates { rules, sigma, words, existing } = candidates;
    let survey = Survey::new(rules, sigma, words, job);
    let mut is_taken = Vec::from_iter((0..words.len()).map(|word| word < existing));
    let picks =
        |is_taken: &[bool]| Vec::from_iter((existing..words.len()).filter(|&at| is_taken[at]));
    survey.take_forced(&mut is_taken)?;
    let forced = picks(&is_taken).len();

    let holders = match survey.holders(&is_taken)? {
        Some(holders) => holders,
        None => {
            take_until_small(candidates, &mut is_taken, budget, job)?;
            survey.holders(&is_taken)?.expect("the lists are short enough now")
        }
    };
    let (cover, taken) = (SetCover::new(words.len(), holders), picks(&is_taken).len());
    let is_greedy = taken > forced;
    budget.progress.lower_bound = forced + cover.lower_bound().max(is_greedy.into());
    cover.search(taken, random, budget).into_iter().for_each(|word| is_taken[word] = true);
    let picks = picks(&is_taken);
    if is_greedy { drop_needless(candidates, &picks, last_job) } else { Ok(picks) }
}

impl<'a> Candidates<'a> {
    /// The orderings of some of the words.
    fn held_by(&self, words: impl Iterator<Item = usize>, job: Job<'a>) -> Result<Gains<'a>> {
        let mut gains =
            Gains::new(self.rules, Set::new(Layout::new(self.rules.k, self.sigma)), job);
        for word in words {
            job.report(0, 1)?;
            gains.add(&self.words[word])?;
        }
        Ok(gains)
    }
}

/// Takes the word that adds the most, until lists of what the others add are short enough.
fn take_until_small(
    candidates: &Candidates<'_>,
    is_taken: &mut [bool],
    budget: &Budget<'_>,
    job: Job<'_>,
) -> Result<()> {
    let words = candidates.words;
    let mut gains = candidates.held_by((0..words.len()).filter(|&word| is_taken[word]), job)?;
    // A gain only falls, so an old one is a bound, and only the highest needs a fresh look.
    let mut queue = BinaryHeap::new();
    for (number, word) in words.iter().enumerate() {
        budget.prepare()?;
        queue.push((gains.of(word)?, Reverse(number)));
    }
    let mut listed: u64 = queue.iter().map(|(gain, _)| gain).sum();
    while listed >= MOST_LISTED
        && let Some((old, Reverse(number))) = queue.pop()
    {
        budget.prepare()?;
        let gain = gains.of(&words[number])?;
        listed -= old;
        if gain == old {
            gains.add(&words[number])?;
            is_taken[number] = true;
        } else {
            queue.push((gain, Reverse(number)));
            listed += gain;
        }
    }
    Ok(())
}

/// Keeps a pick if it is the last to hold some ordering that no pick kept before it holds.
fn drop_needless(candidates: &Candidates<'_>, picks: &[usize], job: Job<'_>) -> Result<Vec<usize>> {
    let words = candidates.words;
    let mut later = candidates.held_by(0..candidates.existing, job)?;
    let mut last_to_hold = vec![Vec::<(u64, Page)>::new(); picks.len()];
    for (&pick, pages) in picks.iter().zip(&mut last_to_hold).rev() {
        later.preview(&words[pick], |number, new| {
            pages.push((number, new));
            Ok(())
        })?;
        later.add(&words[pick])?;
    }
    let (mut earlier, mut kept) = (candidates.held_by(0..0, job)?, Vec::new());
    for (&pick, pages) in picks.iter().zip(&last_to_hold) {
        if pages.iter().any(|(number, page)| !page.without(earlier.set.page(*number)).is_empty()) {
            earlier.add(&words[pick])?;
            kept.push(pick);
        }
    }
    Ok(kept)
}
