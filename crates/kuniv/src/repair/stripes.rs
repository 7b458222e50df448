//! The recurrence in vector code, one state at a time over a block of the word.
//!
//! The states of one column jump about, which vectors do badly. But one state's costs along the
//! word need only the finished costs of lower states, and the same few of them throughout. So
//! the block is cut into sixteen *stripes*, one for each lane. Each lane first works as if the
//! path had to leave the state within its stripe. Then the true costs at the stripes' ends are
//! passed from lane to lane, and a second pass lets the path stay until there.

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*, u32x16};

use super::input::Input;
use super::moves::{Moves, NEVER};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::model::dfa::DEAD;

pub(super) const LANES: usize = 16;

/// The longest stripe. It spreads the cost of passing values between lanes thinly enough.
const LONGEST: usize = 48;

/// The vectors of costs that may be in use at once: 32 MB.
const MOST_VECTORS: usize = 1 << 19;

type Lanes = [u32; LANES];

/// Each state's costs live in a slot, which passes to another state once nothing reads them.
/// That keeps the work within the processor's cache.
#[derive(Debug)]
pub(super) struct Slots {
    of_state: Vec<u32>,
    count: usize,
}

impl Slots {
    pub(super) fn new(moves: &Moves) -> Self {
        let states = moves.automaton.dfa.states();
        let mut last_reader = vec![DEAD; states];
        for state in 0..states {
            moves.exits.of(state).iter().for_each(|edge| last_reader[edge.to as usize] = state);
        }
        let (mut slots, mut free) = (Self { of_state: vec![0], count: 1 }, Vec::new());
        for state in 1..states {
            slots.of_state.push(free.pop().unwrap_or_else(|| {
                slots.count += 1;
                slots.count as u32 - 1
            }));
            for to in moves.exits.of(state).iter().map(|edge| edge.to as usize) {
                if to != DEAD && last_reader[to] == state {
                    last_reader[to] = DEAD;
                    free.push(slots.of_state[to]);
                }
            }
        }
        slots
    }
}

/// Turns the column at the end of `range` into the one at its start.
pub(super) fn sweep(
    moves: &Moves,
    slots: &Slots,
    input: &Input<'_>,
    range: Range<usize>,
    column: &mut Vec<u32>,
    job: Job<'_>,
) -> Result<()> {
    let longest = (MOST_VECTORS / slots.count).clamp(1, LONGEST).min(range.len() / LANES);
    let striped = range.start + range.len() % LANES;
    if longest > 0 {
        dispatch!(job.level, simd => {
            let mut block = Block::new(simd, slots, longest);
            block.sweep(moves, input, striped..range.end, column, job)
        })?;
    }
    let mut before = column.clone();
    for at in (range.start..striped).rev() {
        moves.step(input.letter(at), column, &mut before);
        std::mem::swap(column, &mut before);
    }
    Ok(())
}

struct Block<'a, S: Simd> {
    simd: S,
    slots: &'a Slots,
    longest: usize,
    /// For each slot, the costs before each letter of the stripes, and after the last.
    costs: Vec<u32x16<S>>,
    /// The first letter of each stripe, then the second, and so on.
    letters: Vec<Lanes>,
    /// The cost of leaving the state in hand at each letter, and then from each letter on.
    leaving: Vec<u32x16<S>>,
    /// The cost of staying in it from each letter to the end of the stripe.
    staying: Vec<u32x16<S>>,
}

impl<'a, S: Simd> Block<'a, S> {
    #[inline(always)]
    fn new(simd: S, slots: &'a Slots, longest: usize) -> Self {
        let never = u32x16::splat(simd, NEVER);
        let stripe = vec![never; longest];
        Self {
            simd,
            slots,
            longest,
            costs: vec![never; slots.count * (longest + 1)],
            letters: vec![[0; LANES]; longest],
            leaving: stripe.clone(),
            staying: stripe,
        }
    }

    /// The length of `range` is a multiple of the lanes.
    #[inline(always)]
    fn sweep(
        &mut self,
        moves: &Moves,
        input: &Input<'_>,
        mut range: Range<usize>,
        column: &mut [u32],
        job: Job<'_>,
    ) -> Result<()> {
        let (total, mut unreported) = (range.len(), 0);
        let mut in_order = Vec::new();
        while !range.is_empty() {
            let len = self.longest.min(range.len() / LANES);
            range.end -= len * LANES;
            input.copy(range.end..range.end + len * LANES, &mut in_order);
            self.letters.truncate(len);
            for (lane, stripe) in in_order.chunks_exact(len).enumerate() {
                self.letters
                    .iter_mut()
                    .zip(stripe)
                    .for_each(|(lanes, &letter)| lanes[lane] = letter);
            }
            for (state, cost) in column.iter_mut().enumerate().skip(1) {
                self.first_pass(moves, state);
                *cost = self.second_pass(state, *cost);
            }
            unreported += len * LANES;
            if unreported * column.len() >= 1 << 22 || range.is_empty() {
                job.advance(std::mem::take(&mut unreported), total)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn first_cost(&self, state: usize) -> usize {
        self.slots.of_state[state] as usize * (self.longest + 1)
    }

    #[inline(always)]
    fn first_pass(&mut self, moves: &Moves, state: usize) {
        let (simd, len) = (self.simd, self.letters.len());
        let (zero, one) = (u32x16::splat(simd, 0), u32x16::splat(simd, 1));
        let never = u32x16::splat(simd, NEVER);
        let stay_cost = u32x16::splat(simd, moves.stay_costs[state]);
        // An insertion leads to the costs before the same letter, a substitution to those after.
        let written = [usize::from(!moves.ops.inserts()), usize::from(moves.ops.substitutes())];
        let (exits, writes) = (moves.exits.of(state), moves.writes.of(state));
        let (mut leaving, mut staying) = (never, zero);
        for at in (0..len).rev() {
            let letters = u32x16::load_array(simd, self.letters[at]);
            let (mut here, mut stay) = (never, zero);
            for edge in exits {
                let takes = letters.simd_eq(u32x16::splat(simd, edge.letter));
                here = takes.select(self.costs[self.first_cost(edge.to as usize) + at + 1], here);
                stay = takes.select(stay_cost, stay);
            }
            for edge in writes {
                let before = self.first_cost(edge.to as usize) + at;
                let then = self.costs[before + written[0]].min(self.costs[before + written[1]]);
                here = here.min(then + one);
            }
            leaving = here.min(leaving + stay);
            staying = never.min(staying + stay);
            self.leaving[at] = leaving;
            self.staying[at] = staying;
        }
    }

    /// Takes the state's cost after the block, and returns the one before it.
    #[inline(always)]
    fn second_pass(&mut self, state: usize, mut cost: u32) -> u32 {
        let len = self.letters.len();
        let (leaving, staying): (Lanes, Lanes) =
            (self.leaving[0].to_array(), self.staying[0].to_array());
        let mut ends = [0; LANES];
        for lane in (0..LANES).rev() {
            ends[lane] = cost;
            cost = leaving[lane].min(cost + staying[lane]);
        }
        let ends = u32x16::load_array(self.simd, ends);
        let first = self.first_cost(state);
        let costs = &mut self.costs[first..=first + len];
        for ((cost, &leaving), &staying) in costs.iter_mut().zip(&self.leaving).zip(&self.staying) {
            *cost = leaving.min(ends + staying);
        }
        costs[len] = ends;
        cost
    }
}
