//! A free alphabet against real edits, and against a plain table for each subset.

use std::collections::BTreeSet;

use kuniv::{Error, Natural, Ops, Target, Word};

use crate::common::words::samples;
use crate::common::*;
use crate::edits::{replay_mixed, spheres};

/// A word's letters other than blanks, and its index over them.
fn own_index(codes: &[u32], sigma: usize) -> (Vec<u32>, usize) {
    let letters: BTreeSet<u32> = codes.iter().copied().filter(|&c| (c as usize) < sigma).collect();
    let index = Word::new(codes.iter().copied()).with_alphabet(letters.iter().copied()).index();
    (letters.into_iter().collect(), index)
}

/// The distance, and the index after a script of that length.
fn solve(codes: &[u32], sigma: usize, ops: Ops, target: Target) -> Option<(usize, usize)> {
    let (word, case) = (word(codes, sigma), (codes, sigma, ops, &target));
    let free = match word.by(ops).free_distance(target.clone()) {
        Err(Error::Unsatisfiable { .. }) => return None,
        free => free.unwrap(),
    };
    let found = word.by(ops).free_nearest(target.clone()).unwrap();
    assert_eq!(free.distance, found.nearest.distance(), "{case:?}");
    let (letters, index) = own_index(&replay_mixed(codes, &found.nearest, ops), sigma);
    assert!(letters.iter().eq(found.kept) && letters.iter().eq(free.kept), "{case:?}");
    Some((found.nearest.distance(), index))
}

#[test]
fn short_words_match_a_search_over_real_edits() {
    let small = [(0, 1, 2), (1, 1, 4), (2, 0, 5), (2, 1, 3), (3, 0, 3)].into_iter();
    let all = small.flat_map(|(sigma, blanks, longest)| {
        words_up_to(longest, sigma + blanks).map(move |codes| (codes, sigma))
    });
    for (codes, sigma) in all.chain(samples(48, 6, &[3, 4, 3]).map(|s| (s.codes, s.sigma))) {
        for ops in ALL_OPS {
            let furthest = match ops {
                Ops::Edit | Ops::Indel if codes.len() > 4 => 2,
                Ops::Edit | Ops::Insert | Ops::Indel => 3,
                _ => codes.len(),
            };
            let indexes =
                |words: Vec<Vec<u32>>| words.iter().map(|w| own_index(w, sigma).1).collect();
            let reached: Vec<BTreeSet<usize>> =
                spheres(&codes, sigma, ops, furthest).into_iter().map(indexes).collect();
            for k in 0..=codes.len() + 3 {
                let (at_least, at_most) = (Target::at_least(k), Target::at_most(k));
                for (target, ks) in [(k.into(), k..=k), (at_least, k..=99), (at_most, 0..=k)] {
                    let case = (&codes, sigma, ops, &ks);
                    let searched =
                        reached.iter().position(|r| r.range(ks.clone()).next().is_some());
                    let ours = solve(&codes, sigma, ops, target);
                    assert!(ours.is_none_or(|(_, index)| ks.contains(&index)), "{case:?}");
                    let distance = ours.map(|(distance, _)| distance);
                    assert_eq!(distance.filter(|&d| d <= furthest), searched, "{case:?}");
                }
            }
        }
    }
}

/// The cost of each number of blocks over the letters of `subset`, straight from the recurrence.
fn plain_blocks(codes: &[u32], sigma: usize, subset: u32, shortest: usize) -> Vec<usize> {
    let mut table = vec![vec![usize::MAX / 2; codes.len() + 1]; codes.len() + 1];
    table[0][0] = 0;
    for end in 1..=codes.len() {
        let (mut lacking, mut strays) = (subset, 0);
        for start in (0..end).rev() {
            lacking &= !(1 << codes[start]);
            strays += u32::from((codes[start] as usize) < sigma && subset >> codes[start] & 1 == 0);
            let cost = lacking.count_ones().max(strays) as usize;
            for k in (1..=start + 1).filter(|_| end - start >= shortest) {
                table[end][k] = table[end][k].min(table[start][k - 1] + cost);
            }
        }
    }
    table.swap_remove(codes.len())
}

