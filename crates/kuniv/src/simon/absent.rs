//! Shortest absent subsequences.
//!
//! Cut the word into arches from the right. A shortest absent subsequence has one letter for each
//! arch and one more, and each letter must be missing from what is left of the stretch before.

use num_bigint::BigUint;

use crate::base::error::Result;
use crate::base::job::{Job, Monitor, STRIDE};
use crate::word::codes::{Code, Coded, Text, with_text};
use crate::{Natural, Word};

impl<T> Word<T> {
    /// The shortest word over the alphabet that is not a subsequence; of several, the least in
    /// the alphabet's order. Its length is the index plus 1. The empty alphabet has none.
    ///
    /// ```
    /// let word = kuniv::Word::from_chars("bananaban");
    /// assert_eq!(word.absent().unwrap().into_iter().collect::<String>(), "abb");
    /// ```
    pub fn absent(&self) -> Option<Vec<&T>> {
        self.list_absent().next()
    }

    /// All the shortest absent subsequences, lazily, in the alphabet's order. Each takes O(n + σ).
    ///
    /// ```
    /// let word = kuniv::Word::from_chars("aba");
    /// assert!(word.list_absent().map(String::from_iter).eq(["bb"]));
    /// ```
    pub fn list_absent(&self) -> impl Iterator<Item = Vec<&T>> {
        let mut search = with_text!(self, text => Search::new(text));
        std::iter::from_fn(move || {
            with_text!(self, text => search.advance(text))?;
            Some(search.path.iter().map(|&(_, code)| &self.spelling[code]).collect())
        })
    }

    /// The number of shortest absent subsequences.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_chars("abc").count_absent(), 6);
    /// ```
    pub fn count_absent(&self) -> Natural {
        count(self.coded(), Monitor::new(None).serial_job()).expect("only a hook cancels")
    }
}

/// The starts of the arches that are cut from the right, ascending, and then the length.
fn borders<C: Code>(text: Text<'_, C>) -> Vec<usize> {
    let mut borders = vec![text.len()];
    // Marking each letter with the number of its arch saves clearing the marks for the next.
    let mut seen_in = vec![0; text.sigma];
    let mut lacking = text.sigma;
    for (at, code) in text.letters().rev() {
        lacking -=
            usize::from(std::mem::replace(&mut seen_in[code], borders.len()) != borders.len());
        if lacking == 0 {
            borders.push(at);
            lacking = text.sigma;
        }
    }
    borders.reverse();
    borders
}

/// A depth-first search that meets no dead ends.
struct Search {
    borders: Vec<usize>,
    /// For each letter chosen: where the matching stood, and its code.
    path: Vec<(usize, usize)>,
    /// The last look that saw each letter.
    seen_in: Vec<usize>,
    looks: usize,
}

impl Search {
    fn new<C: Code>(text: Text<'_, C>) -> Self {
        Self { borders: borders(text), path: Vec::new(), seen_in: vec![0; text.sigma], looks: 0 }
    }

    /// Moves the path on to the next subsequence.
    fn advance<C: Code>(&mut self, text: Text<'_, C>) -> Option<()> {
        // A choice is where the matching stands, and the least code that is still to be tried.
        let mut choice = if self.looks == 0 { (0, 0) } else { self.retreat()? };
        loop {
            let (from, least) = choice;
            let border = self.borders[self.path.len()];
            self.looks += 1;
            for (_, code) in text.with(&text.codes[from..border]).letters() {
                self.seen_in[code] = self.looks;
            }
            let Some(code) = (least..text.sigma).find(|&code| self.seen_in[code] != self.looks)
            else {
                choice = self.retreat()?;
                continue;
            };
            self.path.push((from, code));
            match text.codes[border..].iter().position(|c| c.get() == code) {
                Some(offset) => choice = (border + offset + 1, 0),
                None => return Some(()),
            }
        }
    }

    fn retreat(&mut self) -> Option<(usize, usize)> {
        self.path.pop().map(|(from, code)| (from, code + 1))
    }
}

pub(super) fn count(word: Coded<'_>, job: Job<'_>) -> Result<Natural> {
    let factors = with_text!(word, text => factors(text, job.part(0.8)))?;
    product(&factors, job.part(0.2)).map(Natural)
}

/// Numbers whose product is the count.
fn factors<C: Code>(text: Text<'_, C>, job: Job<'_>) -> Result<Vec<BigUint>> {
    let borders = borders(text);
    // The choices so far that end in each letter, but for the `factors` that they all share.
    let mut ways = vec![BigUint::from(1u8); text.sigma];
    text.with(&text.codes[..borders[0]]).letters().for_each(|(_, code)| ways[code] = BigUint::ZERO);
    let mut next = ways.clone();
    let mut factors = Vec::new();
    let mut first = vec![0; text.sigma];
    let mut seen_in = vec![usize::MAX; text.sigma];
    let mut reported = 0;
    let mut work = 0;
    for (number, ends) in borders.windows(2).enumerate() {
        let arch = text.with(&text.codes[ends[0]..ends[1]]);
        // Setting factors aside keeps the sums short, and so the time near linear.
        let mut live = ways.iter_mut().filter(|ways| **ways != BigUint::ZERO);
        if let (Some(only), None) = (live.next(), live.next())
            && only.bits() > 32
        {
            factors.push(std::mem::replace(only, 1u8.into()));
        }
        // A letter may follow those that first occur no earlier than it last does.
        arch.letters().rev().for_each(|(at, code)| first[code] = at);
        let mut later = BigUint::ZERO;
        for (at, code) in arch.letters().rev() {
            if first[code] == at {
                later += &ways[code];
            }
            if std::mem::replace(&mut seen_in[code], number) != number {
                next[code].clone_from(&later);
            }
        }
        std::mem::swap(&mut ways, &mut next);
        // Long sums make an arch slow, so they bring the next report forward.
        work += arch.len() + text.sigma * later.iter_u64_digits().len();
        if work >= STRIDE {
            job.advance(ends[1] - reported, text.len())?;
            reported = ends[1];
            work = 0;
        }
    }
    factors.push(ways.into_iter().sum());
    job.advance(text.len() - reported, text.len())?;
    Ok(factors)
}

/// Multiplies halves of like size, which fast multiplication needs.
fn product(factors: &[BigUint], job: Job<'_>) -> Result<BigUint> {
    if factors.len() <= 16 {
        job.advance(1, 1)?;
        return Ok(factors.iter().product());
    }
    // Half the digits take about a third of the time, so the three steps cost about the same.
    let third = job.part(1.0 / 3.0);
    let (front, back) = factors.split_at(factors.len() / 2);
    let whole = product(front, third)? * product(back, third)?;
    third.advance(1, 1)?;
    Ok(whole)
}
