//! Many Declare rules run side by side, each only at the letters that it names.
//!
//! To every template, a run of other letters is the same as one of them. So a rule catches up
//! with what it has missed from whether the letter before was one of its own.

use foldhash::HashMap;

use super::declare::{Role, Template};
use super::rule::{Kind, Rule};

/// No letter is this, and it stands before a word's first.
const BEGINNING: u32 = u32::MAX;

/// The state of every rule that is broken for good.
const BROKEN: u32 = 0;

/// What a template does in one state: at once, and after some other letters.
#[derive(Clone, Copy, Default)]
struct Row {
    /// For a letter that is just a, just b, and both.
    next: [[u32; 2]; 3],
    accepts: [bool; 2],
}

/// A rule that a letter concerns.
struct Concern {
    rule: u32,
    /// The rule's other letter, or this one again.
    partner: u32,
    role: u32,
}

struct Watch {
    /// Its place among all the rules.
    index: usize,
    letters: [u32; 2],
}

pub(super) struct Checker {
    rows: Vec<Row>,
    rules: Vec<Watch>,
    starts: Vec<u32>,
    concerns: Vec<Vec<Concern>>,
    others: Vec<usize>,
}

impl Checker {
    /// Takes the Declare rules among `rules`.
    pub(super) fn new(rules: &[Rule], named: usize) -> Self {
        let concerns = (0..=named).map(|_| Vec::new()).collect();
        let (rows, starts, others) = (vec![Row::default()], Vec::new(), Vec::new());
        let mut checker = Self { rows, rules: Vec::new(), starts, concerns, others };
        let mut first_rows = HashMap::default();
        for (index, rule) in rules.iter().enumerate() {
            let Kind::Declare(template) = rule.kind else {
                checker.others.push(index);
                continue;
            };
            let (a, b) = (rule.letters[0], rule.letters[rule.letters.len() - 1]);
            let roles = match rule.role(a).b {
                true => vec![(a, a, 2)],
                false if a == b => vec![(a, a, 0)],
                false => vec![(a, b, 0), (b, a, 1)],
            };
            for (letter, partner, role) in roles {
                let concern = Concern { rule: checker.rules.len() as u32, partner, role };
                checker.concerns[letter as usize].push(concern);
            }
            let start = *first_rows.entry(template).or_insert_with(|| checker.add_rows(template));
            checker.starts.push(start);
            checker.rules.push(Watch { index, letters: [a, b] });
        }
        checker
    }

    fn add_rows(&mut self, template: Template) -> u32 {
        let first = self.rows.len() as u32;
        let roles = [(true, false), (false, true), (true, true)].map(|(a, b)| Role { a, b });
        for state in 0..template.states() {
            let caught_up = [Some(state), template.step(state, Role { a: false, b: false })];
            let next = |role| {
                let then = |state: Option<u32>| template.step(state?, role);
                caught_up.map(|state| then(state).map_or(BROKEN, |next| first + next))
            };
            let accepts = caught_up.map(|state| state.is_some_and(|state| template.accepts(state)));
            self.rows.push(Row { next: roles.map(next), accepts });
        }
        first
    }

    /// The places of the rules that are not Declare's.
    pub(super) fn others(&self) -> &[usize] {
        &self.others
    }

    /// The places of the rules that a word without blanks breaks, ascending.
    pub(super) fn broken(&self, word: &[u32]) -> Vec<usize> {
        let (mut states, mut last) = (self.starts.clone(), BEGINNING);
        for &letter in word {
            let may_have_missed = last != BEGINNING && last != letter;
            for &Concern { rule, partner, role } in &self.concerns[letter as usize] {
                let has_missed = may_have_missed & (last != partner);
                let state = &mut states[rule as usize];
                *state = self.rows[*state as usize].next[role as usize][usize::from(has_missed)];
            }
            last = letter;
        }
        let is_broken = |&(rule, state): &(&Watch, u32)| {
            let has_missed = last != BEGINNING && !rule.letters.contains(&last);
            !self.rows[state as usize].accepts[usize::from(has_missed)]
        };
        self.rules.iter().zip(states).filter(is_broken).map(|(rule, _)| rule.index).collect()
    }
}
