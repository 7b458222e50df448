//! Which orderings matter in a question about a set of words. Letters are numbers.

use std::sync::Arc;

use anyhow::{Error, anyhow};
use kuniv::{CoverageError, Model, Orderings};

use super::dialect::Dialect;
use super::rulebook::Rulebook;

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
        if self.is_modelled() {
            return orderings.model(Model::clone(self.rules.joined()));
        }
        self.rules.forbidden.iter().cloned().fold(orderings.with_rule_letters(), Orderings::forbid)
    }

    /// Whether the rules say more than which words are forbidden.
    fn is_modelled(&self) -> bool {
        self.rules.model.is_some() || !self.rules.required.is_empty()
    }

    /// The library's error in the user's terms.
    pub fn explain(&self, error: CoverageError, dialect: Dialect) -> Error {
        let option = |option| dialect.name(option);
        match error {
            CoverageError::TooFewLetters { .. } => anyhow!("with {}, {error}", option("distinct")),
            CoverageError::NothingPossible { k, .. } if !self.is_modelled() => {
                anyhow!("{} leaves no ordering of length {k} possible", option("forbid"))
            }
            CoverageError::NothingPossible { k, .. } if self.distinct => {
                anyhow!(
                    "with {}, the rules leave no ordering of length {k} possible",
                    option("distinct")
                )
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
