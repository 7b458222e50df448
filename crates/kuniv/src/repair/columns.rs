//! A cheapest path over (position, state) in any automaton, found by rising cost.
//!
//! A *column* lists the states that a prefix of the word can lead to within a bound on the edits,
//! cheapest first. Most words are a few edits from valid, and then the columns are short.

use std::ops::Range;

use super::input::Input;
use super::obstacle::obstacle;
use crate::Ops;
use crate::base::error::Result;
use crate::model::dfa::{DEAD, Dfa};
use crate::model::quota::Quota;
use crate::word::script::{Op, Script};

/// So many nodes are kept at the least, before the search saves a column and drops the others.
const FEWEST_KEPT: usize = if cfg!(test) { 16 } else { 1 << 20 };

/// A node takes about as long as this many cells of a table.
const CELLS_A_NODE: u64 = 64;

/// A minimal automaton with the letters that are worth writing in each state.
pub(super) struct Graph {
    pub(super) dfa: Dfa,
    /// The first letter that leads to each successor. So the one for all other letters, which
    /// the alphabet may lack, is listed only where nothing else does its job.
    writes: Vec<u32>,
    starts: Vec<usize>,
}

impl Graph {
    pub(super) fn new(dfa: Dfa) -> Self {
        let (mut writes, mut starts) = (Vec::new(), vec![0]);
        let mut listed_for = vec![DEAD; dfa.states()];
        for state in 0..dfa.states() {
            let is_new =
                |&(_, to): &(u32, usize)| std::mem::replace(&mut listed_for[to], state) != state;
            writes.extend(dfa.edges(state).filter(is_new).map(|(letter, _)| letter));
            starts.push(writes.len());
        }
        Self { dfa, writes, starts }
    }

    /// A cheapest script, which is known to have `fewest` edits or more. Among equals it prefers
    /// insertions to deletions, those to substitutions, and late edits to early ones.
    pub(super) fn script(
        &self,
        input: &Input<'_>,
        ops: Ops,
        fewest: usize,
        quota: &mut Quota<'_>,
    ) -> Result<Script> {
        let (nodes, places) = (Vec::new(), vec![0; self.dfa.states()]);
        let bound = fewest.max(1) as u32;
        let mut search = Search { graph: self, input, ops, bound, is_cut: false, nodes, places };
        loop {
            let sweep = search.sweep(quota)?;
            let last = sweep.last.clone().filter(|&at| self.dfa.accepts[search.nodes[at].state()]);
            if let Some(end) = last.min_by_key(|&at| search.nodes[at].price) {
                return search.trace(sweep, end, quota);
            }
            if !std::mem::take(&mut search.is_cut) {
                return Err(obstacle(&self.dfa, ops));
            }
            // Once the columns are fairly full, a bound saves less than another sweep costs.
            let is_full = 4 * sweep.nodes > (input.len() + 1) * self.dfa.states();
            search.bound = if is_full { u32::MAX } else { search.bound.saturating_mul(2) };
        }
    }
}

/// Ordered by the edits, and then by how unwelcome they are.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    edits: u32,
    harm: u32,
}

impl Price {
    fn after(self, op: Op) -> Self {
        let harm = match op {
            Op::Insert => 0,
            Op::Delete => 1,
            Op::Substitute => 2,
        };
        Self { edits: self.edits + 1, harm: self.harm + harm }
    }
}

/// The best way to a state after some letters.
#[derive(Clone, Copy)]
struct Node {
    state: u32,
    price: Price,
    parent: u32,
    /// The last step, with the letter that it writes, or `None` if it keeps the word's.
    edit: Option<(Op, u32)>,
}

impl Node {
    fn state(&self) -> usize {
        self.state as usize
    }
}

/// One pass over the word. Step 0 makes the column before the first letter, and step i the one
/// after letter i, counted from 1.
struct Sweep {
    /// Some steps, each with the column before it.
    saved: Vec<(usize, Vec<Node>)>,
    last: Range<usize>,
    nodes: usize,
}

struct Search<'a> {
    graph: &'a Graph,
    input: &'a Input<'a>,
    ops: Ops,
    bound: u32,
    /// Whether the bound may have hidden a path.
    is_cut: bool,
    /// The columns from the last saved one on.
    nodes: Vec<Node>,
    /// Where each state was last put among the nodes.
    places: Vec<u32>,
}

