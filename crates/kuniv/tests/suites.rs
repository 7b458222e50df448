//! Suites against the definition of coverage, and their bounds against exhaustive search.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use kuniv::{CoverageError, Orderings, SearchProgress, Suite};

type Letters = Vec<u8>;

fn holds(word: &[u8], pattern: &[u8]) -> bool {
    let mut rest = word.iter();
    pattern.iter().all(|letter| rest.any(|other| other == letter))
}

fn random_words(rng: &mut Rng, sigma: u8, count: usize, lengths: [usize; 2]) -> Vec<Letters> {
    let word = |_| (0..rng.usize(lengths[0]..=lengths[1])).map(|_| rng.u8(..sigma)).collect();
    (0..count).map(word).collect()
}

#[derive(Debug)]
struct Case {
    sigma: u8,
    k: usize,
    distinct: bool,
    forbidden: Vec<Letters>,
}

impl Case {
    fn random(rng: &mut Rng, most_letters: u8) -> Self {
        let (sigma, patterns) = (rng.u8(1..=most_letters), rng.usize(..6).saturating_sub(2));
        let forbidden = random_words(rng, sigma, patterns, [2, 4]);
        Self { sigma, k: rng.usize(1..=4.min(sigma as usize)), distinct: rng.bool(), forbidden }
    }

    fn orderings(&self) -> Orderings<u8> {
        let plain = Orderings::new(self.k).distinct(self.distinct).alphabet(0..self.sigma);
        self.forbidden.iter().cloned().fold(plain, Orderings::forbid)
    }

    fn allows(&self, word: &[u8]) -> bool {
        (!self.distinct || BTreeSet::from_iter(word).len() == word.len())
            && !self.forbidden.iter().any(|pattern| holds(word, pattern))
    }

    fn allowed(&self, length: usize) -> Vec<Letters> {
        let Some(shorter) = length.checked_sub(1) else { return vec![vec![]] };
        let longer = |start: Letters| (0..self.sigma).map(move |c| [&start[..], &[c]].concat());
        self.allowed(shorter)
            .into_iter()
            .flat_map(longer)
            .filter(|word| self.allows(word))
            .collect()
    }
}

/// Checks the gains, and that nothing stays missing.
fn check_covers(suite: &Suite<u8>, mut missing: Vec<Letters>) {
    for test in &suite.tests {
        let before = missing.len();
        missing.retain(|ordering| !holds(&test.word, ordering));
        assert!(test.gain == before - missing.len() && test.gain != 0);
    }
    assert!(missing.is_empty() && suite.lower_bound <= suite.tests.len());
}

fn can_cover(missing: &[Letters], candidates: &[Letters], tests: usize) -> bool {
    let Some(first) = missing.first() else { return true };
    let helps = |test: &Letters| {
        let rest = Vec::from_iter(missing.iter().filter(|o| !holds(test, o)).cloned());
        can_cover(&rest, candidates, tests - 1)
    };
    tests > 0 && candidates.iter().filter(|test| holds(test, first)).any(helps)
}

#[test]
fn new_tests_obey_the_rules_and_complete_the_existing_ones() {
    let mut rng = Rng::with_seed(1);
    for seed in 0..300 {
        let case = Case::random(&mut rng, 6);
        let existing = random_words(&mut rng, case.sigma, seed as usize % 3, [0, 8]);
        let length = if rng.bool() { case.k + rng.usize(..4) } else { usize::MAX };
        let orderings = case.orderings();
        let search = orderings.search().seed(seed).effort(100).length(length);
        let mut missing = case.allowed(case.k);
        if missing.is_empty() {
            assert!(matches!(search.make(), Err(CoverageError::NothingPossible { .. })));
            continue;
        }
        let suite = search.complete(existing.clone()).unwrap();
        missing.retain(|ordering| !existing.iter().any(|word| holds(word, ordering)));
        check_covers(&suite, missing);
        if let Some(omission) = &suite.omission {
            let word = &suite.tests[omission.test].word;
            assert!(!word.contains(&omission.letter) && word.len() < length);
            let pair = omission.follower.map(|follower| vec![follower, omission.letter]);
            assert!(
                pair.is_none_or(|pair| word.contains(&pair[0]) && case.forbidden.contains(&pair))
            );
        }
        for word in suite.tests.iter().map(|test| &test.word) {
            assert!(case.allows(word) && word.len() <= length, "{case:?}");
            let is_short = case.distinct && word.len() < length.min(case.sigma.into());
            assert!(!is_short || suite.omission.is_some());
            let with = |gap, letter| [&word[..gap], &[letter], &word[gap..]].concat();
            let has_room = |gap| (0..case.sigma).any(|letter| case.allows(&with(gap, letter)));
            assert!(!case.distinct || word.len() == length || !(0..=word.len()).any(has_room));
        }
    }
}

