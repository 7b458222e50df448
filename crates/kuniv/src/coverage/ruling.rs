//! A model over the codes of an alphabet, and the orderings that it leaves possible.

use super::error::{CoverageError, Result};
use crate::base::job::{Job, Monitor};
use crate::model::declare::Template;
use crate::model::dfa::{DEAD, Dfa};
use crate::model::precedences::{Precedences, Prerequisites};
use crate::model::quota::Quota;
use crate::model::rule::{Kind, Rule};
use crate::model::valid::ByClass;
use crate::{Error, Model};

#[derive(Debug)]
pub(crate) struct Ruling {
    /// Its letters are codes.
    pub(crate) model: Model<u32>,
    /// The model's number for each code up to its highest.
    numbers: Vec<u32>,
}

impl Ruling {
    pub(crate) fn new(model: Model<u32>) -> Self {
        let codes = model.letters().iter().max().map_or(0, |&highest| highest as usize + 1);
        let mut numbers = vec![model.letters().len() as u32; codes];
        model.letters().iter().zip(0..).for_each(|(&code, number)| numbers[code as usize] = number);
        Self { model, numbers }
    }

    /// The model's number for a code: a letter's own, or the one for all others.
    pub(crate) fn number(&self, code: u32) -> usize {
        self.numbers.get(code as usize).map_or(self.model.letters().len(), |&own| own as usize)
    }

    /// The rules over codes, each of which becomes `rename` of it.
    pub(super) fn rules(&self, rename: impl Fn(u32) -> u32) -> Vec<Rule> {
        let codes = Vec::from_iter(self.model.letters().iter().copied().map(rename));
        self.model.language.rules.iter().map(|rule| rule.renumbered(&codes)).collect()
    }

    /// The forbidden words, if the model has no other rules.
    pub(super) fn forbidden(&self) -> Option<Vec<Vec<u32>>> {
        let has_no_other = self.model.language.rules.iter().all(|rule| rule.kind == Kind::Forbid);
        has_no_other.then(|| self.rules(|code| code).into_iter().map(|rule| rule.letters).collect())
    }

    /// The places of the rules that a word breaks.
    pub(crate) fn broken(&self, word: &[u32]) -> Result<Vec<usize>> {
        let word = Vec::from_iter(word.iter().map(|&code| self.number(code) as u32));
        let monitor = Monitor::default();
        self.model.language.broken(&word, &mut Quota::full(monitor.serial_job())).map_err(too_hard)
    }

    /// Whether more letters could make an ordering of these possible. A valid word stays so without
    /// the letters that no rule names, unless they keep two others apart.
    pub(super) fn may_yield(&self, sigma: usize, distinct: bool) -> bool {
        let has = |test: fn(&Kind) -> bool| self.model.language.rules.iter().any(|r| test(&r.kind));
        (distinct || self.others(sigma) == 0)
            && has(|kind| *kind == Kind::Declare(Template::NotChainSuccession))
            && !has(|kind| matches!(kind, Kind::Machine(_)))
    }

    fn others(&self, sigma: usize) -> usize {
        sigma.saturating_sub(self.model.letters().len())
    }

    fn valid_words(&self, sigma: usize, distinct: bool, quota: &mut Quota<'_>) -> Result<ByClass> {
        let language = &self.model.language;
        ByClass::valid_words(language, self.others(sigma), distinct, quota).map_err(too_hard)
    }

    /// The minimal automaton of the valid words over `sigma` codes. With `distinct`, a path that
    /// repeats no letter can be finished without a repeat; but it allows some that do.
    pub(crate) fn dfa(&self, sigma: usize, distinct: bool, job: Job<'_>) -> Result<Dfa> {
        let quota = &mut Quota::full(job);
        let ByClass { classes, dfa } = self.valid_words(sigma, distinct, quota)?;
        let classes = Vec::from_iter((0..sigma as u32).map(|code| classes[self.number(code)]));
        dfa.over(&classes, quota).map_err(too_hard)
    }

    /// The model over `sigma` codes, if it only says which letters need which.
    pub(crate) fn prerequisites(&self, sigma: usize, distinct: bool) -> Option<Prerequisites> {
        let letters = Vec::from_iter((0..sigma as u32).map(|code| self.number(code)));
        Prerequisites::of(&self.model.language, &letters, distinct)
    }

    /// The orderings of up to `k` letters that some valid word holds, repeats apart.
    pub(super) fn outlook(
        &self,
        k: usize,
        sigma: usize,
        distinct: bool,
        job: Job<'_>,
    ) -> Result<Outlook> {
        let quota = &mut Quota::full(job);
        let ByClass { classes, dfa } = match Precedences::of(&self.model.language, distinct) {
            Some(precedences) => precedences.subsequences(k, quota),
            None => self.valid_words(sigma, distinct, quota)?.subsequences(k, quota),
        }
        .map_err(too_hard)?;
        let others = classes[self.model.letters().len()];
        let classes = self.numbers.iter().map(|&number| classes[number as usize]).collect();
        Ok(Outlook { classes, others, dfa })
    }
}

fn too_hard(error: Error) -> CoverageError {
    match error {
        Error::Cancelled => CoverageError::Cancelled,
        Error::OutOfMemory { bytes } => CoverageError::OutOfMemory { bytes },
        _ => CoverageError::TooManyStates,
    }
}

/// Follows an ordering letter by letter, for as long as it is possible.
#[derive(Debug)]
pub(crate) struct Outlook {
    /// The class of each code up to the model's highest, and that of the letters it does not name.
    classes: Vec<u32>,
    others: u32,
    dfa: Dfa,
}

impl Outlook {
    pub(super) fn start(&self) -> usize {
        self.dfa.start
    }

    #[inline]
    pub(super) fn then(&self, state: usize, code: u32) -> Option<usize> {
        let class = self.classes.get(code as usize).unwrap_or(&self.others);
        Some(self.dfa.next(state, *class)).filter(|&next| next != DEAD)
    }

    pub(super) fn after(&self, letters: &[u32]) -> Option<usize> {
        letters.iter().try_fold(self.start(), |state, &code| self.then(state, code))
    }

    /// The codes that do something else than the letters that the model does not name.
    pub(super) fn special_codes(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.classes).filter(|&(_, &class)| class != self.others).map(|(code, _)| code)
    }
}
