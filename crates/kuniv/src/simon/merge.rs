//! A shortest subsequence of only one of two words, found by merging them.
//!
//! At their first difference one word takes the other's letter, and so on until they are equal.
//! An insertion first shows in subsequences of length x + y − 1. If each one is chosen to show as
//! late as it can, the one that shows soonest tells the words apart: `docs/algorithms/simon.md`.

use super::rankers::{self, Ranker, Suffix};
use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};
use crate::word::subsequence::holds;

/// A moment of the merge at which the words go on differently.
#[derive(Clone, Copy)]
struct Fork<'a> {
    /// How many letters are merged.
    merged: usize,
    /// A rest that lacks a letter at its front. Of two such, it is the one with the lesser y.
    lacking: &'a [u32],
    /// The other word's rest, which starts with that letter.
    leading: &'a [u32],
}

/// The words must differ.
pub(super) fn witness(words: [&[u32]; 2], sigma: usize, job: Job<'_>) -> Result<Vec<u32>> {
    let (merged, fork) = merge(words, sigma, job.part(0.7))?;
    let wanted = fork.leading[0];
    let tail = rankers::tail(fork.lacking, wanted, sigma, job.part(0.15))?;
    // If the leading word has the tail after its first letter, it alone has the two together.
    // If not, the other word alone has the tail after its own first letter.
    let middle = if holds(&fork.leading[1..], &tail) { wanted } else { fork.lacking[0] };
    let head = rankers::head(&merged[..fork.merged], middle, sigma, job.part(0.15))?;
    Ok([&head, &[middle][..], &tail].concat())
}

/// The merged word, and the first fork whose insertion shows soonest.
fn merge<'a>(words: [&'a [u32]; 2], sigma: usize, job: Job<'_>) -> Result<(Vec<u32>, Fork<'a>)> {
    let shared = words[0].iter().zip(words[1]).take_while(|(a, b)| a == b).count();
    let rests = words.map(|word| &word[shared..]);
    let unmerged = rests[0].len() + rests[1].len();
    // The work is a step for each letter of the prefix, and two for each of the rests.
    let steps = shared + 2 * unmerged;
    let share = |letters: usize| job.part(letters as f64 / steps as f64);

    let mut prefix = Ranker::new(sigma);
    for piece in words[0][..shared].chunks(STRIDE) {
        piece.iter().for_each(|&code| _ = prefix.step(code));
        job.advance(piece.len(), steps)?;
    }
    let mut merged = Vec::with_capacity(shared + unmerged);
    merged.extend(&words[0][..shared]);
    let mut first = Suffix::new(rests[0], sigma, share(rests[0].len()))?;
    let mut second = Suffix::new(rests[1], sigma, share(rests[1].len()))?;

    let mut soonest = u32::MAX;
    let mut best = Fork { merged: shared, lacking: rests[0], leading: rests[1] };
    let mut unreported = unmerged;
    // Once both rests are the same part of the words' common ending, no fork is left.
    let ends = rests[0].iter().rev().zip(rests[1].iter().rev());
    let ending = ends.take_while(|(a, b)| a == b).count();
    while first.letters.len() != second.letters.len() || first.letters.len() > ending {
        let code = match (first.letters.first(), second.letters.first()) {
            (Some(&a), Some(&b)) if a == b => a,
            _ => {
                let (code, shows_at, fork) = choose(&prefix, merged.len(), &first, &second);
                if shows_at < soonest {
                    soonest = shows_at;
                    best = fork;
                }
                code
            }
        };
        merged.push(code);
        prefix.step(code);
        first.strip(code);
        second.strip(code);
        let left = first.letters.len() + second.letters.len();
        if unreported - left >= STRIDE {
            job.advance(unreported - left, steps)?;
            unreported = left;
        }
    }
    job.advance(unreported, steps)?;
    Ok((merged, best))
}

/// At a fork: the letter to go on with, the length at which its insertion shows, and the fork.
fn choose<'a>(
    prefix: &Ranker,
    merged: usize,
    first: &Suffix<'a>,
    second: &Suffix<'a>,
) -> (u32, u32, Fork<'a>) {
    let insertion = |into: &Suffix<'a>, from: &Suffix<'a>| {
        let code = *from.letters.first()?;
        let y = into.y(code);
        let fork = Fork { merged, lacking: into.letters, leading: from.letters };
        Some(Insertion { code, y, shows_at: prefix.peek(code) + y - 1, fork })
    };
    match (insertion(first, second), insertion(second, first)) {
        (Some(one), Some(other)) => {
            let later = if one.shows_at >= other.shows_at { &one } else { &other };
            (later.code, later.shows_at, if one.y <= other.y { one.fork } else { other.fork })
        }
        (Some(only), None) | (None, Some(only)) => (only.code, only.shows_at, only.fork),
        (None, None) => unreachable!("at a fork, some word has a letter left"),
    }
}

/// One word's next letter, put before the other's rest.
struct Insertion<'a> {
    code: u32,
    y: u32,
    shows_at: u32,
    fork: Fork<'a>,
}
