//! A set of orderings that grows by one test at a time.

use crate::base::job::Job;
use crate::coverage::constraints::Constraints;
use crate::coverage::error::Result;
use crate::coverage::set::{Page, Set};
use crate::coverage::walk::Walker;

pub(super) struct Gains<'a> {
    pub(super) rules: &'a Constraints,
    walker: Walker,
    pub(super) set: Set,
    job: Job<'a>,
}

impl<'a> Gains<'a> {
    pub(super) fn new(rules: &'a Constraints, set: Set, job: Job<'a>) -> Self {
        Self { rules, walker: Walker::new(rules, set.layout), set, job }
    }

    /// Visits the possible orderings that the word would add.
    pub(super) fn preview(
        &mut self,
        word: &[u32],
        mut visit: impl FnMut(u64, Page) -> Result<()>,
    ) -> Result<()> {
        let (rules, set) = (self.rules, &self.set);
        self.walker.walk(word, self.job, |number, page| {
            let new = rules.sift(set.layout, number, page.without(set.page(number)));
            if new.is_empty() { Ok(()) } else { visit(number, new) }
        })
    }

    /// How many the word would add.
    pub(super) fn of(&mut self, word: &[u32]) -> Result<u64> {
        let mut gain = 0;
        let counted = self.preview(word, |_, new| {
            gain += new.count();
            Ok(())
        });
        counted.map(|()| gain)
    }

    /// Adds the word's orderings, and counts the possible ones that are new.
    pub(super) fn add(&mut self, word: &[u32]) -> Result<u64> {
        let (rules, set, mut gain) = (self.rules, &mut self.set, 0);
        self.walker.walk(word, self.job, |number, page| {
            let new = set.add(number, page)?;
            gain += rules.sift(set.layout, number, new).count();
            Ok(())
        })?;
        Ok(gain)
    }
}