#[test]
fn first_suites_for_many_letters_obey_the_rules() {
    let mut rng = Rng::with_seed(5);
    for (sigma, k, patterns, most) in
        [(35, 3, 0, 14), (20, 3, 3, 40), (18, 4, 0, 100), (19, 4, 3, 200)]
    {
        let forbidden = random_words(&mut rng, sigma, patterns, [2, 3]);
        let case = Case { sigma, k, distinct: true, forbidden };
        let suite = case.orderings().search().effort(0).make().unwrap();
        assert!(suite.tests.len() <= most, "{}: {case:?}", suite.tests.len());
        assert!(suite.tests.iter().all(|test| case.allows(&test.word)));
        check_covers(&suite, case.allowed(k));
    }
}

#[test]
fn no_suite_beats_the_lower_bound() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let case = Case::random(&mut rng, 3);
        let length = case.k + rng.usize(..3);
        let existing = random_words(&mut rng, case.sigma, 1, [0, 5]);
        let orderings = case.orderings();
        let search = orderings.search().length(length).effort(50);
        let Ok(suite) = search.complete(existing.clone()) else { continue };
        let mut missing = case.allowed(case.k);
        missing.retain(|ordering| !holds(&existing[0], ordering));
        let candidates = Vec::from_iter((case.k..=length).flat_map(|length| case.allowed(length)));
        let fewer = suite.lower_bound.checked_sub(1).filter(|&fewer| fewer < 4);
        assert!(fewer.is_none_or(|fewer| !can_cover(&missing, &candidates, fewer)), "{case:?}");
    }
}

#[test]
fn a_selection_is_least_on_small_logs() {
    let mut rng = Rng::with_seed(3);
    for count in (0..200).map(|number| number % 14) {
        let case = Case::random(&mut rng, 4);
        let words = random_words(&mut rng, case.sigma + 1, count, [0, 9]);
        let Ok(suite) = case.orderings().search().select(words.clone()) else { continue };
        assert!(suite.tests.iter().all(|test| words[test.source.unwrap()] == test.word));
        let mut covered = case.allowed(case.k);
        covered.retain(|ordering| words.iter().any(|word| holds(word, ordering)));
        let fewer = suite.tests.len().checked_sub(1);
        assert!(fewer.is_none_or(|fewer| !can_cover(&covered, &words, fewer)), "{case:?}");
        check_covers(&suite, covered);
    }
}

#[test]
fn a_selection_adds_what_the_existing_tests_lack() {
    let mut rng = Rng::with_seed(6);
    for number in 0..300 {
        let mut case = Case::random(&mut rng, 4);
        let existing = random_words(&mut rng, case.sigma, number % 4, [0, 7]);
        let words = random_words(&mut rng, case.sigma, number % 13, [0, 9]);
        let mut lacking = case.allowed(case.k);
        let is_in =
            |words: &[Letters], ordering: &Letters| words.iter().any(|w| holds(w, ordering));
        lacking.retain(|ordering| is_in(&words, ordering) && !is_in(&existing, ordering));
        // With many letters the orderings lie in several regions.
        if rng.bool() {
            case.sigma = 200;
        }
        let orderings = case.orderings();
        let Ok(suite) = orderings.search().complete_from(existing, words.clone()) else {
            assert!(lacking.is_empty());
            continue;
        };
        assert!(suite.tests.iter().all(|test| words[test.source.unwrap()] == test.word));
        let fewer = suite.tests.len().checked_sub(1);
        assert!(fewer.is_none_or(|fewer| !can_cover(&lacking, &words, fewer)), "{case:?}");
        check_covers(&suite, lacking);
    }
}

