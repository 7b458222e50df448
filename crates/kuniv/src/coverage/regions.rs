//! The orderings of many words, one region of the set at a time.
//!
//! One word after another would touch pages all over a large set, and wait for memory at each.
//! So words are dealt out by the first letters of their orderings, until those that start alike
//! fit a cache. Words whose rests are equal after those letters are then walked only once.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::constraints::Constraints;
use super::error::Result;
use super::set::{Layout, PAGE_SHIFT, Page};
use super::walk::Walker;
use crate::base::job::Job;

/// A region has at most 2 to this power orderings, but leaves so many letters open at the least.
/// With fewer, a short word has too little in each region to repay the dealing.
const REGION_BITS: usize = 20;
const LEAST_LETTERS: usize = 3;

/// What is left of a word after the earliest match of a region's first letters.
#[derive(Clone, Copy)]
pub(crate) struct Rest<'a> {
    /// The first word that has this rest.
    pub(crate) word: usize,
    pub(crate) letters: &'a [u32],
    /// Whether another word has it too.
    pub(crate) is_repeated: bool,
}

pub(super) struct Regions<'a> {
    rules: &'a Constraints,
    layout: Layout,
    /// The first letters of the present region, and how many of them a region has.
    start: Vec<u32>,
    start_length: usize,
    walker: Walker,
    /// Whether words with equal rests are walked as one.
    merges: bool,
}

impl<'a> Regions<'a> {
    pub(super) fn new(rules: &'a Constraints, layout: Layout, merges: bool) -> Self {
        let later = (REGION_BITS / layout.bits).max(LEAST_LETTERS).min(layout.k);
        let walker = Walker::new(rules, Layout { k: later, ..layout });
        Self { rules, layout, start: Vec::new(), start_length: layout.k - later, walker, merges }
    }

    /// As `Walker::walk` for each word. The visits to any one page come in the order of the words.
    pub(super) fn walk(
        &mut self,
        rests: &[Rest<'_>],
        job: Job<'_>,
        visit: &mut impl FnMut(&Rest<'_>, u64, &Page) -> Result<()>,
    ) -> Result<()> {
        if self.start.len() == self.start_length {
            let first = self.layout.key(&self.start) >> PAGE_SHIFT;
            let barred = if self.rules.distinct { &self.start[..] } else { &[] };
            for rest in rests {
                let letters = rest.letters.iter().filter(|letter| !barred.contains(letter));
                self.walker.walk(letters, job, |number, page| visit(rest, first + number, page))?;
            }
            return Ok(job.report(1, 1)?);
        }
        let dealt = deal(rests, self.layout.k - self.start.len() - 1);
        let total: usize = dealt.values().map(Vec::len).sum();
        for (letter, rests) in dealt {
            let job = job.part(rests.len() as f64 / total as f64);
            self.start.push(letter);
            if self.rules.allow(&self.start) {
                self.walk(&if self.merges { merged(rests) } else { rests }, job, visit)?;
            }
            self.start.pop();
        }
        Ok(())
    }
}

/// For each letter, what follows its first occurrences, where that has `least` letters or more.
pub(crate) fn deal<'a>(rests: &[Rest<'a>], least: usize) -> BTreeMap<u32, Vec<Rest<'a>>> {
    let mut dealt = BTreeMap::<u32, Vec<Rest<'a>>>::new();
    for rest in rests {
        for at in 0..rest.letters.len().saturating_sub(least) {
            let hand = dealt.entry(rest.letters[at]).or_default();
            if hand.last().is_none_or(|last| last.word != rest.word) {
                hand.push(Rest { letters: &rest.letters[at + 1..], ..*rest });
            }
        }
    }
    dealt
}

fn merged(rests: Vec<Rest<'_>>) -> Vec<Rest<'_>> {
    let (mut places, mut different) = (HashMap::default(), Vec::<Rest<'_>>::new());
    for rest in rests {
        let place = *places.entry(rest.letters).or_insert(different.len());
        match different.get_mut(place) {
            Some(first) => first.is_repeated = true,
            None => different.push(rest),
        }
    }
    different
}
