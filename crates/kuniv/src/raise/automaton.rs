//! Depths by one table look-up a letter: the stack's states, learned as the word visits them.

use foldhash::HashMap;

use super::stack::Stack;
use crate::codes::Code;

/// The largest alphabet that fits a row, beside a column for the blanks.
pub(super) const LARGEST: usize = ROW - 1;

const ROW: usize = 8;

/// Past this the table has left the cache and the stack is as fast.
const MOST_STATES: usize = 1 << 15;

const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    sigma: usize,
    /// The start of the current state's row.
    row: usize,
    next_row: Vec<u32>,
    /// Counting transitions keeps the depths off the chain of look-ups.
    taken: Vec<usize>,
    depth: Vec<Option<u8>>,
    states: Vec<u64>,
    rows: HashMap<u64, u32>,
}

impl Automaton {
    pub(super) fn new(stack: &Stack) -> Self {
        let mut automaton = Self {
            sigma: stack.sigma(),
            row: 0,
            next_row: Vec::new(),
            taken: Vec::new(),
            depth: Vec::new(),
            states: Vec::new(),
            rows: HashMap::default(),
        };
        automaton.row_of(stack.pack());
        automaton
    }

    /// Returns how many letters it read: all, unless it ran out of states.
    pub(super) fn read<C: Code>(&mut self, codes: &[C]) -> usize {
        let mut read = self.follow(codes);
        while read < codes.len() && self.states.len() < MOST_STATES {
            self.learn(codes[read].get().min(LARGEST));
            read += self.follow(&codes[read..]);
        }
        read
    }

    /// Follows known transitions, and returns how many.
    fn follow<C: Code>(&mut self, codes: &[C]) -> usize {
        let (next_row, mut row) = (&self.next_row[..], self.row);
        let taken = &mut self.taken[..next_row.len()];
        let stuck = codes.iter().position(|code| {
            let transition = row + code.get().min(LARGEST);
            let next = next_row[transition];
            if next != UNKNOWN {
                taken[transition] += 1;
                row = next as usize;
            }
            next == UNKNOWN
        });
        self.row = row;
        stuck.unwrap_or(codes.len())
    }

    fn learn(&mut self, code: usize) {
        let mut stack = Stack::unpack(self.states[self.row / ROW], self.sigma);
        self.depth[self.row + code] = stack.step(code).map(|depth| depth as u8);
        let next = self.row_of(stack.pack());
        self.next_row[self.row + code] = next;
    }

    fn row_of(&mut self, state: u64) -> u32 {
        *self.rows.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.next_row.extend([UNKNOWN; ROW]);
            self.taken.extend([0; ROW]);
            self.depth.extend([None; ROW]);
            (self.next_row.len() - ROW) as u32
        })
    }

    /// The stack that `start` would be, had it read the letters itself.
    pub(super) fn resume(&self, start: &Stack) -> Stack {
        let mut stack = Stack::unpack(self.states[self.row / ROW], self.sigma);
        stack.repeats.clone_from(&start.repeats);
        for (depth, taken) in self.depth.iter().zip(&self.taken) {
            if let Some(depth) = depth {
                stack.repeats[usize::from(*depth)] += taken;
            }
        }
        stack
    }
}
