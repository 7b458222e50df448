//! What makes a test valid, as states that need not all be listed.

use std::collections::VecDeque;

use crate::model::bits::{has, insert, unite};
use crate::model::dfa::Dfa;
use crate::model::precedences::Prerequisites;

pub(in crate::suite) enum Machine {
    Listed(Automaton),
    Ordered(Prerequisites),
}

pub(in crate::suite) struct Automaton {
    dfa: Dfa,
    distinct: bool,
    /// For each state, the fewest letters to an accepting one.
    to_end: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// The state of an automaton.
    place: usize,
    /// A bit for each letter so far, if that matters.
    seen: Vec<u64>,
}

impl Machine {
    pub(in crate::suite) fn listed(dfa: Dfa, distinct: bool) -> Self {
        let mut sources = vec![Vec::new(); dfa.states()];
        for from in 0..dfa.states() {
            dfa.edges(from).for_each(|(_, to)| sources[to].push(from as u32));
        }
        let mut to_end = vec![usize::MAX; dfa.states()];
        let mut queue = VecDeque::from_iter((0..dfa.states()).filter(|&state| dfa.accepts[state]));
        queue.iter().for_each(|&state| to_end[state] = 0);
        while let Some(state) = queue.pop_front() {
            for from in sources[state].iter().map(|&from| from as usize) {
                if to_end[from] == usize::MAX {
                    to_end[from] = to_end[state] + 1;
                    queue.push_back(from);
                }
            }
        }
        Self::Listed(Automaton { dfa, distinct, to_end })
    }

    pub(super) fn start(&self) -> State {
        let (place, letters) = match self {
            Self::Listed(Automaton { dfa, distinct: true, .. }) => (dfa.start, dfa.width),
            Self::Listed(Automaton { dfa, .. }) => (dfa.start, 0),
            Self::Ordered(order) => (0, order.implied.len()),
        };
        State { place, seen: vec![0; letters.div_ceil(64)] }
    }

    /// Visits each letter after which a valid word can go on, ascending, with the state after it.
    pub(super) fn edges(&self, State { place, seen }: &State, mut visit: impl FnMut(u32, State)) {
        let mut go = |letter: u32, place| {
            let mut seen = seen.clone();
            if !seen.is_empty() {
                insert(&mut seen, letter as usize);
            }
            visit(letter, State { place, seen });
        };
        match self {
            Self::Listed(Automaton { dfa, .. }) => {
                let unused = dfa.edges(*place).filter(|&(letter, _)| !has(seen, letter as usize));
                unused.for_each(|(letter, to)| go(letter, to));
            }
            Self::Ordered(order) => order.next_letters(seen).for_each(|letter| go(letter, 0)),
        }
    }

    pub(super) fn accepts(&self, state: &State) -> bool {
        self.least_letters(state, &[], &[]) == Some(0)
    }

    /// Whether an edge brings nothing within reach that was not before.
    pub(super) fn is_idle(&self, from: &State, to: &State) -> bool {
        match self {
            Self::Listed(_) => from.place == to.place,
            Self::Ordered(_) => from == to,
        }
    }

    /// No valid word goes on from the state with fewer letters and holds both words. There is no
    /// number if it is plain that none does.
    pub(super) fn least_letters(&self, state: &State, one: &[u32], other: &[u32]) -> Option<usize> {
        let longer = one.len().max(other.len());
        let mut both = one.iter().chain(other);
        match self {
            Self::Listed(Automaton { distinct, to_end, .. }) => {
                let repeats = *distinct && both.any(|&letter| has(&state.seen, letter as usize));
                (!repeats).then(|| longer.max(to_end[state.place]))
            }
            Self::Ordered(order) => {
                let mut needed = order.needed(&state.seen);
                both.for_each(|&letter| unite(&mut needed, &order.implied[letter as usize]));
                let [one, other] =
                    [one, other].map(|word| order.shortest(&state.seen, word, &needed));
                Some(one?.max(other?))
            }
        }
    }
}
