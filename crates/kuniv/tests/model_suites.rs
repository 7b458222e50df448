//! Suites under a model, against the valid words that the definitions give.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::models::{Rule, model_of, obeys, random_rules};
use common::{is_subsequence, words_of};
use fastrand::Rng;
use kuniv::{CoverageError, Model, Orderings, Suite};

type Letters = Vec<u32>;

/// The valid words are listed up to this length.
const LONGEST: usize = 7;

#[derive(Debug)]
struct Case {
    rules: Vec<Rule>,
    sigma: usize,
    k: usize,
    distinct: bool,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let (sigma, k) = (rng.usize(2..=3), rng.usize(1..=3));
        Self { rules: random_rules(rng, 3, sigma), sigma, k, distinct: rng.u8(..3) == 0 }
    }

    /// Mostly rules that need no automaton.
    fn of_precedences(rng: &mut Rng) -> Self {
        let templates: &[_] = match rng.bool() {
            true => &["Precedence", "Precedence", "Responded Existence", "Existence", "Init"],
            false => &["Precedence", "Response", "Succession", "Not Succession", "Exactly1", "End"],
        };
        let distinct = rng.u8(..4) > 0;
        let sigma = if distinct { 5 } else { 3 };
        let rule = |_| {
            let [a, b] = [(); 2].map(|()| rng.u32(..sigma as u32));
            Rule::Declare(templates[rng.usize(..templates.len())], a.min(b), a.max(b))
        };
        Self { rules: (0..3).map(rule).collect(), sigma, k: rng.usize(2..=3), distinct }
    }

    fn orderings(&self) -> Orderings<u32> {
        let plain = Orderings::new(self.k).distinct(self.distinct).alphabet(0..self.sigma as u32);
        plain.model(model_of(&self.rules))
    }

    fn is_valid(&self, word: &[u32]) -> bool {
        (!self.distinct || BTreeSet::from_iter(word).len() == word.len())
            && obeys(&self.rules, word)
    }

    /// Each ordering of a listed valid word, with the length of the shortest that holds it.
    fn possible(&self) -> BTreeMap<Letters, usize> {
        let longest = if self.distinct { self.sigma } else { LONGEST };
        let all = (0..=longest).flat_map(|len| words_of(len, self.sigma));
        let valid = Vec::from_iter(all.filter(|word| self.is_valid(word)));
        let shortest = |ordering: Letters| {
            let len = valid.iter().find(|word| is_subsequence(&ordering, word))?.len();
            Some((ordering, len))
        };
        words_of(self.k, self.sigma).filter_map(shortest).collect()
    }

    /// Checks a suite for each length around the least that will do, and says whether there is one.
    fn check(&self, rng: &mut Rng) -> bool {
        let word = |_| (0..rng.usize(..6)).map(|_| rng.u32(..self.sigma as u32)).collect();
        let existing: Vec<Letters> = [0, 1].map(word)[..rng.usize(..3)].to_vec();
        let (orderings, mut missing) = (self.orderings(), self.possible());
        missing.retain(|ordering, _| !existing.iter().any(|word| is_subsequence(ordering, word)));
        let search =
            |length| orderings.search().effort(40).length(length).complete(existing.clone());
        let Ok(unbounded) = search(usize::MAX) else {
            assert!(missing.is_empty(), "{self:?}");
            return false;
        };
        self.check_suite(&unbounded, &missing, usize::MAX);
        let gain: usize = unbounded.tests.iter().map(|test| test.gain.to_usize().unwrap()).sum();
        let Some(&least) = missing.values().max().filter(|_| gain == missing.len()) else {
            // The list of valid words is too short to tell more.
            assert!(gain == 0 || !self.distinct, "{self:?}");
            return false;
        };
        for length in [least, least + 1, least + 4] {
            self.check_suite(&search(length).unwrap(), &missing, length);
        }
        match search(least - 1).unwrap_err() {
            CoverageError::TooShortForModel { least: found, .. } => assert_eq!(found, least),
            CoverageError::TooShort { k, .. } => assert_eq!(k, least),
            error => panic!("{error}: {self:?}"),
        }
        true
    }

    fn check_suite(&self, suite: &Suite<u32>, missing: &BTreeMap<Letters, usize>, length: usize) {
        let tests = || suite.tests.iter().map(|test| &test.word);
        assert!(tests().all(|test| self.is_valid(test) && test.len() <= length), "{self:?}");
        let is_covered = |ordering: &Letters| tests().any(|test| is_subsequence(ordering, test));
        assert!(missing.keys().all(is_covered), "{self:?}");
        assert!(suite.lower_bound <= suite.tests.len(), "{self:?}");
    }
}

