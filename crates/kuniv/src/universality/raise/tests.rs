use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::corner::Corner;
use super::stack::Stack;
use super::staircase::Staircase;
use super::*;
use crate::base::job::{Monitor, Threads};
use crate::testing::{back_ends, job, plain_filling, samples};
use crate::word::arches;
use crate::word::script::Script;

fn by_stack(text: Text<'_, u32>) -> Shape {
    let mut stack = Stack::new(text.sigma);
    stack.read(text.codes);
    stack.shape()
}

#[test]
fn the_stack_matches_the_plain_table() {
    for sample in samples(400, 50, &[1, 2, 3, 5, 12]) {
        let (text, shape) = (sample.text(), by_stack(sample.text()));
        let curve = shape.insertions(text.len());
        assert_eq!(Vec::from_iter((0..=text.len()).map(|k| curve.at(k))), plain_filling(text, 1));
        assert_eq!(shape.index(), arches::count(text));
    }
}

#[test]
fn halving_and_the_chosen_engine_match_the_stack() {
    let short = samples(400, 300, &[1, 2, 3, 9, 40]);
    for sample in short.chain(samples(56, 150_000, &[1, 2, 4, 5, 7, 20, 300])) {
        let (text, expected) = (sample.text(), by_stack(sample.text()));
        assert_eq!(halving::shape(text, job()).unwrap(), expected);
        assert_eq!(shape(text, job()).unwrap(), expected);
    }
}

#[test]
fn substitutions_match_the_plain_table() {
    for sample in samples(400, 90, &[1, 2, 3, 4, 9]) {
        let (text, expected) = (sample.text(), plain_filling(sample.text(), sample.sigma));
        let ks: Vec<usize> = (arches::count(text)..expected.len()).collect();
        let all = substitutions(text, &ks, job()).unwrap();
        for &k in &ks {
            let alone = substitutions(text, &[k], job()).unwrap();
            assert_eq!([all.at(k), alone.at(k)], [expected[k]; 2], "{sample:?} {k}");
        }
    }
}

#[test]
fn the_furthest_index_matches_the_plain_table() {
    for sample in samples(300, 90, &[1, 2, 3, 4, 9]) {
        let distances = plain_filling(sample.text(), sample.sigma);
        for budget in (0..distances[distances.len() - 1] + 2).chain([usize::MAX]) {
            let expected = distances.partition_point(|&distance| distance <= budget) - 1;
            assert_eq!(
                highest_within(sample.text(), budget, job()),
                Ok(expected),
                "{sample:?} {budget}"
            );
        }
    }
}

#[test]
fn any_number_of_threads_finds_the_same_distances_and_reports_all_the_work() {
    for sample in samples(8, 250_000, &[4, 20, 401]) {
        let text = sample.text();
        let ks: Vec<usize> = (arches::count(text)..=text.len() / text.sigma).step_by(97).collect();
        let [one, many] = [1, 5].map(|threads| {
            let done = AtomicU64::new(0);
            let hook = |share: f64| {
                done.fetch_max((share * 1000.0).round() as u64, Relaxed);
                ControlFlow::Continue(())
            };
            let monitor = Monitor::new(Some(&hook));
            let curve = substitutions(text, &ks, monitor.job(Threads(threads))).unwrap();
            assert_eq!(done.load(Relaxed), 1000);
            Vec::from_iter(ks.iter().map(|&k| curve.at(k)))
        });
        assert_eq!(one, many);
    }
}

#[test]
fn the_automaton_matches_the_stack_whether_or_not_its_guesses_hold() {
    let mut rng = fastrand::Rng::with_seed(5);
    // Random stretches, periodic ones and runs of one letter or of blanks take turns.
    let mut codes = Vec::new();
    while codes.len() < 1_500_000 {
        let period = [1, 4, 11, 30_000, 30_000][rng.usize(..5)];
        // Late in the word a fifth letter makes too many states for steps of two letters.
        let letters = if period == 1 || codes.len() > 1_000_000 { 7 } else { 4 };
        let pattern: Vec<u32> = (0..period).map(|_| rng.u32(..letters)).collect();
        codes.extend(pattern.iter().cycle().take(rng.usize(..30_000)));
    }
    let text = Text { codes: &codes, sigma: 5 };
    let mut automaton = automaton::Automaton::new(&Stack::new(text.sigma));
    assert_eq!(automaton.read(&codes), codes.len());
    assert_eq!(automaton.stack().shape(), by_stack(text));
}

#[test]
fn every_back_end_finds_the_corners_of_the_scalar_pass() {
    for sample in samples(48, 3000, &[1, 2, 3, 4, 8, 9, 20, 70]) {
        let text = sample.text();
        let rewards = [0, 1, 2, 3, 5, 19, 300, lanes::LARGEST_REWARD];
        let expected = rewards.map(|reward| {
            let best = partition::best(text, text.sigma, reward, job()).unwrap();
            Corner { reward, blocks: best.ends.len(), cost: best.cost }
        });
        for job in back_ends() {
            assert_eq!(lanes::corners(text, &rewards, job).unwrap(), expected, "{sample:?}");
            let wide = lanes::corners(text, &rewards.repeat(4)[1..], job).unwrap();
            assert_eq!(wide, expected.repeat(4)[1..], "{sample:?}");
        }
    }
}

#[test]
fn spliced_blocks_are_the_cheapest() {
    for sample in samples(200, 60, &[1, 2, 3, 4, 9]) {
        for (op, shortest) in [(Op::Insert, 1), (Op::Substitute, sample.sigma)] {
            let (text, expected) = (sample.text(), plain_filling(sample.text(), shortest));
            for (k, &distance) in expected.iter().enumerate().skip(arches::count(text) + 1) {
                let ends = block_ends(text, op, k, job()).unwrap();
                assert_eq!(ends.len(), k);
                assert_eq!(Script::filling(text, ends.into_iter(), op).edits.len(), distance);
            }
        }
    }
}

#[test]
fn the_staircase_matches_a_plain_list() {
    let mut rng = fastrand::Rng::with_seed(4);
    let (mut staircase, mut list) = (Staircase::new(10_000), Vec::new());
    for at in 0..10_000 {
        // High entries make long gaps between the steps.
        list.push(rng.i64(0..20) + if at % 5000 < 10 { 0 } else { 10_000 });
        staircase.push(at, list[at]);
        let (from, by) = (rng.usize(..=at), rng.u32(..3));
        list[from..].iter_mut().for_each(|value| *value -= i64::from(by));
        staircase.lower(from, by);
        assert_eq!(
            Some(staircase.min()),
            list.iter().copied().enumerate().rev().min_by_key(|e| e.1)
        );
    }
}
