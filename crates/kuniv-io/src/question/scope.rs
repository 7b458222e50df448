//! Which orderings matter in a question about a set of words. Letters are numbers.

use std::sync::Arc;

use anyhow::{Error, anyhow};
use kuniv::{CoverageError, Orderings};

use super::dialect::Dialect;
use super::rulebook::Rulebook;
use crate::escape;

pub struct Scope {
    pub distinct: bool,
    pub alphabet: Option<Vec<u32>>,
    pub rules: Arc<Rulebook<u32>>,
}

impl Scope {
    pub fn orderings(&self, k: usize) -> Orderings<u32> {
        let mut orderings = Orderings::new(k).distinct(self.distinct);
        if let Some(letters) = &self.alphabet {
            orderings = orderings.alphabet(letters.iter().copied());
        }
        self.rules.forbidden.iter().cloned().fold(orderings, Orderings::forbid)
    }

    /// The library's error in the user's terms.
    pub fn explain(
        &self,
        error: CoverageError,
        dialect: Dialect,
        name: impl Fn(u32) -> String,
    ) -> Error {
        let option = |option| dialect.name(option);
        match error {
            CoverageError::UnknownLetter { word, position, .. } => anyhow!(
                "{}: {} is not a letter of the input; if it is no slip, declare it with {}",
                option("forbid"),
                escape::listed([name(self.rules.forbidden[word][position])], 1),
                option("alphabet")
            ),
            CoverageError::TooFewLetters { .. } => anyhow!("with {}, {error}", option("distinct")),
            CoverageError::NothingPossible { k, .. } => {
                anyhow!("{} leaves no ordering of length {k} possible", option("forbid"))
            }
            CoverageError::TooShort { k, length, .. } => anyhow!(
                "{} {length} is below k = {k}, so no test could hold an ordering",
                option("length")
            ),
            CoverageError::NoLetters => {
                anyhow!("the input has no letters; list them with {}", option("alphabet"))
            }
            error => error.into(),
        }
    }
}
