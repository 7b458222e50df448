//! The limits on the work. They count steps and not seconds, so every machine answers alike.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::base::error::{Error, Result};
use crate::base::job::Job;

/// The steps that building automata may take: a few seconds, and about two million states.
pub(crate) const MOST_STEPS: u64 = 1 << 31;

/// The cells that a table may have: some minutes.
pub(crate) const MOST_CELLS: u64 = 1 << 40;

/// An automaton may take a byte for so many steps: 256 MB at most.
const STEPS_A_BYTE: u64 = 8;

/// The states and the transitions of a model's automaton: 256 MB too.
pub(crate) const MOST_STATES: usize = 1 << 21;
const MOST_TRANSITIONS: usize = (MOST_STEPS / STEPS_A_BYTE) as usize / size_of::<u32>();

/// The work that is left for one attempt.
pub(crate) struct Quota<'a> {
    steps: u64,
    bytes: u64,
    cells: u64,
    /// The states that any one automaton of a model may have.
    states: usize,
    job: Job<'a>,
}

impl<'a> Quota<'a> {
    pub(crate) fn new(steps: u64, cells: u64, job: Job<'a>) -> Self {
        Self { steps, bytes: steps / STEPS_A_BYTE, cells, states: MOST_STATES, job }
    }

    /// All that is allowed.
    pub(crate) fn full(job: Job<'a>) -> Self {
        Self::new(MOST_STEPS, MOST_CELLS, job)
    }

    pub(crate) fn with_states(self, states: usize) -> Self {
        Self { states, ..self }
    }

    /// Refuses an automaton that has grown too large.
    #[inline]
    pub(crate) fn hold(&self, states: usize, width: usize) -> Result<()> {
        let fits = states <= self.states && states.saturating_mul(width) <= MOST_TRANSITIONS;
        if fits { Ok(()) } else { Err(too_many_states()) }
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        let left = self.steps.checked_sub(steps as u64).ok_or_else(too_many_states)?;
        let passes_a_milestone = left >> 22 != self.steps >> 22;
        self.steps = left;
        // Nobody knows how much is still to build, but the caller may want to cancel.
        if passes_a_milestone { self.job.advance(0, 1) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn keep(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.checked_sub(bytes as u64).ok_or_else(too_many_states)?;
        Ok(())
    }

    pub(crate) fn fill(&mut self, cells: u64) -> Result<()> {
        let left = self.cells.checked_sub(cells).ok_or_else(too_many_states)?;
        let passes_a_milestone = left >> 26 != self.cells >> 26;
        self.cells = left;
        if passes_a_milestone { self.job.advance(0, 1) } else { Ok(()) }
    }
}

#[cold]
pub(crate) fn too_many_states() -> Error {
    let cause = format!(
        "the rules' automaton takes more than 2^{} states, 2^{} steps or {} MB to build; \
         give fewer or shorter rules",
        MOST_STATES.ilog2(),
        MOST_STEPS.ilog2(),
        (MOST_STEPS / STEPS_A_BYTE) >> 20
    );
    Error::TooHard { cause }
}

pub(crate) fn too_many_cells(len: usize, states: usize) -> Error {
    let cause = format!(
        "{len} letters by {states} states need more than 2^{} cells; give fewer or shorter rules",
        MOST_CELLS.ilog2()
    );
    Error::TooHard { cause }
}

/// Tells an attempt that ran out of quota, as `None`, from one that failed.
pub(crate) fn if_affordable<T>(attempt: Result<T>) -> Result<Option<T>> {
    match attempt {
        Err(Error::TooHard { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// The contents of a cell, which one thread builds while the others wait for their `turn`. A
/// cancelled attempt leaves nothing behind.
pub(crate) fn build_once<'a, T>(
    cell: &'a OnceLock<T>,
    turn: &Mutex<()>,
    build: impl FnOnce() -> Result<T>,
) -> Result<&'a T> {
    if let Some(built) = cell.get() {
        return Ok(built);
    }
    let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
    match cell.get() {
        Some(built) => Ok(built),
        None => build().map(|built| cell.get_or_init(|| built)),
    }
}
