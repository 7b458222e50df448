//! What the words of a set turn out to be like, beside the rules. Letters are numbers.

use std::fmt::Display;
use std::sync::Arc;

use foldhash::HashMap;
use kuniv::{Error, Model, Word};

use super::dialect::Dialect;
use super::scope::Scope;
use super::sightings::Sightings;
use crate::notes::Topic;
use crate::records::terms::Terms;

/// Verdicts are remembered for words of this many letters in all, each with a few more.
const MOST_REMEMBERED: usize = 1 << 22;
const EACH_WORD: usize = 16;

/// Some words that are at fault.
#[derive(Clone)]
pub struct Breaches<Id> {
    pub words: usize,
    pub first: Option<Id>,
}

pub struct Survey<Id> {
    pub words: usize,
    pub invalid: Breaches<Id>,
    /// The words that break each rule.
    pub by_rule: Vec<Breaches<Id>>,
    /// A rule that the first invalid word breaks.
    first_broken: usize,
    sightings: Sightings,
    judge: Judge,
}

/// Finds the rules that words break, once for equal words.
struct Judge {
    model: Arc<Model<u32>>,
    alphabet: Option<Vec<u32>>,
    known: HashMap<Vec<u32>, Vec<usize>>,
    remembered: usize,
}

impl<Id: Clone + Display> Survey<Id> {
    pub fn new(scope: &Scope) -> Self {
        let (model, alphabet) = (scope.rules.joined().clone(), scope.alphabet.clone());
        let none = Breaches { words: 0, first: None };
        let by_rule = vec![none.clone(); model.names().len()];
        Self {
            words: 0,
            by_rule,
            invalid: none,
            first_broken: 0,
            sightings: Sightings::default(),
            judge: Judge { model, alphabet, known: HashMap::default(), remembered: 0 },
        }
    }

    pub fn add(&mut self, word: &[u32], id: impl Fn() -> Id) -> Result<(), Error> {
        self.words += 1;
        self.sightings.notice(word.iter().copied());
        if self.by_rule.is_empty() {
            return Ok(());
        }
        let broken = self.judge.broken(word)?;
        if let (Some(&rule), 0) = (broken.first(), self.invalid.words) {
            self.first_broken = rule;
        }
        broken.iter().for_each(|&rule| self.by_rule[rule].add(&id));
        if !broken.is_empty() {
            self.invalid.add(&id);
        }
        Ok(())
    }

    /// Notices the letters of a word that is not judged, such as a trace of a log beside the tests.
    pub fn notice_letters(&mut self, word: &[u32]) {
        self.sightings.notice(word.iter().copied());
    }

    /// The notes on letters that may be misspelt.
    pub fn slips(&self, terms: Terms, name: impl Fn(u32) -> String) -> Vec<(Topic, String)> {
        self.sightings.notes(self.judge.alphabet.as_deref(), &self.judge.model, terms, name)
    }

    /// The note on invalid words, if there are any. `rules` are the names of the rules.
    pub fn invalid_note(
        &self,
        terms: Terms,
        dialect: Dialect,
        rules: impl FnOnce() -> Vec<String>,
    ) -> Option<String> {
        let (first, count) = (self.invalid.first.as_ref()?, self.invalid.words);
        let (word, rule) = (terms.word(), &rules()[self.first_broken]);
        let fault = match count {
            1 => format!("is invalid: {word} {first} breaks {rule}"),
            _ => format!("are invalid; the first is {word} {first}, which breaks {rule}"),
        };
        Some(format!(
            "{count} of {} {fault}. {} tells more",
            terms.counted(self.words),
            dialect.command("check")
        ))
    }
}

impl<Id> Breaches<Id> {
    fn add(&mut self, id: impl FnOnce() -> Id) {
        self.words += 1;
        self.first.get_or_insert_with(id);
    }
}

impl Judge {
    fn broken(&mut self, letters: &[u32]) -> Result<&[usize], Error> {
        if !self.known.contains_key(letters) {
            let mut word = Word::new(letters.iter().copied());
            if let Some(alphabet) = &self.alphabet {
                word = word.with_alphabet(alphabet.iter().copied());
            }
            let broken = self.model.broken(&word)?;
            if self.remembered > MOST_REMEMBERED {
                (self.known, self.remembered) = Default::default();
            }
            self.remembered += letters.len() + 2 * broken.len() + EACH_WORD;
            self.known.insert(letters.into(), broken);
        }
        Ok(&self.known[letters])
    }
}
