//! The cheapest way to take j items from a row of weights, no two of them neighbours, for every j.
//!
//! An item b that weighs no more than its neighbours a and c is either taken, or given up for
//! both of them. So its weight is one slope of the answer, and the three *contract* into one item
//! of weight a − b + c, the further cost of that exchange.

use std::ops::Range;

use super::slopes::{SlopeBag, Slopes};
use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};

/// The weight of an item that stands at each end of a row and is too heavy to take.
const WALL: u64 = 1 << 40;

/// Steps are gathered into items this many at a time, which stay in the fastest cache.
const BLOCK: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) weight: u64,
    /// Where it starts in the word.
    pub(super) start: usize,
}

/// The items so far, contracted until no inner one is a local minimum.
#[derive(Default)]
struct Stack(Vec<Item>);

impl Stack {
    /// Calls `contracted` with the weight and the extent of each middle item.
    #[inline(always)]
    fn push(&mut self, mut item: Item, mut contracted: impl FnMut(usize, Range<usize>)) {
        while let [.., before, middle] = self.0[..]
            && middle.weight <= before.weight.min(item.weight)
        {
            contracted(middle.weight as usize, middle.start..item.start);
            item.weight += before.weight - middle.weight;
            item.start = before.start;
            self.0.truncate(self.0.len() - 2);
        }
        self.0.push(item);
    }
}

/// A row with open ends: the slopes found inside it, and the few items that are left. It has an
/// even number of items, which belong to side 0 and side 1 in turn.
pub(super) struct Row {
    left: Stack,
    slopes: SlopeBag,
}

/// A weight of 0 or 1 for the item of one side. Steps make one item until the other side gains.
pub(super) struct Step {
    pub(super) side: usize,
    pub(super) weighs: bool,
}

impl Row {
    fn new() -> Self {
        Self { left: Stack::default(), slopes: SlopeBag::new() }
    }

    /// The row of `len` steps, of which `steps` gives any range.
    pub(super) fn of<I: Iterator<Item = Step>>(
        len: usize,
        steps: impl Fn(Range<usize>) -> I + Sync,
        job: Job<'_>,
    ) -> Result<Self> {
        let pieces = job.map(len, (0..len).step_by(STRIDE), |start, job| {
            let end = len.min(start + STRIDE);
            let mut piece = Self::new();
            let mut totals = vec![0; BLOCK.min(len) + 2];
            for start in (start..end).step_by(BLOCK) {
                piece.read(steps(start..end.min(start + BLOCK)), &mut totals);
            }
            job.advance(1, 1)?;
            Ok(piece)
        })?;
        Ok(pieces.into_iter().reduce(Self::followed_by).unwrap_or_else(Self::new))
    }

    /// An item that a block's end cuts in two is mended for free: its parts lie around an item of
    /// weight 0, which contracts at once.
    fn read(&mut self, steps: impl Iterator<Item = Step>, totals: &mut [u32]) {
        // Where an item ends is unpredictable. So every step writes the running total, without a
        // branch, and a step that starts an item moves on to the next slot first.
        let mut last = 0;
        let mut total = 0;
        totals[0] = 0;
        for Step { side, weighs } in steps {
            last += (last ^ side) & usize::from(weighs);
            total += u32::from(weighs);
            totals[last] = total;
        }
        // The last item must be of side 1, if only an empty one.
        totals[last | 1] = total;
        let mut before = 0;
        for &total in &totals[..=last | 1] {
            self.push(u64::from(total - before));
            before = total;
        }
    }

    #[inline(always)]
    fn push(&mut self, weight: u64) {
        self.left.push(Item { weight, start: 0 }, |slope, _| self.slopes.add(slope));
    }

    fn followed_by(mut self, next: Self) -> Self {
        self.slopes.append(next.slopes);
        next.left.0.iter().for_each(|item| self.push(item.weight));
        self
    }

    /// All the slopes of the row, with an item of weight 0 added at either end if asked.
    pub(super) fn close(&self, pad_start: bool, pad_end: bool) -> Slopes {
        let mut closed = Self { left: Stack::default(), slopes: self.slopes.clone() };
        let weights = [WALL].into_iter().chain(pad_start.then_some(0));
        let weights = weights.chain(self.left.0.iter().map(|item| item.weight));
        weights.chain(pad_end.then_some(0)).chain([WALL]).for_each(|weight| closed.push(weight));
        closed.slopes.sorted()
    }
}

/// For each of `len` places, whether it lies in one of the `items` that are taken for all slopes
/// of 0 and the `taken` least of the others.
pub(super) fn choose(
    items: impl Iterator<Item = Item>,
    len: usize,
    slopes: &Slopes,
    taken: usize,
) -> impl Iterator<Item = bool> {
    let steepest = slopes.steepest(taken);
    // Among equal slopes the earliest go first, since a later one may be built on them.
    let mut ties = match steepest {
        0 => usize::MAX,
        _ => taken - slopes.up_to(steepest - 1),
    };
    // Taking a contracted item swaps taken and untaken all through it. Only its ends are marked.
    let mut swaps = vec![false; len + 1];
    let mut stack = Stack(vec![Item { weight: WALL, start: 0 }]);
    items.chain([Item { weight: WALL, start: len }]).for_each(|item| {
        stack.push(item, |slope, extent| {
            let wins_tie = slope == steepest && ties > 0;
            ties -= usize::from(wins_tie);
            let is_taken = slope < steepest || wins_tie;
            swaps[extent.start] ^= is_taken;
            swaps[extent.end] ^= is_taken;
        });
    });
    swaps.into_iter().take(len).scan(false, |inside, swap| {
        *inside ^= swap;
        Some(*inside)
    })
}
