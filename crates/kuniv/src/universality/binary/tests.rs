use super::*;
use crate::testing::{Sample, job, plain_filling, plain_lowering, samples};
use crate::universality::{lower, raise};
use crate::word::arches;

/// Every word of up to 11 letters, and longer ones of each texture.
fn words() -> impl Iterator<Item = Sample> {
    let spell = |number: u32| (0..number.ilog2()).map(|bit| number >> bit & 1).collect();
    let short = (1..1 << 12).map(move |number| Sample { codes: spell(number), sigma: 2 });
    short.chain(samples(64, 150, &[2]).map(Sample::without_blanks))
}

fn check_lowering(sample: &Sample, k: usize, distance: usize) {
    let lowering = Lowering::new(&sample.codes, job()).unwrap();
    assert_eq!(lowering.distance(k), distance, "{k} {sample:?}");
    sample.check_deletions(&lowering.positions(k, job()).unwrap(), k, distance);
}

fn check_raising(codes: &[u32], k: usize, distance: usize) {
    assert_eq!(substitutions(codes, job()).unwrap().at(k), distance, "{k} {codes:?}");
    let ends = block_ends(codes, k, job()).unwrap();
    assert!(ends.len() == k && ends.windows(2).all(|pair| pair[0] + 2 <= pair[1]));
    let is_equal_pair = |&&end: &&u32| codes[end as usize - 2] == codes[end as usize - 1];
    assert_eq!(ends.iter().filter(is_equal_pair).count(), distance);
}

#[test]
fn lowering_matches_the_plain_table() {
    for sample in words() {
        let index = arches::count(sample.text());
        let expected = plain_lowering(sample.text(), index);
        (0..index).for_each(|k| check_lowering(&sample, k, expected[k]));
    }
}

#[test]
fn raising_matches_the_plain_table() {
    for sample in words() {
        let expected = plain_filling(sample.text(), 2);
        for (k, &distance) in expected.iter().enumerate().skip(arches::count(sample.text()) + 1) {
            check_raising(&sample.codes, k, distance);
        }
    }
}

#[test]
fn words_of_many_pieces_match_the_general_engines() {
    let long_runs = (1..1100).flat_map(|run: u32| vec![run % 2; (run * run % 997) as usize]);
    let long_runs = Sample { codes: long_runs.collect(), sigma: 2 };
    for sample in samples(7, 700_000, &[2]).chain([long_runs]) {
        let text = sample.text();
        let index = arches::count(text);
        for k in [index / 100, index / 2] {
            check_lowering(&sample, k, lower::distances(text, &[k], job()).unwrap().at(k));
        }
        for k in [index.midpoint(text.len() / 2), text.len() / 2] {
            if k > index {
                let distance = raise::substitutions(text, &[k], job()).unwrap().at(k);
                check_raising(&sample.codes, k, distance);
            }
        }
    }
}
