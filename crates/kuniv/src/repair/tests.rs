//! Each route against a plainer one. `tests/targets` holds the whole against real edits.

use std::sync::Arc;

use fastrand::Rng;

use super::acyclic::Acyclic;
use super::cyclic::Cyclic;
use super::erasure;
use super::input::Input;
use super::moves::Moves;
use super::stripes::{self, Slots};
use super::table::CostTable;
use crate::model::quota::Quota;
use crate::model::spectrum::automaton::Automaton;
use crate::model::spectrum::counters::Counters;
use crate::model::spectrum::suffixes::Suffixes;
use crate::model::spectrum::target::Spectrum;
use crate::testing::{back_ends, job, samples};
use crate::{Error, Ops, Rules, Word};

const ALL_OPS: [Ops; 5] = [Ops::Edit, Ops::Insert, Ops::Delete, Ops::Substitute, Ops::Indel];

fn quota() -> Quota<'static> {
    Quota::full(job())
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
        let input = Input::new(&word, &Rules::like(0..sample.sigma as u32, 1));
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
fn every_engine_gives_the_same_distance() {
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
        let (language, input) = (&rules.language, Input::new(&word, &rules));
        let acyclic = Acyclic::new(language.spectrum().unwrap(), language.named);
        let cyclic = Cyclic::default();
        for ops in ALL_OPS {
            let distance = word.by(ops).distance_to(&rules);
            assert!(matches!(distance, Ok(_) | Err(Error::Unsatisfiable { .. })));
            let scripts = [
                acyclic.one_by_one(&input, ops, &mut quota(), job()),
                cyclic.script(language, &input, ops, job()),
                cyclic.one_by_one(language, &input, ops, 1 << 20, job()).map(Option::unwrap),
            ];
            for script in scripts.map(Result::ok) {
                let edited = script.as_ref().map(|script| input.edited(script));
                assert!(edited.is_none_or(|w| language.broken(&w, &mut quota()) == Ok(vec![])));
                assert_eq!(script.map(|script| script.edits.len()), distance.clone().ok());
            }
        }
    }
}

#[test]
fn an_erasure_deletes_as_few_letters_as_the_table() {
    let mut rng = Rng::with_seed(5);
    for sample in samples(300, 60, &[2, 4, 6]) {
        let forbidden = random_words(&mut rng, 30, 5, sample.sigma);
        let rules = Rules::new(Vec::<Vec<u32>>::new(), forbidden);
        let word = Word::new(sample.codes).with_alphabet(0..sample.sigma as u32);
        let (language, input) = (&rules.language, Input::new(&word, &rules));
        let words = language.rules.iter().map(|rule| &rule.letters);
        let suffixes = Suffixes::new(&[], words, language.named + 2, &mut quota()).unwrap();
        let erased = erasure::script(&suffixes, &input, &mut quota()).unwrap();
        let automaton = language.spectrum().unwrap().automaton(language.named, &mut quota());
        let table = CostTable::new(automaton.unwrap().into(), Ops::Edit, false);
        assert_eq!(Ok(erased.edits.len()), table.distance(&input, job()));
        assert_eq!(language.broken(&input.edited(&erased), &mut quota()), Ok(vec![]));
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
        assert_eq!(counted.dfa.states(), merged.dfa.states(), "{required:?} {forbidden:?}");
        assert_eq!(counted.cells(0), merged.cells(0), "{required:?} {forbidden:?}");
    }
}

#[test]
fn an_example_and_its_listed_spectrum_give_the_same_automaton() {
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
            [Spectrum::Exactly(words), Spectrum::Like { example: model.clone(), k }]
                .map(|spectrum| spectrum.automaton(3, &mut quota()).unwrap());
        assert_eq!(listed.dfa.states(), modelled.dfa.states(), "{model:?} {k}");
        assert_eq!(listed.cells(0), modelled.cells(0), "{model:?} {k}");
    }
}
