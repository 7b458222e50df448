//! The words that obey a list of rules, over numbered letters.

use std::any::Any;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use super::checker::Checker;
use super::dfa::Dfa;
use super::quota::Quota;
use super::rule::{Kind, Rule};
use super::spectrum::target::Spectrum;
use crate::base::error::Result;

/// What a part above this one has worked out for a language.
pub(crate) trait Memo: Any + Send + Sync + UnwindSafe + RefUnwindSafe {}
impl<M: Any + Send + Sync + UnwindSafe + RefUnwindSafe> Memo for M {}

/// The letters below `named` are the model's. That number itself stands for all others.
#[derive(Default)]
pub(crate) struct Language {
    pub(crate) rules: Vec<Rule>,
    pub(crate) named: usize,
    checker: OnceLock<Checker>,
    whole: OnceLock<Dfa>,
    memo: OnceLock<Box<dyn Memo>>,
}

impl Language {
    pub(crate) fn new(rules: Vec<Rule>, named: usize) -> Self {
        Self { rules, named, ..Self::default() }
    }

    /// What `make` gave at the first call. All callers must ask for the same type.
    pub(crate) fn memo<M: Memo>(&self, make: impl FnOnce() -> M) -> &M {
        let memo: &dyn Any = &**self.memo.get_or_init(|| Box::new(make()));
        memo.downcast_ref().expect("one part keeps a memo")
    }

    /// The language as a condition on subsequences alone, if it is one.
    pub(crate) fn spectrum(&self) -> Option<Spectrum> {
        let words_of = |kind: Kind| -> Vec<_> {
            let rules = self.rules.iter().filter(|rule| rule.kind == kind);
            rules.map(|rule| rule.letters.clone()).collect()
        };
        let (required, forbidden) = (words_of(Kind::Require), words_of(Kind::Forbid));
        match &self.rules[..] {
            all if all.len() == required.len() + forbidden.len() => {
                Some(Spectrum::Lists { required, forbidden })
            }
            [only] => only.spectrum(),
            _ => None,
        }
    }

    /// The places of the rules that a word without blanks breaks, ascending.
    pub(crate) fn broken(&self, word: &[u32], quota: &mut Quota<'_>) -> Result<Vec<usize>> {
        let checker = self.checker.get_or_init(|| Checker::new(&self.rules, self.named));
        let mut broken = checker.broken(word);
        for &index in checker.others() {
            if !self.rules[index].admits(word, self.named, quota)? {
                broken.push(index);
            }
        }
        broken.sort_unstable();
        Ok(broken)
    }

    /// The minimal automaton of all the rules, which is kept.
    pub(crate) fn whole(&self, quota: &mut Quota<'_>) -> Result<&Dfa> {
        match self.whole.get() {
            Some(whole) => Ok(whole),
            None => {
                self.product(0..self.rules.len(), quota).map(|dfa| self.whole.get_or_init(|| dfa))
            }
        }
    }

    /// The minimal automaton of some of the rules.
    pub(crate) fn product(
        &self,
        indices: impl IntoIterator<Item = usize>,
        quota: &mut Quota<'_>,
    ) -> Result<Dfa> {
        let mut rules = Vec::from_iter(indices.into_iter().map(|index| &self.rules[index]));
        rules.sort_by_key(|rule| rule.leniency());
        let mut product = Dfa::anything(self.named + 1);
        let mut minimal_states = product.states();
        for rule in rules {
            product = product.and(&rule.dfa(self.named, quota)?, quota)?;
            // Most rules of a large model add few states, and minimising costs more than a product.
            if 4 * product.states() > 5 * minimal_states {
                product = product.minimal(quota)?;
                minimal_states = product.states();
            }
        }
        product.minimal(quota)
    }
}

/// A copy starts without what has been worked out, so that it may be changed.
impl Clone for Language {
    fn clone(&self) -> Self {
        Self::new(self.rules.clone(), self.named)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rules.fmt(f)
    }
}
