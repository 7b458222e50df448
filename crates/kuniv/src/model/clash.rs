//! A few rules that no word obeys together.

use super::dfa::{DEAD, Dfa};
use super::language::Language;
use super::precedences::cycle;
use super::quota::{MOST_CELLS, Quota, if_affordable};
use crate::base::error::Result;
use crate::base::job::Job;

/// The steps for a search, and again for trimming what it finds: a few hundredths of a second.
const STEPS: u64 = 1 << 27;

/// The places of some rules that clash, ascending. There is no answer if a word obeys them all,
/// nor if it is too hard to tell.
pub(super) fn find(language: &Language, job: Job<'_>) -> Option<Vec<usize>> {
    let quota = || Quota::new(STEPS, MOST_CELLS, job);
    // A circle of precedences is the usual clash in a model whose product is out of reach.
    let circle = cycle(language);
    let is_in_circle =
        |index: usize| language.rules[index].letters.iter().all(|c| circle.contains(c));
    let mut clash = (!circle.is_empty())
        .then(|| gather(language, is_in_circle, &mut quota()).ok().flatten())
        .flatten()
        .or_else(|| gather(language, |_| true, &mut quota()).ok().flatten())?;
    let mut quota = quota();
    for index in clash.clone() {
        let without = Vec::from_iter(clash.iter().copied().filter(|&other| other != index));
        let product = if_affordable(language.product(without.iter().copied(), &mut quota));
        if product.is_ok_and(|product| product.is_some_and(|dfa| dfa.start == DEAD)) {
            clash = without;
        }
    }
    clash.sort_unstable();
    Some(clash)
}

/// Adds a rule that the shortest word so far breaks, until there is no word or it breaks none.
fn gather(
    language: &Language,
    is_candidate: impl Fn(usize) -> bool,
    quota: &mut Quota<'_>,
) -> Result<Option<Vec<usize>>> {
    let (mut product, mut taken) = (Dfa::anything(language.named + 1), Vec::new());
    while let Some(word) = product.shortest_word() {
        let broken = language.broken(&word, quota)?.into_iter().filter(|&i| is_candidate(i));
        let Some(index) = broken.min_by_key(|&index| language.rules[index].leniency()) else {
            return Ok(None);
        };
        let rule = language.rules[index].dfa(language.named, quota)?;
        product = product.and(&rule, quota)?.minimal(quota)?;
        taken.push(index);
    }
    Ok(Some(taken))
}
