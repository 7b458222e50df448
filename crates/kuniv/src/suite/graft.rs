//! A move for tests of any shape: rewrite a test so that it holds an uncovered ordering.

use super::random::{Best, Random};
use super::shape::{Shape, anchors};
use super::table::{Table, for_each_key};

/// How many tests a step looks at, and how many rewrites it scores.
const TESTS_SEEN: usize = 64;
const REWRITES: usize = 12;

/// The best of a few rewrites, of the tests that have the most of the ordering already.
pub(super) fn best_rewrite(
    shape: &Shape<'_>,
    table: &mut Table,
    words: &[Vec<u32>],
    tests: impl Iterator<Item = usize>,
    ordering: &[u32],
    random: &mut Random,
) -> ((usize, Vec<u32>), i64) {
    let (mut closest, mut most) = (Vec::new(), 0);
    for test in tests.take(TESTS_SEEN) {
        let common = anchors(&words[test], ordering, random).iter().flatten().count();
        table.work += (16 + words[test].len() * table.k / 2) as u64;
        if common > most {
            closest.clear();
            most = common;
        }
        closest.extend((common == most).then_some(test));
    }
    let mut best = Best::new();
    for _ in 0..REWRITES {
        let test = closest[random.below(closest.len())];
        let woven = shape.weave(&words[test], ordering, random).filter(|_| !shape.rules.distinct);
        let new = woven.unwrap_or_else(|| shape.graft(&words[test], ordering, random));
        let mut score = -table.alone[test];
        let keys =
            for_each_key(&new, table.k, table.sigma, |key| score += table.worth_to(test, key));
        table.work += keys + (64 + new.len() * (table.k + shape.rules.forbidden.len())) as u64;
        best.offer((test, new), score, random);
    }
    (best.choice.expect("there is a test"), best.score)
}
