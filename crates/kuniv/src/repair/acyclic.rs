//! The engine for conditions on subsequences: the automaton of all rules, or that of a few.

use std::sync::{Arc, Mutex, OnceLock};

use super::erasure;
use super::input::Input;
use super::table::CostTable;
use crate::Ops;
use crate::base::error::{Result, make_room};
use crate::base::job::Job;
use crate::model::quota::{self, MOST_CELLS, MOST_STEPS, Quota, if_affordable};
use crate::model::spectrum::automaton::Automaton;
use crate::model::spectrum::suffixes::Suffixes;
use crate::model::spectrum::target::{Pattern, Spectrum, automaton_of};
use crate::word::script::{Op, Script};

/// What one attempt may take.
struct Effort {
    /// The steps for the automaton of all rules, which is built once.
    whole_steps: u64,
    /// The steps and cells for taking rules one by one, which each word needs anew.
    steps: u64,
    cells: u64,
}

/// First what costs a few hundredths of a second, and then all that is allowed.
const EFFORTS: [Effort; 2] = [
    Effort { whole_steps: 1 << 24, steps: 1 << 24, cells: 1 << 28 },
    Effort { whole_steps: MOST_STEPS, steps: 1 << 29, cells: 1 << 35 },
];

/// With no more states than this, taking the rules one by one would save nothing.
const FEW_STATES: usize = 256;

/// A step of building takes about as long as this many cells of a table.
const CELLS_A_STEP: u64 = 16;

/// The cells that an erasure may take: about a second.
const ERASURE_CELLS: u64 = 1 << 33;

/// A spectrum, and what has been built for it. No answer depends on what was built before.
pub(super) struct Acyclic {
    spectrum: Spectrum,
    /// The number of letters that the rules name.
    named: usize,
    /// For each effort, the automaton of the whole spectrum, or `None` if it is too large.
    wholes: [OnceLock<Option<Whole>>; EFFORTS.len()],
    suffixes: OnceLock<Option<Suffixes>>,
    building: Mutex<()>,
}

#[derive(Debug)]
struct Whole {
    automaton: Arc<Automaton>,
    /// For each kind of edits, without a spare letter and with one.
    tables: [[OnceLock<CostTable>; 2]; 5],
}

/// How a word's question is settled.
enum Route<'a> {
    Found(Script),
    Sweep(&'a CostTable),
}

impl Acyclic {
    pub(super) fn new(spectrum: Spectrum, named: usize) -> Self {
        let (wholes, suffixes, building) = Default::default();
        Self { spectrum, named, wholes, suffixes, building }
    }

    pub(super) fn distance(&self, input: &Input<'_>, ops: Ops, job: Job<'_>) -> Result<usize> {
        make_room(input.len(), 0)?;
        match self.route(input, ops, job)? {
            Route::Found(script) => Ok(script.edits.len()),
            Route::Sweep(table) => table.distance(input, job),
        }
    }

    pub(super) fn script(&self, input: &Input<'_>, ops: Ops, job: Job<'_>) -> Result<Script> {
        make_room(input.len(), 18)?;
        match self.route(input, ops, job)? {
            Route::Found(script) => Ok(script),
            Route::Sweep(table) => table.script(input, job),
        }
    }