impl Search<'_> {
    fn sweep(&mut self, quota: &mut Quota<'_>) -> Result<Sweep> {
        let Dfa { start, .. } = self.graph.dfa;
        let root = Node { state: start as u32, price: Price::default(), parent: 0, edit: None };
        let most_kept = FEWEST_KEPT.max(self.graph.dfa.states() * self.input.len().isqrt());
        let mut sweep = Sweep { saved: vec![(0, vec![root])], last: 0..1, nodes: 0 };
        self.nodes.clone_from(&sweep.saved[0].1);
        for step in 0..=self.input.len() {
            if self.nodes.len() > most_kept.min(1 << 26) {
                self.nodes.drain(..sweep.last.start);
                sweep.last = 0..self.nodes.len();
                quota.keep(self.nodes.len())?;
                sweep.saved.push((step, self.nodes.clone()));
            }
            sweep.last = self.advance(sweep.last, step, quota)?;
            sweep.nodes += sweep.last.len();
            if sweep.last.is_empty() {
                break;
            }
        }
        Ok(sweep)
    }

    /// Follows the parents of a node in the last column, and makes dropped columns anew.
    fn trace(&mut self, sweep: Sweep, mut at: usize, quota: &mut Quota<'_>) -> Result<Script> {
        let (mut edits, mut steps) = (Vec::new(), self.input.len() + 1);
        for (part, (first_step, column)) in sweep.saved.iter().enumerate().rev() {
            if part + 1 < sweep.saved.len() {
                self.nodes.clone_from(column);
                let advance = |last, step| self.advance(last, step, quota);
                at += (*first_step..steps).try_fold(0..column.len(), advance)?.start;
            }
            while at >= column.len() {
                let Node { parent, edit, .. } = self.nodes[at];
                let inserts = matches!(edit, Some((Op::Insert, _)));
                steps -= usize::from(!inserts);
                edits.extend(edit.map(|(op, letter)| (op, steps - 1, letter)));
                at = parent as usize;
            }
        }
        let mut script = Script::new(Op::Delete);
        for (op, at, letter) in edits.into_iter().rev() {
            let code =
                if op == Op::Delete { self.input.codes.get(at) } else { self.input.code(letter) };
            script.push(op, at, code);
        }
        Ok(script)
    }

    /// Adds the column of a step. Three queues are each in order of cost: the old nodes that keep
    /// the letter, those that get rid of it, and the new ones that insert after it.
    fn advance(
        &mut self,
        old: Range<usize>,
        step: usize,
        quota: &mut Quota<'_>,
    ) -> Result<Range<usize>> {
        let (dfa, first) = (&self.graph.dfa, self.nodes.len());
        let letter = step.checked_sub(1).map(|at| self.input.letter(at));
        let (mut keeping, mut inserting) = (old.clone(), first);
        let mut removing = if letter.is_some() { old } else { 0..0 };
        loop {
            let edits_of = |at: Option<usize>| Some(self.nodes.get(at?)?.price.edits);
            let by_keeping = edits_of(keeping.clone().next());
            let by_removing = edits_of(removing.clone().next()).map(|edits| edits + 1);
            let by_inserting = edits_of(Some(inserting)).map(|edits| edits + 1);
            let Some(edits) = [by_keeping, by_removing, by_inserting].into_iter().flatten().min()
            else {
                break;
            };
            if edits > self.bound {
                self.is_cut = true;
                break;
            }
            // Edits go first, so that of two equal paths the one that edits later stays.
            while self.nodes.get(inserting).is_some_and(|node| node.price.edits < edits) {
                if self.ops.inserts() {
                    self.write(first, inserting, Op::Insert);
                }
                inserting += 1;
            }
            while let Some(at) = self.take(&mut removing, edits) {
                if self.ops.deletes() {
                    self.offer(first, at, self.nodes[at].state(), Some((Op::Delete, 0)));
                }
                if self.ops.substitutes() {
                    self.write(first, at, Op::Substitute);
                }
            }
            while let Some(at) = self.take(&mut keeping, edits + 1) {
                let state = self.nodes[at].state();
                let read = letter.filter(|&letter| (letter as usize) < dfa.width);
                self.offer(first, at, read.map_or(state, |letter| dfa.next(state, letter)), None);
            }
        }
        quota.fill(CELLS_A_NODE * (self.nodes.len() - first) as u64)?;
        Ok(first..self.nodes.len())
    }

    /// The next of a queue of nodes, if it has fewer edits than these.
    fn take(&self, queue: &mut Range<usize>, edits: u32) -> Option<usize> {
        let is_due = queue.start < queue.end && self.nodes[queue.start].price.edits < edits;
        if is_due { queue.next() } else { None }
    }

    fn write(&mut self, first: usize, parent: usize, op: Op) {
        let (Graph { dfa, writes, starts }, state) = (self.graph, self.nodes[parent].state());
        for &letter in &writes[starts[state]..starts[state + 1]] {
            if letter as usize + 1 < dfa.width || self.input.spare.is_some() {
                self.offer(first, parent, dfa.next(state, letter), Some((op, letter)));
            }
        }
    }

    /// Puts a state into the column that begins at `first`, unless it is there for no more.
    #[inline]
    fn offer(&mut self, first: usize, parent: usize, state: usize, edit: Option<(Op, u32)>) {
        let price = self.nodes[parent].price;
        let price = edit.map_or(price, |(op, _)| price.after(op));
        let node = Node { state: state as u32, price, parent: parent as u32, edit };
        let place = self.places[state] as usize;
        match self.nodes.get_mut(place).filter(|old| place >= first && old.state() == state) {
            Some(old) if price < old.price => *old = node,
            None if state != DEAD => {
                self.places[state] = self.nodes.len() as u32;
                self.nodes.push(node);
            }
            _ => {}
        }
    }
}
