use super::column::Column;
use super::halves::Halves;
use super::sweep::{Band, Keep, Sweep};
use super::*;
use crate::base::job::Job;
use crate::testing::{
    Sample, WIDE_NUMBERS, back_ends, hard_samples, job, plain_advance, plain_lowering, samples,
    subset_sum_word,
};
use crate::word::arches;

fn words(count: usize, longest: usize, sigmas: &[usize]) -> impl Iterator<Item = Sample> {
    samples(count, longest, sigmas).map(Sample::without_blanks)
}

fn check_script(sample: &Sample, k: usize, distance: usize, job: Job<'_>) {
    sample.check_deletions(&positions(sample.text(), k, job).unwrap(), k, distance);
}

/// Whether the distance to `k` lies at least 1 above a chord, so that no price can prove it.
fn above_the_hull(distances: &[usize], k: usize) -> bool {
    let chord = |low: usize, high: usize| {
        distances[low] * (high - k) + distances[high] * (k - low)
            <= (distances[k] - 1) * (high - low)
    };
    (k.saturating_sub(6)..k)
        .any(|low| (k + 1..distances.len().min(k + 7)).any(|high| chord(low, high)))
}

#[test]
fn every_back_end_matches_the_plain_table_at_every_width() {
    for (sample, width) in words(140, 300, &[1, 2, 4, 5, 16, 17, 70]).zip((1..=70).cycle()) {
        let mut expected = vec![0; width * sample.sigma];
        plain_advance(&mut expected, sample.text());
        for job in back_ends() {
            let mut cells = vec![0; expected.len()];
            for letters in sample.codes.chunks(100) {
                kernel::advance(job.level, &mut cells, sample.sigma, letters, None);
            }
            assert_eq!(cells, expected);
        }
    }
}

#[test]
fn narrow_lanes_give_way_before_they_overflow() {
    let sample = words(1, 400, &[3]).next().unwrap();
    let limit = u32::from(u16::MAX) - sample.codes.len() as u32;
    for spread in (limit - 3..limit + 3).chain([65_535, 65_536, 1 << 30]) {
        for base in [0, 65_000, 1 << 30] {
            let start: Vec<u32> =
                (0..3 * 40).map(|at| base + if at < 60 { spread } else { 0 }).collect();
            let mut expected = start.clone();
            plain_advance(&mut expected, sample.text());
            for job in back_ends() {
                let mut cells = start.clone();
                kernel::advance(job.level, &mut cells, 3, &sample.codes, None);
                assert_eq!(cells, expected);
            }
        }
    }
}

#[test]
fn costs_past_sixteen_bits_survive_on_every_back_end() {
    let sample = Sample::spelled(&["a".repeat(70_000), "b".repeat(70_000)].concat().repeat(3));
    let expected = plain_lowering(sample.text(), 2);
    assert_eq!(expected, [210_000, 140_000, 139_999]);
    for job in back_ends() {
        (0..=2).for_each(|k| check_script(&sample, k, expected[k], job));
    }
}

#[test]
fn every_back_end_finds_the_cheapest_priced_totals() {
    let prices =
        std::array::from_fn(|lane| if lane == 31 { 1 << 30 } else { 1 + 17 * lane as i64 });
    for sample in words(24, 500, &[2, 4, 20]) {
        let distances = plain_lowering(sample.text(), sample.codes.len());
        let total = |price| {
            distances.iter().enumerate().map(|(k, &d)| price::total(d as i64, k, price)).min()
        };
        for job in back_ends() {
            assert_eq!(
                price::cheapest(sample.text(), &prices, job).unwrap().map(Some),
                prices.map(total)
            );
        }
    }
}

#[test]
fn a_folded_table_matches_the_plain_one() {
    let mut folded = 0;
    for sample in words(48, 12_000, &[1, 2, 3]) {
        let (text, most) = (sample.text(), arches::count(sample.text()));
        let column =
            Sweep::run(text, Column::start(text.sigma), Band::UpTo(most), Keep::LastColumn, job())
                .unwrap()
                .column;
        assert_eq!(Vec::from_iter((0..=most).map(|k| column.least(k))), plain_lowering(text, most));
        folded += usize::from(column.width() < most / 2);
    }
    assert!(folded > 10, "{folded}");
}

#[test]
fn any_price_gives_the_exact_distance() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut beyond_pricing = 0;
    for sample in words(96, 6000, &[1, 2, 3, 4]) {
        let (text, index) = (sample.text(), arches::count(sample.text()));
        let (halves, expected) = (Halves::new(text), plain_lowering(text, index));
        let hard = (1..index).filter(|&k| above_the_hull(&expected, k));
        let hard = rng.choose_multiple(hard, 3);
        beyond_pricing += hard.len();
        for k in hard.into_iter().chain(rng.choose_multiple(0..index, 3)) {
            for price in [price::search(halves.texts(), k.max(1), job()).unwrap(), rng.i64(1..600)]
            {
                let (meeting, _) = halves.solve_priced(k, price, Keep::LastColumn, job()).unwrap();
                assert_eq!(meeting.cost, expected[k], "{k} {price} {sample:?}");
            }
            check_script(&sample, k, expected[k], job());
        }
    }
    assert!(beyond_pricing > 30, "{beyond_pricing}");
}

#[test]
fn scripts_are_the_cheapest_on_every_back_end() {
    for sample in words(32, 20_000, &[2, 4, 20, 300]) {
        let (text, index) = (sample.text(), arches::count(sample.text()).min(700));
        let expected = plain_lowering(text, index);
        for (job, k) in back_ends().into_iter().zip((0..index).rev().step_by(index / 5 + 1)) {
            assert_eq!(distances(text, &[k], job).unwrap().at(k), expected[k]);
            check_script(&sample, k, expected[k], job);
        }
    }
}

#[test]
fn the_table_joins_its_halves_and_meets_budgets() {
    let mut rng = fastrand::Rng::with_seed(4);
    for sample in words(32, 8000, &[2, 3, 4, 6]).chain(hard_samples(12, 200)) {
        let text = sample.text();
        let index = arches::count(text);
        let expected = plain_lowering(text, index);
        for most in [index, index / 2, 1] {
            let ks = Vec::from_iter(0..=most.min(index));
            let curve = Table::UNLIMITED.distances(text, &ks, job()).unwrap().unwrap();
            assert!(ks.iter().all(|&k| curve.at(k) == expected[k]), "{most} {sample:?}");
        }
        for budget in [1, rng.usize(..=expected[0]), expected[rng.usize(..=index)], usize::MAX] {
            let lowest = expected.partition_point(|&distance| distance > budget);
            assert_eq!(Table::UNLIMITED.lowest(text, index, budget, job()), Ok(Some(lowest)));
        }
    }
}

#[test]
fn the_table_gives_up_on_a_wide_band_and_not_on_a_folded_one() {
    let hard = subset_sum_word(&WIDE_NUMBERS);
    let k = arches::count(hard.text()) / 2;
    assert!(Table { widest: 4000 }.distances(hard.text(), &[k], job()).unwrap().is_none());
    let periodic = Sample::spelled(&"aabbcc".repeat(20_000));
    assert!(Table { widest: 500 }.distances(periodic.text(), &[10_000], job()).unwrap().is_some());
}
