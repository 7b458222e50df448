//! Automata against plain ways to the same end. `tests/targets` holds models against definitions.

use fastrand::Rng;

use super::dfa::{DEAD, Dfa};
use super::quota::Quota;
use crate::testing::job;

fn random_dfa(rng: &mut Rng) -> Dfa {
    let (states, width) = (rng.usize(2..12), rng.usize(..4));
    let mut dfa = Dfa { start: rng.usize(..states), ..Dfa::nothing(width) };
    dfa.next.extend((width..states * width).map(|_| rng.u32(..states as u32)));
    dfa.accepts.extend((1..states).map(|_| rng.u8(..3) == 0));
    dfa
}

/// Whether two states accept the same words, from all the pairs that they lead to.
fn are_equivalent(first: &Dfa, second: &Dfa, states: (usize, usize)) -> bool {
    let (mut pairs, mut done) = (vec![states], 0);
    while let Some(&(a, b)) = pairs.get(done) {
        for letter in 0..first.width as u32 {
            let next = (first.next(a, letter), second.next(b, letter));
            pairs.extend((!pairs.contains(&next)).then_some(next));
        }
        done += 1;
    }
    pairs.into_iter().all(|(a, b)| first.accepts[a] == second.accepts[b])
}

#[test]
fn a_minimal_automaton_has_the_same_words_and_no_equivalent_states() {
    let (mut rng, mut quota) = (Rng::with_seed(1), Quota::full(job()));
    for _ in 0..3000 {
        let dfa = random_dfa(&mut rng);
        let minimal = dfa.minimal(&mut quota).unwrap();
        assert!(are_equivalent(&dfa, &minimal, (dfa.start, minimal.start)), "{dfa:?}");
        for state in 0..minimal.states() {
            assert!((0..state).all(|other| !are_equivalent(&minimal, &minimal, (state, other))));
        }
        assert_eq!(minimal.shortest_word().is_none(), minimal.start == DEAD);
        assert_eq!(dfa.and(&minimal, &mut quota).unwrap().minimal(&mut quota).unwrap(), minimal);
    }
}
