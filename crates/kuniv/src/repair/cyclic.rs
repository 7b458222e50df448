//! The engine for any model: the automaton of all rules, or of those that a word turns out to break.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use super::columns::Graph;
use super::input::Input;
use crate::Ops;
use crate::base::error::{Result, make_room};
use crate::base::job::Job;
use crate::model::language::Language;
use crate::model::quota::{self, MOST_STATES, Quota, if_affordable};
use crate::word::script::{Op, Script};

/// The states of the automaton of all rules, and of one of a few, that an attempt may build.
struct Effort {
    whole: usize,
    part: usize,
}

/// First what costs a few hundredths of a second, and then all that is allowed.
const EFFORTS: [Effort; 2] = [
    Effort { whole: 1 << 11, part: 1 << 13 },
    Effort { whole: MOST_STATES, part: MOST_STATES / 8 },
];

/// More rules a round mean fewer rounds, but some of them need not have been taken.
const RULES_A_ROUND: usize = 3;

/// The transitions of all the automata of a few rules that are kept for other words: 64 MB.
const MOST_KEPT: usize = 1 << 24;

/// What has been built for a language. No answer depends on it.
#[derive(Default)]
pub(super) struct Cyclic {
    /// For each effort, the graph of all rules, or `None` if it is too large.
    wholes: [OnceLock<Option<Graph>>; EFFORTS.len()],
    building: Mutex<()>,
    parts: Mutex<Parts>,
}

#[derive(Default)]
struct Parts {
    /// By the limit on the states, and the rules.
    graphs: HashMap<(usize, Vec<usize>), Option<Arc<Graph>>>,
    transitions: usize,
}

impl Cyclic {
    pub(super) fn script(
        &self,
        language: &Language,
        input: &Input<'_>,
        ops: Ops,
        job: Job<'_>,
    ) -> Result<Script> {
        make_room(input.len(), 24)?;
        let unchanged = Script::new(Op::Delete);
        for (effort, Effort { whole, part }) in EFFORTS.into_iter().enumerate() {
            let build = || {
                let mut quota = Quota::full(job).with_states(whole);
                let dfa = language.product(0..language.rules.len(), &mut quota);
                Ok(if_affordable(dfa)?.map(Graph::new))
            };
            if let Some(graph) = quota::build_once(&self.wholes[effort], &self.building, build)? {
                if graph.dfa.admits(input.edited(&unchanged)) {
                    return Ok(unchanged);
                }
                return graph.script(input, ops, 1, &mut Quota::full(job));
            }
            if let Some(script) = self.one_by_one(language, input, ops, part, job)? {
                return Ok(script);
            }
        }
        Err(quota::too_many_states())
    }

    /// Repairs the word for a growing list of rules that the last repair broke. Fewer rules never
    /// cost more edits, so a repair that breaks none is a cheapest one for all.
    pub(super) fn one_by_one(
        &self,
        language: &Language,
        input: &Input<'_>,
        ops: Ops,
        most_states: usize,
        job: Job<'_>,
    ) -> Result<Option<Script>> {
        let (mut taken, mut script) = (Vec::new(), Script::new(Op::Delete));
        let quota = &mut Quota::full(job);
        loop {
            let mut broken = language.broken(&input.edited(&script), quota)?;
            if broken.is_empty() {
                return Ok(Some(script));
            }
            broken.sort_by_key(|&index| language.rules[index].leniency());
            taken.extend(broken.into_iter().take(RULES_A_ROUND));
            taken.sort_unstable();
            let Some(graph) = self.part(language, &taken, most_states, job)? else {
                return Ok(None);
            };
            script = graph.script(input, ops, script.edits.len(), quota)?;
        }
    }

    fn part(
        &self,
        language: &Language,
        rules: &[usize],
        most_states: usize,
        job: Job<'_>,
    ) -> Result<Option<Arc<Graph>>> {
        let parts = || self.parts.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (most_states, rules.to_vec());
        if let Some(graph) = parts().graphs.get(&key) {
            return Ok(graph.clone());
        }
        let mut quota = Quota::full(job).with_states(most_states);
        let dfa = if_affordable(language.product(rules.iter().copied(), &mut quota))?;
        let transitions = 2 * rules.len() + dfa.as_ref().map_or(0, |dfa| dfa.states() * dfa.width);
        let (graph, mut parts) = (dfa.map(Graph::new).map(Arc::new), parts());
        if parts.transitions + transitions > MOST_KEPT {
            *parts = Parts::default();
        }
        parts.transitions += transitions;
        parts.graphs.insert(key, graph.clone());
        Ok(graph)
    }
}
