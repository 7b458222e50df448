//! Models against their definitions, and distances to them against real edits.

use std::ops::ControlFlow;

use fastrand::Rng;
use kuniv::{Error, Model, ModelError, Ops, Word};

use crate::common::models::{BINARY, Rule, UNARY, model_of, obeys, random_rules};
use crate::common::words::samples;
use crate::common::*;
use crate::edits::{replay_mixed, spheres};

fn trace(text: &str) -> Word<String> {
    Word::new(text.split_whitespace().map(String::from))
}

fn without_blanks(codes: &[u32], sigma: usize) -> Vec<u32> {
    codes.iter().copied().filter(|&code| (code as usize) < sigma).collect()
}

/// The distance, after checking that a script of that length gives a valid word.
fn distance(
    rules: &[Rule],
    model: &Model<u32>,
    codes: &[u32],
    sigma: usize,
    ops: Ops,
) -> Option<usize> {
    let (word, case) = (word(codes, sigma), (rules, codes, sigma, ops));
    let nearest = match word.by(ops).nearest_to(model) {
        Err(Error::Unsatisfiable { .. }) => return None,
        nearest => nearest.unwrap(),
    };
    assert!(obeys(rules, &without_blanks(&replay_mixed(codes, &nearest, ops), sigma)), "{case:?}");
    assert_eq!(word.by(ops).distance_to(model), Ok(nearest.distance()), "{case:?}");
    Some(nearest.distance())
}

#[test]
fn every_template_means_what_its_definition_says() {
    for template in UNARY.into_iter().chain(BINARY) {
        for rule in [Rule::Declare(template, 0, 1), Rule::Declare(template, 0, 0)] {
            let model = rule.model();
            for codes in words_up_to(5, 3) {
                let (word, holds) = (word(&codes, 3), rule.holds(&codes));
                assert_eq!(model.broken(&word).unwrap().is_empty(), holds, "{rule:?} {codes:?}");
                assert_eq!(
                    word.by(Ops::Edit).distance_to(&model) == Ok(0),
                    holds,
                    "{rule:?} {codes:?}"
                );
            }
        }
    }
}

#[test]
fn short_words_match_a_search_over_real_edits() {
    let mut rng = Rng::with_seed(1);
    for round in 0..60 {
        let (sigma, blanks) = (1 + round % 3, round / 3 % 2);
        let codes = Vec::from_iter((0..round % 5).map(|_| rng.u32(..(sigma + blanks) as u32)));
        for ops in ALL_OPS {
            let spheres = spheres(&codes, sigma, ops, 3);
            for _ in 0..12 {
                let rules = random_rules(&mut rng, 3, sigma);
                let is_valid = |word: &Vec<u32>| obeys(&rules, &without_blanks(word, sigma));
                let searched = spheres.iter().position(|words| words.iter().any(is_valid));
                let ours = distance(&rules, &model_of(&rules), &codes, sigma, ops);
                assert_eq!(ours.filter(|&d| d <= 3), searched, "{rules:?} {codes:?} {ops:?}");
            }
        }
    }
}

#[test]
fn long_words_get_their_broken_rules_and_valid_scripts() {
    let mut rng = Rng::with_seed(2);
    for sample in samples(150, 120, &[2, 3, 5]) {
        let rules = random_rules(&mut rng, 5, sample.sigma);
        let (model, plain) = (model_of(&rules), without_blanks(&sample.codes, sample.sigma));
        let broken = Vec::from_iter((0..rules.len()).filter(|&at| !rules[at].holds(&plain)));
        assert_eq!(model.broken(&word(&sample.codes, sample.sigma)), Ok(broken), "{rules:?}");
        let [edit, others @ ..] =
            ALL_OPS.map(|ops| distance(&rules, &model, &sample.codes, sample.sigma, ops));
        assert!(others.into_iter().flatten().all(|other| edit.unwrap() <= other), "{rules:?}");
    }
}

#[test]
fn a_clash_names_rules_of_which_none_is_needless() {
    let (mut rng, mut clashes) = (Rng::with_seed(3), 0);
    let can_be_met =
        |rules: &[Rule]| word(&[], 3).by(Ops::Insert).distance_to(&model_of(rules)).is_ok();
    for _ in 0..300 {
        let rules = random_rules(&mut rng, 6, 2);
        let Err(ModelError::Clash { indices, .. }) = model_of(&rules).validate() else {
            assert!(can_be_met(&rules), "{rules:?}");
            continue;
        };
        let clash = Vec::from_iter(indices.iter().map(|&index| rules[index].clone()));
        assert!(!words_up_to(5, 3).any(|word| obeys(&clash, &word)), "{clash:?}");
        assert!((0..clash.len()).all(|at| can_be_met(&[&clash[..at], &clash[at + 1..]].concat())));
        clashes += 1;
    }
    assert!(clashes > 50);
}

