//! The three kinds of target, over numbered letters.

use std::iter;

use super::automaton::Automaton;
use super::congruence::Congruence;
use super::counters::Counters;
use super::states::{ANY, matches};
use super::suffixes::Suffixes;
use crate::base::error::Result;
use crate::model::quota::Quota;
use crate::{Side, Word};

#[derive(Debug)]
pub(crate) enum Spectrum {
    Lists {
        required: Vec<Vec<u32>>,
        forbidden: Vec<Vec<u32>>,
    },
    /// The words are sorted, and have the same length, which is not 0.
    Exactly(Vec<Vec<u32>>),
    /// The example is in normal form, and `k` is from 1 to one more than its length.
    Like {
        example: Vec<u32>,
        k: usize,
    },
}

/// One condition of a spectrum.
pub(crate) enum Pattern {
    Require(Vec<u32>),
    Forbid(Vec<u32>),
}

impl Spectrum {
    /// The words have the same length, which is not 0.
    pub(crate) fn exactly<'a>(words: impl Iterator<Item = &'a [u32]>) -> Self {
        let mut words = Vec::from_iter(words.map(<[u32]>::to_vec));
        words.sort_unstable();
        Self::Exactly(words)
    }

    /// `k` is not 0.
    pub(crate) fn like(example: &[u32], k: usize) -> Self {
        // The normal form has the same class and gives fewer states, but the example will do too.
        let example: Vec<u32> = match Word::new(example.iter().copied()).normal_form(k) {
            Ok(form) => form.into_iter().copied().collect(),
            Err(_) => example.to_vec(),
        };
        Self::Like { k: k.min(example.len() + 1), example }
    }

    /// `named` is the number of letters that the rules name.
    pub(crate) fn automaton(&self, named: usize, quota: &mut Quota<'_>) -> Result<Automaton> {
        let letters = named + 1;
        match self {
            Self::Lists { required, forbidden } => automaton_of(required, forbidden, named, quota),
            Self::Exactly(words) => {
                let states = Suffixes::new(words, outsiders(words, named), letters, quota)?;
                Automaton::new(&states, letters, quota)
            }
            Self::Like { example, k } => {
                Automaton::new(&Congruence::new(example, *k, letters, quota)?, letters, quota)
            }
        }
    }

    /// A rule of this spectrum that a word without blanks breaks.
    pub(crate) fn broken_pattern(
        &self,
        word: Vec<u32>,
        named: usize,
        quota: &mut Quota<'_>,
    ) -> Result<Option<Pattern>> {
        match self {
            Self::Lists { required, forbidden } => {
                first_broken(&word, required, forbidden.iter().cloned(), quota)
            }
            Self::Exactly(words) => first_broken(&word, words, outsiders(words, named), quota),
            Self::Like { example, k } => {
                quota.fill(1024 * (word.len() + example.len()) as u64)?;
                let (example, word) = (Word::new(example.iter().copied()), Word::new(word));
                let difference = example.compare(&word)?.filter(|found| found.largest_k < *k);
                Ok(difference.map(|difference| {
                    let witness = difference.witness.into_iter().copied().collect();
                    match difference.witness_in {
                        Side::First => Pattern::Require(witness),
                        Side::Second => Pattern::Forbid(witness),
                    }
                }))
            }
        }
    }
}

/// The automaton of two lists, by the kind of states that are smaller.
pub(crate) fn automaton_of(
    required: &[Vec<u32>],
    forbidden: &[Vec<u32>],
    named: usize,
    quota: &mut Quota<'_>,
) -> Result<Automaton> {
    let letters = named + 1;
    let suffixes: usize = required.iter().chain(forbidden).map(Vec::len).sum();
    if suffixes > 64 * (required.len() + forbidden.len()) {
        return Automaton::new(&Counters { required, forbidden }, letters, quota);
    }
    Automaton::new(&Suffixes::new(required, forbidden.iter(), letters, quota)?, letters, quota)
}

fn first_broken(
    word: &[u32],
    required: &[Vec<u32>],
    forbidden: impl Iterator<Item = Vec<u32>>,
    quota: &mut Quota<'_>,
) -> Result<Option<Pattern>> {
    let mut holds = |pattern: &[u32]| {
        let mut rest = word.iter();
        let found = pattern.iter().all(|&wanted| rest.any(|&letter| matches(wanted, letter)));
        // Reading a letter takes about as long as eight cells of a table.
        quota.fill(8 * (pattern.len() + word.len() - rest.len()) as u64).map(|()| found)
    };
    for pattern in forbidden {
        if holds(&pattern)? {
            return Ok(Some(Pattern::Forbid(pattern)));
        }
    }
    for pattern in required {
        if !holds(pattern)? {
            return Ok(Some(Pattern::Require(pattern.clone())));
        }
    }
    Ok(None)
}

/// Patterns that match just the words of the same length as `words` that are not among them.
/// Such a word follows one of `words` for a while, takes a letter that none does, and goes on anyhow.
fn outsiders(words: &[Vec<u32>], named: usize) -> impl Iterator<Item = Vec<u32>> {
    let len = words[0].len();
    let departures = (0..len).flat_map(move |at| {
        words.chunk_by(move |a, b| a[..at] == b[..at]).flat_map(move |group| {
            let is_taken =
                move |letter: &u32| group.binary_search_by_key(letter, |w| w[at]).is_ok();
            (0..named as u32).filter(move |letter| !is_taken(letter)).map(move |letter| {
                let shared = group[0][..at].iter().copied();
                shared.chain([letter]).chain(iter::repeat(ANY)).take(len).collect()
            })
        })
    });
    // A word that holds all of `words` is long enough for each of its letters to show.
    iter::once(vec![named as u32]).chain(departures)
}
