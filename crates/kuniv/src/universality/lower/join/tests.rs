use fastrand::Rng;

use super::Joining;
use super::convolve::{Settle, convolve};
use super::costs::{Costs, NEVER};
use super::hull::Slope;
use super::rows::Rows;
use super::sums::Sums;
use super::{settle, transform};
use crate::base::job::{Monitor, Threads};
use crate::testing::{Sample, back_ends, hard_samples, job, plain_lowering, samples};
use crate::universality::paper;
use crate::word::arches;

/// The usual choice, and each way forced on every patch.
const WAYS: [Settle; 6] = [
    settle::cheapest,
    settle::scan,
    |patch, values, level| Rows::of_breaks(patch).settle(patch, values, level),
    |patch, values, level| Rows::of_low_points(patch)[0].settle(patch, values, level),
    |patch, values, level| Rows::of_low_points(patch)[1].settle(patch, values, level),
    |patch, values, level| Sums::new(patch).unwrap().settle(patch, values, level),
];

fn words(longest: usize) -> impl Iterator<Item = Sample> {
    let textured = samples(32, longest, &[2, 3, 4, 6]).map(Sample::without_blanks);
    textured.chain(hard_samples(12, longest / 40))
}

/// A curve that falls to 0, in stretches of periodic or random steps.
fn rough_curve(rng: &mut Rng) -> Costs {
    let mut values = vec![0];
    for _ in 0..rng.usize(..5) {
        let steepest = rng.u32(2..9);
        let longest = if rng.bool() { 6 } else { 200 };
        let steps: Vec<_> = (0..rng.usize(1..longest)).map(|_| rng.u32(1..steepest)).collect();
        for step in steps.iter().cycle().take(rng.usize(..200)) {
            values.push(values[values.len() - 1] + step);
        }
    }
    values.extend(rng.bool().then_some(NEVER));
    values.reverse();
    Costs::new(values)
}

#[test]
fn the_transform_finds_every_sum_on_every_back_end() {
    let mut rng = Rng::with_seed(1);
    for end in [1, 2, 3, 9, 40, 500, 5000] {
        let sets = [0, 1].map(|_| Vec::from_iter((0..30).map(|_| rng.usize(..end))));
        let mut expected =
            Vec::from_iter(sets[0].iter().flat_map(|a| sets[1].iter().map(move |b| a + b)));
        expected.sort_unstable();
        expected.dedup();
        for job in back_ends() {
            let is_sum = transform::sums(&sets, job.level);
            assert_eq!(Vec::from_iter((0..is_sum.len()).filter(|&n| is_sum[n])), expected);
        }
    }
}

#[test]
fn every_way_convolves_any_falling_curves() {
    let mut rng = Rng::with_seed(2);
    for job in back_ends().into_iter().cycle().take(150) {
        let curves = Vec::from_iter((0..2 * rng.usize(1..4)).map(|_| rough_curve(&mut rng)));
        let pairs = Vec::from_iter(curves.chunks(2).map(|pair| [&pair[0], &pair[1]]));
        let least = |count: usize| {
            let sums = pairs.iter().flat_map(|[left, right]| {
                (0..=count).map(move |at| left.at(at).saturating_add(right.at(count - at)))
            });
            sums.min().unwrap()
        };
        let expected = (0..).map(least).take_while(|&cost| cost > 0).chain([0]);
        let expected = Costs::new(expected.collect());
        for settle in WAYS {
            let found = convolve(&pairs, settle, job).unwrap();
            assert_eq!((&found.values, &found.corners), (&expected.values, &expected.corners));
        }
    }
}

#[test]
fn tiny_leaves_match_the_plain_table_in_every_way_on_every_back_end() {
    for (sample, arches_a_leaf) in words(1500).zip([1, 2, 7].into_iter().cycle()) {
        let ks = Vec::from_iter(0..=arches::count(sample.text()));
        let expected = plain_lowering(sample.text(), ks.len() - 1);
        let ways = WAYS.into_iter().cycle().skip(sample.codes.len() % WAYS.len());
        for (job, settle) in back_ends().into_iter().zip(ways) {
            let curve =
                Joining { arches_a_leaf, settle }.distances(sample.text(), &ks, job).unwrap();
            assert_eq!(Vec::from_iter(ks.iter().map(|&k| curve.at(k))), expected, "{sample:?}");
        }
    }
}

#[test]
fn scripts_and_budgets_match_the_papers_distances() {
    let mut rng = Rng::with_seed(3);
    let jobs = back_ends().into_iter().cycle();
    for ((sample, arches_a_leaf), job) in
        words(2500).zip([1, 3, 20, 150, 9999].into_iter().cycle()).zip(jobs)
    {
        let text = sample.text();
        let Some(most) = arches::count(text).checked_sub(1) else { continue };
        let expected = paper::deletions(text, most, job).unwrap();
        let joining = Joining { arches_a_leaf, ..Joining::new(text.sigma) };
        for k in [0, rng.usize(..=most), most] {
            let distance = expected.at(k);
            sample.check_deletions(&joining.positions(text, k, job).unwrap(), k, distance);
            assert_eq!(joining.lowest(text, distance, job), Ok(k));
            assert_eq!(joining.lowest(text, distance - 1, job), Ok(k + 1));
        }
    }
}

#[test]
fn a_distance_is_at_most_twice_the_slope_above_its_hull() {
    let mut above = 0;
    for sample in words(1500) {
        let distances = plain_lowering(sample.text(), arches::count(sample.text()));
        let costs = Costs::new(distances.iter().map(|&distance| distance as u32).collect());
        for edge in costs.corners.windows(2) {
            let slope = Slope::between(edge[0], edge[1]);
            for count in edge[0].count as usize..edge[1].count as usize {
                let height = slope.level(count, costs.at(count)) - slope.level_of(edge[0]);
                assert!((0..=2 * slope.drop).contains(&height), "{count} {sample:?}");
                above += usize::from(height >= slope.run);
            }
        }
    }
    assert!(above > 100, "{above}");
}

#[test]
fn any_number_of_threads_finds_the_same_script() {
    let sample = samples(1, 1_000_000, &[3]).next().unwrap();
    let monitor = Monitor::new(None);
    let scripts = [1, 3, 64].map(|threads| {
        Joining::new(3).positions(sample.text(), 20_000, monitor.job(Threads(threads))).unwrap()
    });
    assert!(scripts[0] == scripts[1] && scripts[0] == scripts[2]);
    let distance =
        crate::universality::lower::distances(sample.text(), &[20_000], job()).unwrap().at(20_000);
    sample.check_deletions(&scripts[0], 20_000, distance);
}