#[test]
fn tests_are_valid_and_complete_and_a_short_length_gets_the_least() {
    let mut rng = Rng::with_seed(1);
    assert!((0..500).filter(|_| Case::random(&mut rng).check(&mut rng)).count() > 100);
}

#[test]
fn so_they_are_under_precedences() {
    let mut rng = Rng::with_seed(2);
    assert!((0..400).filter(|_| Case::of_precedences(&mut rng).check(&mut rng)).count() > 100);
}

#[test]
fn a_lone_test_is_as_short_as_any_on_small_machines() {
    let (mut rng, mut checked) = (Rng::with_seed(3), 0);
    for _ in 0..200 {
        let case = Case { k: 2, distinct: false, ..Case::random(&mut rng) };
        let Ok(suite) = case.orderings().search().effort(300).make() else { continue };
        let possible = Vec::from_iter(words_of(2, case.sigma).filter(|ordering| {
            suite.tests.iter().any(|test| is_subsequence(ordering, &test.word))
        }));
        let holds_all = |word: &Letters| possible.iter().all(|o| is_subsequence(o, word));
        let mut all = (0..=LONGEST).flat_map(|len| words_of(len, case.sigma));
        if let Some(shortest) = all.find(|word| holds_all(word) && case.is_valid(word)) {
            let lengths = Vec::from_iter(suite.tests.iter().map(|test| test.word.len()));
            assert_eq!(lengths, [shortest.len()], "{case:?}");
            checked += 1;
        }
    }
    assert!(checked > 50);
}

#[test]
fn long_loops_make_one_test() {
    // Three rings of 40 states meet at state 0, and each has a letter of its own half-way round.
    let ring = |ring: u32| {
        let state = move |at: u32| if at.is_multiple_of(40) { 0 } else { 40 * ring + at };
        let letter = move |at| {
            if at == 20 {
                3 + ring
            } else if at == 0 {
                ring
            } else {
                6
            }
        };
        (0..40).map(move |at| (state(at), Some(letter(at)), state(at + 1)))
    };
    let rings = Model::machine(0, (0..3).flat_map(ring), |&state| state == 0).unwrap();
    let suite = Orderings::new(2).model(rings).search().effort(100).make().unwrap();
    assert!(suite.tests.len() == 1 && suite.is_least());
}

#[test]
fn precedences_among_many_events_need_no_automaton() {
    let rules = (1..80).map(|event| Rule::Declare("Precedence", (event - 1) / 3, event));
    let case = Case { rules: rules.collect(), sigma: 80, k: 2, distinct: true };
    let orderings = case.orderings();
    let whole = orderings.search().effort(1000).make().unwrap();
    assert!(whole.tests.iter().all(|test| test.word.len() == 80 && case.is_valid(&test.word)));
    // Two leaves that have only the root in common need four events each, and the root.
    let refusal = orderings.search().length(8).make().unwrap_err();
    assert!(matches!(refusal, CoverageError::TooShortForModel { least: 9, .. }));
    let short = orderings.search().length(30).effort(10).make().unwrap();
    assert!(short.tests.iter().all(|test| test.word.len() <= 30 && case.is_valid(&test.word)));
}

#[test]
fn a_selection_passes_over_invalid_words() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        let case = Case { distinct: false, ..Case::random(&mut rng) };
        let word = |_| (0..rng.usize(..7)).map(|_| rng.u32(..case.sigma as u32)).collect();
        let words: Vec<Letters> = (0..12).map(word).collect();
        let Ok(suite) = case.orderings().search().select(words.clone()) else { continue };
        assert!(suite.tests.iter().all(|test| case.is_valid(&test.word)));
        for ordering in words_of(case.k, case.sigma) {
            let holds = |word: &Letters| case.is_valid(word) && is_subsequence(&ordering, word);
            assert_eq!(words.iter().any(holds), suite.tests.iter().any(|test| holds(&test.word)));
        }
    }
}

#[test]
fn the_seed_and_the_steps_give_the_suite_again_on_any_number_of_threads() {
    let rules = vec![Rule::Declare("Chain Response", 0, 1), Rule::Declare("Precedence", 2, 3)];
    let orderings = Case { rules, sigma: 5, k: 3, distinct: false }.orderings();
    let suite = orderings.search().length(9).threads(1).make().unwrap();
    let again = orderings.search().length(9).threads(3).effort(suite.steps).make().unwrap();
    assert!(suite.steps > 100 && again == suite);
}
