//! Why no edits will do.

use crate::model::dfa::{DEAD, Dfa};
use crate::{Error, Ops};

/// The error for a word that these edits cannot bring into the language of a minimal automaton.
pub(super) fn obstacle(dfa: &Dfa, ops: Ops) -> Error {
    let reason = match ops {
        _ if dfa.start == DEAD => "the rules contradict each other: no word obeys them",
        Ops::Edit | Ops::Indel => "no word over this alphabet obeys the rules",
        Ops::Insert => "not by insertion: no word that holds this one obeys the rules",
        Ops::Delete => "not by deletion: no subsequence of this word obeys the rules",
        Ops::Substitute => "not by substitution: no word of this length obeys the rules",
    };
    Error::Unsatisfiable { reason: reason.into() }
}
