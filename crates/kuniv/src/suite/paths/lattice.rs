//! The valid words that a few edits make of a stretch of a test.
//!
//! Column j has the states that edits reach while the first j letters of the stretch are kept or
//! deleted. Where those are too many, it has the ones that take the fewest edits.

use std::ops::Range;

use super::chart::{Chart, Edge};
use crate::suite::random::Random;

/// The most states of a column, unless the alphabet is about as large.
const MOST_STATES: usize = 64;

/// Marks a node that does not exist.
pub(super) const NONE: u32 = u32::MAX;

/// The repairs of a node from which no valid word goes on.
pub(super) const HOPELESS: u32 = 1 << 16;

#[derive(Clone)]
pub(super) struct Node {
    state: u32,
    /// The fewest edits that lead here.
    edits: u32,
    /// The fewest that must follow.
    pub(super) repairs: u32,
    /// The nodes after the next letter is kept, and after it is deleted.
    pub(super) kept: u32,
    pub(super) deleted: u32,
    insertions: Range<usize>,
}

/// Node 0 is the start. It keeps its lists from one use to the next, to save allocating them.
#[derive(Clone, Default)]
pub(super) struct Lattice {
    pub(super) nodes: Vec<Node>,
    /// Edges within a column.
    insertions: Vec<Edge>,
    /// Where each column starts in `nodes`, and where the last one ends.
    columns: Vec<usize>,
    /// The newest node of each state. It may be left over from an earlier use.
    newest: Vec<u32>,
    most_states: usize,
}

impl Lattice {
    pub(super) fn lay_out(
        &mut self,
        chart: &mut Chart<'_>,
        test: &[u32],
        stretch: Range<usize>,
        sigma: usize,
        random: &mut Random,
    ) {
        chart.tidy();
        self.most_states = MOST_STATES.max(sigma + 16);
        self.nodes.clear();
        self.insertions.clear();
        self.columns.clear();
        self.columns.push(0);
        let start = chart.run(Chart::START, &test[..stretch.start]).expect("the test is valid");
        self.add(start, 0);
        self.fill_column(chart, 0..0, NONE, random);
        for (column, &letter) in test[stretch.clone()].iter().enumerate() {
            self.fill_column(chart, self.column(column), letter, random);
        }
        for node in self.column(stretch.len()) {
            let end = chart.run(self.nodes[node].state, &test[stretch.end..]);
            if end.is_some_and(|end| chart.accepts(end)) {
                self.nodes[node].repairs = 0;
            }
        }
        (0..=stretch.len()).rev().for_each(|column| self.count_repairs(column));
        chart.work += (8 * self.nodes.len() + 2 * self.insertions.len()) as u64;
    }

    /// Each letter that can be inserted at a node, and the node that it leads to.
    #[inline]
    pub(super) fn insertions(&self, node: &Node) -> &[Edge] {
        &self.insertions[node.insertions.clone()]
    }

    fn column(&self, column: usize) -> Range<usize> {
        self.columns[column]..self.columns[column + 1]
    }

    /// The state's node in the column that is being filled.
    #[inline]
    fn find(&self, state: u32) -> Option<u32> {
        let node = *self.newest.get(state as usize)?;
        let is_in_column = node as usize >= self.columns[self.columns.len() - 1];
        (is_in_column && self.nodes.get(node as usize)?.state == state).then_some(node)
    }

    fn has_room(&self) -> bool {
        self.nodes.len() - self.columns[self.columns.len() - 1] < self.most_states
    }

    #[inline]
    fn add(&mut self, state: u32, edits: u32) {
        if self.find(state).is_none() && self.has_room() {
            if self.newest.len() <= state as usize {
                self.newest.resize(state as usize + 1, NONE);
            }
            self.newest[state as usize] = self.nodes.len() as u32;
            let (repairs, kept, deleted) = (HOPELESS, NONE, NONE);
            self.nodes.push(Node { state, edits, repairs, kept, deleted, insertions: 0..0 });
        }
    }

    /// Adds nodes by rising number of edits, and then the edges into them. `letter` lies between
    /// the column `before` and this one.
    fn fill_column(
        &mut self,
        chart: &mut Chart<'_>,
        before: Range<usize>,
        letter: u32,
        random: &mut Random,
    ) {
        let first = before.end;
        let (mut old, mut new, mut edits) = (before.start, first, 0);
        while self.has_room() && (old < before.end || new < self.nodes.len()) {
            let count =
                self.nodes[old..first].iter().take_while(|node| node.edits == edits).count();
            for node in old..old + count {
                if let Some(state) = chart.next(self.nodes[node].state, letter) {
                    self.add(state, edits);
                }
            }
            edits += 1;
            let sources = new..self.nodes.len();
            (old..old + count).for_each(|node| self.add(self.nodes[node].state, edits));
            // The column may get full, so no node is always the first to bring others in.
            let turn = sources.start + random.below(sources.len());
            for node in (turn..sources.end).chain(sources.start..turn) {
                if self.has_room() {
                    for edge in chart.edges(self.nodes[node].state) {
                        self.add(edge.to, edits);
                    }
                }
            }
            (old, new) = (old + count, sources.end);
        }

        for node in before {
            let state = self.nodes[node].state;
            let kept = chart.next(state, letter).and_then(|state| self.find(state));
            self.nodes[node].kept = kept.unwrap_or(NONE);
            self.nodes[node].deleted = self.find(state).unwrap_or(NONE);
        }
        for node in first..self.nodes.len() {
            let start = self.insertions.len();
            for edge in chart.edges(self.nodes[node].state) {
                if let Some(to) = self.find(edge.to) {
                    self.insertions.push(Edge { to, ..*edge });
                }
            }
            self.nodes[node].insertions = start..self.insertions.len();
        }
        self.columns.push(self.nodes.len());
    }

    /// The next column has its counts already.
    fn count_repairs(&mut self, column: usize) {
        let repairs = |nodes: &[Node], node: u32| {
            nodes.get(node as usize).map_or(HOPELESS, |node| node.repairs)
        };
        for node in self.column(column) {
            let Node { kept, deleted, repairs: own, .. } = self.nodes[node];
            let onwards = repairs(&self.nodes, kept).min(repairs(&self.nodes, deleted) + 1);
            self.nodes[node].repairs = own.min(onwards);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for node in self.column(column).rev() {
                if self.nodes[node].repairs > 1 {
                    let edges = self.insertions(&self.nodes[node]).iter();
                    let after = edges.map(|edge| self.nodes[edge.to as usize].repairs).min();
                    if let Some(after) = after.filter(|after| after + 1 < self.nodes[node].repairs)
                    {
                        self.nodes[node].repairs = after + 1;
                        has_changed = true;
                    }
                }
            }
        }
    }
}
