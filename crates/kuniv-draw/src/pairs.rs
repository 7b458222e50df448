//! The map of which letters come before which: its cells, their order and their shades.

use std::collections::HashMap;

use kuniv::{Coverage, Pair};
use plotters::style::RGBColor;

use crate::page::count;
use crate::subject::Subject;

/// What is missing has the one warm colour.
pub const MISSING: RGBColor = RGBColor(222, 110, 50);
/// For a map without counts.
const COVERED: RGBColor = RGBColor(198, 222, 240);
/// From rare to common. They differ in lightness, for people with any colour vision.
const SHADES: [RGBColor; 5] = [
    RGBColor(255, 247, 170),
    RGBColor(184, 226, 196),
    RGBColor(110, 190, 208),
    RGBColor(48, 124, 186),
    RGBColor(36, 64, 142),
];

pub struct Shade {
    /// The fewest words for a cell of this shade.
    pub least: usize,
    pub label: String,
    pub colour: RGBColor,
}

pub struct Pairs {
    /// The letters, in the order of the rows and the columns.
    pub letters: Vec<u32>,
    pub states: Vec<Vec<Pair>>,
    /// How many words hold each pair. Without counts it is 1 for all that occur.
    pub words: Vec<Vec<usize>>,
    /// The same for the log, if the words are measured against one, and otherwise a copy.
    weights: Vec<Vec<usize>>,
    pub shades: Vec<Shade>,
    pub has_counts: bool,
}

impl Pairs {
    /// There is none for a very large alphabet.
    pub fn new(subject: &Subject<'_>) -> Option<Self> {
        let result = subject.pairs.unwrap_or(&subject.results[0]);
        let states = result.pairs()?;
        let counted = counts(result);
        let has_counts = counted.is_some();
        let ones = |is_one: fn(Pair) -> bool| {
            states.iter().map(|row| row.iter().map(|&pair| is_one(pair).into()).collect()).collect()
        };
        let words: Vec<Vec<usize>> = counted.unwrap_or_else(|| ones(|pair| pair == Pair::Covered));
        let weights = match result.log() {
            Some(log) => counts(&log).unwrap_or_else(|| ones(|pair| pair != Pair::Impossible)),
            None => words.clone(),
        };
        let shades = match has_counts {
            true => shades(words.iter().flatten().copied().max().unwrap_or(0)),
            false => vec![Shade { least: 1, label: String::new(), colour: COVERED }],
        };
        let letters = result.alphabet().to_vec();
        Some(Self { letters, states, words, weights, shades, has_counts })
    }

    pub fn count(&self, state: Pair) -> usize {
        self.states.iter().flatten().filter(|&&pair| pair == state).count()
    }

    /// The place in `shades` of a pair that occurs.
    pub fn shade(&self, row: usize, column: usize) -> usize {
        self.shades.partition_point(|shade| shade.least <= self.words[row][column]).max(1) - 1
    }

    /// Keeps the letters that are in the most pairs of the most words.
    pub fn keep_busiest(&mut self, most: usize) {
        let mut kept = Vec::from_iter(0..self.letters.len());
        kept.sort_by_cached_key(|&letter| std::cmp::Reverse(self.weight(letter)));
        kept.truncate(most);
        kept.sort_unstable();
        self.rearrange(&kept);
    }

    /// In this order a process that runs one way is a triangle, and its exceptions stand out.
    /// Letters that are in no pair come last, where they do not break it up.
    pub fn put_early_letters_first(&mut self) {
        let mut order = early_letters_first(&self.weights);
        order.sort_by_cached_key(|&letter| self.weight(letter) == 0);
        self.rearrange(&order);
    }

    fn weight(&self, letter: usize) -> usize {
        self.weights[letter].iter().chain(self.weights.iter().map(|row| &row[letter])).sum()
    }

    fn rearrange(&mut self, order: &[usize]) {
        fn picked<T: Copy>(items: &[T], order: &[usize]) -> Vec<T> {
            order.iter().map(|&at| items[at]).collect()
        }
        fn square<T: Copy>(rows: &[Vec<T>], order: &[usize]) -> Vec<Vec<T>> {
            order.iter().map(|&row| picked(&rows[row], order)).collect()
        }
        self.letters = picked(&self.letters, order);
        self.states = square(&self.states, order);
        self.words = square(&self.words, order);
        self.weights = square(&self.weights, order);
    }
}

fn counts(result: &Coverage<u32>) -> Option<Vec<Vec<usize>>> {
    let places: HashMap<&u32, usize> = result.alphabet().iter().zip(0..).collect();
    let mut words = vec![vec![0; places.len()]; places.len()];
    for held in result.counts().ok().filter(|_| result.k() == 2)? {
        words[places[held.ordering[0]]][places[held.ordering[1]]] = held.words;
    }
    Some(words)
}

/// One word alone always has a shade to itself.
fn shades(most: usize) -> Vec<Shade> {
    let starts = match most {
        ..=7 => [1, 2, 3, 4, 5],
        8..=39 => [1, 2, 3, 5, 10],
        40..=399 => [1, 2, 5, 10, 40],
        400..=1999 => [1, 2, 10, 50, 250],
        2000..=99_999 => [1, 2, 10, 100, 1000],
        _ => [1, 2, 10, 1000, 100_000],
    };
    let ends = starts[1..].iter().map(|next| most.min(next - 1)).chain([most]);
    let shade = |((least, greatest), colour): ((usize, usize), _)| {
        let [from, to] = [least, greatest].map(|words| count(&words.into()));
        Shade { least, label: if from == to { from } else { format!("{from}–{to}") }, colour }
    };
    starts.into_iter().take_while(|&least| least <= most).zip(ends).zip(SHADES).map(shade).collect()
}

/// An order in which few words run against the pairs: no letter can be moved to make them fewer.
/// The very best order is NP-hard to find.
fn early_letters_first(words: &[Vec<usize>]) -> Vec<usize> {
    let lead =
        |first: usize, second: usize| words[first][second] as i128 - words[second][first] as i128;
    let mut order = Vec::from_iter(0..words.len());
    order.sort_by_cached_key(|&letter| -> i128 {
        (0..words.len()).map(|other| lead(other, letter).signum()).sum()
    });
    loop {
        let before = order.clone();
        for &letter in &before {
            let from = order.iter().position(|&it| it == letter).expect("it has every letter");
            order.remove(from);
            // What the letter gains at each place over the first, as it lets the others pass.
            let mut gains = vec![0];
            order
                .iter()
                .for_each(|&other| gains.push(gains[gains.len() - 1] + lead(other, letter)));
            let merit = |&place: &usize| (gains[place], std::cmp::Reverse(place.abs_diff(from)));
            order.insert((0..gains.len()).max_by_key(merit).unwrap_or(from), letter);
        }
        if order == before {
            return order;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_words_outvote_a_few() {
        // Letter 0 comes before 1 in a thousand words. Only 1 has other letters after it.
        let words = [vec![0, 1000, 0, 0], vec![20, 0, 1, 1], vec![0; 4], vec![0; 4]];
        assert_eq!(early_letters_first(&words), [0, 1, 2, 3]);
    }

    #[test]
    fn shades_cover_each_count_once() {
        let labels = |most| Vec::from_iter(shades(most).into_iter().map(|shade| shade.label));
        assert!(labels(0).is_empty());
        assert_eq!(labels(2), ["1", "2"]);
        assert_eq!(labels(1050), ["1", "2–9", "10–49", "50–249", "250–1,050"]);
    }
}
