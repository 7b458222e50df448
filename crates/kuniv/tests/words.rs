//! Kinds of letters, edge cases and errors.

mod common;

use std::cell::Cell;
use std::cmp::Ordering;

use common::*;
use kuniv::{Error, Natural, Ops, Span, Target, Word};

#[test]
fn every_kind_of_letter_gives_the_same_arches() {
    let text = "bänänäbän";
    let arches = Word::from_chars("bananaban").arches();
    assert_eq!(Word::from_chars(text).arches(), arches);
    assert_eq!(Word::from_bytes(b"\xff\0n\0n\0\xff\0n").arches(), arches);
    assert_eq!(Word::new(text.chars().map(String::from)).arches(), arches);
    assert_eq!(Word::ordered(text.chars().map(|c| -(c as i64))).arches(), arches);
}

#[test]
fn alphabets_have_no_cap() {
    for sigma in [255, 256, 257, 70_000] {
        let word = Word::new((0..sigma).chain(1..sigma));
        assert_eq!((word.alphabet().len(), word.index()), (sigma, 1));
        assert_eq!(word.by(Ops::Insert).distance(3).unwrap(), sigma + 1);
        assert_eq!(
            Word::new([0]).with_alphabet((0..sigma).rev()).absent(),
            Some(vec![&(sigma - 1)])
        );
    }
}

#[test]
fn the_empty_word_reaches_only_index_zero_over_its_own_alphabet() {
    let empty = Word::from_chars("");
    for ops in ALL_OPS {
        let solver = empty.by(ops);
        assert_eq!(solver.nearest(0).unwrap().cigar(), "");
        assert_eq!(solver.distance(1).unwrap_err().to_string(), "at most 0: the alphabet is empty");
        assert_eq!(solver.reach(9).unwrap().highest, 0);
        assert!(solver.profile(Span::all()).unwrap().iter().eq([(0, Ok(0.into()))]));
    }
}

#[test]
fn targets_out_of_reach_say_what_is_in_reach() {
    let why =
        |text, ops, k: usize| Word::from_chars(text).by(ops).distance(k).unwrap_err().to_string();
    assert_eq!(
        why("abab", Ops::Delete, 3),
        "at most 2 by deletion: deleting never raises the index"
    );
    assert_eq!(
        why("abab", Ops::Insert, 1),
        "at least 2 by insertion: inserting never lowers the index"
    );
    assert_eq!(
        why("aaa", Ops::Substitute, 1),
        "at least 3 by substitution: the alphabet has no other letter"
    );
}

#[test]
fn a_huge_k_has_a_distance_but_no_word() {
    let k: Natural = format!("1{:030}", 0).parse().unwrap();
    let word = Word::from_chars("bananaban");
    for algorithm in ALGORITHMS {
        let solver = word.by(Ops::Edit).algorithm(algorithm);
        let distance = solver.distance(k.clone()).unwrap();
        assert_eq!(distance.to_string(), format!("2{}1", "9".repeat(29)));
        assert_eq!(solver.reach(distance).unwrap().highest, k);
        assert!(matches!(solver.nearest(k.clone()), Err(Error::TooLong { .. })));
        assert_eq!(solver.nearest(Target::at_most(k.clone())).unwrap().distance(), 0);
    }
}

/// A letter that can only be compared, and counts how often it is.
#[derive(PartialEq, Eq)]
struct Counted<'a>(i32, &'a Cell<usize>);

impl Ord for Counted<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.set(self.1.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The paper's lower bound: the distances tell whether two sets are equal.
#[test]
fn set_equality_by_comparisons_alone() {
    let mut rng = fastrand::Rng::with_seed(3);
    for equal in [true, false] {
        let first: Vec<i32> = (0..500).collect();
        let mut second = first.clone();
        second[7] = if equal { 7 } else { 500 };
        rng.shuffle(&mut second);
        let comparisons = Cell::new(0);
        let word = |parts: &[&[i32]]| {
            Word::ordered(parts.concat().iter().map(|&l| Counted(l, &comparisons)))
        };
        let framed = word(&[&[-1], &first, &[-2, -1], &second, &[-2]]);
        assert!(comparisons.get() < 4 * framed.len() * framed.len().ilog2() as usize);
        let joined = word(&[&first, &second]);
        for algorithm in ALGORITHMS {
            for ops in [Ops::Insert, Ops::Substitute] {
                assert_eq!(framed.by(ops).algorithm(algorithm).distance(2) == Ok(0.into()), equal);
            }
            let deletions = joined.by(Ops::Delete).algorithm(algorithm).distance(0).unwrap();
            assert_eq!(deletions, if equal { 2 } else { 1 });
        }
    }
}