#[test]
fn a_circle_among_many_events_is_named() {
    let once = (0..80).map(|event| format!("Exactly1[e{event}]"));
    let circle = [(70, 71), (71, 72), (72, 70)].map(|(a, b)| format!("Precedence[e{a}, e{b}]"));
    let error = Model::rules(once.chain(circle.clone())).unwrap().validate().unwrap_err();
    assert!(
        error.to_string().ends_with(&format!("Exactly1[e70]; {}", circle.join("; "))),
        "{error}"
    );
}

#[test]
fn rules_are_read_as_people_write_them_or_refused_with_the_cause() {
    let letters = |text| Model::rules([text]).unwrap().letters().to_vec();
    assert_eq!(letters(" chain_response [ a b,c[1] ] | | | "), ["a b", "c[1]"]);
    assert_eq!(letters(r#"NOT-CO EXISTENCE["a, b", c]"#), ["a, b", "c"]);
    assert_eq!(letters("At Most 2[a|b]"), ["a|b"]);
    let declared = Model::default().with_letters(["a, b".to_string()]);
    assert_eq!(declared.with_rules(["Response[c, a, b]"]).unwrap().letters(), ["a, b", "c"]);
    for (text, cause) in [
        ("Respons[a, b]", "did you mean Response?"),
        ("Whatever[a, b]", "'Whatever' is not a Declare template"),
        ("Response[a, b] |A.x > 5 | |", "condition 'A.x > 5'"),
        ("Response[a, b] | | |0,5,s", "condition '0,5,s'"),
        ("Response[a]", "takes two names"),
        ("Response[a, ]", "takes two names"),
        ("Response[a, {b, c}]", "takes two names"),
        ("Init[a, b]", "takes one name"),
        ("Existence99999999999[a]", "above 10000"),
        ("Response[a, b] x", "is not a Declare rule"),
        ("] | [", "is not a Declare rule"),
    ] {
        let error = Model::rules(["Init[a]", text]).unwrap_err();
        assert!(error.rule() == Some(1) && error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_repair_keeps_the_events_if_it_can_and_stands_beside_the_fault() {
    let model = Model::rules(["Precedence[open, read]", "Response[open, close]"]).unwrap();
    for ops in [Ops::Edit, Ops::Indel] {
        let word = trace("boot log read log close");
        let nearest = word.by(ops).nearest_to(&model).unwrap();
        assert!(nearest.letters().eq(trace("boot log open read log close").letters()));
    }
}

#[test]
fn only_the_rules_that_a_word_breaks_cost_work() {
    let model = Model::rules((0..60).map(|n| format!("Alternate Response[a{n}, b{n}]"))).unwrap();
    assert_eq!(trace("a1 b1 a2 a3 a3 b3 a59").by(Ops::Indel).distance_to(&model), Ok(3));
}

#[test]
fn merged_letters_make_one_letter_of_a_machine() {
    let edges = [(0, Some('a'), 1), (0, Some('A'), 2), (1, Some('b'), 3), (2, Some('c'), 3)];
    let model =
        Model::machine(0, edges, |&state| state == 3).unwrap().map(char::to_ascii_lowercase);
    let distances =
        ["ab", "ac", "a"].map(|w| Word::from_chars(w).by(Ops::Edit).distance_to(&model));
    assert_eq!(distances, [Ok(0), Ok(0), Ok(1)]);
}

#[test]
fn an_endless_machine_is_refused_and_a_search_can_be_cancelled() {
    let endless = Model::explore(0, |&count: &u32| [('a', count + 1)], |_| true);
    assert_eq!(endless.unwrap_err(), ModelError::TooLarge);
    let ring = Model::explore(0, |&at: &u32| [(at, (at + 1) % 100)], |_| true).unwrap();
    let word = Word::new((0..100_000).map(|at| at * 7 % 100));
    let solver = word.by(Ops::Edit).progress(&|_| ControlFlow::Break(()));
    assert_eq!(solver.distance_to(&ring), Err(Error::Cancelled));
}
