//! The distance and a script from the table of (position, state), which is never held whole.

use std::ops::Range;
use std::sync::Arc;

use super::input::Input;
use super::moves::{Moves, NEVER};
use super::obstacle::obstacle;
use super::stripes::{self, LANES, Slots};
use crate::Ops;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::model::spectrum::automaton::Automaton;
use crate::word::script::{Op, Script};

/// The costs that one level of the trace may save: 32 MB.
const MOST_SAVED: usize = 1 << 23;

/// The most parts that the trace cuts a stretch into.
const MOST_PARTS: usize = 512;

/// An automaton made ready for one kind of edits.
#[derive(Debug)]
pub(super) struct CostTable {
    moves: Moves,
    slots: Slots,
}

impl CostTable {
    pub(super) fn new(automaton: Arc<Automaton>, ops: Ops, spare: bool) -> Self {
        let moves = Moves::new(automaton, ops, spare);
        Self { slots: Slots::new(&moves), moves }
    }

    pub(super) fn distance(&self, input: &Input<'_>, job: Job<'_>) -> Result<usize> {
        let mut column = self.moves.last_column.clone();
        stripes::sweep(&self.moves, &self.slots, input, 0..input.len(), &mut column, job)?;
        self.check(column[self.moves.automaton.dfa.start])
    }

    pub(super) fn script(&self, input: &Input<'_>, job: Job<'_>) -> Result<Script> {
        let Moves { automaton, last_column, .. } = &self.moves;
        let script = Script::new(Op::Delete);
        let mut trace = Trace { table: self, input, state: automaton.dfa.start, script };
        trace.cross(0..input.len(), last_column, job)?;
        while !automaton.dfa.accepts[trace.state] {
            trace.write(Op::Insert, input.len(), last_column[trace.state], last_column);
        }
        Ok(trace.script)
    }

    /// The cost, unless it is that of a target out of reach.
    fn check(&self, cost: u32) -> Result<usize> {
        if cost < NEVER {
            return Ok(cost as usize);
        }
        Err(obstacle(&self.moves.automaton.dfa, self.moves.ops))
    }
}

/// A cheapest path, followed from the start of the word.
struct Trace<'a> {
    table: &'a CostTable,
    input: &'a Input<'a>,
    state: usize,
    script: Script,
}

impl Trace<'_> {
    /// Crosses a stretch, given the column at its end. It saves the columns between some parts.
    /// A path changes state only a few times, so most parts need no second look at the table.
    fn cross(&mut self, range: Range<usize>, last: &[u32], job: Job<'_>) -> Result<()> {
        let CostTable { moves, slots } = self.table;
        let most_parts = (MOST_SAVED / last.len()).clamp(2, MOST_PARTS);
        if range.len() <= most_parts.min(2 * LANES) {
            return self.cross_letters(range, last);
        }
        let mut part_len = range.len().div_ceil(most_parts).max(range.len().isqrt());
        if range.len() > 2 * LANES {
            part_len = part_len.next_multiple_of(LANES);
        }
        let starts = range.clone().step_by(part_len);
        let parts: Vec<_> = starts.map(|start| start..range.end.min(start + part_len)).collect();
        let mut columns = vec![last.to_vec()];
        for part in parts.iter().rev() {
            let mut column = columns[columns.len() - 1].clone();
            let job = job.part(0.9 / parts.len() as f64);
            stripes::sweep(moves, slots, self.input, part.clone(), &mut column, job)?;
            columns.push(column);
        }
        columns.reverse();
        self.table.check(columns[0][self.state])?;
        for (part, columns) in parts.into_iter().zip(columns.windows(2)) {
            let exits = self.exits(part.clone());
            let staying = exits.len() as u64 * u64::from(moves.stay_costs[self.state]);
            if u64::from(columns[0][self.state]) == u64::from(columns[1][self.state]) + staying {
                self.stay(&exits);
            } else {
                self.cross(part, &columns[1], job.part(0.0))?;
            }
        }
        Ok(())
    }

    fn cross_letters(&mut self, range: Range<usize>, last: &[u32]) -> Result<()> {
        let (moves, states) = (&self.table.moves, last.len());
        let mut columns = last.repeat(range.len() + 1);
        for at in range.clone().rev() {
            let (before, after) = columns[(at - range.start) * states..].split_at_mut(states);
            moves.step(self.input.letter(at), after, before);
        }
        self.table.check(columns[self.state])?;
        let mut at = range.start;
        while at < range.end {
            let (before, after) = columns[(at - range.start) * states..].split_at(states);
            let cost = before[self.state];
            let kept = moves.automaton.dfa.next(self.state, self.input.letter(at));
            if cost == after[kept] {
                self.state = kept;
            } else if cost == after[self.state] + moves.stay_costs[self.state] {
                self.stay(&[at as u32]);
            } else if !(moves.ops.substitutes() && self.write(Op::Substitute, at, cost, after)) {
                let inserted = self.write(Op::Insert, at, cost, before);
                assert!(inserted, "one of the recurrence's terms gave the cost");
                continue;
            }
            at += 1;
        }
        Ok(())
    }

    /// The positions of the letters that would leave the present state.
    fn exits(&self, range: Range<usize>) -> Vec<u32> {
        let row = self.table.moves.automaton.dfa.row(self.state);
        let (mut exits, mut count) = (Vec::new(), 0);
        self.input.copy(range.clone(), &mut exits);
        // Each position overwrites a letter that has been read. A branch would be mispredicted.
        for offset in 0..range.len() {
            let leaves = row[exits[offset] as usize] as usize != self.state;
            exits[count] = (range.start + offset) as u32;
            count += usize::from(leaves);
        }
        exits.truncate(count);
        exits
    }

    /// Gets rid of some letters without changing state.
    fn stay(&mut self, positions: &[u32]) {
        let moves = &self.table.moves;
        let positions = positions.iter().map(|&at| at as usize);
        if moves.ops != Ops::Substitute {
            positions.for_each(|at| self.script.push(Op::Delete, at, self.input.codes.get(at)));
            return;
        }
        // Staying has a finite cost only where a letter loops that comes before the blank.
        let row = moves.automaton.dfa.row(self.state);
        let harmless = row.iter().take_while(|&&next| next as usize != self.state).count() as u32;
        positions.for_each(|at| self.script.push(Op::Substitute, at, self.input.code(harmless)));
    }

    /// Writes a letter after which `column` has one edit less than `cost`, if there is one.
    fn write(&mut self, op: Op, at: usize, cost: u32, column: &[u32]) -> bool {
        let edges = self.table.moves.writes.of(self.state);
        let Some(edge) = edges.iter().find(|edge| column[edge.to as usize] + 1 == cost) else {
            return false;
        };
        self.script.push(op, at, self.input.code(edge.letter));
        self.state = edge.to as usize;
        true
    }
}
