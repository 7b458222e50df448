//! Counts that need no set: the possible orderings, and those of one word alone.

use std::collections::BTreeSet;

use foldhash::HashMap;
use num_bigint::BigUint;

use super::constraints::Constraints;
use super::error::{CoverageError, Result, make_room};
use super::prefix::State;
use super::ruling::Outlook;
use crate::base::job::Job;

/// The most bits of a count: about ten million digits.
const MOST_BITS: usize = 1 << 25;

/// The most memory for the cases of one length.
const MOST_BYTES: usize = 1 << 28;

/// The number of possible orderings over `sigma` letters.
pub(crate) fn possible(rules: &Constraints, sigma: usize, job: Job<'_>) -> Result<BigUint> {
    let k = rules.k;
    if sigma == 0 || (rules.distinct && k > sigma) || rules.forbidden.iter().any(Vec::is_empty) {
        return Ok(BigUint::ZERO);
    }
    let largest_k = MOST_BITS / sigma.max(2).next_power_of_two().ilog2() as usize;
    if k > largest_k {
        return Err(CoverageError::TooManyDigits { largest_k });
    }
    if rules.allow_all() {
        return Ok(BigUint::from(sigma).pow(k as u32));
    }
    // The letters that no rule names are all alike, so one stands in for them.
    let patterns = rules.forbidden.iter().filter(|pattern| pattern.len() <= k);
    let special = rules.outlook().into_iter().flat_map(Outlook::special_codes);
    let named: BTreeSet<u32> = patterns.flatten().copied().chain(special).collect();
    let stand_in = u32::MAX;
    count_cases(rules, job, |_, state, left, branch| {
        let others_used = if rules.distinct { k - left - 1 - state.used.len() } else { 0 };
        if left == 0 && rules.outlook().is_none() {
            return branch(0, State::start(rules), sigma - others_used - state.count_barred(rules));
        }
        for &letter in &named {
            if let Some(next) = state.then(rules, letter, left) {
                branch(0, next, 1);
            }
        }
        let others = sigma - named.len() - others_used;
        if let Some(mut next) = state.then(rules, stand_in, left).filter(|_| others > 0) {
            next.used.pop();
            branch(0, next, others);
        }
    })
}

/// The number of possible orderings that one word holds.
pub(crate) fn in_word(
    rules: &Constraints,
    sigma: usize,
    word: &[u32],
    job: Job<'_>,
) -> Result<BigUint> {
    if word.len() < rules.k {
        return Ok(BigUint::ZERO);
    }
    let occurrences = Occurrences::new(sigma, word);
    if occurrences.index_from(0) >= rules.k {
        return possible(rules, sigma, job);
    }
    if rules.allow_all() {
        return subsequences(rules.k, sigma, word, job);
    }
    count_cases(rules, job, |from, state, left, branch| {
        for letter in 0..sigma as u32 {
            if let Some(end) = occurrences.after(from, letter)
                && word.len() - end >= left
                && let Some(mut next) = state.then(rules, letter, left)
            {
                // A letter that does not occur again need not be remembered.
                next.used.retain(|&used| occurrences.after(end, used).is_some());
                branch(if left == 0 { 0 } else { end }, next, 1);
            }
        }
    })
}

/// Counts orderings a letter at a time, and merges those that have come to the same case: a
/// position and a state. `extend` gets a case and the number of letters left after the next one.
/// It reports each case that the next letter leads to, and how many letters lead there.
fn count_cases(
    rules: &Constraints,
    job: Job<'_>,
    extend: impl Fn(usize, &State, usize, &mut dyn FnMut(usize, State, usize)),
) -> Result<BigUint> {
    let mut cases = HashMap::from_iter([((0, State::start(rules)), BigUint::from(1u8))]);
    for left in (0..rules.k).rev() {
        let mut longer = HashMap::<_, BigUint>::default();
        for (done, ((at, state), count)) in cases.iter().enumerate() {
            extend(*at, state, left, &mut |at, state, letters| {
                *longer.entry((at, state)).or_default() += count * letters;
            });
            if longer.len() * (state.bytes() + count.bits() as usize / 8) > MOST_BYTES {
                return Err(CoverageError::TooManyCases { k: rules.k });
            }
            if done % 1024 == 1023 {
                job.report(0, 1)?;
            }
        }
        cases = longer;
        job.report(1, rules.k)?;
    }
    Ok(cases.into_values().sum())
}

/// The number of distinct subsequences of length k, in O(nk) additions.
fn subsequences(k: usize, sigma: usize, word: &[u32], job: Job<'_>) -> Result<BigUint> {
    let spare = word.len() - k;
    let bits = (k * (sigma.ilog2() as usize + 1)).min(spare * (word.len().ilog2() as usize + 1));
    let row_bytes = (k.min(spare) + 1).saturating_mul(size_of::<BigUint>() + bits / 16);
    make_room(row_bytes.saturating_mul(sigma + 1))?;

    // The subsequences of the letters so far, by length.
    let mut all = vec![BigUint::ZERO; k + 1];
    all[0] = BigUint::from(1u8);
    // Those that end in each letter, from some length on.
    let mut ending_in = vec![(0, Vec::<BigUint>::new()); sigma];
    for (at, &letter) in word.iter().enumerate() {
        // A shorter subsequence cannot grow to k letters with what is left of the word.
        let shortest = (at + 1).saturating_sub(spare).max(1);
        let longest = k.min(at + 1);
        let (first, ending) = &mut ending_in[letter as usize];
        ending.drain(..ending.len().min(shortest - *first));
        ending.resize(longest + 1 - shortest, BigUint::ZERO);
        *first = shortest;
        for length in (shortest..=longest).rev() {
            // Each subsequence that is one shorter can now be followed by this letter.
            let (shorter, rest) = all.split_at_mut(length);
            rest[0] += &shorter[length - 1];
            rest[0] -= &ending[length - shortest];
            ending[length - shortest].clone_from(&shorter[length - 1]);
        }
        if shortest >= 2 {
            all[shortest - 2] = BigUint::ZERO;
        }
        job.report(1, word.len())?;
    }
    Ok(all.swap_remove(k))
}

/// Where the letters of a word are.
pub(crate) struct Occurrences {
    positions: Vec<Vec<usize>>,
    /// The starts of the arches that are cut from the right, descending.
    arch_starts: Vec<usize>,
}

impl Occurrences {
    pub(crate) fn new(sigma: usize, word: &[u32]) -> Self {
        let mut positions = vec![Vec::new(); sigma];
        let (mut arch_starts, mut lacking) = (Vec::new(), sigma);
        for (at, &letter) in word.iter().enumerate().rev() {
            let later = &mut positions[letter as usize];
            let arch_end = arch_starts.last().copied().unwrap_or(word.len());
            lacking -= usize::from(later.last().is_none_or(|&next| next >= arch_end));
            later.push(at);
            if lacking == 0 {
                arch_starts.push(at);
                lacking = sigma;
            }
        }
        positions.iter_mut().for_each(|positions| positions.reverse());
        Self { positions, arch_starts }
    }

    /// The position just past the first `letter` from `from` on.
    pub(crate) fn after(&self, from: usize, letter: u32) -> Option<usize> {
        let positions = &self.positions[letter as usize];
        positions.get(positions.partition_point(|&at| at < from)).map(|at| at + 1)
    }

    /// The universality index of the suffix that starts at `from`.
    pub(crate) fn index_from(&self, from: usize) -> usize {
        self.arch_starts.partition_point(|&start| start >= from)
    }
}
