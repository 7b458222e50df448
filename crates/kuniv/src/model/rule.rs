//! One condition of a model, over numbered letters.

use std::sync::Arc;

use super::declare::{Gap, Role, Template};
use super::dfa::Dfa;
use super::machine::Machine;
use super::quota::Quota;
use super::spectrum::target::Spectrum;
use crate::base::error::Result;
use crate::word::subsequence::{advance, holds};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) kind: Kind,
    /// The letters that it names, in the order that its kind gives a meaning to.
    pub(crate) letters: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Require,
    Forbid,
    Declare(Template),
    /// Its labels are letters. The rule's letters are those labels, ascending.
    Machine(Arc<Machine>),
    /// The letters are the words of this length, which is not 0, one after another.
    Exactly {
        len: usize,
    },
    /// The letters are an example, with the same subsequences up to length `k`, which is not 0.
    Like {
        k: usize,
    },
}

impl Rule {
    /// The same rule when each letter i becomes `numbers[i]`.
    pub(crate) fn renumbered(&self, numbers: &[u32]) -> Self {
        let mut letters = Vec::from_iter(self.letters.iter().map(|&own| numbers[own as usize]));
        let Kind::Machine(machine) = &self.kind else {
            return Self { kind: self.kind.clone(), letters };
        };
        let is_same = letters == self.letters;
        let machine = if is_same { machine.clone() } else { machine.relabelled(numbers).into() };
        letters.sort_unstable();
        letters.dedup();
        Self { kind: Kind::Machine(machine), letters }
    }

    /// What to call it if nobody has named it.
    pub(crate) fn description(&self) -> &'static str {
        match self.kind {
            Kind::Require => "a required word",
            Kind::Forbid => "a forbidden word",
            Kind::Declare(_) => "a Declare rule",
            Kind::Machine(_) => "the machine",
            Kind::Exactly { .. } | Kind::Like { .. } => "the spectrum",
        }
    }

    /// Lower for rules that tend to rule out more. Products stay small if those come first.
    pub(crate) fn leniency(&self) -> u8 {
        use Template::*;
        match self.kind {
            Kind::Machine(_) | Kind::Exactly { .. } | Kind::Like { .. } => 0,
            Kind::Declare(template) => match template {
                Succession(Gap::Chain) | Precedence(Gap::Chain) | Response(Gap::Chain) => 1,
                Init | NotChainSuccession => 2,
                NotSuccession | NotCoExistence | ExclusiveChoice => 3,
                Succession(_) | Precedence(_) => 4,
                End | Absence(_) | Exactly(_) => 5,
                Response(_) => 6,
                Existence(_) | Choice | CoExistence | RespondedExistence => 7,
            },
            Kind::Forbid => 3,
            Kind::Require => 7,
        }
    }

    /// The part that a letter plays in a Declare rule.
    pub(crate) fn role(&self, letter: u32) -> Role {
        Role { a: self.letters[0] == letter, b: self.letters.get(1) == Some(&letter) }
    }

    /// The rule as a target of its own, if it speaks of a whole spectrum.
    pub(crate) fn spectrum(&self) -> Option<Spectrum> {
        match self.kind {
            Kind::Exactly { len } => Some(Spectrum::exactly(self.letters.chunks(len))),
            Kind::Like { k } => Some(Spectrum::like(&self.letters, k)),
            _ => None,
        }
    }

    /// Its automaton over the `named` letters and one more, which stands for all others.
    pub(crate) fn dfa(&self, named: usize, quota: &mut Quota<'_>) -> Result<Dfa> {
        let (width, pattern) = (named + 1, &self.letters);
        let matching = |&done: &usize, letter| Some(advance(pattern, done, letter));
        let is_held = |&done: &usize| done == pattern.len();
        match (&self.kind, self.spectrum()) {
            (_, Some(spectrum)) => {
                let but_the_blank = Vec::from_iter(0..width as u32);
                spectrum.automaton(named, quota)?.dfa.over(&but_the_blank, quota)
            }
            (Kind::Machine(machine), _) => machine.dfa(width, quota),
            (Kind::Declare(template), _) => {
                let step = |&state: &u32, letter| template.step(state, self.role(letter));
                Dfa::explore(width, 0, step, |&state| template.accepts(state), quota)
            }
            (Kind::Require, _) => Dfa::explore(width, 0, matching, is_held, quota),
            _ => {
                let step = |done: &usize, letter| matching(done, letter).filter(|d| !is_held(d));
                Dfa::explore(width, 0, step, |done| !is_held(done), quota)
            }
        }
    }

    /// Whether a word without blanks obeys it.
    pub(crate) fn admits(&self, word: &[u32], named: usize, quota: &mut Quota<'_>) -> Result<bool> {
        Ok(match (&self.kind, self.spectrum()) {
            (_, Some(spectrum)) => spectrum.broken_pattern(word.to_vec(), named, quota)?.is_none(),
            (Kind::Machine(machine), _) => machine.admits(word),
            (Kind::Declare(template), _) => {
                let end = word.iter().try_fold(0, |state, &c| template.step(state, self.role(c)));
                end.is_some_and(|state| template.accepts(state))
            }
            (Kind::Require, _) => holds(word, &self.letters),
            _ => !holds(word, &self.letters),
        })
    }
}
