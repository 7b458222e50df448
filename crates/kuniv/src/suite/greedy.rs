//! Tests of any shape for the orderings that a draft lacks, made one at a time.

use super::budget::Budget;
use super::draft::Draft;
use super::random::Random;
use super::shape::Shape;
use crate::coverage::error::Result;
use crate::coverage::missing::SetCursor;

/// How many missing orderings are at hand to choose from.
const POOL: usize = 1 << 18;

/// A test is finished when this many orderings have not fitted into it.
const MOST_MISFITS: usize = 200;

/// Each new test starts as a missing ordering, and takes in others.
pub(super) fn complete(
    shape: &Shape<'_>,
    draft: &mut Draft<'_>,
    random: &mut Random,
    budget: &Budget<'_>,
) -> Result<()> {
    let layout = draft.set().layout;
    let mut cursor = SetCursor::new((0..shape.sigma as u32).collect());
    let (mut pool, mut ordering) = (Vec::new(), Vec::new());
    while draft.missing > 0 {
        budget.prepare()?;
        if pool.is_empty() {
            let next = || cursor.next(shape.rules, draft.set()).map(|found| layout.key(found));
            pool.extend(std::iter::from_fn(next).take(POOL));
            assert!(!pool.is_empty(), "an ordering that is missing is in the pool or after it");
        }
        let (mut test, mut misfits) = (Vec::new(), Vec::new());
        while !pool.is_empty() && misfits.len() < MOST_MISFITS && test.len() < shape.length {
            let key = pool.swap_remove(random.below(pool.len()));
            if !draft.set().has(key) {
                layout.spell(key, &mut ordering);
                match shape.weave(&test, &ordering, random) {
                    Some(woven) => test = woven,
                    None => misfits.push(key),
                }
            }
        }
        pool.append(&mut misfits);
        if !test.is_empty() {
            shape.fill(&mut test, random);
            draft.add(test)?;
        }
    }
    Ok(())
}
