//! State machines, however they are written.

use std::hash::Hash;

use anyhow::{Result, ensure};
use foldhash::HashMap;
use kuniv::{Model, Numbering};

use crate::escape;
use crate::notes::{Notes, Topic};
use crate::records::accidents::plainest;
use crate::records::letters::composed;

pub const MOST_EDGES: usize = 1_000_000;

/// A machine as plain data. Its states are numbers, and it starts in 0.
#[derive(Clone)]
pub struct Machine<T> {
    pub name: String,
    /// From, letter and to. A silent edge has no letter.
    pub edges: Vec<(u32, Option<T>, u32)>,
    /// Whether each state is final.
    pub finals: Vec<bool>,
}

/// A machine that is being read, whose states have names.
pub struct Diagram {
    states: Numbering<String>,
    edges: Vec<(u32, Option<String>, u32)>,
    finals: Vec<u32>,
}

pub fn check_edges(count: usize) -> Result<()> {
    ensure!(count <= MOST_EDGES, "a machine may have {MOST_EDGES} edges at most");
    Ok(())
}

impl<T: Eq + Hash + Clone> Machine<T> {
    pub fn model(&self) -> Result<Model<T>> {
        let is_final = |&state: &u32| self.finals.get(state as usize) == Some(&true);
        Ok(Model::machine(0, self.edges.iter().cloned(), is_final)?.named(&self.name))
    }
}

impl Diagram {
    pub fn new(start: &str) -> Self {
        let mut diagram =
            Self { states: Numbering::default(), edges: Vec::new(), finals: Vec::new() };
        diagram.state(start);
        diagram
    }

    fn state(&mut self, name: &str) -> u32 {
        self.states.number_borrowed(&*composed(name.into()))
    }

    pub fn add(&mut self, from: &str, letter: Option<String>, to: &str) {
        let edge = (self.state(from), letter, self.state(to));
        self.edges.push(edge);
    }

    pub fn mark_final(&mut self, state: &str) {
        let state = self.state(state);
        self.finals.push(state);
    }

    /// If no state is marked as final, all are.
    pub fn finish(self, name: &str, notes: &Notes) -> Result<Machine<String>> {
        let Self { states, edges, finals: marked } = self;
        let states = states.letters();
        ensure!(
            edges.iter().any(|(_, letter, _)| letter.is_some()),
            "{name}: no edge has a letter"
        );
        let mut finals = vec![marked.is_empty(); states.len()];
        marked.iter().for_each(|&state| finals[state as usize] = true);

        let mut firsts = HashMap::default();
        let twins =
            states.iter().find_map(|state| Some([firsts.insert(plainest(state), state)?, state]));
        if let Some(pair) = twins.map(|pair| escape::listed(pair, 2)) {
            notes.give(Topic::Model, &format!("{name}: {pair} look alike but count as two states"));
        }
        // A misspelt state is often cut off from the start, or from the end.
        let is_reached = reached(states.len(), [0], edges.iter().map(|&(from, _, to)| (from, to)));
        let ends = (0..states.len() as u32).filter(|&state| finals[state as usize]);
        let can_end = reached(states.len(), ends, edges.iter().map(|&(from, _, to)| (to, from)));
        let start = escape::listed(&states[..1], 1);
        ensure!(can_end[0], "{name}: no path leads from the start, {start}, to a final state");
        for (is_useful, cause) in [
            (is_reached, format!("no path leads from the start, {start}, to these states")),
            (can_end, "no path leads from these states to a final one".into()),
        ] {
            let cut_off = states.iter().zip(is_useful).filter(|(_, is_useful)| !is_useful);
            let cut_off = escape::listed(cut_off.map(|(state, _)| state), 12);
            if !cut_off.is_empty() {
                notes.give(
                    Topic::States,
                    &format!("{name}: {cause}, so no valid word passes them: {cut_off}"),
                );
            }
        }
        Ok(Machine { name: name.into(), edges, finals })
    }
}

/// Whether `steps` lead to each state from one of the `starts`.
fn reached(
    states: usize,
    starts: impl IntoIterator<Item = u32>,
    steps: impl Iterator<Item = (u32, u32)>,
) -> Vec<bool> {
    let mut next = vec![Vec::new(); states];
    steps.for_each(|(from, to)| next[from as usize].push(to));
    let (mut is_reached, mut waiting) = (vec![false; states], Vec::from_iter(starts));
    while let Some(state) = waiting.pop() {
        is_reached[state as usize] = true;
        waiting.append(&mut next[state as usize]);
    }
    is_reached
}
