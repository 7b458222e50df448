//! Every short word against a search over real edits, with the index found by listing subsequences.

mod common;

use std::collections::{HashMap, VecDeque};

use common::*;
use kuniv::{Error, Ops, Span, Target};

const NO_PATH: usize = usize::MAX;

/// All words of up to `longest` letters over an alphabet and some blanks.
struct Graph {
    sigma: usize,
    longest: usize,
    words: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, usize>,
    indexes: Vec<usize>,
}

impl Graph {
    fn new(sigma: usize, blanks: usize, longest: usize) -> Self {
        let words: Vec<_> = words_up_to(longest, sigma + blanks).collect();
        let numbers = words.iter().cloned().zip(0..).collect();
        let indexes = words.iter().map(|word| index_by_listing(word, sigma)).collect();
        Self { sigma, longest, words, numbers, indexes }
    }

    fn one_edit_from(&self, word: &[u32], ops: Ops) -> Vec<usize> {
        let mut found = Vec::new();
        let mut edit = |op: Ops, at: usize, new: &[u32], removed: usize| {
            let is_allowed =
                ops == op || ops == Ops::Edit || ops == Ops::Indel && op != Ops::Substitute;
            if is_allowed && at + removed <= word.len() {
                found.extend(self.numbers.get(&[&word[..at], new, &word[at + removed..]].concat()));
            }
        };
        for at in 0..=word.len() {
            edit(Ops::Delete, at, &[], 1);
            for letter in 0..self.sigma as u32 {
                edit(Ops::Insert, at, &[letter], 0);
                edit(Ops::Substitute, at, &[letter], 1);
            }
        }
        found
    }

    /// For each k, each word's distance to index k on paths inside the graph.
    fn distances(&self, ops: Ops) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.words.len()];
        for (from, word) in self.words.iter().enumerate() {
            self.one_edit_from(word, ops).into_iter().for_each(|to| sources[to].push(from));
        }
        let search = |k| {
            let start = |&index| if index == k { 0 } else { NO_PATH };
            let mut distances: Vec<_> = self.indexes.iter().map(start).collect();
            let mut queue: VecDeque<_> =
                (0..distances.len()).filter(|&w| distances[w] == 0).collect();
            while let Some(to) = queue.pop_front() {
                for &from in &sources[to] {
                    if distances[from] == NO_PATH {
                        distances[from] = distances[to] + 1;
                        queue.push_back(from);
                    }
                }
            }
            distances
        };
        (0..=self.longest / self.sigma + 1).map(search).collect()
    }

    fn check_words_up_to(&self, len: usize) {
        for ops in ALL_OPS {
            let distances = self.distances(ops);
            for (number, codes) in self.words.iter().enumerate().filter(|(_, w)| w.len() <= len) {
                assert_eq!(word(codes, self.sigma).index(), self.indexes[number]);
                self.check(codes, ops, &distances.iter().map(|d| d[number]).collect::<Vec<_>>());
            }
        }
    }

    fn check(&self, codes: &[u32], ops: Ops, searched: &[usize]) {
        // A path that leaves the graph has at least this many edits.
        let horizon = match ops {
            Ops::Edit | Ops::Insert | Ops::Indel => self.longest - codes.len() + 1,
            _ => NO_PATH,
        };
        let word = word(codes, self.sigma);
        for algorithm in ALGORITHMS {
            let solver = word.by(ops).algorithm(algorithm);
            let distance = |target: Target| match solver.distance(target) {
                Err(Error::Unreachable(_)) => NO_PATH,
                distance => distance.unwrap().to_usize().unwrap(),
            };
            let profile = solver.profile(Span::all().from(0).to(searched.len() - 1)).unwrap();
            for (k, in_profile) in profile.iter() {
                let case = (codes, ops, algorithm, k);
                let ours = distance(k.into());
                assert!(
                    ours <= searched[k] && ours >= searched[k].min(horizon),
                    "{case:?}: {ours}"
                );
                assert_eq!(in_profile, solver.distance(k), "{case:?}");
                for (target, ks) in
                    [(Target::at_most(k), 0..k + 1), (Target::at_least(k), k..searched.len())]
                {
                    let best = *searched[ks].iter().min().unwrap();
                    assert_eq!(distance(target).min(horizon), best.min(horizon), "{case:?}");
                }
                let Ok(nearest) = solver.nearest(k) else {
                    assert_eq!(ours, NO_PATH, "{case:?}");
                    continue;
                };
                assert_eq!(nearest.distance(), ours, "{case:?}");
                let result = replay(codes, &nearest, ops);
                let listed = self.numbers.get(&result).map(|&number| self.indexes[number]);
                assert_eq!(
                    listed.unwrap_or_else(|| index_by_listing(&result, self.sigma)),
                    k,
                    "{case:?}"
                );
            }
            for budget in 0..horizon.min(4) {
                let within: Vec<_> =
                    (0..searched.len()).filter(|&k| searched[k] <= budget).collect();
                let reach = solver.reach(budget).unwrap();
                let ours: Vec<_> = (reach.lowest..=reach.highest.to_usize().unwrap()).collect();
                assert_eq!(ours, within, "{codes:?} {ops:?} {algorithm:?} {budget}");
            }
        }
    }
}

#[test]
fn one_letter() {
    Graph::new(1, 0, 20).check_words_up_to(10);
}

#[test]
fn two_letters() {
    Graph::new(2, 0, 14).check_words_up_to(9);
}

#[test]
fn three_letters() {
    Graph::new(3, 0, 9).check_words_up_to(7);
}

#[test]
fn four_letters() {
    Graph::new(4, 0, 8).check_words_up_to(6);
}

#[test]
fn with_blanks() {
    Graph::new(1, 1, 10).check_words_up_to(6);
    Graph::new(2, 1, 9).check_words_up_to(6);
    Graph::new(3, 1, 7).check_words_up_to(6);
}
