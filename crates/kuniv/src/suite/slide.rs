//! The quick move for tests of distinct letters: put one letter in another place.
//!
//! A letter that slides past y undoes just the orderings in which it stood next to y. The table
//! keeps those losses summed, and few orderings are uncovered. So a move is scored without a look
//! at the orderings of its test, and only the move that is made pays for one.
//!
//! Under a partial order a letter *drags* along those that it may not pass.

use std::ops::Range;

use super::letter_edits::Editor;
use super::random::{Best, Random};
use super::shape::{Block, Shape};
use super::table::Table;

/// A step stops looking at further tests once it has scored this many letters.
const MOST_SCORED: usize = 64;

/// A letter that has moved rests for this many steps, or up to twice as many. Without that the
/// search would undo its last move.
const REST: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Slide {
    pub(super) test: usize,
    letter: u32,
    /// Where the letter goes, as a gap of the test before the move.
    gap: usize,
    /// A letter that leaves the test, to make room or to lift a constraint.
    evicted: Option<u32>,
}

/// The uncovered orderings that have one letter. The first is the one that the step must cover.
#[derive(Clone, Default)]
struct Wanted {
    /// The other k − 1 letters of each, one after another.
    others: Vec<u32>,
    /// For each, how many of those come before the letter, and its weight.
    parts: Vec<(usize, i64)>,
}

impl Wanted {
    fn push(&mut self, ordering: &[u32], part: usize, weight: i64) {
        self.others.extend(ordering[..part].iter().chain(&ordering[part + 1..]));
        self.parts.push((part, weight));
    }
}

/// One test. A letter's *end* is the gap after it, or 0 if the test lacks it.
#[derive(Clone, Copy)]
struct Row<'a> {
    word: &'a [u32],
    ends: &'a [u32],
}

impl Row<'_> {
    /// The first and last gap that lie after `part` of the `others` and before the rest, if the
    /// test has all of them in order.
    #[inline(always)]
    fn gaps(self, others: &[u32], part: usize) -> Option<(usize, usize)> {
        let end = |letter: u32| self.ends[letter as usize] as usize;
        // A loop that never stops early has no branch to mispredict.
        let (mut previous, mut are_in_order) = (0, true);
        for &letter in others {
            are_in_order &= end(letter) > previous;
            previous = end(letter);
        }
        are_in_order.then(|| {
            let first = others[..part].last().map_or(0, |&letter| end(letter));
            (first, others.get(part).map_or(self.word.len(), |&letter| end(letter) - 1))
        })
    }
}

/// Scores the gaps for one letter of one test.
#[derive(Clone, Default)]
struct Scorer<'a> {
    /// How the score changes from each gap to the next.
    changes: Vec<i64>,
    /// What forbidden words block, where letters are not dragged.
    blocks: Vec<Block<'a>>,
    open: Vec<bool>,
    dragged: Vec<u32>,
}

