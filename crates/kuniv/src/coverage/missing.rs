//! The possible orderings that are not covered, in the alphabet's order.

use foldhash::HashSet;

use super::constraints::Constraints;
use super::count::Occurrences;
use super::prefix::State;
use super::set::{PAGE_SHIFT, Set, locate};

/// A depth-first search through the orderings that a set lacks. The set may grow between calls.
pub(crate) struct SetCursor {
    /// The alphabet's codes, in its order.
    order: Vec<u32>,
    letters: Vec<u32>,
    /// For each letter chosen and for the next one, how many of the alphabet were tried.
    tried: Vec<usize>,
}

impl SetCursor {
    pub(crate) fn new(order: Vec<u32>) -> Self {
        Self { order, letters: Vec::new(), tried: vec![0] }
    }

    pub(crate) fn next(&mut self, rules: &Constraints, set: &Set) -> Option<&[u32]> {
        loop {
            self.letters.truncate(self.tried.len().checked_sub(1)?);
            let tried = self.tried.last_mut()?;
            let Some(&letter) = self.order.get(*tried) else {
                self.tried.pop();
                continue;
            };
            *tried += 1;
            self.letters.push(letter);
            if self.is_all_held(set) || !rules.allow(&self.letters) {
                continue;
            }
            if self.letters.len() == rules.k {
                return Some(&self.letters);
            }
            self.tried.push(0);
        }
    }

    /// Whether one page shows that the set has every ordering that starts with the letters.
    fn is_all_held(&self, set: &Set) -> bool {
        let left = set.layout.k - self.letters.len();
        set.layout.bits * left <= PAGE_SHIFT && {
            let (number, start) = locate(set.layout.key(&self.letters));
            let held = set.page(number).count_row(start, 1 << (set.layout.bits * left));
            held == (self.order.len() as u64).pow(left as u32)
        }
    }
}

/// The same search for one word alone, at any k.
pub(crate) struct WordCursor {
    order: Vec<u32>,
    occurrences: Occurrences,
    letters: Vec<u32>,
    path: Vec<Branch>,
    /// Cases below which nothing is missing. Without rules there are none.
    dead_ends: HashSet<Case>,
}

#[derive(PartialEq, Eq, Hash)]
struct Case {
    left: usize,
    /// Where the earliest match of the letters so far ends, if the word holds them.
    end: Option<usize>,
    state: State,
}

struct Branch {
    case: Case,
    tried: usize,
    has_missing: bool,
}

impl WordCursor {
    pub(crate) fn new(rules: &Constraints, order: Vec<u32>, word: &[u32]) -> Self {
        let case = Case { left: rules.k, end: Some(0), state: State::start(rules) };
        Self {
            occurrences: Occurrences::new(order.len(), word),
            order,
            letters: Vec::new(),
            path: vec![Branch { case, tried: 0, has_missing: false }],
            dead_ends: HashSet::default(),
        }
    }

    pub(crate) fn next(&mut self, rules: &Constraints) -> Option<&[u32]> {
        loop {
            self.letters.truncate(self.path.len().checked_sub(1)?);
            let branch = self.path.last_mut()?;
            let Some(&letter) = self.order.get(branch.tried) else {
                let done = self.path.pop()?;
                self.path.last_mut()?.has_missing |= done.has_missing;
                if !done.has_missing {
                    self.dead_ends.insert(done.case);
                }
                continue;
            };
            branch.tried += 1;
            let left = branch.case.left - 1;
            let end = branch.case.end.and_then(|from| self.occurrences.after(from, letter));
            if end.is_some_and(|end| self.occurrences.index_from(end) >= left) {
                continue;
            }
            let Some(state) = branch.case.state.then(rules, letter, left) else { continue };
            self.letters.push(letter);
            if left == 0 {
                branch.has_missing = true;
                return Some(&self.letters);
            }
            let case = Case { left, end, state };
            if !self.dead_ends.contains(&case) {
                self.path.push(Branch { case, tried: 0, has_missing: false });
            }
        }
    }
}
