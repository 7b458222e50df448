//! Few candidates that together hold every item.
//!
//! The search works like the one for new tests. A step trades a chosen candidate for one that
//! holds an uncovered item, and the items that stay uncovered gain weight.

use std::cmp::Reverse;

use super::budget::Budget;
use super::lanes::{Lane, Size, race};
use super::random::Random;

/// The default effort: so much work for each pair of an item and a holder, and at most a second's.
const WORK_A_PAIR: u64 = 4_000;
const MOST_WORK: u64 = 800_000_000;

pub(super) struct SetCover {
    /// For each item, the candidates that hold it. The rarest items are first.
    holders: Vec<Vec<u32>>,
    /// For each candidate, its items.
    items: Vec<Vec<u32>>,
}

impl SetCover {
    pub(super) fn new(candidates: usize, mut holders: Vec<Vec<u32>>) -> Self {
        holders.sort_unstable_by(|first, second| (first.len(), first).cmp(&(second.len(), second)));
        let mut items = vec![Vec::new(); candidates];
        for (item, holders) in holders.iter().enumerate() {
            holders.iter().for_each(|&holder| items[holder as usize].push(item as u32));
        }
        Self { holders, items }
    }

    /// Items of which no two share a holder need a candidate each.
    pub(super) fn lower_bound(&self) -> usize {
        let mut is_taken = vec![false; self.items.len()];
        let mut apart = 0;
        for holders in &self.holders {
            if holders.iter().all(|&holder| !is_taken[holder as usize]) {
                holders.iter().for_each(|&holder| is_taken[holder as usize] = true);
                apart += 1;
            }
        }
        apart
    }

    /// The fewest candidates that the budget finds. `others` are picked already, and count
    /// towards the sizes that the budget knows.
    pub(super) fn search(
        &self,
        others: usize,
        random: &mut Random,
        budget: &mut Budget<'_>,
    ) -> Vec<usize> {
        let (items, candidates) = (self.holders.len(), self.items.len());
        let mut search = Search {
            cover: self,
            others,
            least: self.lower_bound(),
            best: Vec::new(),
            weights: vec![1; items],
            times_held: vec![0; items],
            uncovered: (0..items as u32).collect(),
            places: (0..items as u32).collect(),
            chosen: Vec::new(),
            scores: self.items.iter().map(|items| items.len() as i64).collect(),
            is_chosen: vec![false; candidates],
            changed_at: vec![0; candidates],
            newest: None,
            steps: 0,
            work: 0,
        };
        for rarest in 0..items {
            if search.times_held[rarest] == 0 {
                search.flip(search.best_holder(rarest, None));
            }
        }
        search.drop_candidates();
        let pairs: usize = self.holders.iter().map(Vec::len).sum();
        race(search, MOST_WORK.min(pairs as u64 * WORK_A_PAIR), random, budget).best
    }
}

#[derive(Clone)]
struct Search<'a> {
    cover: &'a SetCover,
    others: usize,
    least: usize,
    best: Vec<usize>,
    weights: Vec<i64>,
    /// For each item, how many chosen candidates hold it.
    times_held: Vec<u32>,
    uncovered: Vec<u32>,
    /// For each uncovered item, its place in that list.
    places: Vec<u32>,
    chosen: Vec<usize>,
    /// What each candidate would add to the covered weight by being chosen or given up.
    scores: Vec<i64>,
    is_chosen: Vec<bool>,
    changed_at: Vec<u64>,
    newest: Option<usize>,
    steps: u64,
    work: u64,
}

impl Lane for Search<'_> {
    fn step(&mut self, random: &mut Random) {
        self.steps += 1;
        let given_up = self.weakest(self.newest);
        self.flip(given_up);
        let item = self.uncovered[random.below(self.uncovered.len())];
        let taken = self.best_holder(item as usize, Some(given_up));
        self.flip(taken);
        self.newest = Some(taken);
        self.press();
        self.drop_candidates();
    }

    fn best(&self) -> Size {
        Size::tests(self.others + self.best.len())
    }

    fn is_done(&self) -> bool {
        self.best.len() == self.least
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn bytes(&self) -> usize {
        20 * (self.weights.len() + self.scores.len())
    }
}

impl Search<'_> {
    /// Keeps the choice if it holds every item, and goes on to the next size.
    fn drop_candidates(&mut self) {
        while self.uncovered.is_empty() {
            self.best.clone_from(&self.chosen);
            if self.is_done() {
                return;
            }
            self.flip(self.weakest(None));
        }
    }

    /// Candidates are ranked by score, then by how long they have been left alone. The one to
    /// `spare` is taken only if there is no other.
    fn best_of(&self, candidates: impl Iterator<Item = usize>, spare: Option<usize>) -> usize {
        let rank = |&at: &usize| (Some(at) != spare, self.scores[at], Reverse(self.changed_at[at]));
        candidates.max_by_key(rank).expect("there is a candidate")
    }

    fn weakest(&self, spare: Option<usize>) -> usize {
        self.best_of(self.chosen.iter().copied(), spare)
    }

    fn best_holder(&self, item: usize, spare: Option<usize>) -> usize {
        self.best_of(self.cover.holders[item].iter().map(|&holder| holder as usize), spare)
    }

    /// Chooses a candidate, or gives it up.
    fn flip(&mut self, candidate: usize) {
        let is_taken = !self.is_chosen[candidate];
        let undoing = -self.scores[candidate];
        for item in self.cover.items[candidate].iter().map(|&item| item as usize) {
            let other_holders = self.times_held[item] - u32::from(!is_taken);
            self.times_held[item] = other_holders + u32::from(is_taken);
            let change = if is_taken { self.weights[item] } else { -self.weights[item] };
            let mut holders = self.cover.holders[item].iter().map(|&holder| holder as usize);
            self.work += if other_holders < 2 { holders.len() as u64 } else { 1 };
            if other_holders == 0 {
                holders.for_each(|holder| self.scores[holder] -= change);
                self.relist(item);
            } else if other_holders == 1
                && let Some(other) = holders.find(|&at| at != candidate && self.is_chosen[at])
            {
                self.scores[other] += change;
            }
        }
        self.scores[candidate] = undoing;
        self.is_chosen[candidate] = is_taken;
        self.changed_at[candidate] = self.steps;
        if is_taken {
            self.chosen.push(candidate);
        } else {
            self.chosen.retain(|&other| other != candidate);
        }
        self.work += self.chosen.len() as u64;
    }

    /// Follows an item that has just become covered, or uncovered.
    fn relist(&mut self, item: usize) {
        if self.times_held[item] == 0 {
            self.places[item] = self.uncovered.len() as u32;
            self.uncovered.push(item as u32);
        } else {
            let (place, last) = (self.places[item], self.uncovered[self.uncovered.len() - 1]);
            self.places[last as usize] = place;
            self.uncovered.swap_remove(place as usize);
        }
    }

    fn press(&mut self) {
        for &item in &self.uncovered {
            let holders = &self.cover.holders[item as usize];
            self.weights[item as usize] += 1;
            holders.iter().for_each(|&holder| self.scores[holder as usize] += 1);
            self.work += 1 + holders.len() as u64;
        }
    }
}
