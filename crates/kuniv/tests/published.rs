//! Answers that others have published: sample cases of programming judges, and OEIS sequences.

mod common;

use std::collections::HashSet;

use common::*;
use kuniv::{Ops, Target, Word};

/// Codeforces 833B and AtCoder ABC397 F ask for the most distinct letters, summed over k blocks.
#[test]
fn most_distinct_letters_in_k_blocks() {
    let cases: [(&[u8], usize, usize); 5] = [
        (&[1, 2, 2, 1], 1, 2),
        (&[1, 3, 3, 1, 4, 4, 4], 2, 5),
        (&[7, 7, 8, 7, 7, 8, 1, 7], 3, 6),
        (&[3, 1, 4, 1, 5], 3, 5),
        (&[2, 5, 6, 4, 4, 1, 1, 3, 1, 4], 3, 9),
    ];
    for (letters, k, most) in cases {
        let word = Word::from_bytes(letters);
        for algorithm in ALGORITHMS {
            let distance = word.by(Ops::Insert).algorithm(algorithm).distance(Target::at_least(k));
            assert_eq!(distance.unwrap(), k * word.alphabet().len() - most);
        }
    }
}

/// LeetCode 2350 and POJ 1989 ask for the length of a shortest sequence that is missing.
#[test]
fn shortest_missing_sequence() {
    let cases: [(u8, &[u8], usize); 4] = [
        (4, &[4, 2, 1, 2, 3, 3, 2, 4, 1], 3),
        (2, &[1, 1, 2, 2], 2),
        (4, &[1, 1, 3, 2, 2, 2, 3, 3], 1),
        (5, &[1, 5, 3, 2, 5, 1, 3, 4, 4, 2, 5, 1, 2, 3], 3),
    ];
    for (faces, rolls, length) in cases {
        assert_eq!(Word::from_bytes(rolls).with_alphabet(1..=faces).index() + 1, length);
    }
}

/// AtCoder ARC081 E.
#[test]
fn least_shortest_absent_subsequence() {
    let long = "frqnvhydscshfcgdemurlfrutcpzhopfotpifgepnqjxupnskapziurswqazdwnwbgdhyktfyhq\
                qxpoidfhjdakoxraiedxskywuepzfniuyskxiyjpjlxuqnfgmnjcvtlpnclfkpervxmdbvrbrdn";
    for (text, absent) in
        [("atcoderregularcontest", "b"), ("abcdefghijklmnopqrstuvwxyz", "aa"), (long, "aca")]
    {
        let word = Word::from_chars(text).with_alphabet('a'..='z');
        assert_eq!(String::from_iter(word.absent().unwrap()), absent);
    }
}

/// The classes of Simon's congruence, found by extending each normal form by each letter.
fn classes(sigma: usize, k: usize) -> usize {
    let (mut forms, mut open) = (HashSet::from([Vec::new()]), vec![Vec::new()]);
    while let Some(form) = open.pop() {
        for letter in 0..sigma as u32 {
            let longer = word(&[&form[..], &[letter]].concat(), sigma);
            let next: Vec<u32> = longer.normal_form(k).unwrap().into_iter().copied().collect();
            open.extend(forms.insert(next.clone()).then_some(next));
        }
    }
    forms.len()
}

#[test]
fn oeis_a228950_and_a229954() {
    assert_eq!([0, 1, 2, 3, 4, 5, 6].map(|k| classes(2, k)), [1, 4, 16, 68, 312, 1560, 8528]);
    assert_eq!([1, 2, 3, 4].map(|sigma| classes(sigma, 2)), [3, 16, 152, 2326]);
}