#[test]
fn the_known_least_suites_take_no_search() {
    for (k, sigma, size) in [(2, 700, 2), (3, 4, 6), (4, 5, 24), (5, 6, 120), (6, 7, 720)] {
        let suite = Orderings::new(k).distinct(true).alphabet(0..sigma).search().make().unwrap();
        assert_eq!((suite.tests.len(), suite.lower_bound, suite.steps), (size, size, 0));
    }
    let mut order = Vec::from_iter(0..700);
    Rng::with_seed(7).shuffle(&mut order);
    let pairs = Orderings::new(2).distinct(true).alphabet(0..700);
    let suite = pairs.search().complete([order.clone()]).unwrap();
    assert!(suite.tests.len() == 1 && suite.tests[0].word.iter().rev().eq(&order));
}

#[test]
fn a_selection_from_a_large_log_has_no_needless_word() {
    let words = random_words(&mut Rng::with_seed(4), 12, 1500, [45, 50]);
    let orderings = Orderings::new(4);
    let suite = orderings.search().effort(10).select(words).unwrap();
    let mut audit = orderings.audit();
    suite.tests.iter().for_each(|test| audit.add(test.word.clone()).unwrap());
    let mut contributions = audit.finish().unwrap();
    assert!(suite.tests.into_iter().all(|test| contributions.next(test.word).unwrap().only != 0));
}

#[test]
fn the_steps_and_the_seed_give_the_suite_again() {
    let orderings = Orderings::new(3).distinct(true).alphabet(0..7);
    let suite = orderings.search().seed(5).make().unwrap();
    for threads in [1, 2, 5] {
        let again = orderings.search().seed(5).threads(threads).effort(suite.steps);
        assert_eq!(again.make().unwrap(), suite);
    }
    assert_ne!(orderings.search().seed(6).effort(suite.steps).make().unwrap(), suite);
}

#[test]
fn a_stopped_search_gives_its_best_suite() {
    let case = Case { sigma: 12, k: 3, distinct: true, forbidden: vec![] };
    let orderings = case.orderings();
    let stop_if = |stops| if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let at_twelve = |now: SearchProgress| stop_if(now.best.is_some_and(|best| best <= 12));
    let suite = orderings.search().effort(u64::MAX).progress(&at_twelve).make().unwrap();
    assert!(suite.was_stopped && suite.tests.len() <= 12);
    check_covers(&suite, case.allowed(3));
    let at_once = orderings.search().progress(&|_| stop_if(true)).make();
    assert_eq!(at_once, Err(CoverageError::Cancelled));
}

#[test]
fn one_test_is_enough_without_constraints() {
    let suite = Orderings::new(50).alphabet(0..4).search().make().unwrap();
    assert!(suite.is_least() && suite.tests[0].word == [0, 1, 2, 3].repeat(50));
    assert_eq!(suite.tests[0].gain.to_string(), (1u128 << 100).to_string());
}

#[test]
fn bad_questions_are_refused() {
    let error = |orderings: Orderings<u8>| orderings.search().length(20).make().unwrap_err();
    assert_eq!(error(Orderings::new(2)), CoverageError::NoLetters);
    assert_eq!(error(Orderings::new(0).alphabet(0..3)), CoverageError::ZeroK);
    assert!(matches!(error(Orderings::new(21).alphabet(0..3)), CoverageError::TooShort { .. }));
    let too_many = error(Orderings::new(12).alphabet(0..30));
    assert!(matches!(too_many, CoverageError::TooManyOrderings { largest_k: 7, .. }));
    assert_eq!(Orderings::new(0).search().complete(vec![[1, 2]; 3]), Err(CoverageError::ZeroK));
}
