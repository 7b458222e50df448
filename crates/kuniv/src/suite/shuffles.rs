//! First tests for a large task, where each test has every letter once.
//!
//! While millions of orderings are missing, a shuffled test covers about as many as any other.
//! Once they can be listed, each letter of a new test goes where it covers the most of the list.

use super::budget::Budget;
use super::draft::Draft;
use super::random::{Best, Random};
use super::shape::Shape;
use crate::coverage::error::Result;
use crate::coverage::missing::SetCursor;

/// A test covers about one missing ordering in k!, so the work follows k! times the list's length.
const LIST_WORK: u64 = 1 << 24;

/// How often each letter of a test is placed anew.
const SWEEPS: usize = 3;

/// Adds tests for as long as this way of making them pays. Forbidden words may end that early.
pub(super) fn add_shuffles(
    shape: &Shape<'_>,
    draft: &mut Draft<'_>,
    random: &mut Random,
    budget: &Budget<'_>,
) -> Result<()> {
    let orders: u64 = (1..=shape.rules.k as u64).product();
    while draft.missing > LIST_WORK / orders {
        budget.prepare()?;
        if draft.add(shape.graft(&[], &[], random))? < draft.missing / (4 * orders) + 1 {
            return Ok(());
        }
    }
    let (layout, mut cursor) =
        (draft.set().layout, SetCursor::new((0..shape.sigma as u32).collect()));
    let next = || cursor.next(draft.rules(), draft.set()).map(|found| layout.key(found));
    let (mut keys, mut ordering) = (Vec::from_iter(std::iter::from_fn(next)), Vec::new());
    let mut having = vec![Vec::new(); shape.sigma];
    while !keys.is_empty() {
        budget.prepare()?;
        having.iter_mut().for_each(Vec::clear);
        for &key in &keys {
            layout.spell(key, &mut ordering);
            ordering.iter().for_each(|&letter| having[letter as usize].extend(&ordering));
        }
        // The test starts with a missing ordering, and no placing lowers its gain.
        layout.spell(keys[random.below(keys.len())], &mut ordering);
        let mut test = shape.graft(&[], &ordering, random);
        for letter in test.repeat(SWEEPS) {
            place(shape, &mut test, letter, &having[letter as usize], random);
        }
        shape.fill(&mut test, random);
        draft.add(test)?;
        keys.retain(|&key| !draft.set().has(key));
    }
    Ok(())
}

/// Moves a letter to the gap where the test holds the most of the `orderings`, which all have it.
fn place(
    shape: &Shape<'_>,
    test: &mut Vec<u32>,
    letter: u32,
    orderings: &[u32],
    random: &mut Random,
) {
    test.retain(|&other| other != letter);
    // The gap after each letter, or 0 if the test lacks it.
    let mut ends = vec![0; shape.sigma];
    test.iter().zip(1..).for_each(|(&other, end)| ends[other as usize] = end);
    let mut changes = vec![0; test.len() + 2];
    for ordering in orderings.chunks_exact(shape.rules.k) {
        let (mut previous, mut are_in_order) = (0, true);
        for &other in ordering {
            are_in_order &= (other == letter) | (ends[other as usize] > previous);
            previous = previous.max(ends[other as usize]);
        }
        if are_in_order {
            let mut sides = ordering.split(|&other| other == letter);
            let (before, after) = (sides.next().and_then(<[_]>::last), sides.flatten().next());
            changes[before.map_or(0, |&other| ends[other as usize])] += 1;
            changes[after.map_or(test.len() + 1, |&other| ends[other as usize])] -= 1;
        }
    }
    let (mut best, mut held) = (Best::new(), 0);
    for (gap, is_open) in shape.open_gaps(test, letter).into_iter().enumerate() {
        held += changes[gap];
        if is_open {
            best.offer(gap, held, random);
        }
    }
    test.insert(best.choice.expect("its old gap is open"), letter);
}
