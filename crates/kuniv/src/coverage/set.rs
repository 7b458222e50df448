//! A set of orderings: a bit for each, in pages that exist only once they hold something.
//!
//! An ordering's *key* is its letters' codes side by side, the first one highest, each in the
//! same number of bits. The low nine bits of a key are its place in a page, and the rest is the
//! page's number. So orderings that differ only in their last letters share a page.

use foldhash::HashMap;

use super::error::{Result, make_room};

/// A page has 2 to this power bits: one cache line.
pub(crate) const PAGE_SHIFT: usize = 9;
pub(crate) const PAGE_BITS: usize = 1 << PAGE_SHIFT;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Page(pub(crate) [u64; PAGE_BITS / 64]);

impl Page {
    pub(crate) const EMPTY: Self = Self([0; PAGE_BITS / 64]);

    /// The page with just one place set.
    pub(crate) fn of(place: usize) -> Self {
        let mut page = Self::EMPTY;
        page.set(place);
        page
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub(crate) fn count(&self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    #[inline]
    pub(crate) fn has(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn set(&mut self, place: usize) {
        self.0[place / 64] |= 1 << (place % 64);
    }

    #[inline]
    pub(crate) fn clear(&mut self, place: usize) {
        self.0[place / 64] &= !(1 << (place % 64));
    }

    #[inline]
    pub(crate) fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word |= other);
    }

    #[inline]
    pub(crate) fn without(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & !other.0[at]))
    }

    #[inline]
    pub(crate) fn and(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & other.0[at]))
    }

    /// The places that are set in just one of the two.
    #[inline]
    pub(crate) fn either(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] ^ other.0[at]))
    }

    /// The places that are set, ascending.
    pub(crate) fn places(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(at, mut word)| {
            std::iter::from_fn(move || {
                let place = (word != 0).then(|| at * 64 + word.trailing_zeros() as usize);
                word &= word.wrapping_sub(1);
                place
            })
        })
    }

    /// Adds the first `width` bits of `row` from `start` on. Here and below a row's width is a
    /// power of two that divides its start, so it is whole words or lies within one.
    #[inline]
    pub(crate) fn add_row(&mut self, start: usize, width: usize, row: &Self) {
        for at in 0..width.div_ceil(64) {
            self.0[start / 64 + at] |= row.0[at] << (start % 64);
        }
    }

    #[inline]
    pub(crate) fn count_row(&self, start: usize, width: usize) -> u64 {
        let words = &self.0[start / 64..][..width.div_ceil(64)];
        words.iter().map(|word| u64::from((word & row_mask(start, width)).count_ones())).sum()
    }

    #[inline]
    pub(crate) fn clear_row(&mut self, start: usize, width: usize) {
        let words = &mut self.0[start / 64..][..width.div_ceil(64)];
        words.iter_mut().for_each(|word| *word &= !row_mask(start, width));
    }
}

fn row_mask(start: usize, width: usize) -> u64 {
    u64::MAX >> (64 - width.min(64)) << (start % 64)
}

/// How orderings become keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) k: usize,
    /// The bits for one letter.
    pub(crate) bits: usize,
}

impl Layout {
    pub(crate) fn new(k: usize, sigma: usize) -> Self {
        Self { k, bits: sigma.max(2).next_power_of_two().ilog2() as usize }
    }

    /// The key of an ordering, or of the first one that starts with `letters`.
    #[inline]
    pub(crate) fn key(self, letters: &[u32]) -> u64 {
        let start = letters.iter().fold(0, |key, &letter| key << self.bits | u64::from(letter));
        start << (self.bits * (self.k - letters.len()))
    }

    #[inline]
    pub(crate) fn spell(self, key: u64, letters: &mut Vec<u32>) {
        let letter = |later| (key >> (self.bits * later) & ((1 << self.bits) - 1)) as u32;
        letters.clear();
        letters.extend((0..self.k).rev().map(letter));
    }
}

pub(crate) fn key_at(number: u64, place: usize) -> u64 {
    number << PAGE_SHIFT | place as u64
}

/// A key's page number, and its place in that page.
pub(crate) fn locate(key: u64) -> (u64, usize) {
    (key >> PAGE_SHIFT, key as usize % PAGE_BITS)
}

#[derive(Clone, Debug)]
pub(crate) struct Set {
    pub(crate) layout: Layout,
    /// Where each page is in `pages`.
    slots: HashMap<u64, usize>,
    pages: Vec<Page>,
}

impl Set {
    pub(crate) fn new(layout: Layout) -> Self {
        Self { layout, slots: HashMap::default(), pages: Vec::new() }
    }

    #[inline]
    pub(crate) fn page(&self, number: u64) -> &Page {
        self.slots.get(&number).map_or(&Page::EMPTY, |&slot| &self.pages[slot])
    }

    pub(crate) fn has(&self, key: u64) -> bool {
        let (number, place) = locate(key);
        self.page(number).has(place)
    }

    /// The pages with their numbers, in an order that differs from run to run.
    pub(crate) fn pages(&self) -> impl ExactSizeIterator<Item = (u64, &Page)> {
        self.slots.iter().map(|(&number, &slot)| (number, &self.pages[slot]))
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = u64> {
        self.pages().flat_map(|(number, page)| page.places().map(move |at| key_at(number, at)))
    }

    /// Adds orderings to one page, and returns those that are new.
    #[inline(always)]
    pub(crate) fn add(&mut self, number: u64, orderings: &Page) -> Result<Page> {
        let Some(&slot) = self.slots.get(&number) else {
            return self.add_page(number, orderings).map(|()| *orderings);
        };
        let new = orderings.without(&self.pages[slot]);
        self.pages[slot].add(orderings);
        Ok(new)
    }

    #[cold]
    fn add_page(&mut self, number: u64, page: &Page) -> Result<()> {
        // Either table doubles when it is full.
        if self.slots.len() == self.slots.capacity() {
            make_room(3 * size_of::<(u64, usize)>() * self.slots.len())?;
            self.slots.reserve(1);
        }
        if self.pages.len() == self.pages.capacity() {
            make_room(size_of_val(&self.pages[..]))?;
        }
        self.slots.insert(number, self.pages.len());
        self.pages.push(*page);
        Ok(())
    }

    /// Adds the orderings of a set in which the letter `c` stands for this one's `rename[c]`.
    pub(crate) fn unite(&mut self, other: &Self, rename: &[u32]) -> Result<()> {
        if self.layout == other.layout && rename.iter().zip(0..).all(|(&new, old)| new == old) {
            return other.pages().try_for_each(|(number, page)| self.add(number, page).map(drop));
        }
        let mut letters = Vec::new();
        for key in other.keys() {
            other.layout.spell(key, &mut letters);
            letters.iter_mut().for_each(|letter| *letter = rename[*letter as usize]);
            let (number, place) = locate(self.layout.key(&letters));
            self.add(number, &Page::of(place))?;
        }
        Ok(())
    }

    /// Gives each letter more bits, if an alphabet of `sigma` needs them.
    pub(crate) fn widen(&mut self, sigma: usize) -> Result<()> {
        let mut wider = Self::new(Layout::new(self.layout.k, sigma));
        if wider.layout != self.layout {
            wider.unite(self, &Vec::from_iter(0..sigma as u32))?;
            *self = wider;
        }
        Ok(())
    }
}
