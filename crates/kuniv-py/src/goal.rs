//! What the nearest word must be.

use std::collections::HashMap;
use std::sync::Arc;

use kuniv::{Algorithm, Natural};
use kuniv_io::question::{Aim, Dialect, Goal, NeedsK, Rulebook, Wishes};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::error::exception;
use crate::model::{RuleKeywords, Words};
use crate::numbers::natural;
use crate::work;

/// The class `Goal` of `_goals.py`.
#[derive(FromPyObject)]
struct Keywords<'py> {
    k: Option<Bound<'py, PyAny>>,
    at_least: bool,
    at_most: bool,
    free_alphabet: bool,
    exactly: bool,
    like: bool,
    rules: RuleKeywords<'py>,
}

/// Makes the goal of each word.
pub struct Goals<'py> {
    aim: Aim,
    /// About the most letters that the goal may add to a word.
    pub k: usize,
    rules: Option<(RuleKeywords<'py>, HashMap<Words, Goal<u32>>)>,
    /// The rules of the latest new goal, if they have a model.
    pub modelled: Option<Arc<Rulebook<u32>>>,
}

impl<'py> Goals<'py> {
    /// `goal` is a `Goal`, or a plain k.
    pub fn new(goal: &Bound<'py, PyAny>, algorithm: Algorithm) -> PyResult<Self> {
        let size = |k: &Natural| k.to_usize().unwrap_or(usize::MAX);
        if goal.is_instance_of::<PyInt>() {
            let k = natural("k", goal)?;
            return Ok(Self {
                k: size(&k),
                aim: Aim::Index(k.into()),
                rules: None,
                modelled: None,
            });
        }
        let Keywords { k, at_least, at_most, free_alphabet, exactly, like, mut rules } =
            goal.extract()?;
        let k = k.map(|k| natural("k", &k)).transpose()?;
        let (require, forbid, model) =
            (rules.required.is_some(), rules.forbidden.is_some(), rules.model.is_some());
        let size = k.as_ref().map_or(0, size);
        let wishes = Wishes {
            k,
            at_least,
            at_most,
            free_alphabet,
            like,
            exactly,
            require,
            forbid,
            model,
            algorithm,
        };
        let aim = wishes.aim(Dialect::Keywords).map_err(|error| match error.is::<NeedsK>() {
            true => PyTypeError::new_err(error.to_string()),
            false => PyValueError::new_err(error.to_string()),
        })?;
        let aim = aim.ok_or_else(|| {
            PyTypeError::new_err("k is needed, unless model, require or forbid is given")
        })?;
        rules.required = rules.required.or(like.then_some(1));
        Ok(Self { aim, k: size, rules: Some((rules, HashMap::new())), modelled: None })
    }

    /// The size of the work on so many letters. A model may have to be compiled first.
    pub fn work(&self, letters: usize) -> usize {
        if self.modelled.is_some() { letters.max(work::LONG) } else { letters }
    }

    /// About how much more work a letter is than it is for a plain index.
    pub fn weight(&self) -> usize {
        if matches!(self.aim, Aim::Index(_)) { 1 } else { 16 }
    }

    pub fn with_words(&mut self, words: Words) -> PyResult<Goal<u32>> {
        let (keywords, known) = match (self.aim.without_rules(), &mut self.rules) {
            (None, Some(rules)) => rules,
            (goal, _) => return Ok(goal.expect("a plain k has no rules")),
        };
        if let Some(goal) = known.get(&words) {
            return Ok(goal.clone());
        }
        let rules = keywords.rulebook(words.clone())?;
        let goal = self.aim.goal(&rules).map_err(exception)?;
        self.modelled = rules.model.is_some().then_some(rules);
        known.insert(words, goal.clone());
        Ok(goal)
    }
}
