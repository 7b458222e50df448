//! Tests that a search is changing, with the table of what they cover.

use super::budget::Budget;
use super::table::{Losses, Table, for_each_key};
use crate::coverage::constraints::Constraints;
use crate::coverage::error::Result;
use crate::coverage::missing::SetCursor;
use crate::coverage::set::Set;

/// The largest table of orderings: 512 MiB.
const MOST_CELLS: usize = 1 << 26;

/// The default effort: so much work for each ordering to cover, and at most a few seconds' worth.
const WORK_AN_ORDERING: u64 = 100_000;
const MOST_WORK: u64 = 1_200_000_000;

/// The orderings to cover: those that are possible, and not among the existing ones.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) rules: &'a Constraints,
    pub(super) sigma: usize,
    pub(super) existing: &'a Set,
    /// How many they are.
    pub(super) missing: u64,
}

impl Task<'_> {
    pub(super) fn default_work(self) -> u64 {
        MOST_WORK.min(self.missing * WORK_AN_ORDERING)
    }
}

#[derive(Clone)]
pub(super) struct Plan {
    pub(super) table: Table,
    pub(super) words: Vec<Vec<u32>>,
    /// The tests that are not dropped.
    pub(super) live: Vec<usize>,
}

impl Plan {
    /// The plan of a complete suite. There is none if the table would be too large, or if the
    /// caller wants no more.
    pub(super) fn new(
        Task { rules, sigma, existing, .. }: Task<'_>,
        tests: &[Vec<u32>],
        losses: Losses,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>> {
        budget.progress.best = Some(tests.len());
        let fits = sigma.checked_pow(rules.k as u32).is_some_and(|cells| cells <= MOST_CELLS);
        if !fits || tests.len() > Table::MOST_TESTS {
            return Ok(None);
        }
        let mut table = Table::new(rules.k, sigma, tests.len(), losses)?;
        let mut cursor = SetCursor::new((0..sigma as u32).collect());
        while let Some(ordering) = cursor.next(rules, existing) {
            table.require(ordering);
        }
        let (words, live) = (vec![Vec::new(); tests.len()], (0..tests.len()).collect());
        let mut plan = Self { table, words, live };
        for (test, word) in tests.iter().enumerate() {
            if budget.is_stopped() {
                return Ok(None);
            }
            plan.replace(test, word.clone());
        }
        Ok(Some(plan))
    }

    pub(super) fn is_complete(&self) -> bool {
        self.table.uncovered.is_empty()
    }

    pub(super) fn tests(&self) -> Vec<Vec<u32>> {
        self.live.iter().map(|&test| self.words[test].clone()).collect()
    }

    pub(super) fn letters(&self) -> usize {
        self.live.iter().map(|&test| self.words[test].len()).sum()
    }

    pub(super) fn replace(&mut self, test: usize, new: Vec<u32>) {
        let (table, word) = (&mut self.table, &mut self.words[test]);
        let (k, sigma) = (table.k, table.sigma);
        let old_keys = for_each_key(word, k, sigma, |key| table.uncover(test, key));
        let new_keys = for_each_key(&new, k, sigma, |key| table.cover(test, key));
        table.work += table.work_a_cell() * (old_keys + new_keys) / 2;
        *word = new;
        table.tidy();
    }

    pub(super) fn has_needless_test(&self) -> bool {
        self.live.iter().any(|&test| self.table.alone[test] == 0)
    }

    pub(super) fn drop_needless(&mut self) {
        while self.has_needless_test() {
            self.drop_weakest();
        }
    }

    /// Drops the test that alone holds the least.
    pub(super) fn drop_weakest(&mut self) {
        let weakest = (0..self.live.len()).min_by_key(|&at| self.table.alone[self.live[at]]);
        let test = self.live.swap_remove(weakest.expect("there is a test"));
        self.table.work += self.live.len() as u64;
        self.replace(test, Vec::new());
    }
}
