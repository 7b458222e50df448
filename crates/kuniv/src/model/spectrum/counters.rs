//! The states of a few long words: a state counts the letters matched of each.

use super::states::{States, matches};
use crate::base::error::Result;
use crate::model::quota::Quota;

pub(crate) struct Counters<'a> {
    pub(crate) required: &'a [Vec<u32>],
    pub(crate) forbidden: &'a [Vec<u32>],
}

impl Counters<'_> {
    fn is_alive(&self, state: &[u64]) -> bool {
        let matched = &state[self.required.len()..];
        self.forbidden.iter().zip(matched).all(|(word, &matched)| matched < word.len() as u64)
    }
}

impl States for Counters<'_> {
    fn start(&self, next: &mut Vec<u64>, _: &mut Quota<'_>) -> Result<bool> {
        next.resize(self.required.len() + self.forbidden.len(), 0);
        Ok(self.is_alive(next))
    }

    fn step(
        &self,
        state: &[u64],
        letter: u32,
        next: &mut Vec<u64>,
        quota: &mut Quota<'_>,
    ) -> Result<bool> {
        quota.spend(4 * state.len())?;
        for (word, &matched) in self.required.iter().chain(self.forbidden).zip(state) {
            let advances = word.get(matched as usize).is_some_and(|&own| matches(own, letter));
            next.push(matched + u64::from(advances));
        }
        Ok(self.is_alive(next))
    }

    fn wanted(&self, state: &[u64]) -> impl Iterator<Item = u32> {
        self.required.iter().zip(state).filter_map(|(word, &at)| word.get(at as usize).copied())
    }
}