impl Scorer<'_> {
    /// Offers the slide with each gap that covers the step's ordering, and tells if there is one.
    fn offer(
        &mut self,
        shape: &Shape<'_>,
        table: &mut Table,
        row: Row<'_>,
        wanted: &Wanted,
        slide: Slide,
        mut offer: impl FnMut(Slide, i64),
    ) -> bool {
        let Slide { test, letter, evicted, .. } = slide;
        let others = |number: usize| &wanted.others[number * (table.k - 1)..][..table.k - 1];
        let Some((first, last)) = row.gaps(others(0), wanted.parts[0].0) else { return false };
        let is_constrained = !self.blocks.is_empty();
        if is_constrained {
            self.open.clear();
            self.open.resize(row.word.len() + 1, true);
            for Block { gaps, pattern } in &self.blocks {
                if evicted.is_none_or(|evicted| !pattern.contains(&evicted)) {
                    self.open[gaps.clone()].fill(false);
                }
            }
            table.work += 8 + 4 * self.blocks.len() as u64;
            if !self.open[first..=last].contains(&true) {
                return false;
            }
        }

        self.changes.clear();
        self.changes.resize(row.word.len() + 2, 0);
        for (number, &(part, weight)) in wanted.parts.iter().enumerate() {
            if let Some((from, to)) = row.gaps(others(number), part)
                && evicted.is_none_or(|evicted| !others(number).contains(&evicted))
            {
                self.changes[from] += weight;
                self.changes[to + 1] -= weight;
            }
        }
        let mut score = evicted.map_or(0, |evicted| -table.loss(test, evicted, evicted));
        if row.ends[letter as usize] > 0 {
            score -= match shape.is_partial_order() {
                true => self.drag_losses(shape, table, row, slide, first..last),
                false => self.slide_losses(table, row, slide, first..last),
            };
        }
        score += self.changes[..first].iter().sum::<i64>();
        for gap in first..last + 1 {
            score += self.changes[gap];
            if !is_constrained || self.open[gap] {
                offer(Slide { gap, ..slide }, score);
            }
        }
        table.work += (8 + wanted.parts.len() + row.word.len() / 2) as u64;
        true
    }

    /// Enters in `changes` what the letter loses by passing each of those `around` it, and tells
    /// what it loses on its way to the first of them.
    #[inline]
    fn slide_losses(
        &mut self,
        table: &Table,
        row: Row<'_>,
        slide: Slide,
        around: Range<usize>,
    ) -> i64 {
        let Slide { test, letter, .. } = slide;
        let (end, mut to_first) = (row.ends[letter as usize] as usize, 0);
        for at in around.start..end - 1 {
            let loss = table.loss(test, row.word[at], letter);
            to_first += loss;
            self.changes[at + 1] += loss;
        }
        for at in end..around.end {
            self.changes[at + 1] -= table.loss(test, letter, row.word[at]);
        }
        to_first
    }

    /// The same for the letter together with those that it drags.
    fn drag_losses(
        &mut self,
        shape: &Shape<'_>,
        table: &mut Table,
        row: Row<'_>,
        slide: Slide,
        around: Range<usize>,
    ) -> i64 {
        let Slide { test, letter, .. } = slide;
        let (end, mut to_first) = (row.ends[letter as usize] as usize, 0);
        self.dragged.clear();
        self.dragged.push(letter);
        for at in (around.start..end - 1).rev() {
            let passed = row.word[at];
            if shape.precedes(passed, letter) {
                self.dragged.push(passed);
            } else {
                for &own in &self.dragged {
                    let loss = table.loss(test, passed, own);
                    to_first += loss;
                    self.changes[at + 1] += loss;
                }
                table.work += self.dragged.len() as u64;
            }
        }
        self.dragged.truncate(1);
        for at in end..around.end {
            let passed = row.word[at];
            if shape.precedes(letter, passed) {
                self.dragged.push(passed);
            } else {
                for &own in &self.dragged {
                    self.changes[at + 1] -= table.loss(test, own, passed);
                }
                table.work += self.dragged.len() as u64;
            }
        }
        to_first
    }
}

#[derive(Clone)]
pub(super) struct Slider<'a> {
    shape: &'a Shape<'a>,
    /// For each test and letter, its end.
    ends: Vec<u32>,
    /// For each test and letter, the first step at which it may move again.
    rests_until: Vec<u64>,
    step: u64,
    /// One for each letter of the step's ordering.
    wanted: Vec<Wanted>,
    scorer: Scorer<'a>,
    editor: Editor,
}

impl<'a> Slider<'a> {
    pub(super) fn new(shape: &'a Shape<'a>, words: &[Vec<u32>]) -> Self {
        let mut slider = Self {
            shape,
            ends: vec![0; words.len() * shape.sigma],
            rests_until: vec![0; words.len() * shape.sigma],
            step: 0,
            wanted: vec![Wanted::default(); shape.rules.k],
            scorer: Scorer::default(),
            editor: Editor::default(),
        };
        words.iter().enumerate().for_each(|(test, word)| slider.locate(test, word));
        slider
    }

    pub(super) fn locate(&mut self, test: usize, word: &[u32]) {
        let ends = &mut self.ends[test * self.shape.sigma..][..self.shape.sigma];
        ends.fill(0);
        word.iter().zip(1..).for_each(|(&letter, end)| ends[letter as usize] = end);
    }

