//! The fast engines against the paper's, at sizes that brute force cannot reach.

mod common;

use std::ops::ControlFlow;
use std::sync::Mutex;

use common::words::{Sample, samples};
use common::*;
use kuniv::{Algorithm, Error, IndexScan, InsertionScan, Ops, Span, Word};

/// Compares whole profiles up to `most`, then single distances and scripts at a few k.
fn compare(Sample { codes, sigma }: Sample, most: usize, paper_scripts: bool) {
    let word = word(&codes, sigma);
    for ops in [Ops::Edit, Ops::Substitute] {
        let (fast, paper) = (word.by(ops), word.by(ops).algorithm(Algorithm::Paper));
        let span = Span::all().to(most.min(codes.len() / sigma + 3));
        let expected: Vec<_> = paper.profile(span).unwrap().iter().collect();
        assert!(
            fast.profile(span).unwrap().iter().eq(expected.clone()),
            "{ops:?} {sigma} {codes:?}"
        );
        for (k, distance) in expected.iter().rev().step_by(expected.len() / 7 + 1) {
            assert_eq!(&fast.distance(*k), distance, "{ops:?} {k} {sigma} {codes:?}");
            let Ok(distance) = distance else { continue };
            for solver in [&fast, &paper].iter().take(1 + usize::from(paper_scripts)) {
                let nearest = solver.nearest(*k).unwrap();
                assert_eq!(*distance, nearest.distance(), "{solver:?} {k} {sigma} {codes:?}");
                assert_eq!(common::word(&replay(&codes, &nearest, ops), sigma).index(), *k);
            }
        }
    }
}

#[test]
fn short_words() {
    samples(480, 200, &[1, 2, 3, 4, 7, 20]).for_each(|sample| compare(sample, usize::MAX, true));
}

#[test]
fn thousands_of_letters() {
    samples(24, 4000, &[2, 3, 4]).for_each(|sample| compare(sample, usize::MAX, false));
}

#[test]
fn large_alphabets() {
    samples(32, 8000, &[63, 64, 257, 401]).for_each(|sample| compare(sample, usize::MAX, true));
}

#[test]
fn tens_of_thousands_of_letters() {
    samples(16, 80_000, &[4, 40]).for_each(|sample| compare(sample, 400, false));
}

#[test]
fn scans_agree_with_words() {
    let mut rng = fastrand::Rng::with_seed(1);
    for Sample { codes, sigma } in samples(56, 100_000, &[1, 2, 4, 5, 7, 9, 70]) {
        let mut bytes: Vec<u8> = codes.iter().map(|&code| 255 - code as u8).collect();
        // A letter that first comes late.
        bytes.insert(rng.usize(..bytes.len()), 0);
        let declared: Vec<u8> = (0..sigma).map(|code| 255 - code as u8).collect();
        for alphabet in [None, Some(&declared[..])] {
            let (mut index, mut insertion) =
                (IndexScan::new(alphabet), InsertionScan::new(alphabet));
            for piece in bytes.chunks(rng.usize(1..20_000)) {
                index.push(piece);
                insertion.push(piece);
            }
            let word = Word::from_bytes(&bytes);
            let own = word.alphabet().to_vec();
            let word = word.with_alphabet(alphabet.unwrap_or(&own).iter().copied());
            let summary = (word.len(), word.alphabet().len(), word.index());
            assert_eq!((index.len(), index.alphabet().len(), index.index()), summary);
            assert_eq!((insertion.len(), insertion.alphabet().len(), insertion.index()), summary);
            let (solver, span) = (word.by(Ops::Insert), Span::all().points(50));
            assert!(
                insertion.profile(span).unwrap().iter().eq(solver.profile(span).unwrap().iter())
            );
            assert_eq!(insertion.distance(usize::MAX), solver.distance(usize::MAX));
            assert_eq!(insertion.reach(5000), solver.reach(5000));
        }
    }
}

#[test]
fn every_engine_reports_progress_and_stops_when_asked() {
    for Sample { codes, sigma } in samples(2, 300_000, &[4, 500]) {
        let word = word(&codes, sigma);
        for (ops, k) in
            [(Ops::Insert, word.index() + 9), (Ops::Substitute, word.index() + 9), (Ops::Delete, 5)]
        {
            for algorithm in ALGORITHMS {
                let solver =
                    word.by(ops).algorithm(algorithm).progress(&|_| ControlFlow::Break(()));
                assert_eq!(solver.distance(k), Err(Error::Cancelled));
                assert_eq!(solver.nearest(k).err(), Some(Error::Cancelled));
            }
            let reports = Mutex::new(Vec::new());
            let hook = |done| {
                reports.lock().unwrap().push(done);
                ControlFlow::Continue(())
            };
            let alone = word.by(ops).parallel(false).progress(&hook).nearest(k).unwrap();
            assert!(alone.edits().eq(word.by(ops).nearest(k).unwrap().edits()));
            let reports = reports.lock().unwrap();
            assert!(
                reports.is_sorted() && (0.5..=1.0).contains(reports.last().unwrap()),
                "{reports:?}"
            );
        }
    }
}