#[test]
fn longer_words_match_a_plain_table_for_every_subset() {
    for sample in samples(32, 70, &[3, 4, 5, 4]) {
        let (codes, sigma) = (&sample.codes, sample.sigma);
        for ops in [Ops::Edit, Ops::Substitute] {
            let shortest = |subset: u32| if ops == Ops::Edit { 1 } else { subset.count_ones() };
            let table = |subset| plain_blocks(codes, sigma, subset, shortest(subset) as usize);
            let tables: Vec<_> = (1..1 << sigma).map(table).collect();
            for k in 1..=codes.len() {
                let (distance, index) = solve(codes, sigma, ops, Target::at_least(k)).unwrap();
                assert!(index >= k);
                assert_eq!(Some(distance), tables.iter().map(|t| t[k]).min(), "{sample:?} {k}");
                let exact = solve(codes, sigma, ops, k.into());
                assert!(exact.is_none_or(|exact| exact.0 >= distance && exact.1 == k));
            }
        }
    }
}

#[test]
fn deletions_match_the_best_of_every_subset() {
    for sample in samples(24, 60, &[5, 6, 7]) {
        let (codes, sigma) = (&sample.codes, sample.sigma);
        let letters = codes.iter().copied().filter(|&code| (code as usize) < sigma);
        let projections = Vec::from_iter((1..1u32 << sigma).map(|subset| {
            let is_kept = |code: &u32| subset >> code & 1 == 1;
            let alphabet = (0..sigma as u32).filter(is_kept);
            Word::new(letters.clone().filter(is_kept)).with_alphabet(alphabet)
        }));
        for k in 1..=12 {
            let cost = |kept: &Word<u32>| {
                let lowering = kept.by(Ops::Delete).distance(k).ok()?.to_usize()?;
                Some(letters.clone().count() - kept.len() + lowering)
            };
            let expected = projections.iter().filter_map(cost).min().map(|cost| (cost, k));
            assert_eq!(solve(codes, sigma, Ops::Delete, k.into()), expected, "{sample:?} {k}");
        }
    }
}

/// No two letters alternate, which rules out all larger subsets unseen.
#[test]
fn deletions_pass_over_the_subsets_whose_index_is_too_low() {
    let word = Word::new((0..100).flat_map(|letter| [letter; 3]));
    assert_eq!(word.by(Ops::Delete).free_distance(2).unwrap().distance, 298);
}

#[test]
fn a_huge_k_has_a_distance_but_no_word() {
    let (word, k) =
        (Word::from_chars("abcab"), "1000000000000000000000".parse::<Natural>().unwrap());
    let distance =
        |ops| word.by(ops).free_distance(k.clone()).map(|free| free.distance.to_string());
    assert_eq!(distance(Ops::Edit).unwrap(), "999999999999999999998");
    assert_eq!(distance(Ops::Insert).unwrap(), "2999999999999999999995");
    assert!(matches!(distance(Ops::Delete), Err(Error::Unsatisfiable { .. })));
    assert!(matches!(word.by(Ops::Edit).free_nearest(k), Err(Error::TooLong { .. })));
}

#[test]
fn too_many_letters_or_subsets_are_refused() {
    let is_refused = |word: Word<u32>, k: usize| {
        matches!(word.by(Ops::Edit).free_distance(k), Err(Error::TooHard { .. }))
    };
    assert!(is_refused(Word::new(0..129), 1));
    assert!(!is_refused(Word::new(0..128), 1));
    let mut rng = fastrand::Rng::with_seed(1);
    assert!(is_refused(Word::new((0..2000).map(|_| rng.u32(..60))), 40));
}