    fn route(&self, input: &Input<'_>, ops: Ops, job: Job<'_>) -> Result<Route<'_>> {
        let one_by_one = |steps, cells| {
            let mut quota = Quota::new(steps, cells, job);
            if_affordable(self.one_by_one(input, ops, &mut quota, job.part(0.0)))
        };
        let mut whole = None;
        for (effort, Effort { steps, cells, .. }) in EFFORTS.into_iter().enumerate() {
            if whole.is_none() {
                whole = self.whole(effort, job)?;
            }
            let is_small = whole.is_some_and(|whole| whole.automaton.dfa.states() <= FEW_STATES);
            if effort == 0
                && !is_small
                && let Some(script) = self.erase(input, ops, job)?
            {
                return Ok(Route::Found(script));
            }
            let Some(Whole { automaton, tables }) =
                whole.filter(|whole| whole.automaton.cells(input.len()) <= MOST_CELLS)
            else {
                match one_by_one(steps, cells)? {
                    Some(script) => return Ok(Route::Found(script)),
                    None => continue,
                }
            };
            if automaton.admits(input.letters(0..input.len())) {
                return Ok(Route::Found(Script::new(Op::Delete)));
            }
            // A small share of the table's work may show that few rules matter.
            let share = automaton.cells(input.len()) / 8;
            if automaton.dfa.states() > FEW_STATES
                && let Some(script) = one_by_one(MOST_STEPS.min(share / CELLS_A_STEP), share)?
            {
                return Ok(Route::Found(script));
            }
            let spare = input.spare.is_some();
            let new_table = || CostTable::new(Arc::clone(automaton), ops, spare);
            return Ok(Route::Sweep(
                tables[ops as usize][usize::from(spare)].get_or_init(new_table),
            ));
        }
        Err(match whole {
            Some(whole) => quota::too_many_cells(input.len(), whole.automaton.dfa.states()),
            None => quota::too_many_states(),
        })
    }

    fn whole(&self, effort: usize, job: Job<'_>) -> Result<Option<&Whole>> {
        let build = || {
            let mut quota = Quota::new(EFFORTS[effort].whole_steps, 0, job);
            let automaton = if_affordable(self.spectrum.automaton(self.named, &mut quota))?;
            let whole = |automaton| Whole { automaton, tables: Default::default() };
            Ok(automaton.map(Arc::new).map(whole))
        };
        Ok(quota::build_once(&self.wholes[effort], &self.building, build)?.as_ref())
    }

    /// The deletions that rid a short word of forbidden words, if there are no other rules and
    /// the search is short. No other edit does better.
    fn erase(&self, input: &Input<'_>, ops: Ops, job: Job<'_>) -> Result<Option<Script>> {
        let Spectrum::Lists { required, forbidden } = &self.spectrum else { return Ok(None) };
        let has_other_rules = !required.is_empty() || forbidden.iter().any(Vec::is_empty);
        if has_other_rules || !ops.deletes() || input.len() > erasure::LONGEST {
            return Ok(None);
        }
        let build = || {
            let mut quota = Quota::new(EFFORTS[1].steps, 0, job);
            if_affordable(Suffixes::new(&[], forbidden.iter(), self.named + 2, &mut quota))
        };
        let Some(suffixes) = quota::build_once(&self.suffixes, &self.building, build)? else {
            return Ok(None);
        };
        if_affordable(erasure::script(suffixes, input, &mut Quota::new(0, ERASURE_CELLS, job)))
    }

    /// Repairs the word for a growing list of rules, each of which the last repair broke. Fewer
    /// rules never cost more edits, so a repair that breaks none is a cheapest one for all.
    pub(super) fn one_by_one(
        &self,
        input: &Input<'_>,
        ops: Ops,
        quota: &mut Quota<'_>,
        job: Job<'_>,
    ) -> Result<Script> {
        make_room(input.len(), 24)?;
        let (mut required, mut forbidden) = (Vec::new(), Vec::new());
        let mut script = Script::new(Op::Delete);
        loop {
            match self.spectrum.broken_pattern(input.edited(&script), self.named, quota)? {
                None => return Ok(script),
                Some(Pattern::Require(word)) => required.push(word),
                Some(Pattern::Forbid(word)) => forbidden.push(word),
            }
            let automaton = automaton_of(&required, &forbidden, self.named, quota)?;
            // A script and its check cost some tens of cells a letter, however small the table.
            quota.fill(automaton.cells(input.len()) + 64 * input.len() as u64)?;
            let table = CostTable::new(Arc::new(automaton), ops, input.spare.is_some());
            script = table.script(input, job)?;
        }
    }
}
