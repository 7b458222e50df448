//! Distances to spectra against real edits, published answers and the definitions.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use kuniv::{Error, Ops, Rules, Word};

use crate::common::words::samples;
use crate::common::*;
use crate::edits::{replay_mixed, spheres};

type Words = Vec<Vec<u32>>;

#[derive(Debug)]
enum Wish {
    Lists(Words, Words),
    Exactly(Words),
    Like(Vec<u32>, usize),
}

fn spectrum(word: &[u32], k: usize, sigma: usize) -> Words {
    words_of(k, sigma).filter(|short| is_subsequence(short, word)).collect()
}

fn random_word(rng: &mut Rng, longest: usize, sigma: usize) -> Vec<u32> {
    (0..rng.usize(longest.min(1)..=longest)).map(|_| rng.u32(..sigma as u32)).collect()
}

impl Wish {
    fn random(rng: &mut Rng, longest: usize, sigma: usize) -> Self {
        let (k, model) = (rng.usize(1..=3), random_word(rng, longest + 2, sigma));
        let mut some = |most| {
            (0..rng.usize(..=most)).map(|_| random_word(rng, longest, sigma)).collect::<Words>()
        };
        let lists = Self::Lists(some(2), some(3));
        let mut words = spectrum(&model, k, sigma);
        match rng.u32(..6) {
            0 => Self::Like(model, k),
            1 if !words.is_empty() => Self::Exactly(words),
            // Most such sets are no word's spectrum.
            2 if words.len() > 1 => {
                words.remove(rng.usize(..words.len()));
                Self::Exactly(words)
            }
            _ => lists,
        }
    }

    fn rules(&self) -> Rules<u32> {
        match self {
            Self::Lists(required, forbidden) => Rules::new(required.clone(), forbidden.clone()),
            Self::Exactly(words) => Rules::exactly(words.clone()).unwrap(),
            Self::Like(model, k) => Rules::like(model.clone(), *k),
        }
    }

    /// The test, by the definition, of whether a word is as wished.
    fn test(&self, sigma: usize) -> impl Fn(&[u32]) -> bool {
        let (required, forbidden): (Words, Words) = match self {
            Self::Lists(required, forbidden) => (required.clone(), forbidden.clone()),
            Self::Exactly(words) => {
                words_of(words[0].len(), sigma).partition(|w| words.contains(w))
            }
            Self::Like(model, k) => words_up_to(*k, sigma).partition(|w| is_subsequence(w, model)),
        };
        move |word| {
            required.iter().all(|short| is_subsequence(short, word))
                && !forbidden.iter().any(|short| is_subsequence(short, word))
        }
    }

    /// The distance, after checking that a script of that length does what is wished.
    fn distance(&self, rules: &Rules<u32>, codes: &[u32], sigma: usize, ops: Ops) -> Option<usize> {
        let (word, case) = (word(codes, sigma), (self, codes, sigma, ops));
        let distance = match word.by(ops).distance_to(rules) {
            Err(error @ Error::Unsatisfiable { .. }) => {
                assert_eq!(word.by(ops).nearest_to(rules).unwrap_err(), error, "{case:?}");
                return None;
            }
            distance => distance.unwrap(),
        };
        let nearest = word.by(ops).nearest_to(rules).unwrap();
        assert_eq!(nearest.distance(), distance, "{case:?}");
        assert!(self.test(sigma)(&replay_mixed(codes, &nearest, ops)), "{case:?}");
        Some(distance)
    }
}

#[test]
fn short_words_match_a_search_over_real_edits() {
    let mut rng = Rng::with_seed(1);
    for round in 0..90 {
        let (sigma, blanks) = (1 + round % 3, round / 3 % 2);
        let codes = random_word(&mut rng, (round % 7).min(5), sigma + blanks);
        for ops in ALL_OPS {
            let furthest =
                if matches!(ops, Ops::Edit | Ops::Insert | Ops::Indel) { 3 } else { codes.len() };
            let spheres = spheres(&codes, sigma, ops, furthest);
            for _ in 0..12 {
                let wish = Wish::random(&mut rng, 3, sigma);
                let is_met = wish.test(sigma);
                let searched = spheres.iter().position(|words| words.iter().any(|w| is_met(w)));
                let ours = wish.distance(&wish.rules(), &codes, sigma, ops);
                assert_eq!(ours.filter(|&d| d <= furthest), searched, "{wish:?} {codes:?} {ops:?}");
            }
        }
    }
}

#[test]
fn scripts_of_long_words_do_what_they_should() {
    let mut rng = Rng::with_seed(2);
    for sample in samples(40, 3000, &[2, 3, 4]).chain(samples(80, 100, &[2, 3, 4])) {
        let wish = Wish::random(&mut rng, 7, sample.sigma);
        let rules = wish.rules();
        let [edit, others @ ..] =
            ALL_OPS.map(|ops| wish.distance(&rules, &sample.codes, sample.sigma, ops));
        assert!(others.into_iter().flatten().all(|other| edit.unwrap() <= other), "{wish:?}");
    }
}

