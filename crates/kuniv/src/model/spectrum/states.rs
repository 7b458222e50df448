//! A target as a deterministic automaton whose states are worked out on demand.
//!
//! Letters are numbered: first those that the rules name, then one for all other letters.

use crate::base::error::Result;
use crate::model::quota::Quota;

/// In a forbidden word, this stands for any letter.
pub(crate) const ANY: u32 = u32::MAX;

pub(crate) fn matches(wanted: u32, letter: u32) -> bool {
    wanted == letter || wanted == ANY
}

/// A letter leaves a state as it is, or moves on for good: there are no cycles but loops.
///
/// Both steps write a state into `next`, which is empty. They return false instead if it is plain
/// that no ending can mend the word.
pub(crate) trait States {
    fn start(&self, next: &mut Vec<u64>, quota: &mut Quota<'_>) -> Result<bool>;

    fn step(
        &self,
        state: &[u64],
        letter: u32,
        next: &mut Vec<u64>,
        quota: &mut Quota<'_>,
    ) -> Result<bool>;

    /// The letters that some required subsequence needs next. A word may end where there is none.
    fn wanted(&self, state: &[u64]) -> impl Iterator<Item = u32>;
}
