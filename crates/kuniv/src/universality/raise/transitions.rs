//! The stack's states as a table, learned as a word visits them.

use foldhash::HashMap;

use super::stack::Stack;
use crate::word::codes::Code;

/// The largest alphabet whose stack packs into 64 bits, and whose counters fit a transition.
pub(super) const LARGEST: usize = 7;

/// A transition has the next state's row in its high bits. Below this bit is its *tally*: a small
/// counter of repeats for each depth. So adding up whole transitions adds up their counters, all
/// at once, while the rows overflow and do no harm.
const ROW_SHIFT: usize = 42;

/// A transition that is not learned yet is 0. It leads to this row, which leads only to itself.
pub(super) const LOST: usize = 0;

pub(super) fn next_row(transition: u64) -> usize {
    (transition >> ROW_SHIFT) as usize
}

/// A row for each state, with a transition for each *step*: a letter, or a pair of letters.
/// The code σ is a blank, which changes nothing.
#[derive(Clone, Debug)]
pub(super) struct Transitions {
    sigma: usize,
    /// 1 or 2.
    pub(super) letters_a_step: usize,
    row_len: usize,
    pub(super) table: Vec<u64>,
    counter_bits: usize,
    /// Each row's packed stack.
    states: Vec<u64>,
    rows: HashMap<u64, usize>,
}

impl Transitions {
    pub(super) fn new(sigma: usize, letters_a_step: usize) -> Self {
        let row_len = (sigma + 1).pow(letters_a_step as u32);
        Self {
            sigma,
            letters_a_step,
            row_len,
            table: vec![0; row_len],
            counter_bits: ROW_SHIFT / sigma.max(2),
            // The lost row has no state, but keeps its place.
            states: vec![0],
            rows: HashMap::default(),
        }
    }

    pub(super) fn states(&self) -> usize {
        self.states.len()
    }

    /// The place in a row for each step. An odd last letter is paired with a blank.
    pub(super) fn steps<C: Code>(&self, codes: &[C]) -> Vec<u8> {
        let blank = self.sigma as u8;
        // Two simple loops, the second on 16-bit numbers, are what the compiler vectorises.
        let mut narrow = Vec::with_capacity(codes.len() + 1);
        narrow.extend(codes.iter().map(|code| (code.get().min(255) as u8).min(blank)));
        if self.letters_a_step == 1 {
            return narrow;
        }
        narrow.push(blank);
        let place = move |&two: &[u8; 2]| {
            let two = u16::from_le_bytes(two);
            ((two & 0xff).wrapping_mul(u16::from(blank) + 1).wrapping_add(two >> 8)) as u8
        };
        narrow.as_chunks().0.iter().map(place).collect()
    }

    /// How many transitions may be added up before a counter could overflow.
    pub(super) fn most_steps(&self) -> usize {
        (1 << (self.counter_bits - 1)) - 1
    }

    /// The repeats of a depth in a sum of transitions.
    pub(super) fn counter(&self, sum: u64, depth: usize) -> usize {
        (sum >> (self.counter_bits * depth)) as usize % (1 << self.counter_bits)
    }

    /// The row after some steps, and the sum of their transitions. It learns those that it needs.
    #[inline]
    pub(super) fn follow(&mut self, mut row: usize, steps: &[u8]) -> (usize, u64) {
        let mut sum = 0u64;
        for &step in steps {
            let mut transition = self.table[row + usize::from(step)];
            if transition == 0 {
                transition = self.learn(row, step);
            }
            sum = sum.wrapping_add(transition);
            row = next_row(transition);
        }
        (row, sum)
    }

    #[cold]
    fn learn(&mut self, row: usize, step: u8) -> u64 {
        let blank = self.sigma as u8;
        let [first, second] = match self.letters_a_step {
            1 => [step, blank],
            _ => [step / (blank + 1), step % (blank + 1)],
        };
        let (next, sum) = if second == blank {
            let mut stack = self.stack(row);
            let depth = stack.step(first.into());
            (self.row_of(&stack), depth.map_or(0, |depth| 1 << (self.counter_bits * depth)))
        } else {
            // Asking the stack is slow, so a pair is made of its letters, each with a blank.
            self.follow(row, &[first, second].map(|single| single * (blank + 1) + blank))
        };
        let transition = ((next as u64) << ROW_SHIFT) | (sum % (1 << ROW_SHIFT));
        self.table[row + usize::from(step)] = transition;
        transition
    }

    pub(super) fn row_of(&mut self, stack: &Stack) -> usize {
        *self.rows.entry(stack.pack()).or_insert_with_key(|&state| {
            let row = self.table.len();
            self.states.push(state);
            self.table.resize(row + self.row_len, 0);
            row
        })
    }

    /// A stack in the state of a row, with no repeats counted.
    pub(super) fn stack(&self, row: usize) -> Stack {
        Stack::unpack(self.states[row / self.row_len], self.sigma)
    }
}
