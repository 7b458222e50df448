//! Rules that put one letter before another. Their product has up to 2^σ states, and is not needed.

use super::bits::{has, insert, members, unite};
use super::declare::{Gap, Template};
use super::language::Language;
use super::quota::Quota;
use super::rule::Kind;
use super::valid::{ByClass, prefixes};
use crate::base::error::Result;

/// More letters than this would need too large a table of which comes before which.
const MOST_LETTERS: usize = 1 << 15;

/// A language in which every word of all the letters is valid if it keeps to a partial order.
/// Letters are the language's, with the last for all others.
pub(crate) struct Precedences {
    /// All the letters, in one such order.
    pub(crate) order: Vec<u32>,
    /// For each letter, those that no valid word has after it.
    barred: Vec<Vec<u64>>,
    /// Whether the letters of the partial order occur once at most. If not, every letter may occur
    /// any number of times, and `order` is valid when it is repeated.
    pub(crate) is_once: bool,
}

/// `first` comes before `second` if both occur.
struct Arrow {
    first: u32,
    second: u32,
    first_needs_second: bool,
    second_needs_first: bool,
    /// Whether it is from `Init` or `End`, which have an arrow for every letter and need no paths.
    is_direct: bool,
}

/// What the rules say of each letter, and of pairs.
struct Reading {
    arrows: Vec<Arrow>,
    is_mandatory: Vec<bool>,
    is_capped: Vec<bool>,
    /// Whether some rule is as simple as it is read here only if letters occur once; only if they repeat.
    needs_once: bool,
    needs_repeats: bool,
}

impl Reading {
    fn of(language: &Language) -> Option<Self> {
        use Template::*;
        let (arrows, is_mandatory) = (Vec::new(), vec![false; language.named + 1]);
        let is_capped = is_mandatory.clone();
        let mut it =
            Self { arrows, is_mandatory, is_capped, needs_once: false, needs_repeats: false };
        let others = |letter| (0..=language.named as u32).filter(move |&other| other != letter);
        let plain = |first, second| Arrow {
            first,
            second,
            first_needs_second: false,
            second_needs_first: false,
            is_direct: false,
        };
        let direct = |first, second| Arrow { is_direct: true, ..plain(first, second) };
        for rule in &language.rules {
            let template = match (&rule.kind, rule.letters.len()) {
                (Kind::Declare(template), _) => *template,
                (Kind::Forbid, 2) => NotSuccession,
                (Kind::Require, 1) => Existence(1),
                _ => return None,
            };
            let (a, b) = (rule.letters[0], rule.letters[rule.letters.len() - 1]);
            it.is_mandatory[a as usize] |=
                matches!(template, Existence(1..) | Exactly(1) | Init | End);
            match template {
                Existence(count) => it.needs_repeats |= count > 1,
                Choice | CoExistence | RespondedExistence => {}
                Absence(2) | Exactly(1) => it.is_capped[a as usize] = true,
                NotSuccession if a == b => it.is_capped[a as usize] = true,
                NotSuccession => it.arrows.push(plain(b, a)),
                Init => it.arrows.extend(others(a).map(|other| direct(a, other))),
                End => it.arrows.extend(others(a).map(|other| direct(other, a))),
                Response(gap) | Precedence(gap) | Succession(gap) if gap != Gap::Chain => {
                    let first_needs_second = !matches!(template, Precedence(_));
                    let second_needs_first = !matches!(template, Response(_));
                    it.arrows.push(Arrow { first_needs_second, second_needs_first, ..plain(a, b) });
                    it.needs_once |= gap == Gap::Alternate;
                }
                _ => return None,
            }
            it.needs_once |= matches!(template, Absence(_) | Exactly(_) | NotSuccession);
        }
        Some(it)
    }

    /// Whether the two ends of every path of arrows are in order even if nothing between them is
    /// asked for: because one of the ends needs all of the path.
    fn is_transitive(&self) -> bool {
        let is_optional = |letter: u32| !self.is_mandatory[letter as usize];
        let mut arrows = self.arrows.iter().filter(|arrow| !arrow.is_direct);
        arrows.clone().all(|arrow| arrow.second_needs_first || !is_optional(arrow.first))
            || arrows.all(|arrow| arrow.first_needs_second || !is_optional(arrow.second))
    }
}

impl Precedences {
    /// The partial order, if the language is one. With `distinct`, no letter occurs twice.
    pub(crate) fn of(language: &Language, distinct: bool) -> Option<Self> {
        let letters = Some(language.named + 1).filter(|&letters| letters <= MOST_LETTERS)?;
        let reading = Reading::of(language)?;
        let is_once = distinct || reading.needs_once;
        let mut earlier = vec![Vec::new(); letters];
        reading.arrows.iter().for_each(|arrow| earlier[arrow.second as usize].push(arrow.first));
        let order = Some(in_order(&earlier)).filter(|order| order.len() == letters)?;
        let mut barred = vec![vec![0; letters.div_ceil(64)]; letters];
        if is_once {
            let is_capped = |&letter: &u32| distinct || reading.is_capped[letter as usize];
            let mut ordering = language.rules.iter().filter(|rule| orders(&rule.kind));
            let are_capped = ordering.all(|rule| rule.letters.iter().all(is_capped));
            (are_capped && !reading.needs_repeats && reading.is_transitive()).then_some(())?;
            for &letter in &order {
                let mut own = std::mem::take(&mut barred[letter as usize]);
                for &first in &earlier[letter as usize] {
                    unite(&mut own, &barred[first as usize]);
                    insert(&mut own, first as usize);
                }
                barred[letter as usize] = own;
            }
            for letter in (0..letters).filter(|&letter| reading.is_capped[letter] && !distinct) {
                insert(&mut barred[letter], letter);
            }
        }
        Some(Self { order, barred, is_once })
    }

