//! The choice among the three engines that count the depths of repeats.

use super::automaton::Automaton;
use super::halving;
use super::shape::Shape;
use super::stack::Stack;
use super::transitions;
use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};
use crate::word::codes::{Code, Text};

/// The largest alphabet for which the stack beats halving.
pub(crate) const LARGEST_STACK: usize = 256;

/// Counts depths in one pass and O(σ) memory, by automaton while that pays and else by stack.
#[derive(Clone, Debug)]
pub(crate) struct DepthCounter {
    stack: Stack,
    automaton: Option<Automaton>,
    /// Letters to read before an automaton is worth building.
    patience: usize,
}

impl DepthCounter {
    pub(crate) fn new(sigma: usize) -> Self {
        Self { stack: Stack::new(sigma), automaton: None, patience: 1 << 15 }
    }

    /// Reads a piece of the word. The alphabet may grow from piece to piece.
    pub(crate) fn read<C: Code>(&mut self, text: Text<'_, C>) {
        if text.sigma > self.stack.sigma() {
            self.drop_automaton();
            self.stack.grow(text.sigma);
        }
        if self.automaton.is_none() && text.sigma <= transitions::LARGEST {
            self.patience = self.patience.saturating_sub(text.len());
            self.automaton = (self.patience == 0).then(|| Automaton::new(&self.stack));
        }
        let read = self.automaton.as_mut().map_or(0, |automaton| automaton.read(text.codes));
        if read < text.len() && self.automaton.is_some() {
            self.drop_automaton();
            self.patience = usize::MAX;
        }
        self.stack.read(&text.codes[read..]);
    }

    fn drop_automaton(&mut self) {
        if let Some(automaton) = self.automaton.take() {
            self.stack = automaton.stack();
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        match &self.automaton {
            Some(automaton) => automaton.stack().shape(),
            None => self.stack.shape(),
        }
    }
}

pub(crate) fn shape<C: Code>(text: Text<'_, C>, job: Job<'_>) -> Result<Shape> {
    if text.sigma > LARGEST_STACK {
        return halving::shape(text, job);
    }
    let mut counter = DepthCounter::new(text.sigma);
    for piece in text.codes.chunks(STRIDE) {
        counter.read(text.with(piece));
        job.advance(piece.len(), text.len())?;
    }
    Ok(counter.shape())
}
