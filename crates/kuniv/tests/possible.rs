//! Coverage under a model, against the definitions.

mod common;

use std::collections::BTreeSet;

use common::models::{Rule, model_of, obeys, random_rules};
use common::*;
use fastrand::Rng;
use kuniv::{Coverage, CoverageError, Model, Ops, Orderings, Pair};

fn is_distinct(word: &[u32]) -> bool {
    BTreeSet::from_iter(word).len() == word.len()
}

/// Tells whether an ordering is a subsequence of a valid word. Without a bound on the length that
/// takes insertions, which `tests/targets` holds against real edits.
fn oracle(rules: &[Rule], sigma: usize, distinct: bool) -> impl Fn(&[u32]) -> bool {
    let is_valid = |word: &Vec<u32>| is_distinct(word) && obeys(rules, word);
    let valid =
        Vec::from_iter(words_up_to(if distinct { sigma } else { 0 }, sigma).filter(is_valid));
    let model = model_of(rules);
    move |ordering| match distinct {
        true => valid.iter().any(|word| is_subsequence(ordering, word)),
        false => word(ordering, sigma).by(Ops::Insert).distance_to(&model).is_ok(),
    }
}

fn copy(coverage: &Coverage<u32>) -> Coverage<u32> {
    Coverage::from_bytes(coverage.alphabet().to_vec(), &coverage.to_bytes()).unwrap()
}

/// The words have all the letters below `sigma` that the rules do not.
fn check(rules: &[Rule], sigma: usize, k: usize, distinct: bool, words: &[Vec<u32>]) -> bool {
    let case = (rules, sigma, k, distinct, words);
    let is_possible = oracle(rules, sigma, distinct);
    let possible = Vec::from_iter(words_of(k, sigma).filter(|ordering| is_possible(ordering)));
    let orderings = Orderings::new(k).distinct(distinct).model(model_of(rules));
    let whole = match orderings.coverage(words.to_vec()) {
        Err(CoverageError::NothingPossible { .. } | CoverageError::TooFewLetters { .. }) => {
            assert!(possible.is_empty(), "{case:?}");
            return false;
        }
        whole => whole.unwrap(),
    };
    let counting = orderings.clone().counts(true).shorter(true);
    let mut results = vec![copy(&whole), whole, copy(&counting.coverage(words.to_vec()).unwrap())];
    results.push(
        orderings.clone().alphabet((0..sigma as u32).rev()).coverage(words.to_vec()).unwrap(),
    );
    let (first, second) = words.split_at(words.len() / 2);
    for orderings in [&orderings, &counting] {
        if let [Ok(first), Ok(second)] =
            [first, second].map(|part| orderings.coverage(part.to_vec()))
        {
            results.push(copy(&first).join(&copy(&second)).unwrap());
        }
    }
    let is_missing =
        |ordering: &&Vec<u32>| !words.iter().any(|word| is_subsequence(ordering, word));
    let missing = Vec::from_iter(possible.iter().filter(is_missing));
    for coverage in results.into_iter().map(Coverage::sorted) {
        assert_eq!(*coverage.possible(), possible.len(), "{case:?}");
        assert_eq!(*coverage.covered(), possible.len() - missing.len(), "{case:?}");
        assert!(coverage.missing().eq(missing.iter().map(|&o| Vec::from_iter(o))), "{case:?}");
        let pairs = coverage.pairs().unwrap().concat().into_iter();
        assert!(
            pairs.zip(words_of(2, sigma)).all(|(p, w)| (p != Pair::Impossible) == is_possible(&w))
        );
        assert_eq!(coverage.invalid(), Some(words.iter().filter(|w| !obeys(rules, w)).count()));
        for (breach, rule) in coverage.breaches().iter().zip(rules) {
            let breaking = Vec::from_iter((0..words.len()).filter(|&at| !rule.holds(&words[at])));
            assert_eq!(breach.words, breaking.len());
            assert!(
                breach.first.iter().map(|holder| holder.number).eq(breaking.into_iter().take(5))
            );
        }
    }
    true
}

/// Some words, of which only the last need have the highest letter.
fn random_words(rng: &mut Rng, sigma: usize) -> Vec<Vec<u32>> {
    let word = |rng: &mut Rng| (0..rng.usize(..7)).map(|_| rng.u32(..sigma as u32 - 1)).collect();
    let mut words = Vec::from_iter((0..rng.usize(..8)).map(|_| word(rng)));
    words.push((0..sigma as u32).collect());
    words
}

#[test]
fn the_possible_orderings_are_those_of_valid_words() {
    let (mut rng, mut checked) = (Rng::with_seed(1), 0);
    for round in 0..500 {
        let (sigma, k) = (rng.usize(2..=4), rng.usize(1..=3));
        let named = rng.usize(2..=sigma);
        let rules = random_rules(&mut rng, 3, named);
        checked +=
            usize::from(check(&rules, sigma, k, round % 2 == 0, &random_words(&mut rng, sigma)));
    }
    assert!(checked > 200);
}