    /// The letters that no valid word has after this one.
    pub(crate) fn barred_after(&self, letter: usize) -> impl Iterator<Item = usize> {
        members(self.barred[letter].iter().copied())
    }

    /// As [`ByClass::subsequences`]. A state is the letters that are barred.
    pub(crate) fn subsequences(&self, longest: usize, quota: &mut Quota<'_>) -> Result<ByClass> {
        let step =
            |barred: &[u64], letter, is_last: bool, next: &mut Vec<u64>, quota: &mut Quota<'_>| {
                if !is_last {
                    next.extend_from_slice(barred);
                    unite(next, &self.barred[letter as usize]);
                }
                quota.spend(16 + next.len()).map(|()| !has(barred, letter as usize))
            };
        let (letters, none) = (self.barred.len(), vec![0; self.barred[0].len()]);
        let dfa = prefixes(letters, &none, longest, step, quota)?;
        Ok(ByClass { classes: (0..letters as u32).collect(), dfa })
    }
}

/// Precedences under which a word may lack letters: it is valid if it has all that its letters
/// need, and their first occurrences keep to the order. Sets of letters are bits.
pub(crate) struct Prerequisites {
    /// For each letter, those that a word with it must have, itself too.
    pub(crate) implied: Vec<Vec<u64>>,
    /// For each letter, those that may not have their first occurrence after it.
    earlier: Vec<Vec<u64>>,
    /// Those that every word must have.
    mandatory: Vec<u64>,
    pub(crate) distinct: bool,
}

impl Prerequisites {
    /// For an alphabet whose letter i is the language's `letters[i]`, if the language is of this kind.
    pub(crate) fn of(language: &Language, letters: &[usize], distinct: bool) -> Option<Self> {
        use Template::*;
        let (order, reading) = (Precedences::of(language, true)?, Reading::of(language)?);
        let mut needs = vec![Vec::new(); language.named + 1];
        for rule in &language.rules {
            let Kind::Declare(template) = rule.kind else { continue };
            let (a, b) = (rule.letters[0] as usize, rule.letters[rule.letters.len() - 1] as usize);
            let speaks_of_last = matches!(template, Response(_) | Succession(_) | End);
            if template == Choice || (speaks_of_last && !distinct) {
                return None;
            }
            if matches!(template, Response(_) | Succession(_) | CoExistence | RespondedExistence) {
                needs[a].push(b);
            }
            if matches!(template, Precedence(_) | Succession(_) | CoExistence) {
                needs[b].push(a);
            }
        }
        if reading.needs_once && !distinct {
            return None;
        }
        let over_letters = |set: &[u64]| {
            let mut own = vec![0; letters.len().div_ceil(64)];
            (0..letters.len())
                .filter(|&at| has(set, letters[at]))
                .for_each(|at| insert(&mut own, at));
            own
        };
        let needed_by = |mut waiting: Vec<usize>| {
            let mut found = vec![0; needs.len().div_ceil(64)];
            while let Some(letter) = waiting.pop() {
                if !has(&found, letter) {
                    insert(&mut found, letter);
                    waiting.extend(&needs[letter]);
                }
            }
            over_letters(&found)
        };
        let implied = |(at, &letter): (usize, &usize)| {
            let mut all = needed_by(needs[letter].clone());
            insert(&mut all, at);
            all
        };
        Some(Self {
            implied: letters.iter().enumerate().map(implied).collect(),
            earlier: letters.iter().map(|&letter| over_letters(&order.barred[letter])).collect(),
            mandatory: needed_by((0..needs.len()).filter(|&c| reading.is_mandatory[c]).collect()),
            distinct,
        })
    }

    /// The letters of every valid word that has those `seen`.
    pub(crate) fn needed(&self, seen: &[u64]) -> Vec<u64> {
        Self::union(&self.implied, seen, self.mandatory.clone())
    }

    /// The letters that may not be new after those `seen`, and have not been seen.
    fn barred(&self, seen: &[u64]) -> Vec<u64> {
        let mut barred = Self::union(&self.earlier, seen, vec![0; seen.len()]);
        barred.iter_mut().zip(seen).for_each(|(barred, seen)| *barred &= !seen);
        barred
    }

    fn union(sets: &[Vec<u64>], of: &[u64], mut all: Vec<u64>) -> Vec<u64> {
        members(of.iter().copied()).for_each(|letter| unite(&mut all, &sets[letter]));
        all
    }