/// Past the model's length its class is the model alone, so this is Levenshtein's distance.
#[test]
fn a_large_k_gives_the_plain_edit_distance() {
    for (from, to, distance) in [("kitten", "sitting", 3), ("intention", "execution", 5)] {
        let rules = Rules::like(to.chars(), usize::MAX);
        assert_eq!(Word::from_chars(from).by(Ops::Edit).distance_to(&rules), Ok(distance));
    }
    let model = random_word(&mut Rng::with_seed(3), 400, 4);
    let (shorter, rules) = (word(&model[5..], 4), Rules::like(model.clone(), 1000));
    assert!(shorter.by(Ops::Edit).nearest_to(&rules).unwrap().letters().eq(&model));
}

#[test]
fn codeforces_750e_and_1609e() {
    let new_year = Rules::new(["2017".chars()], ["2016".chars()]);
    let distance = |text, ops, rules| Word::from_chars(text).by(ops).distance_to(rules).ok();
    let texts = ["20166766", "2016676", "0166766", "01201666209167", "016662091670"];
    let distances = texts.map(|text| distance(text, Ops::Delete, &new_year));
    assert_eq!(distances, [Some(4), Some(3), None, Some(2), Some(1)]);

    let no_abc = Rules::new(Vec::<Vec<char>>::new(), ["abc".chars()]);
    let texts = ["aaabccccc", "ababccccc", "bbabacccc", "aaababbcc"];
    assert_eq!(texts.map(|text| distance(text, Ops::Substitute, &no_abc)), [1, 2, 1, 2].map(Some));
}

fn orders(letters: usize) -> Words {
    words_of(letters, letters).filter(|w| BTreeSet::from_iter(w).len() == letters).collect()
}

/// The shortest words that hold every order of their letters.
#[test]
fn oeis_a062714() {
    for (letters, shortest) in [(1, 1), (2, 3), (3, 7), (4, 12)] {
        let wish = Wish::Lists(orders(letters), Vec::new());
        assert_eq!(wish.distance(&wish.rules(), &[], 0, Ops::Insert), Some(shortest));
    }
}

#[test]
fn the_edge_cases_are_defined() {
    let (word, none) = (Word::from_chars("abc"), Vec::<Vec<char>>::new);
    let distance = |rules: Rules<char>, ops| word.by(ops).distance_to(&rules);
    let reason = |rules, ops| distance(rules, ops).unwrap_err().to_string();
    assert_eq!(distance(Rules::new(none(), none()), Ops::Edit), Ok(0));
    assert_eq!(distance(Rules::new([[]], none()), Ops::Edit), Ok(0));
    assert_eq!(distance(Rules::exactly([[]]).unwrap(), Ops::Edit), Ok(0));
    assert_eq!(distance(Rules::like(['x'], 0), Ops::Edit), Ok(0));
    assert_eq!(distance(Rules::like([], 1), Ops::Edit), Ok(3));
    assert_eq!(Rules::exactly(none()).unwrap_err(), Error::UnevenWords);
    assert_eq!(Rules::exactly(["a", "ab"].map(str::chars)).unwrap_err(), Error::UnevenWords);
    assert!(reason(Rules::new(none(), [[]]), Ops::Delete).contains("contradict"));
    assert!(
        reason(Rules::new([['a'], ['b']], [['a', 'b'], ['b', 'a']]), Ops::Edit)
            .contains("contradict")
    );
    assert!(reason(Rules::new(none(), [['a']]), Ops::Insert).contains("not by insertion"));
    assert!(reason(Rules::new([['x']], none()), Ops::Delete).contains("not by deletion"));
    assert!(reason(Rules::new([['a'; 4]], none()), Ops::Substitute).contains("this length"));
}

/// Forty rules on letters of their own have 2⁴⁰ states.
fn independent_rules() -> Rules<u32> {
    Rules::new(Words::new(), (0..40).map(|rule| [2 * rule, 2 * rule + 1]))
}

#[test]
fn only_the_rules_that_a_word_breaks_cost_work() {
    let word = Word::new((0..80).rev().chain([1, 3, 3, 5]));
    assert_eq!(word.by(Ops::Edit).distance_to(&independent_rules()), Ok(3));
    assert_eq!(Word::new(0..80).by(Ops::Indel).distance_to(&independent_rules()), Ok(40));
}

#[test]
fn too_many_states_are_refused_and_a_build_can_be_cancelled() {
    let (word, rules) =
        (Word::new((0..80).step_by(2).chain((1..80).step_by(2))), independent_rules());
    let solver = word.by(Ops::Edit).progress(&|_| ControlFlow::Break(()));
    assert_eq!(solver.distance_to(&rules), Err(Error::Cancelled));
    assert!(matches!(word.by(Ops::Edit).distance_to(&rules), Err(Error::TooHard { .. })));
}
