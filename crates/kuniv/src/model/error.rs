//! What can be wrong with a model.

use super::machine::{MOST_EDGES, MOST_STATES};

/// Why a [`Model`](crate::Model) cannot be made or used.
///
/// ```
/// use kuniv::Model;
///
/// let error = Model::rules(["Init[open]", "Precedes[open, read]"]).unwrap_err();
/// assert_eq!(error.rule(), Some(1));
/// assert!(error.to_string().contains("did you mean Precedence?"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A text is no Declare rule, or one that cannot be honoured in full.
    #[error("{cause}")]
    #[non_exhaustive]
    BadRule {
        /// The text's place among those given, from 0.
        rule: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// A machine has more than a million states or 16 million edges.
    #[error("the machine has more than {MOST_STATES} states or {MOST_EDGES} edges")]
    TooLarge,
    /// No word obeys all the rules.
    #[error("{}", clash(.rules))]
    #[non_exhaustive]
    Clash {
        /// The names of a few rules that no word obeys together.
        rules: Vec<String>,
        /// Their places among the model's [`names`](crate::Model::names).
        indices: Vec<usize>,
    },
}

impl ModelError {
    /// The place of the text at fault, if one is.
    pub fn rule(&self) -> Option<usize> {
        match self {
            Self::BadRule { rule, .. } => Some(*rule),
            _ => None,
        }
    }
}

fn clash(rules: &[String]) -> String {
    match rules {
        [rule] => format!("no word obeys {rule}"),
        _ => format!("the rules contradict each other: no word obeys all of {}", rules.join("; ")),
    }
}
