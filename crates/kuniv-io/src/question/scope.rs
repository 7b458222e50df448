//! Which orderings matter in a question about a set of words. Letters are numbers.

use std::sync::Arc;

use anyhow::{Error, anyhow};
use kuniv::{CoverageError, Model, Omission, Orderings};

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
    pub fn is_modelled(&self) -> bool {
        self.rules.model.is_some() || !self.rules.required.is_empty()
    }

    /// The note for a test that had to leave out a letter.
    pub fn omission_note(
        omission: &Omission<u32>,
        dialect: Dialect,
        name: impl Fn(u32) -> String,
    ) -> String {
        let (test, letter) = (omission.test + 1, name(omission.letter));
        let follower = omission.follower.map_or_else(|| "X".into(), name);
        let rule = match dialect {
            Dialect::Flags => format!("--rule 'Precedence[{letter}, {follower}]'"),
            Dialect::Keywords => {
                format!("model=Model.rules([\"Precedence[{letter}, {follower}]\"])")
            }
        };
        let needer = if omission.follower.is_some() { &follower } else { "some X" };
        format!(
            "test {test} leaves out {letter}, which is one way to obey {}; if {needer} needs {letter} before it, give {rule}",
            dialect.name("forbid")
        )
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
            CoverageError::TooShortForModel { length, least, .. } => anyhow!(
                "{} {length} is too short for a valid test of some ordering; the least that will do is {least}",
                option("length")
            ),
            CoverageError::NoLetters => {
                anyhow!("the input has no letters; list them with {}", option("alphabet"))
            }
            error => error.into(),
        }
    }
}
