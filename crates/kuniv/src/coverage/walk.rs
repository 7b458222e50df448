//! The orderings of one word, a page at a time.
//!
//! An ordering is a *head* and a *tail*, its last few letters: just enough of them to fill a
//! page. Match the head as early in the word as it can be; the tail must then be a subsequence
//! of the rest. So one sweep from right to left keeps the tails of the rest as a bit set, and
//! at each position lists the heads whose earliest match ends there.

use super::constraints::Constraints;
use super::error::Result;
use super::set::{Layout, PAGE_BITS, PAGE_SHIFT, Page};
use crate::base::job::Job;

/// Heads between two looks at whether to stop.
const HEADS_A_REPORT: usize = 1 << 16;

/// A position of the word. Positions count from 1, and 0 is the start.
#[derive(Clone, Copy, Default)]
struct Position {
    letter: u32,
    /// The position of the same letter before this one, or 0. An earliest match comes here from
    /// that position or a later one.
    previous: usize,
    /// The length of the shortest word whose earliest match ends here.
    rank: usize,
}

/// A word without the letters that no earliest match of k letters reaches. It has the same
/// subsequences up to length k, and is short even if the word is a genome.
#[derive(Default)]
pub(crate) struct Skeleton {
    positions: Vec<Position>,
    /// The latest position of each letter.
    latest: Vec<usize>,
    /// For each rank, the latest position with that rank or a lower one.
    latest_within: Vec<usize>,
}

impl Skeleton {
    fn read<'a>(&mut self, word: impl IntoIterator<Item = &'a u32>, k: usize) {
        let Self { positions, latest, latest_within } = self;
        positions.drain(..).skip(1).for_each(|position| latest[position.letter as usize] = 0);
        positions.push(Position::default());
        latest_within.clear();
        latest_within.push(0);
        for &letter in word {
            if latest.len() <= letter as usize {
                latest.resize(letter as usize + 1, 0);
            }
            let previous = latest[letter as usize];
            let rank = 1 + latest_within.partition_point(|&at| at < previous);
            if rank <= k {
                latest[letter as usize] = positions.len();
                latest_within.truncate(rank);
                latest_within.push(positions.len());
                positions.push(Position { letter, previous, rank });
            }
        }
    }

    /// The letters of a word's skeleton.
    pub(crate) fn of(&mut self, word: &[u32], k: usize) -> Box<[u32]> {
        self.read(word, k);
        self.positions[1..].iter().map(|position| position.letter).collect()
    }
}

/// The subsequences of a suffix, up to the length of a tail.
struct Tails {
    bits: usize,
    /// Those of each length below a tail's, from 0. Each length fits a page.
    shorter: Vec<Page>,
    /// The pages of whole tails that are not empty, with their numbers.
    pages: Vec<(u64, Page)>,
    /// Where each page is in `pages`, if it is there.
    slots: Vec<usize>,
}

impl Tails {
    fn new(layout: Layout) -> Self {
        let length = PAGE_SHIFT.div_ceil(layout.bits).min(layout.k);
        let slots = vec![0; (1usize << (layout.bits * length)).div_ceil(PAGE_BITS)];
        Self { bits: layout.bits, shorter: vec![Page::EMPTY; length], pages: Vec::new(), slots }
    }

    fn length(&self) -> usize {
        self.shorter.len()
    }

    fn restart(&mut self) {
        self.pages.clear();
        self.shorter.fill(Page::EMPTY);
        self.shorter[0].set(0);
    }

    /// Puts a letter before the suffix: it can now start any subsequence that is one shorter.
    #[inline]
    fn prepend(&mut self, letter: u32) {
        for rest in (0..self.length()).rev() {
            let (row, width) = (self.shorter[rest], 1 << (self.bits * rest));
            let start = letter as usize * width;
            if rest + 1 < self.length() {
                self.shorter[rest + 1].add_row(start, width, &row);
            } else if !row.is_empty() {
                self.page(start / PAGE_BITS).add_row(start % PAGE_BITS, width, &row);
            }
        }
    }

    #[inline]
    fn page(&mut self, number: usize) -> &mut Page {
        // A slot that an earlier word left behind points past the end, or at another page.
        if self.pages.get(self.slots[number]).is_none_or(|page| page.0 != number as u64) {
            self.slots[number] = self.pages.len();
            self.pages.push((number as u64, Page::EMPTY));
        }
        &mut self.pages[self.slots[number]].1
    }
}

/// Lists the orderings of one word after another.
pub(crate) struct Walker {
    layout: Layout,
    distinct: bool,
    skeleton: Skeleton,
    tails: Tails,
    heads_seen: usize,
}

impl Walker {
    pub(crate) fn new(rules: &Constraints, layout: Layout) -> Self {
        let (skeleton, tails) = (Skeleton::default(), Tails::new(layout));
        Self { layout, distinct: rules.distinct, skeleton, tails, heads_seen: 0 }
    }

    /// Visits, once each, the pages that hold the word's possible orderings. They may hold
    /// orderings of the word that are not possible too.
    pub(crate) fn walk<'a>(
        &mut self,
        word: impl IntoIterator<Item = &'a u32>,
        job: Job<'_>,
        mut visit: impl FnMut(u64, &Page) -> Result<()>,
    ) -> Result<()> {
        let Self { layout, distinct, skeleton, tails, heads_seen } = self;
        skeleton.read(word, layout.k);
        tails.restart();
        let head_length = layout.k - tails.length();
        let heads =
            Heads { positions: &skeleton.positions, bits: layout.bits, distinct: *distinct };
        for (at, position) in skeleton.positions.iter().enumerate().skip(1).rev() {
            if (position.rank..=at).contains(&head_length) && !tails.pages.is_empty() {
                let tail_bits = layout.bits * tails.length();
                heads.ending_at(at, head_length, 0, 0, &mut |head| {
                    *heads_seen += 1;
                    if *heads_seen % HEADS_A_REPORT == 0 {
                        job.report(0, 1)?;
                    }
                    let first = head << (tail_bits - PAGE_SHIFT);
                    tails.pages.iter().try_for_each(|(number, page)| visit(first + number, page))
                })?;
            }
            tails.prepend(position.letter);
        }
        if head_length == 0 {
            tails.pages.iter().try_for_each(|(number, page)| visit(*number, page))?;
        }
        Ok(())
    }
}

struct Heads<'a> {
    positions: &'a [Position],
    bits: usize,
    distinct: bool,
}

impl Heads<'_> {
    /// Visits the words of `length` letters whose earliest match ends at `at`, each followed by
    /// the `chosen` letters of `key`. Ranks keep the search out of dead ends.
    fn ending_at(
        &self,
        at: usize,
        length: usize,
        key: u64,
        chosen: usize,
        visit: &mut impl FnMut(u64) -> Result<()>,
    ) -> Result<()> {
        let Position { letter, previous, .. } = self.positions[at];
        let letter = u64::from(letter);
        let is_letter = |place| key >> (self.bits * place) & ((1 << self.bits) - 1) == letter;
        if self.distinct && (0..chosen).any(is_letter) {
            return Ok(());
        }
        let key = letter << (self.bits * chosen) | key;
        if length == 1 {
            return visit(key);
        }
        for before in previous.max(length - 1)..at {
            if self.positions[before].rank < length {
                self.ending_at(before, length - 1, key, chosen + 1, visit)?;
            }
        }
        Ok(())
    }
}
