//! How many words hold each ordering, and the first few that do.
//!
//! A page's counts are kept sideways, with a page for each binary digit. So a word is counted for
//! 512 orderings at once, by a few steps of an adder.

use std::sync::Arc;

use foldhash::HashMap;

use super::set::{Layout, PAGE_BITS, PAGE_SHIFT, Page, Set, key_at, locate};

/// So many holders of an ordering are remembered.
pub(crate) const FEW: usize = 5;

/// One of the words that hold an ordering.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holder {
    /// How many words came before it.
    pub number: usize,
    pub(super) id: Option<Arc<str>>,
}

impl Holder {
    /// Its id, if it was [added with one](crate::Tally::add_with_id).
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }
}

#[derive(Clone, Debug, Default)]
struct Sheet {
    /// The binary digits of the counts, lowest first.
    digits: Vec<Page>,
    /// The orderings that have their `FEW` holders.
    satisfied: Page,
    /// Each is a word's number, followed by the bits of the place of an ordering that it holds.
    holders: Vec<u64>,
}

impl Sheet {
    fn count(&self, place: usize) -> usize {
        self.digits.iter().rev().fold(0, |count, digit| 2 * count + usize::from(digit.has(place)))
    }

    #[inline]
    fn add(&mut self, orderings: &Page, mut words: usize) {
        while words > 0 {
            let (mut at, mut carry) = (words.trailing_zeros() as usize, *orderings);
            words &= words - 1;
            while !carry.is_empty() {
                if at >= self.digits.len() {
                    self.digits.reserve_exact(at + 1 - self.digits.len());
                    self.digits.resize(at + 1, Page::EMPTY);
                }
                let digit = &mut self.digits[at];
                (*digit, carry) = (digit.either(&carry), digit.and(&carry));
                at += 1;
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Census {
    pub(crate) layout: Layout,
    sheets: HashMap<u64, Sheet>,
    /// The ids of the words that some sheet names.
    ids: HashMap<usize, Arc<str>>,
}

impl Census {
    pub(crate) fn new(layout: Layout) -> Self {
        Self { layout, sheets: HashMap::default(), ids: HashMap::default() }
    }

    /// Counts so many more words for some orderings of one page. `first` are the first of them.
    #[inline]
    pub(crate) fn add(&mut self, number: u64, orderings: &Page, words: usize, first: &[Holder]) {
        let sheet = self.sheets.entry(number).or_default();
        let needy = orderings.without(&sheet.satisfied);
        if !needy.is_empty() {
            let mut most_named = 0;
            for place in needy.places() {
                let room = FEW - sheet.count(place);
                let named = first.iter().take(room);
                most_named = most_named.max(named.len());
                sheet.holders.extend(named.map(|holder| key_at(holder.number as u64, place)));
                if words >= room {
                    sheet.satisfied.set(place);
                }
            }
            let id = |holder: &Holder| Some((holder.number, holder.id.clone()?));
            self.ids.extend(first[..most_named].iter().filter_map(id));
        }
        sheet.add(orderings, words);
    }

    /// [`add`](Self::add) for one ordering.
    pub(crate) fn add_one(&mut self, key: u64, words: usize, first: &[Holder]) {
        let (number, place) = locate(key);
        self.add(number, &Page::of(place), words, first);
    }

    pub(crate) fn count(&self, key: u64) -> usize {
        let (number, place) = locate(key);
        self.sheets.get(&number).map_or(0, |sheet| sheet.count(place))
    }

    /// Some words that hold an ordering. The first is the earliest of all.
    pub(crate) fn holders(&self, key: u64) -> Vec<Holder> {
        let (number, place) = locate(key);
        let all = self.sheets.get(&number).map_or(&[][..], |sheet| &sheet.holders);
        let holders = all.iter().filter(|&&holder| holder as usize % PAGE_BITS == place);
        let holder = |holder: &u64| {
            let number = (holder >> PAGE_SHIFT) as usize;
            Holder { number, id: self.ids.get(&number).cloned() }
        };
        let mut holders = Vec::from_iter(holders.take(FEW.min(self.count(key))).map(holder));
        holders.sort_unstable_by_key(|holder| holder.number);
        holders
    }

    /// Adds what another census says of the orderings of `set`. Its letter `c` stands for this
    /// one's `rename[c]`, and its words follow `before` others.
    pub(crate) fn unite(&mut self, other: &Self, set: &Set, rename: &[u32], before: usize) {
        let mut letters = Vec::new();
        for key in set.keys() {
            let mut first = other.holders(key);
            first.iter_mut().for_each(|holder| holder.number += before);
            other.layout.spell(key, &mut letters);
            letters.iter_mut().for_each(|letter| *letter = rename[*letter as usize]);
            self.add_one(self.layout.key(&letters), other.count(key), &first);
        }
    }

    /// The census of just the orderings of `set`, over `sigma` letters.
    pub(crate) fn of(&self, set: &Set, sigma: usize) -> Self {
        let mut census = Self::new(Layout::new(self.layout.k, sigma));
        census.unite(self, set, &Vec::from_iter(0..sigma as u32), 0);
        census
    }
}
