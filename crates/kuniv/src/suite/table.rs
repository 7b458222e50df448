//! How often each ordering is covered, and what each test would lose.
//!
//! Here an ordering's key is its letters read as a number in base σ.

use std::collections::VecDeque;

use crate::coverage::error::{Result, make_room};

/// How many gains of weight are remembered by default. Older ones only make slides stumble.
const MEMORY: usize = 100;

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// The number of tests that hold the ordering.
    holders: u16,
    /// Their numbers joined by exclusive or, which names the holder whenever there is just one.
    holder: u16,
    /// What covering it is worth: 0 if it is impossible or an existing test holds it.
    weight: u16,
    is_listed: bool,
}

/// Whether a table keeps the losses that slides need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Losses {
    None,
    ByPair,
}

#[derive(Clone)]
pub(super) struct Table {
    pub(super) k: usize,
    pub(super) sigma: usize,
    cells: Vec<Cell>,
    /// The keys of the uncovered orderings, as of the last `tidy`.
    pub(super) uncovered: Vec<u32>,
    /// For each test, the weight of the orderings that it alone holds.
    pub(super) alone: Vec<i64>,
    /// For each test and letters x and y, the part of that in which y comes right after x. For
    /// x and x, the part that has x. It is empty for moves that do not need it.
    losses: Vec<i32>,
    /// The orderings that have gained a unit of weight, oldest first.
    pressed: VecDeque<u32>,
    /// How many of those count.
    pub(super) memory: usize,
    pub(super) work: u64,
}

impl Table {
    /// The most tests that a cell can count and name.
    pub(super) const MOST_TESTS: usize = u16::MAX as usize;

    pub(super) fn new(k: usize, sigma: usize, tests: usize, losses: Losses) -> Result<Self> {
        let size = sigma.pow(k as u32);
        make_room(size * size_of::<Cell>())?;
        let cells = vec![Cell::default(); size];
        let losses = vec![0; if losses == Losses::ByPair { tests * sigma * sigma } else { 0 }];
        Ok(Self {
            k,
            sigma,
            cells,
            uncovered: Vec::new(),
            alone: vec![0; tests],
            losses,
            work: 0,
            memory: MEMORY,
            pressed: VecDeque::new(),
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.losses[..])
    }

    /// What recounting one ordering costs. It is more once the table outgrows the caches.
    pub(super) fn work_a_cell(&self) -> u64 {
        if self.cells.len() <= 1 << 21 { 4 } else { 12 }
    }

    /// Makes an ordering one that the tests must cover.
    pub(super) fn require(&mut self, ordering: &[u32]) {
        let key = self.key(ordering);
        self.cells[key as usize].weight = 1;
    }

    pub(super) fn key(&self, ordering: &[u32]) -> u32 {
        ordering.iter().fold(0, |key, &letter| key * self.sigma as u32 + letter)
    }

    #[inline]
    pub(super) fn spell(&self, mut key: u32, ordering: &mut [u32]) {
        for letter in ordering.iter_mut().rev() {
            *letter = key % self.sigma as u32;
            key /= self.sigma as u32;
        }
    }

    #[inline]
    pub(super) fn weight(&self, key: u32) -> i64 {
        self.cells[key as usize].weight.into()
    }

    /// The ordering's weight if no other test than this one holds it, and else 0.
    pub(super) fn worth_to(&self, test: usize, key: u32) -> i64 {
        let Cell { holders, holder, weight, .. } = self.cells[key as usize];
        if holders == 0 || (holders == 1 && usize::from(holder) == test) {
            weight.into()
        } else {
            0
        }
    }

    #[inline]
    pub(super) fn loss(&self, test: usize, first: u32, second: u32) -> i64 {
        self.losses[(test * self.sigma + first as usize) * self.sigma + second as usize].into()
    }

    #[inline]
    pub(super) fn cover(&mut self, test: usize, key: u32) {
        let cell = &mut self.cells[key as usize];
        let before = *cell;
        cell.holders += 1;
        cell.holder ^= test as u16;
        match before.holders {
            0 => self.credit(test, key, before.weight.into()),
            1 => self.credit(before.holder.into(), key, -i64::from(before.weight)),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn uncover(&mut self, test: usize, key: u32) {
        let cell = &mut self.cells[key as usize];
        cell.holders -= 1;
        cell.holder ^= test as u16;
        let after = *cell;
        match after.holders {
            0 => {
                if after.weight > 0 && !after.is_listed {
                    cell.is_listed = true;
                    self.uncovered.push(key);
                }
                self.credit(test, key, -i64::from(after.weight));
            }
            1 => self.credit(after.holder.into(), key, after.weight.into()),
            _ => {}
        }
    }

    /// Adds to what a test alone holds.
    #[inline]
    fn credit(&mut self, test: usize, key: u32, weight: i64) {
        self.alone[test] += weight;
        if self.losses.is_empty() {
            return;
        }
        let (sigma, weight) = (self.sigma as u32, weight as i32);
        let losses = &mut self.losses[test * self.sigma * self.sigma..];
        let (mut rest, mut later) = (key / sigma, key % sigma);
        losses[(later * sigma + later) as usize] += weight;
        for _ in 1..self.k {
            let letter = rest % sigma;
            losses[(letter * sigma + later) as usize] += weight;
            losses[(letter * sigma + letter) as usize] += weight;
            rest /= sigma;
            later = letter;
        }
    }

    /// Takes the orderings that are covered again off the list.
    pub(super) fn tidy(&mut self) {
        self.work += self.uncovered.len() as u64;
        self.uncovered.retain(|&key| {
            let cell = &mut self.cells[key as usize];
            cell.is_listed = cell.holders == 0;
            cell.is_listed
        });
    }

    /// Makes an uncovered ordering worth more, for a while.
    pub(super) fn press(&mut self, key: u32) {
        self.cells[key as usize].weight += 1;
        self.pressed.push_back(key);
        if self.pressed.len() > self.memory
            && let Some(oldest) = self.pressed.pop_front()
        {
            let cell = &mut self.cells[oldest as usize];
            cell.weight -= 1;
            if let Cell { holders: 1, holder, .. } = *cell {
                self.credit(holder.into(), oldest, -1);
            }
        }
    }
}

/// Visits the key of each ordering that the word holds, once, and tells the work that took.
pub(super) fn for_each_key(
    word: &[u32],
    k: usize,
    sigma: usize,
    mut visit: impl FnMut(u32),
) -> u64 {
    /// Each letter, with the position just past the same letter before it.
    type Linked = (u32, usize);
    fn extend(
        word: &[Linked],
        from: usize,
        left: usize,
        key: u32,
        sigma: u32,
        visit: &mut impl FnMut(u32),
    ) -> usize {
        let mut work = word.len() - from;
        for at in from..(word.len() + 1).saturating_sub(left) {
            match word[at] {
                (_, past_previous) if past_previous > from => {}
                (letter, _) if left == 1 => visit(key * sigma + letter),
                (letter, _) => {
                    work += extend(word, at + 1, left - 1, key * sigma + letter, sigma, visit)
                }
            }
        }
        work
    }
    let mut ends = vec![0; sigma];
    let link = |(&letter, end): (&u32, usize)| {
        (letter, std::mem::replace(&mut ends[letter as usize], end))
    };
    let linked = Vec::from_iter(word.iter().zip(1..).map(link));
    extend(&linked, 0, k, 0, sigma as u32, &mut visit) as u64
}