    /// The letters with which the start of a valid word can go on.
    pub(crate) fn next_letters(&self, seen: &[u64]) -> impl Iterator<Item = u32> {
        let (needed, barred) = (self.needed(seen), self.barred(seen));
        let may_be_new = move |letter: usize| {
            (0..seen.len()).all(|at| {
                let lacking = (needed[at] | self.implied[letter][at]) & !seen[at];
                lacking & (barred[at] | self.earlier[letter][at]) == 0
            })
        };
        let may_come = move |&c: &u32| {
            if has(seen, c as usize) { !self.distinct } else { may_be_new(c as usize) }
        };
        (0..self.implied.len() as u32).filter(may_come)
    }

    /// The shortest valid word of distinct letters that holds both words, if one has at most
    /// `length` letters. It is a topological order of all that they need.
    pub(crate) fn merge(&self, mut words: [&[u32]; 2], length: usize) -> Option<Vec<u32>> {
        let mut given = vec![0; self.mandatory.len()];
        words.concat().into_iter().for_each(|letter| insert(&mut given, letter as usize));
        let mut lacking = self.needed(&given);
        let count = Some(members(lacking.iter().copied()).count()).filter(|&all| all <= length)?;
        let next_letter = |_| {
            let is_free = |&letter: &usize| {
                self.earlier[letter].iter().zip(&lacking).all(|(own, lacking)| own & lacking == 0)
                    && words.iter().all(|word| !word.iter().skip(1).any(|&c| c as usize == letter))
            };
            let letter = members(lacking.iter().copied()).find(is_free)? as u32;
            lacking[letter as usize / 64] &= !(1 << (letter % 64));
            words = words.map(|word| word.strip_prefix(&[letter]).unwrap_or(word));
            Some(letter)
        };
        (0..count).map(next_letter).collect()
    }

    /// The fewest letters after those `seen` that hold the word and bring in all that are `needed`.
    pub(crate) fn shortest(&self, seen: &[u64], word: &[u32], needed: &[u64]) -> Option<usize> {
        let mut lacking =
            Vec::from_iter(needed.iter().zip(seen).map(|(needed, seen)| needed & !seen));
        if self.barred(seen).iter().zip(&lacking).any(|(barred, lacking)| barred & lacking != 0) {
            return None;
        }
        let mut letters = lacking.iter().map(|block| block.count_ones() as usize).sum();
        for letter in word.iter().map(|&letter| letter as usize) {
            if !has(&lacking, letter) {
                letters += (!self.distinct).then_some(1)?;
            }
            lacking[letter / 64] &= !(1 << (letter % 64));
            lacking
                .iter_mut()
                .zip(&self.earlier[letter])
                .for_each(|(own, earlier)| *own &= !earlier);
        }
        Some(letters)
    }
}

/// Whether a rule that `Reading` takes speaks of order.
fn orders(kind: &Kind) -> bool {
    use Template::*;
    !matches!(
        kind,
        Kind::Require | Kind::Declare(Existence(_) | Choice | CoExistence | RespondedExistence)
    )
}

/// The letters of one circle of rules that each put a letter before the next, if there is one.
pub(super) fn cycle(language: &Language) -> Vec<u32> {
    let mut earlier = vec![Vec::new(); language.named];
    for rule in &language.rules {
        if let Kind::Declare(
            Template::Precedence(_) | Template::Response(_) | Template::Succession(_),
        ) = rule.kind
        {
            earlier[rule.letters[1] as usize].push(rule.letters[0]);
        }
    }
    let mut is_placed = vec![false; language.named];
    in_order(&earlier).into_iter().for_each(|letter| is_placed[letter as usize] = true);
    // Each letter that is left has an earlier one that is left too, so going back must repeat.
    let is_left = |letter: &u32| !is_placed[*letter as usize];
    let first = (0..language.named as u32).find(is_left);
    let back = |&letter: &u32| earlier[letter as usize].iter().copied().find(is_left);
    let mut circling = std::iter::successors(first, back).skip(language.named);
    let Some(first) = circling.next() else { return Vec::new() };
    circling.take_while(|&letter| letter != first).chain([first]).collect()
}

/// The letters in an order that puts each after its `earlier` ones, without those that a circle
/// holds up.
fn in_order(earlier: &[Vec<u32>]) -> Vec<u32> {
    let mut later = vec![Vec::new(); earlier.len()];
    for (letter, earlier) in (0u32..).zip(earlier) {
        earlier.iter().for_each(|&first| later[first as usize].push(letter));
    }
    let mut waiting = Vec::from_iter(earlier.iter().map(Vec::len));
    let mut order = Vec::from_iter((0..earlier.len() as u32).filter(|&c| waiting[c as usize] == 0));
    let mut done = 0;
    while let Some(&letter) = order.get(done) {
        for &next in &later[letter as usize] {
            waiting[next as usize] -= 1;
            order.extend((waiting[next as usize] == 0).then_some(next));
        }
        done += 1;
    }
    order
}
