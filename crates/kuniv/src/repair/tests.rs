//! Each route against a plainer one. `tests/targets` holds the whole against real edits.

use std::sync::Arc;

use fastrand::Rng;

use super::Rules;
use super::moves::Moves;
use super::stripes::{self, Slots};
use crate::model::quota::{MOST_CELLS, MOST_STEPS, Quota};
use crate::model::spectrum::automaton::Automaton;
use crate::model::spectrum::counters::Counters;
use crate::model::spectrum::suffixes::Suffixes;
use crate::model::spectrum::target::Spectrum;
use crate::testing::{back_ends, job, samples};
use crate::{Error, Ops, Word};

const ALL_OPS: [Ops; 4] = [Ops::Edit, Ops::Insert, Ops::Delete, Ops::Substitute];

fn quota() -> Quota<'static> {
    Quota::new(MOST_STEPS, MOST_CELLS, job())
}

fn random_word(rng: &mut Rng, longest: usize, sigma: usize) -> Vec<u32> {
    (0..rng.usize(1..=longest)).map(|_| rng.u32(..sigma as u32)).collect()
}

fn random_words(rng: &mut Rng, most: usize, longest: usize, sigma: usize) -> Vec<Vec<u32>> {
    (0..rng.usize(..=most)).map(|_| random_word(rng, longest, sigma)).collect()
}

#[test]
fn every_back_end_matches_the_plain_step() {
    let mut rng = Rng::with_seed(1);
    for sample in samples(96, 2000, &[2, 3, 5]) {
        let required = random_words(&mut rng, 2, 4, sample.sigma);
        let forbidden = random_words(&mut rng, 2, 7, sample.sigma);
        let word = Word::new(sample.codes).with_alphabet(0..sample.sigma as u32);
        // A first rule that names every letter in order makes the numbers the letters.
        let input = Rules::like(0..sample.sigma as u32, 1).read(&word);
        let spectrum = Spectrum::Lists { required, forbidden };
        let automaton = Arc::new(spectrum.automaton(sample.sigma, &mut quota()).unwrap());
        for ops in ALL_OPS {
            let moves = Moves::new(Arc::clone(&automaton), ops, false);
            let mut plain = moves.last_column.clone();
            for at in (0..input.len()).rev() {
                moves.step(input.letter(at), &plain.clone(), &mut plain);
            }
            for job in back_ends() {
                let (slots, mut column) = (Slots::new(&moves), moves.last_column.clone());
                stripes::sweep(&moves, &slots, &input, 0..input.len(), &mut column, job).unwrap();
                assert_eq!(column, plain, "{spectrum:?} {ops:?}");
            }
        }
    }
}

#[test]
fn rules_taken_one_by_one_give_the_same_distance() {
    let mut rng = Rng::with_seed(2);
    for (number, sample) in samples(150, 24, &[2, 3, 4]).enumerate() {
        let sigma = sample.sigma;
        let rules = match number % 5 {
            0 => Rules::like(random_word(&mut rng, 8, sigma), rng.usize(..4)),
            1 => Rules::exactly((0..4).map(|_| [0, 0].map(|_| rng.u32(..2)))).unwrap(),
            _ => {
                Rules::new(random_words(&mut rng, 3, 4, sigma), random_words(&mut rng, 4, 5, sigma))
            }
        };
        let word = Word::new(sample.codes).with_alphabet(0..sigma as u32);
        for ops in ALL_OPS {
            let script = rules.engine.one_by_one(&rules.read(&word), ops, &mut quota(), job());
            match (script, word.by(ops).distance_to(&rules)) {
                (Err(Error::Unsatisfiable { .. }), Err(Error::Unsatisfiable { .. })) => {}
                (script, distance) => assert_eq!(script.unwrap().edits.len(), distance.unwrap()),
            }
        }
    }
}

/// Minimal automata are unique, so two machines for one spectrum must come to the same size.
#[test]
fn counters_and_suffixes_give_the_same_automaton() {
    let mut rng = Rng::with_seed(4);
    for round in 0..200 {
        let (most, longest) = if round % 10 == 0 { (1, 100) } else { (4, 6) };
        let [required, forbidden] = &[0, 1].map(|_| random_words(&mut rng, most, longest, 3));
        let counted = Automaton::new(&Counters { required, forbidden }, 4, &mut quota()).unwrap();
        let suffixes = Suffixes::new(required, forbidden.iter(), 4, &mut quota()).unwrap();
        let merged = Automaton::new(&suffixes, 4, &mut quota()).unwrap();
        assert_eq!(counted.states(), merged.states(), "{required:?} {forbidden:?}");
        assert_eq!(counted.cells(0), merged.cells(0), "{required:?} {forbidden:?}");
    }
}

#[test]
fn a_model_and_its_listed_spectrum_give_the_same_automaton() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..60 {
        let (model, k) = (random_word(&mut rng, 10, 3), rng.usize(1..=4));
        let k = k.min(model.len());
        let choices = (0..1u32 << model.len()).filter(|choice| choice.count_ones() as usize == k);
        let chosen = |choice: u32| (0..model.len()).filter(move |at| choice >> at & 1 == 1);
        let mut words: Vec<Vec<u32>> =
            choices.map(|choice| chosen(choice).map(|at| model[at]).collect()).collect();
        words.sort_unstable();
        let [listed, modelled] =
            [Spectrum::Exactly(words), Spectrum::Like { model: model.clone(), k }]
                .map(|spectrum| spectrum.automaton(3, &mut quota()).unwrap());
        assert_eq!(listed.states(), modelled.states(), "{model:?} {k}");
        assert_eq!(listed.cells(0), modelled.cells(0), "{model:?} {k}");
    }
}
