//! What the nearest word must be.

use std::collections::HashMap;

use kuniv::{Algorithm, Natural};
use kuniv_io::question::{Aim, Dialect, Goal, NeedsK, Wishes};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::error::exception;
use crate::numbers::natural;

/// The class `Goal` of `_goals.py`, but for its words, which each input has in its own numbers.
#[derive(FromPyObject)]
struct Keywords<'py> {
    k: Option<Bound<'py, PyAny>>,
    at_least: bool,
    at_most: bool,
    free_alphabet: bool,
    exactly: bool,
    like: bool,
    required: Option<usize>,
    forbidden: Option<usize>,
}

/// Makes the goal of each word.
pub struct Goals {
    aim: Aim,
    /// About the most letters that the goal may add to a word.
    pub k: usize,
    /// How many of the words are required, or are to be matched. They come first.
    required: usize,
    known: Option<HashMap<Vec<Vec<u32>>, Goal<u32>>>,
}

impl Goals {
    /// `goal` is a `Goal`, or a plain k.
    pub fn new(goal: &Bound<'_, PyAny>, algorithm: Algorithm) -> PyResult<Self> {
        let size = |k: &Natural| k.to_usize().unwrap_or(usize::MAX);
        if goal.is_instance_of::<PyInt>() {
            let k = natural("k", goal)?;
            return Ok(Self { k: size(&k), aim: Aim::Index(k.into()), required: 0, known: None });
        }
        let Keywords { k, at_least, at_most, free_alphabet, exactly, like, required, forbidden } =
            goal.extract()?;
        let k = k.map(|k| natural("k", &k)).transpose()?;
        let (require, forbid, size) =
            (required.is_some(), forbidden.is_some(), k.as_ref().map_or(0, size));
        let wishes = Wishes {
            k,
            at_least,
            at_most,
            free_alphabet,
            like,
            exactly,
            require,
            forbid,
            algorithm,
        };
        let aim = wishes.aim(Dialect::Keywords).map_err(|error| match error.is::<NeedsK>() {
            true => PyTypeError::new_err(error.to_string()),
            false => PyValueError::new_err(error.to_string()),
        })?;
        let aim = aim.ok_or_else(|| {
            PyTypeError::new_err("k is needed, unless require or forbid is given")
        })?;
        Ok(Self { aim, k: size, required: required.unwrap_or(usize::from(like)), known: None })
    }

    /// About how much more work a letter is than it is for a plain index.
    pub fn weight(&self) -> usize {
        if matches!(self.aim, Aim::Index(_)) { 1 } else { 16 }
    }

    pub fn with_words(&mut self, words: Vec<Vec<u32>>) -> PyResult<Goal<u32>> {
        if !self.aim.has_rules() {
            return self.aim.goal(Vec::new(), Vec::new()).map_err(exception);
        }
        let known = self.known.get_or_insert_default();
        if let Some(goal) = known.get(&words) {
            return Ok(goal.clone());
        }
        let (required, forbidden) = words.split_at(self.required);
        let goal = self.aim.goal(required.to_vec(), forbidden.to_vec()).map_err(exception)?;
        known.insert(words, goal.clone());
        Ok(goal)
    }
}
