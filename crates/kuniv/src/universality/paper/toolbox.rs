//! The tables that the paper computes from a word, each in O(n + σ). Entry i is for position i,
//! and entry 0 for the empty prefix. Where the paper writes n + 1 for "no occurrence", they hold 0.

use std::ops::Range;

use crate::word::codes::{Code, Text};

/// How often each letter occurs in a window, and how many do.
struct WindowCounts {
    counts: Vec<u32>,
    distinct: u32,
}

impl WindowCounts {
    fn new(sigma: usize) -> Self {
        Self { counts: vec![0; sigma], distinct: 0 }
    }

    fn enter(&mut self, code: impl Code) {
        if let Some(count) = self.counts.get_mut(code.get()) {
            self.distinct += u32::from(*count == 0);
            *count += 1;
        }
    }

    fn leave(&mut self, code: impl Code) {
        if let Some(count) = self.counts.get_mut(code.get()) {
            *count -= 1;
            self.distinct -= u32::from(*count == 0);
        }
    }
}

fn table(entries: impl Iterator<Item = u32>) -> Vec<u32> {
    [0].into_iter().chain(entries).collect()
}

/// Δ(1, i): the distinct letters of each prefix.
pub(super) fn prefix_distinct<C: Code>(text: Text<'_, C>) -> Vec<u32> {
    window_distinct(text, text.len())
}

/// Δ(i − width + 1, i): the distinct letters of each window, which is cut off at the word's start.
pub(super) fn window_distinct<C: Code>(text: Text<'_, C>, width: usize) -> Vec<u32> {
    let mut window = WindowCounts::new(text.sigma);
    table(text.codes.iter().enumerate().map(|(before, &code)| {
        window.enter(code);
        if let Some(left) = before.checked_sub(width) {
            window.leave(text.codes[left]);
        }
        window.distinct
    }))
}

/// `last` and `d` at one position: each letter's last occurrence, and the distinct letters from there.
pub(super) struct Sample {
    pub(super) at: usize,
    pub(super) last: Vec<u32>,
    pub(super) d: Vec<u32>,
}

/// The samples at positions 1, 1 + step, 1 + 2·step and so on, for a step of at least σ.
pub(super) fn samples<C: Code>(text: Text<'_, C>, step: usize) -> impl Iterator<Item = Sample> {
    let mut last = vec![0u32; text.sigma];
    // The last occurrences at the previous sample, and every position since.
    let mut recency: Vec<u32> = Vec::new();
    (1..=text.len()).step_by(step).map(move |at| {
        let letter = |position: u32| text.codes[position as usize - 1].get();
        for position in at.saturating_sub(step) as u32 + 1..=at as u32 {
            if let Some(last) = last.get_mut(letter(position)) {
                *last = position;
                recency.push(position);
            }
        }
        recency.retain(|&position| last[letter(position)] == position);
        let mut d = vec![0; text.sigma];
        recency.iter().rev().zip(1..).for_each(|(&position, rank)| d[letter(position)] = rank);
        Sample { at, last: last.clone(), d }
    })
}

/// `univ`: the start of the shortest universal factor that ends at each position, or 0.
pub(super) fn univ<C: Code>(text: Text<'_, C>) -> Vec<u32> {
    let mut window = WindowCounts::new(text.sigma);
    let mut start = 0;
    table(text.codes.iter().map(|&code| {
        window.enter(code);
        // The window begins one past `start`, so it is the longest that is not universal.
        while window.distinct as usize == text.sigma {
            window.leave(text.codes[start]);
            start += 1;
        }
        start as u32
    }))
}

/// Each j of V, with the positions L_j whose `univ` it is.
pub(super) fn groups(univ: &[u32]) -> impl Iterator<Item = (usize, Range<usize>)> {
    univ[1..].chunk_by(|a, b| a == b).scan(1, |next, group| {
        *next += group.len();
        Some((group[0] as usize, *next - group.len()..*next))
    })
}

/// `freq`: how often the letter at each position has occurred, itself included.
pub(super) fn freq<C: Code>(text: Text<'_, C>) -> Vec<u32> {
    let mut prefix = WindowCounts::new(text.sigma);
    table(text.codes.iter().map(|&code| {
        prefix.enter(code);
        prefix.counts[code.get()]
    }))
}

/// A rarest letter of the alphabet, and the count of each.
pub(super) fn rarest<C: Code>(text: Text<'_, C>) -> (usize, Vec<u32>) {
    let mut word = WindowCounts::new(text.sigma);
    text.codes.iter().for_each(|&code| word.enter(code));
    ((0..text.sigma).min_by_key(|&code| word.counts[code]).unwrap_or(0), word.counts)
}

/// T: how often a rarest letter occurs after each position.
pub(super) fn rarest_after<C: Code>(text: Text<'_, C>) -> Vec<u32> {
    let (rarest, mut counts) = rarest(text);
    let whole = counts[rarest];
    let suffixes = text.codes.iter().scan(whole, |least, code| {
        counts[code.get()] -= 1;
        *least = counts[code.get()].min(*least);
        Some(*least)
    });
    [whole].into_iter().chain(suffixes).collect()
}

/// last_{i−1}\[w\[i\]\]: the previous occurrence of the letter at each position.
pub(super) fn previous<C: Code>(text: Text<'_, C>) -> Vec<u32> {
    let mut last = vec![0; text.sigma];
    table(
        text.codes.iter().zip(1..).map(|(code, at)| {
            last.get_mut(code.get()).map_or(0, |last| std::mem::replace(last, at))
        }),
    )
}

/// last_{j−1}\[w\[i\]\] for j = `univ[i]`: the last occurrence of the letter at each position
/// before the shortest universal factor that ends there.
pub(super) fn last_before_univ<C: Code>(text: Text<'_, C>, univ: &[u32]) -> Vec<u32> {
    let letter = |position: usize| text.codes[position - 1].get();
    let mut last = vec![0; text.sigma];
    let mut next = 1;
    let mut values = vec![0];
    for (start, ends) in groups(univ) {
        (next..start).for_each(|position| last[letter(position)] = position as u32);
        next = next.max(start);
        values.extend(ends.map(|end| last[letter(end)]));
    }
    values
}
