//! Absent subsequences, normal forms, comparisons and rotations against brute force.

mod common;

use std::collections::{HashMap, HashSet};

use common::words::{Sample, samples};
use common::*;
use kuniv::{Natural, Side, Word};

fn owned(letters: Vec<&u32>) -> Vec<u32> {
    letters.into_iter().copied().collect()
}

fn subsequences(codes: &[u32], k: usize, sigma: usize) -> Vec<bool> {
    words_up_to(k, sigma).map(|short| is_subsequence(&short, codes)).collect()
}

/// The length of a shortest subsequence of only one word, by a search over pairs of matches.
fn shortest_witness(first: &[u32], second: &[u32], sigma: usize) -> Option<usize> {
    let after = |word: &[u32], at: usize, code| {
        word[at..].iter().position(|&c| c == code).map(|p| at + p + 1)
    };
    let (mut layer, mut seen) = (vec![(0, 0)], HashSet::new());
    for length in 1..=first.len().max(second.len()) {
        for (i, j) in std::mem::take(&mut layer) {
            for code in 0..sigma as u32 {
                match (after(first, i, code), after(second, j, code)) {
                    (Some(i), Some(j)) => layer.extend(seen.insert((i, j)).then_some((i, j))),
                    (None, None) => {}
                    _ => return Some(length),
                }
            }
        }
    }
    None
}

fn check_comparison(first: &[u32], second: &[u32], sigma: usize) {
    let words = [first, second].map(|codes| word(codes, sigma));
    let difference = words[0].compare(&words[1]).unwrap();
    let length = difference.as_ref().map(|difference| difference.largest_k + 1);
    assert_eq!(length, shortest_witness(first, second, sigma), "{first:?} {second:?}");
    if let Some(difference) = difference {
        let (in_first, witness) = (difference.witness_in == Side::First, owned(difference.witness));
        assert_eq!(Some(witness.len()), length);
        assert_eq!(
            [first, second].map(|word| is_subsequence(&witness, word)),
            [in_first, !in_first]
        );
    }
}

#[test]
fn absent_subsequences_of_all_short_words() {
    for (sigma, blanks, longest) in [(1, 1, 6), (2, 0, 11), (2, 1, 7), (3, 0, 8), (4, 0, 6)] {
        for codes in words_up_to(longest, sigma + blanks) {
            let all = words_of(index_by_listing(&codes, sigma) + 1, sigma);
            let absent: Vec<_> = all.filter(|short| !is_subsequence(short, &codes)).collect();
            let word = word(&codes, sigma);
            assert_eq!(word.list_absent().map(owned).collect::<Vec<_>>(), absent);
            assert_eq!(word.absent().map(owned).as_ref(), absent.first());
            assert_eq!(word.count_absent(), absent.len());
        }
    }
    let empty = Word::from_chars("");
    assert_eq!((empty.absent(), empty.count_absent()), (None, 0.into()));
}

#[test]
fn big_counts_match_a_table_of_matches() {
    for Sample { codes, sigma } in samples(32, 1500, &[2, 3, 4, 9]) {
        let word = word(&codes, sigma);
        // How many words of each length end their match at each place; one past the end is absent.
        let mut ways = HashMap::from([(0, num_bigint::BigUint::from(1u8))]);
        for _ in 0..=word.index() {
            for (at, count) in std::mem::take(&mut ways) {
                for code in 0..sigma as u32 {
                    let found = codes[at..].iter().position(|&c| c == code);
                    *ways
                        .entry(found.map_or(codes.len(), |offset| at + offset) + 1)
                        .or_default() += &count;
                }
            }
        }
        let expected = Natural::from_le_bytes(&ways[&(codes.len() + 1)].to_bytes_le());
        assert_eq!(word.count_absent(), expected);
    }
}

#[test]
fn a_normal_form_is_the_first_word_of_its_class() {
    for (sigma, longest) in [(1, 8), (2, 11), (3, 8), (4, 6)] {
        for k in 0..=4 {
            let mut firsts = HashMap::new();
            for codes in words_up_to(longest, sigma) {
                let first = firsts.entry(subsequences(&codes, k, sigma)).or_insert(codes.clone());
                assert_eq!(
                    &owned(word(&codes, sigma).normal_form(k).unwrap()),
                    first,
                    "{codes:?} {k}"
                );
            }
        }
    }
    assert_eq!(word(&[1, 9, 0, 0], 2).normal_form(usize::MAX).unwrap(), [&1, &0, &0]);
}

#[test]
fn comparisons_of_all_short_pairs() {
    for (sigma, longest) in [(1, 9), (2, 7), (3, 5)] {
        for first in words_up_to(longest, sigma) {
            words_up_to(longest, sigma).for_each(|second| check_comparison(&first, &second, sigma));
        }
    }
}

#[test]
fn comparisons_of_close_words() {
    let mut rng = fastrand::Rng::with_seed(2);
    for Sample { codes, sigma } in samples(4000, 80, &[2, 3, 4, 6, 12]) {
        let mut other = codes.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..other.len() - 1);
            match rng.u8(..3) {
                0 => other.swap(at, at + 1),
                1 => other.insert(at, rng.u32(..sigma as u32)),
                _ => drop(other.remove(at)),
            }
        }
        check_comparison(&codes, &other, sigma);
        let word = word(&codes, sigma);
        let form = word.normal_form(word.index() + rng.usize(..6)).unwrap();
        check_comparison(&codes, &owned(form), sigma);
    }
}

#[test]
fn the_circular_index_is_the_best_of_all_rotations() {
    let short = words_up_to(8, 3)
        .flat_map(|codes| (1..=3).map(move |sigma| Sample { codes: codes.clone(), sigma }));
    for Sample { codes, sigma } in short.chain(samples(200, 150, &[2, 4, 7])) {
        let rotated = |by: usize| word(&[&codes[by..], &codes[..by]].concat(), sigma).index();
        let circular = word(&codes, sigma).circular_index().unwrap();
        assert_eq!(Some(circular.index), (0..=codes.len()).map(rotated).max(), "{codes:?}");
        assert_eq!(rotated(circular.rotation), circular.index);
        assert!(circular.rotation == 0 || circular.index > rotated(0));
    }
}
