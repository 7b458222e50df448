//! Random models, and what they mean by the definitions.

use fastrand::Rng;
use kuniv::Model;

use super::is_subsequence;

pub const UNARY: [&str; 12] = [
    "Existence",
    "Existence2",
    "Absence",
    "Absence3",
    "Exactly1",
    "Exactly2",
    "AtLeast2",
    "AtMost1",
    "Absence2",
    "Exactly0",
    "Init",
    "End",
];
pub const BINARY: [&str; 21] = [
    "Choice",
    "Exclusive Choice",
    "Co-Existence",
    "Not Co-Existence",
    "Responded Existence",
    "Response",
    "Alternate Response",
    "Chain Response",
    "Precedence",
    "Alternate Precedence",
    "Chain Precedence",
    "Succession",
    "Alternate Succession",
    "Chain Succession",
    "Not Succession",
    "Not Chain Succession",
    "Not Response",
    "Not Precedence",
    "Not Chain Response",
    "Not Chain Precedence",
    "Not Responded Existence",
];

#[derive(Clone, Debug)]
pub enum Rule {
    Declare(&'static str, u32, u32),
    Require(Vec<u32>),
    Forbid(Vec<u32>),
    /// State 0 starts.
    Machine {
        edges: Vec<(usize, Option<u32>, usize)>,
        finals: Vec<bool>,
    },
}

fn declared(template: &str, a: u32, b: u32, word: &[u32]) -> bool {
    let count = word.iter().filter(|&&letter| letter == a).count();
    let (has_a, has_b) = (count > 0, word.contains(&b));
    let each = |letter, holds: &dyn Fn(&[u32], &[u32]) -> bool| {
        (0..word.len()).all(|at| word[at] != letter || holds(&word[..at], &word[at + 1..]))
    };
    match template {
        "Existence" => has_a,
        "Existence2" | "AtLeast2" => count >= 2,
        "Absence" | "Exactly0" => count == 0,
        "Absence2" | "AtMost1" => count < 2,
        "Absence3" => count < 3,
        "Exactly1" => count == 1,
        "Exactly2" => count == 2,
        "Init" => word.first() == Some(&a),
        "End" => word.last() == Some(&a),
        "Choice" => has_a || has_b,
        "Exclusive Choice" => has_a != has_b,
        "Co-Existence" => has_a == has_b,
        "Not Co-Existence" | "Not Responded Existence" => !(has_a && has_b),
        "Responded Existence" => !has_a || has_b,
        "Response" => each(a, &|_, later| later.contains(&b)),
        "Alternate Response" => {
            each(a, &|_, later| later.iter().take_while(|&&c| c != a).any(|&c| c == b))
        }
        "Chain Response" => each(a, &|_, later| later.first() == Some(&b)),
        "Precedence" => each(b, &|earlier, _| earlier.contains(&a)),
        "Alternate Precedence" => {
            each(b, &|earlier, _| earlier.iter().rev().take_while(|&&c| c != b).any(|&c| c == a))
        }
        "Chain Precedence" => each(b, &|earlier, _| earlier.last() == Some(&a)),
        _ if template.starts_with("Not Chain") => each(a, &|_, later| later.first() != Some(&b)),
        _ if template.starts_with("Not") => each(a, &|_, later| !later.contains(&b)),
        _ => ["Response", "Precedence"]
            .iter()
            .all(|half| declared(&template.replace("Succession", half), a, b, word)),
    }
}

impl Rule {
    pub fn random(rng: &mut Rng, sigma: usize) -> Self {
        let letter = |rng: &mut Rng| rng.u32(..sigma as u32);
        let word = |rng: &mut Rng| (0..rng.usize(1..=3)).map(|_| letter(rng)).collect();
        match rng.u32(..12) {
            0 => Self::Require(word(rng)),
            1 => Self::Forbid(word(rng)),
            2..5 => {
                let states = rng.usize(1..=4);
                let edge = |rng: &mut Rng| {
                    let label = (rng.u8(..6) > 0).then(|| letter(rng));
                    (rng.usize(..states), label, rng.usize(..states))
                };
                let edges = (0..rng.usize(states..=states * (sigma + 1))).map(|_| edge(rng));
                let edges = edges.collect();
                Self::Machine { edges, finals: (0..states).map(|_| rng.u8(..3) > 0).collect() }
            }
            5..7 => Self::Declare(UNARY[rng.usize(..UNARY.len())], letter(rng), 0),
            _ => Self::Declare(BINARY[rng.usize(..BINARY.len())], letter(rng), letter(rng)),
        }
    }

    pub fn holds(&self, word: &[u32]) -> bool {
        match self {
            Self::Declare(template, a, b) => declared(template, *a, *b, word),
            Self::Require(short) => is_subsequence(short, word),
            Self::Forbid(short) => !is_subsequence(short, word),
            Self::Machine { edges, finals } => {
                let (mut reached, mut done) = (vec![(0, 0)], 0);
                while let Some(&(state, read)) = reached.get(done) {
                    for &(from, label, to) in edges {
                        let fits =
                            from == state && label.is_none_or(|c| word.get(read) == Some(&c));
                        let next = (to, read + usize::from(label.is_some()));
                        reached.extend((fits && !reached.contains(&next)).then_some(next));
                    }
                    done += 1;
                }
                reached.into_iter().any(|(state, read)| read == word.len() && finals[state])
            }
        }
    }

    pub fn model(&self) -> Model<u32> {
        match self.clone() {
            Self::Declare(template, a, b) => {
                let letters =
                    if UNARY.contains(&template) { format!("{a}") } else { format!("{a}, {b}") };
                Model::rules([format!("{template}[{letters}]")])
                    .unwrap()
                    .map(|c| c.parse().unwrap())
            }
            Self::Require(word) => Model::default().require(word),
            Self::Forbid(word) => Model::default().forbid(word),
            Self::Machine { edges, finals } => Model::machine(0, edges, |&s| finals[s]).unwrap(),
        }
    }
}

pub fn random_rules(rng: &mut Rng, most: usize, sigma: usize) -> Vec<Rule> {
    (0..rng.usize(1..=most)).map(|_| Rule::random(rng, sigma)).collect()
}

pub fn model_of(rules: &[Rule]) -> Model<u32> {
    rules.iter().fold(Model::default(), |model, rule| model & rule.model())
}

pub fn obeys(rules: &[Rule], word: &[u32]) -> bool {
    rules.iter().all(|rule| rule.holds(word))
}
