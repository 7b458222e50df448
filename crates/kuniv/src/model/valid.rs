//! The valid words over an alphabet of a given size, and the subsequences that they have.

use super::bits::{has, insert, members};
use super::catalogue::Catalogue;
use super::dfa::{DEAD, Dfa};
use super::language::Language;
use super::quota::Quota;
use crate::base::error::Result;

/// An automaton over classes of letters that are alike.
#[derive(Debug)]
pub(crate) struct ByClass {
    /// The class of each letter of a language, and of all others.
    pub(crate) classes: Vec<u32>,
    pub(crate) dfa: Dfa,
}

impl ByClass {
    /// The minimal automaton of the valid words, if the alphabet has so many `others` beside the
    /// model's letters. With `distinct`, no class is used more often than it has letters.
    pub(crate) fn valid_words(
        language: &Language,
        others: usize,
        distinct: bool,
        quota: &mut Quota<'_>,
    ) -> Result<Self> {
        let whole = language.whole(quota)?;
        let (mut columns, mut classes) = (Catalogue::new(), Vec::new());
        let (mut examples, mut sizes) = (Vec::new(), Vec::new());
        for letter in 0..whole.width as u32 {
            let column = (0..whole.states()).map(|state| whole.next(state, letter) as u32);
            let class = columns.number(&Vec::from_iter(column));
            if class == sizes.len() {
                examples.push(letter);
                sizes.push(0);
            }
            sizes[class] += if letter as usize == language.named { others } else { 1 };
            classes.push(class as u32);
        }
        drop(columns);
        let dfa = within_supply(&whole.over(&examples, quota)?, &sizes, distinct, quota)?;
        Ok(Self { classes, dfa: dfa.minimal(quota)? })
    }

    /// The subsequences of its words. The answer holds for those of up to `longest` letters.
    pub(crate) fn subsequences(self, longest: usize, quota: &mut Quota<'_>) -> Result<Self> {
        let words = &self.dfa;
        let mut paths = Paths::new(words, |from, to| (from, to));
        let first = paths.ends([words.start], quota)?.to_vec();
        // A state is all that the last letter of a subsequence may lead to, by any further letters.
        let step =
            |states: &[u64], letter, is_last: bool, next: &mut Vec<u64>, quota: &mut Quota<'_>| {
                quota.spend(64 * states.len())?;
                let ends = members(states.iter().copied()).map(|state| words.next(state, letter));
                let mut ends = ends.filter(|&end| end != DEAD).peekable();
                let is_possible = ends.peek().is_some();
                if is_possible && !is_last {
                    next.extend_from_slice(paths.ends(ends, quota)?);
                }
                Ok(is_possible)
            };
        let dfa = match words.start {
            DEAD => Dfa::nothing(words.width),
            _ => prefixes(words.width, &first, longest, step, quota)?,
        };
        Ok(Self { dfa, ..self })
    }
}

/// The automaton of a language that has the starts of all its words, for words of up to `longest`
/// letters. `step` tells whether a letter may follow, and unless it is the last, writes the next
/// state, which is not empty.
pub(super) fn prefixes(
    width: usize,
    first: &[u64],
    longest: usize,
    mut step: impl FnMut(&[u64], u32, bool, &mut Vec<u64>, &mut Quota<'_>) -> Result<bool>,
    quota: &mut Quota<'_>,
) -> Result<Dfa> {
    // The empty state, which is number 1, follows a last letter and takes any other.
    let (mut states, mut next) = (Catalogue::new(), Vec::new());
    states.number(&[]);
    let mut dfa = Dfa { start: states.number(first) + 1, ..Dfa::anything(width) };
    let mut length = 0;
    while dfa.states() <= states.len() {
        length += 1;
        for state in dfa.states() - 1..states.len() {
            quota.hold(states.len(), width + 2 * first.len())?;
            for letter in 0..width as u32 {
                next.clear();
                let may_follow =
                    step(states.get(state), letter, length == longest, &mut next, quota)?;
                dfa.next.push(if may_follow { states.number(&next) + 1 } else { DEAD } as u32);
            }
            dfa.accepts.push(true);
        }
    }
    Ok(dfa)
}

/// The words that use no class that has no letters, and with `distinct`, none more often than it
/// has letters. A letter that changes nothing is never needed, so it is not counted.
fn within_supply(dfa: &Dfa, sizes: &[usize], distinct: bool, quota: &mut Quota<'_>) -> Result<Dfa> {
    let states = || 1..dfa.states();
    let mut paths = Paths::new(dfa, |from, to| (to, from));
    // For each class, the states from which it can still be used, if it is counted.
    let mut counted = vec![Vec::new(); dfa.width];
    for (class, counted) in (0..).zip(&mut counted) {
        if distinct && states().any(|state| dfa.next(state, class) != state) {
            *counted =
                paths.ends(states().filter(|&s| dfa.next(s, class) != DEAD), quota)?.to_vec();
        }
    }
    let step = |(state, used): &(u32, Vec<(u32, u32)>), class: u32| {
        let next = dfa.next(*state as usize, class);
        let place = used.binary_search_by_key(&class, |&(class, _)| class);
        let uses = place.map_or(0, |place| used[place].1);
        if next == DEAD || uses as usize == sizes[class as usize] {
            return None;
        }
        let mut used = used.clone();
        match place {
            Ok(place) => used[place].1 += 1,
            Err(place) => used.insert(place, (class, 1)),
        }
        used.retain(|&(class, _)| has(&counted[class as usize], next));
        Some((next as u32, used))
    };
    let accepts = |&(state, _): &(u32, _)| dfa.accepts[state as usize];
    Dfa::explore(dfa.width, (dfa.start as u32, Vec::new()), step, accepts, quota)
}

/// Finds all the states that some paths lead to.
struct Paths {
    neighbours: Vec<Vec<u32>>,
    found: Vec<u64>,
    unvisited: Vec<usize>,
}

impl Paths {
    /// `orient` says which way to follow a transition.
    fn new(dfa: &Dfa, orient: impl Fn(usize, usize) -> (usize, usize)) -> Self {
        let mut neighbours = vec![Vec::new(); dfa.states()];
        for from in 0..dfa.states() {
            for (first, second) in dfa.edges(from).map(|(_, to)| orient(from, to)) {
                neighbours[first].extend((first != second).then_some(second as u32));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Self { neighbours, found: vec![0; dfa.states().div_ceil(64)], unvisited: Vec::new() }
    }

    fn ends(
        &mut self,
        states: impl IntoIterator<Item = usize>,
        quota: &mut Quota<'_>,
    ) -> Result<&[u64]> {
        let Self { neighbours, found, unvisited } = self;
        found.fill(0);
        let mut find = |state: usize, unvisited: &mut Vec<usize>| {
            if !has(found, state) {
                insert(found, state);
                unvisited.push(state);
            }
        };
        states.into_iter().for_each(|state| find(state, unvisited));
        let mut steps = 0;
        while let Some(state) = unvisited.pop() {
            steps += 1 + neighbours[state].len();
            neighbours[state].iter().for_each(|&next| find(next as usize, unvisited));
        }
        quota.spend(steps).map(|()| &self.found[..])
    }
}
