use super::list::List;
use super::range_min::RangeMin;
use super::union_find::Intervals;
use super::*;
use crate::testing::{Sample, job, plain_filling, plain_lowering, samples};
use crate::word::arches;
use crate::word::script::Script;

#[test]
fn distinct_letters_of_bananaban() {
    let word = Sample::spelled("bananaban");
    assert_eq!(toolbox::prefix_distinct(word.text())[1..], [1, 2, 3, 3, 3, 3, 3, 3, 3]);
    assert_eq!(toolbox::window_distinct(word.text(), 3)[3..], [3, 2, 2, 2, 3, 2, 3]);
}

#[test]
fn samples_of_bananaban() {
    let word = Sample::spelled("bananaban");
    let samples: Vec<_> = toolbox::samples(word.text(), 3).map(|s| (s.at, s.last, s.d)).collect();
    // In the order a, b, n.
    assert_eq!(samples[0], (1, vec![0, 1, 0], vec![0, 1, 0]));
    assert_eq!(
        samples[1..],
        [(4, vec![4, 1, 3], vec![1, 3, 2]), (7, vec![6, 7, 5], vec![2, 1, 3])]
    );
}

#[test]
fn deletion_tables_of_bananaban() {
    let word = Sample::spelled("bananaban");
    let (text, univ) = (word.text(), toolbox::univ(word.text()));
    assert_eq!(univ[1..], [0, 0, 1, 1, 1, 1, 5, 5, 7]);
    assert!(toolbox::groups(&univ).eq([(0, 1..3), (1, 3..7), (5, 7..9), (7, 9..10)]));
    assert_eq!(toolbox::freq(text)[1..], [1, 1, 1, 2, 2, 3, 2, 4, 3]);
    assert_eq!(toolbox::rarest_after(text), [2, 1, 1, 1, 1, 1, 1, 0, 0, 0]);
    assert_eq!(toolbox::last_before_univ(text, &univ)[1..], [0, 0, 0, 0, 0, 0, 1, 4, 5]);
    assert_eq!(toolbox::previous(text)[1..], [0, 0, 0, 2, 3, 4, 1, 6, 5]);
}

#[test]
fn union_find_matches_a_plain_search() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut intervals = Intervals::default();
    for len in [2, 64, 65, 1500] {
        intervals.reset(len);
        let mut borders: Vec<usize> = (0..len).collect();
        while borders.len() > 1 {
            intervals.union(borders.remove(rng.usize(..borders.len() - 1)));
            let element = rng.usize(..len);
            assert_eq!(Some(&intervals.find(element)), borders.iter().find(|&&b| b >= element));
        }
    }
}

#[test]
fn range_minima_match_a_plain_search() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut minima = RangeMin::default();
    for len in [1, 15, 16, 17, 32, 33, 129, 700] {
        let values: Vec<u32> = (0..len).map(|_| rng.u32(..len)).collect();
        minima.prepare(values.iter().copied(), values.len());
        for first in 0..values.len() {
            let mut least = u64::MAX;
            for (last, &value) in values.iter().enumerate().skip(first) {
                least = least.min(u64::from(value) << 32 | last as u64);
                assert_eq!(minima.query(first, last), least);
            }
        }
    }
}

#[test]
fn the_list_matches_a_plain_one() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut list = List::default();
    for drift in [0, 1, 2, 9] {
        list.reset(1000);
        let mut plain = Vec::new();
        for at in 0..1000 {
            plain.push(1000 + at as u64 * drift / 2 + rng.u64(..30));
            list.append(plain[at]);
            let from = rng.usize(..=at + 1);
            plain[from..].iter_mut().for_each(|value| *value -= 1);
            list.decrement(from);
            assert_eq!(
                Some(list.min()),
                plain.iter().copied().enumerate().rev().min_by_key(|e| e.1)
            );
        }
    }
}

#[test]
fn matrix_m_matches_the_plain_table_in_phases_of_sigma() {
    for sample in samples(400, 60, &[1, 2, 3, 4, 9]) {
        for shortest in [1, sample.sigma] {
            let (text, mut found) = (sample.text(), vec![0]);
            let matrix = Filling::with_phases_of(text.sigma, text, shortest);
            let collect = |_, column: &[u64]| found.push(column[text.len()] as usize);
            matrix::for_each_column(matrix, text.len() / shortest, job(), collect).unwrap();
            assert_eq!(found, plain_filling(text, shortest), "{sample:?} {shortest}");
        }
    }
}

#[test]
fn matrix_n_matches_the_plain_table() {
    for sample in samples(400, 400, &[1, 2, 3, 4, 9]).map(Sample::without_blanks) {
        let (text, index) = (sample.text(), arches::count(sample.text()));
        let curve = deletions(text, index, job()).unwrap();
        assert_eq!(Vec::from_iter((0..=index).map(|k| curve.at(k))), plain_lowering(text, index));
    }
}

#[test]
fn the_binary_theorem_matches_the_plain_table() {
    for sample in samples(200, 40, &[2]) {
        let text = sample.text();
        for (k, distance) in
            plain_filling(text, 1).into_iter().enumerate().skip(arches::count(text))
        {
            assert_eq!(binary::insertions(text).at(k), distance);
            let mut ends = binary::block_ends(text, k);
            ends.resize(k, text.len() as u32);
            assert_eq!(Script::filling(text, ends.into_iter(), Op::Insert).edits.len(), distance);
        }
    }
}

#[test]
fn the_examples_of_the_paper() {
    let (aabb, bananan) = (Sample::spelled("aabb"), Sample::spelled("bananan"));
    assert_eq!(insertions(aabb.text(), 2, job()).unwrap().at(2), 1);
    assert_eq!(substitutions(aabb.text(), 2, job()).unwrap().at(2), 2);
    assert_eq!(insertions(bananan.text(), 3, job()).unwrap().at(3), 2);
}