#[test]
fn counts_minimal_orderings_and_a_log_heed_the_model() {
    let (mut rng, mut checked) = (Rng::with_seed(3), 0);
    for round in 0..200 {
        let (sigma, k, distinct) = (rng.usize(3..=4), rng.usize(2..=3), round % 2 == 0);
        let rules = random_rules(&mut rng, 3, sigma - 1);
        let (mut tests, log) = (random_words(&mut rng, sigma), random_words(&mut rng, sigma));
        // Only the log has the highest letter.
        tests.pop();
        let orderings = Orderings::new(k).distinct(distinct).model(model_of(&rules));
        let orderings = orderings.counts(true).shorter(true);
        let [Ok(ours), Ok(theirs)] = [&tests, &log].map(|it| orderings.coverage(it.clone())) else {
            continue;
        };
        let case = (&rules, k, distinct, &tests, &log);
        let is_possible = oracle(&rules, sigma, distinct);
        let count = |words: &[Vec<u32>], ordering: &[u32]| {
            words.iter().filter(|word| is_subsequence(ordering, word)).count()
        };
        let is_minimal = |words: &[Vec<u32>], it: &[u32]| {
            (0..k).all(|at| count(words, &[&it[..at], &it[at + 1..]].concat()) > 0)
        };
        let possible = words_of(k, sigma).filter(|ordering| is_possible(ordering));
        let (held, mut missing): (Vec<_>, Vec<_>) = possible.partition(|it| count(&log, it) > 0);
        let owned = |ordering: Vec<&u32>| Vec::from_iter(ordering.into_iter().copied());

        let theirs = theirs.sorted();
        let counts = theirs.counts().unwrap().map(|held| (owned(held.ordering), held.words));
        assert!(counts.eq(held.iter().map(|it| (it.clone(), count(&log, it)))), "{case:?}");
        missing.retain(|ordering| is_minimal(&log, ordering));
        assert!(theirs.minimal().unwrap().map(owned).eq(missing), "{case:?}");

        let against = copy(&copy(&ours).against(&theirs).unwrap()).sorted();
        assert_eq!(*against.possible(), held.len(), "{case:?}");
        let mut untested = Vec::from_iter(held.into_iter().filter(|it| count(&tests, it) == 0));
        untested.sort_by_key(|ordering| log.len() - count(&log, ordering));
        assert!(against.missing().map(owned).eq(untested.clone()), "{case:?}");
        let mut probe = against.probe().unwrap();
        for word in &log {
            let expected = untested.iter().any(|ordering| is_subsequence(ordering, word));
            assert_eq!(probe.holds_missing(word), Ok(expected), "{case:?}");
        }
        untested.retain(|ordering| is_minimal(&tests, ordering));
        assert!(against.minimal().unwrap().map(owned).eq(untested), "{case:?}");
        checked += 1;
    }
    assert!(checked > 60);
}

#[test]
fn precedences_mean_the_same_however_they_are_spelt() {
    let templates = [
        "Precedence",
        "Precedence",
        "Response",
        "Succession",
        "Alternate Precedence",
        "Not Succession",
        "Init",
        "End",
        "Exactly1",
        "Existence",
        "Absence2",
        "Co-Existence",
    ];
    let (mut rng, mut checked) = (Rng::with_seed(2), 0);
    for round in 0..600 {
        let (sigma, choice) = (rng.usize(3..=5), rng.choose_multiple(templates, 3));
        let mut rules = Vec::from_iter((0..rng.usize(1..=4)).map(|_| {
            let first = rng.u32(..sigma as u32 - 1);
            Rule::Declare(choice[rng.usize(..3)], first, rng.u32(first + 1..sigma as u32))
        }));
        let capped = if round % 4 == 1 { rng.u32(sigma as u32 - 1..=sigma as u32) } else { 0 };
        rules.extend((0..capped).map(|letter| Rule::Declare("Absence2", letter, 0)));
        let k = rng.usize(2..=3);
        checked +=
            usize::from(check(&rules, sigma, k, round % 2 == 0, &random_words(&mut rng, sigma)));
    }
    assert!(checked > 300);
}

#[test]
fn a_letter_that_comes_late_may_make_an_ordering_possible() {
    let apart = [(0, 1), (0, 0)].map(|(a, b)| Rule::Declare("Not Chain Succession", a, b));
    for distinct in [false, true] {
        let words = [vec![0, 1], vec![1, 0, 0], vec![1], vec![2]];
        assert!(check(&apart, 3, 2, distinct, &words));
    }
}

#[test]
fn precedences_among_many_letters_need_no_product() {
    let chains = (0..40).map(|pair| format!("Precedence[a{pair}, b{pair}]"));
    let orderings = Orderings::new(2).model(Model::rules(chains).unwrap());
    let possible =
        |orderings: Orderings<String>| orderings.coverage([[]]).unwrap().possible().clone();
    assert_eq!(possible(orderings.clone()), 80 * 80);
    assert_eq!(possible(orderings.distinct(true)), 80 * 79 - 40);
}

#[test]
fn results_under_other_models_do_not_join_and_an_alphabet_has_the_model() {
    let under = |word: &str| Orderings::new(1).model(Model::default().require(word.chars()));
    let [first, second] = ["ab", "ba"].map(|word| under(word).coverage(["ab".chars()]).unwrap());
    assert!(first.join(&second).unwrap_err().to_string().ends_with("their models"));
    let error = under("abc").alphabet("ac".chars()).coverage(["a".chars()]).unwrap_err();
    assert!(matches!(error, CoverageError::UndeclaredLetter { letter: 1, .. }));
}