    /// The best slide that covers the ordering, and by how much it lowers the uncovered weight.
    pub(super) fn best(
        &mut self,
        table: &mut Table,
        words: &[Vec<u32>],
        tests: impl Iterator<Item = usize>,
        ordering: &[u32],
        random: &mut Random,
    ) -> Option<(Slide, i64)> {
        self.step += 1;
        self.list_wanted(table, ordering);
        let Self { shape, scorer, .. } = self;
        let (mut best, mut scored) = (Best::new(), 0);
        for test in tests {
            let letters = test * shape.sigma..(test + 1) * shape.sigma;
            let row = Row { word: &words[test], ends: &self.ends[letters.clone()] };
            let rests_until = &self.rests_until[letters];
            table.work += table.k as u64;
            for (part, (&letter, wanted)) in ordering.iter().zip(&self.wanted).enumerate() {
                if row.gaps(&wanted.others[..table.k - 1], part).is_none()
                    || rests_until[letter as usize] > self.step
                {
                    continue;
                }
                scored += 1;
                scorer.blocks.clear();
                if !shape.is_partial_order() {
                    scorer.blocks.extend(shape.blocks(row.ends, row.word.len(), letter));
                    table.work += 3 * shape.patterns_with(letter) as u64;
                }
                let mut try_evicting = |scorer: &mut Scorer<'_>, evicted| {
                    let slide = Slide { test, letter, gap: 0, evicted };
                    let offer = |slide, score| best.offer(slide, score, random);
                    scorer.offer(shape, table, row, wanted, slide, offer)
                };
                let is_full = row.word.len() == shape.length && row.ends[letter as usize] == 0;
                if is_full || !try_evicting(scorer, None) {
                    for &other in row.word.iter().filter(|other| !ordering.contains(other)) {
                        if is_full
                            || scorer.blocks.iter().any(|block| block.pattern.contains(&other))
                        {
                            try_evicting(scorer, Some(other));
                        }
                    }
                }
            }
            if scored >= MOST_SCORED {
                break;
            }
        }
        Some((best.choice?, best.score))
    }

    fn list_wanted(&mut self, table: &mut Table, ordering: &[u32]) {
        for (part, wanted) in self.wanted.iter_mut().enumerate() {
            wanted.others.clear();
            wanted.parts.clear();
            // It comes again below, with its weight.
            wanted.push(ordering, part, 0);
        }
        let mut uncovered = vec![0; table.k];
        for &key in &table.uncovered {
            table.spell(key, &mut uncovered);
            for (wanted, letter) in self.wanted.iter_mut().zip(ordering) {
                if let Some(part) = uncovered.iter().position(|other| other == letter) {
                    wanted.push(&uncovered, part, table.weight(key));
                }
            }
        }
        table.work += (table.uncovered.len() * table.k) as u64;
    }

    pub(super) fn apply(
        &mut self,
        table: &mut Table,
        word: &mut Vec<u32>,
        slide: Slide,
        random: &mut Random,
    ) {
        let Slide { test, letter, mut gap, evicted } = slide;
        let (shape, editor) = (self.shape, &mut self.editor);
        if let Some(at) = word.iter().position(|&other| Some(other) == evicted) {
            editor.remove(table, test, word, at);
            gap -= usize::from(at < gap);
        }
        match word.iter().position(|&other| other == letter) {
            Some(from) if from < gap => {
                let is_dragged = |other| other == letter || shape.precedes(letter, other);
                let dragged = Vec::from_iter((from..gap).rev().filter(|&at| is_dragged(word[at])));
                for (from, to) in dragged.into_iter().zip((0..gap).rev()) {
                    (from..to).for_each(|at| editor.swap(table, test, word, at));
                }
            }
            Some(from) => {
                let is_dragged = |other| other == letter || shape.precedes(other, letter);
                let dragged = Vec::from_iter((gap..=from).filter(|&at| is_dragged(word[at])));
                for (from, to) in dragged.into_iter().zip(gap..) {
                    (to..from).rev().for_each(|at| editor.swap(table, test, word, at));
                }
            }
            None => editor.insert(table, test, word, gap, letter),
        }
        // The move may have lifted what kept other letters out.
        if word.len() < self.shape.length {
            for other in 0..table.sigma as u32 {
                table.work +=
                    if word.contains(&other) { 0 } else { 3 * shape.patterns_with(other) as u64 };
                if let Some(gap) = self.shape.gap_for(word, other, 0..=word.len(), random) {
                    editor.insert(table, test, word, gap, other);
                }
            }
            table.work += (table.sigma * word.len() / 4) as u64;
        }
        self.locate(test, word);
        for moved in [letter].into_iter().chain(evicted) {
            let rest = REST + random.below(REST + 1);
            self.rests_until[test * table.sigma + moved as usize] = self.step + rest as u64;
        }
    }
}
