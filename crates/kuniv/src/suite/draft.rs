//! A suite that is not complete yet.

use super::gains::Gains;
use crate::coverage::constraints::Constraints;
use crate::coverage::error::Result;
use crate::coverage::set::Set;

pub(super) struct Draft<'a> {
    gains: Gains<'a>,
    pub(super) tests: Vec<Vec<u32>>,
    /// How many possible orderings no test holds, new or existing.
    pub(super) missing: u64,
}

impl<'a> Draft<'a> {
    pub(super) fn new(existing: Gains<'a>, missing: u64) -> Self {
        Self { gains: existing, tests: Vec::new(), missing }
    }

    /// What the tests hold, with the existing ones.
    pub(super) fn set(&self) -> &Set {
        &self.gains.set
    }

    /// They tell which orderings are possible.
    pub(super) fn rules(&self) -> &'a Constraints {
        self.gains.rules
    }

    /// Counts the word's orderings as held, and tells how many of them were missing.
    pub(super) fn cover(&mut self, word: &[u32]) -> Result<u64> {
        self.gains.add(word).inspect(|gain| self.missing -= gain)
    }

    /// Takes the test if it holds a missing ordering, and tells how many it holds.
    pub(super) fn add(&mut self, test: Vec<u32>) -> Result<u64> {
        let gain = self.cover(&test)?;
        self.tests.extend((gain > 0).then_some(test));
        Ok(gain)
    }

    pub(super) fn into_tests(self) -> Vec<Vec<u32>> {
        self.tests
    }
}
