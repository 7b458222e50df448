//! Depths by one table look-up for every letter or two.
//!
//! Each look-up waits for the one before, which leaves the processor mostly idle. So several
//! stretches are read side by side, all but the first from a guessed state. The automaton soon
//! forgets where it started, and only the letters until then have to be read again.

use std::ops::Range;

use super::stack::Stack;
use super::transitions::{LOST, Transitions, next_row};
use crate::word::coder::PIECE;
use crate::word::codes::Code;

/// Room for DNA with a few rare letters. More states would cost more to learn than they save.
const MOST_STATES: usize = 1 << 14;

/// With more states, a table for pairs of letters outgrows the cache.
const MOST_FOR_PAIRS: usize = 1 << 11;

/// As many as the processor has registers for.
const STRETCHES: usize = 6;

/// The steps in a stretch. A piece from a stream's coder just fills the stretches.
const STRETCH: usize = PIECE / 2 / STRETCHES;
const _: () = assert!(PIECE == 2 * STRETCH * STRETCHES);

/// Steps that are read again before the true and the guessed state are compared.
const MENDING_STEP: usize = 8;

/// Pieces to read plainly after one in which guessing did not pay, as on a periodic word.
const PAUSE: usize = 32;

type Stretches = [[u8; STRETCH]; STRETCHES];

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    transitions: Transitions,
    row: usize,
    /// The number of repeats at each depth.
    repeats: Vec<usize>,
    pause: usize,
}

impl Automaton {
    pub(super) fn new(stack: &Stack) -> Self {
        Self::with_steps(stack, 2)
    }

    fn with_steps(stack: &Stack, letters_a_step: usize) -> Self {
        let mut transitions = Transitions::new(stack.sigma(), letters_a_step);
        let row = transitions.row_of(stack);
        Self { transitions, row, repeats: stack.repeats.clone(), pause: 0 }
    }

    /// Returns how many letters it read: all, unless it has too many states.
    pub(super) fn read<C: Code>(&mut self, codes: &[C]) -> usize {
        let mut read = 0;
        while read < codes.len() && self.transitions.states() <= MOST_STATES {
            if self.transitions.letters_a_step == 2 && self.transitions.states() > MOST_FOR_PAIRS {
                *self = Self::with_steps(&self.stack(), 1);
            }
            let letters = STRETCHES * STRETCH * self.transitions.letters_a_step;
            let piece = &codes[read..codes.len().min(read + letters)];
            let steps = self.transitions.steps(piece);
            match steps.as_chunks().0.try_into() {
                Ok(stretches) if self.pause == 0 => self.read_side_by_side(stretches),
                _ => {
                    self.pause = self.pause.saturating_sub(1);
                    self.row = self.read_plainly(self.row, &steps);
                }
            }
            read += piece.len();
        }
        read
    }

    /// Counts the repeats from `row` on, and returns the last row.
    fn read_plainly(&mut self, mut row: usize, steps: &[u8]) -> usize {
        for steps in steps.chunks(self.transitions.most_steps()) {
            let (next, sum) = self.transitions.follow(row, steps);
            self.count(sum, 0);
            row = next;
        }
        row
    }

    fn read_side_by_side(&mut self, stretches: &Stretches) {
        let guess = self.row;
        let mut rows = [guess; STRETCHES];
        let span_len = self.transitions.most_steps() / STRETCHES;
        for start in (0..STRETCH).step_by(span_len) {
            let span = start..STRETCH.min(start + span_len);
            let (next_rows, sum) = race(&self.transitions.table, &rows, stretches, span.clone());
            if next_rows.contains(&LOST) {
                for (row, stretch) in rows.iter_mut().zip(stretches) {
                    *row = self.read_plainly(*row, &stretch[span.clone()]);
                }
            } else {
                rows = next_rows;
                self.count(sum, 0);
            }
        }
        let mut read_again = 0;
        for (stretch, end_row) in stretches.iter().zip(rows) {
            read_again += self.mend(stretch, guess, end_row);
        }
        if read_again > STRETCHES * STRETCH / 2 {
            self.pause = PAUSE;
        }
    }

    /// Moves on over a stretch that was counted from the row `guess` to `end_row`. Until the true
    /// state and the guessed one meet, it trades the guessed counts for true ones. It returns how
    /// many steps that took.
    fn mend(&mut self, stretch: &[u8], mut guess: usize, end_row: usize) -> usize {
        for (number, steps) in stretch.chunks(MENDING_STEP).enumerate() {
            if self.row == guess {
                self.row = end_row;
                return number * MENDING_STEP;
            }
            let (true_row, true_sum) = self.transitions.follow(self.row, steps);
            let (guessed_row, guessed_sum) = self.transitions.follow(guess, steps);
            self.count(true_sum, guessed_sum);
            self.row = true_row;
            guess = guessed_row;
        }
        stretch.len()
    }

    /// Adds the repeats in one sum of transitions, and takes back those in another.
    #[inline]
    fn count(&mut self, added: u64, removed: u64) {
        for (depth, repeats) in self.repeats.iter_mut().enumerate() {
            *repeats += self.transitions.counter(added, depth);
            *repeats -= self.transitions.counter(removed, depth);
        }
    }

    /// The stack as it would be, had it read the letters itself.
    pub(super) fn stack(&self) -> Stack {
        let mut stack = self.transitions.stack(self.row);
        stack.repeats.clone_from(&self.repeats);
        stack
    }
}

/// The rows after a span of each stretch, and the sum of all the transitions. To save a test at
/// each step, a stretch that meets an unknown transition just ends up [`LOST`].
// On its own, the loop has all the registers to itself.
#[inline(never)]
fn race(
    table: &[u64],
    rows: &[usize; STRETCHES],
    stretches: &Stretches,
    span: Range<usize>,
) -> ([usize; STRETCHES], u64) {
    let mut rows = *rows;
    let mut sum = 0u64;
    for at in span.start..span.end.min(STRETCH) {
        for (row, stretch) in rows.iter_mut().zip(stretches) {
            let transition = table[*row + usize::from(stretch[at])];
            sum = sum.wrapping_add(transition);
            *row = next_row(transition);
        }
    }
    (rows, sum)
}
