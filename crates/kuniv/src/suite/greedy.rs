//! Tests of any shape for the orderings that a draft lacks, made one at a time.

use super::budget::Budget;
use super::draft::Draft;
use super::random::Random;
use crate::coverage::error::Result;
use crate::coverage::missing::SetCursor;
use crate::word::subsequence::holds;

/// How many missing orderings are at hand to choose from.
const POOL: usize = 1 << 18;

/// A way to grow a test by insertions, which keeps it valid.
pub(super) trait Loom {
    /// A test is finished when this many orderings have not fitted into it.
    const MOST_MISFITS: usize;

    /// The most letters of a test.
    fn length(&self) -> usize;

    /// Tries to make the test hold the ordering. An empty test always takes a possible one.
    fn weave(&mut self, test: &[u32], ordering: &[u32], random: &mut Random) -> Option<Vec<u32>>;

    fn finish(&self, _test: &mut Vec<u32>, _: &mut Random) {}
}

/// Each new test starts as a missing ordering, and takes in others.
pub(super) fn complete<L: Loom>(
    loom: &mut L,
    sigma: usize,
    draft: &mut Draft<'_>,
    random: &mut Random,
    budget: &Budget<'_>,
) -> Result<()> {
    let layout = draft.set().layout;
    let mut cursor = SetCursor::new((0..sigma as u32).collect());
    let (mut pool, mut ordering) = (Vec::new(), Vec::new());
    while draft.missing > 0 {
        budget.prepare()?;
        let (mut test, mut misfits) = (Vec::new(), Vec::new());
        while test.is_empty() || (misfits.len() < L::MOST_MISFITS && test.len() < loom.length()) {
            if pool.is_empty() {
                budget.prepare()?;
                // The test only grows, so what it holds by now needs no place in the pool.
                draft.cover(&test)?;
                let next =
                    || cursor.next(draft.rules(), draft.set()).map(|found| layout.key(found));
                pool.extend(std::iter::from_fn(next).take(POOL));
            }
            if pool.is_empty() {
                break;
            }
            let key = pool.swap_remove(random.below(pool.len()));
            layout.spell(key, &mut ordering);
            if !draft.set().has(key) && !holds(&test, &ordering) {
                match loom.weave(&test, &ordering, random) {
                    Some(woven) => test = woven,
                    None => misfits.push(key),
                }
            }
        }
        assert!(!test.is_empty(), "an ordering that is missing is in the pool or after it");
        pool.append(&mut misfits);
        loom.finish(&mut test, random);
        draft.cover(&test)?;
        draft.tests.push(test);
    }
    Ok(())
}
