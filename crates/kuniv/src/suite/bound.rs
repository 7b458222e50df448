//! How many new tests are needed at the least.

use foldhash::HashMap;

use super::plan::Task;
use crate::coverage::missing::SetCursor;

/// Any sample of the missing orderings gives a true bound. This many are quick to look at.
const SAMPLE: usize = 1 << 20;

/// A lower bound for tests of at most `length` letters, which may have to be `distinct`.
pub(super) fn lower_bound(task: Task<'_>, distinct: bool, length: usize) -> u64 {
    let Task { rules, sigma, existing: set, missing } = task;
    let length = if distinct { length.min(sigma) } else { length };
    // A test has only so many ways to choose k of its positions.
    let by_choices = missing.div_ceil(choose(length, rules.k));
    let is_free = rules.forbidden.is_empty() && rules.modelled().is_none();
    let by_rivals = match distinct {
        true if is_free && set.pages().len() == 0 => (1..=rules.k as u64).product(),
        true => most_orders_of_one_set(task),
        // An ordering that repeats one letter takes k positions which no other such one can use.
        false => {
            let repeats = (0..sigma as u32).map(|letter| vec![letter; rules.k]);
            let lacking =
                repeats.filter(|word| rules.allow(word) && !set.has(set.layout.key(word)));
            lacking.count().div_ceil(length / rules.k) as u64
        }
    };
    by_choices.max(by_rivals)
}

/// A test of distinct letters holds any k of them in one order only.
fn most_orders_of_one_set(Task { rules, sigma, existing: set, .. }: Task<'_>) -> u64 {
    let mut cursor = SetCursor::new((0..sigma as u32).collect());
    let mut orders = HashMap::<u64, u64>::default();
    for _ in 0..SAMPLE {
        let Some(ordering) = cursor.next(rules, set) else { break };
        let mut letters = ordering.to_vec();
        letters.sort_unstable();
        *orders.entry(set.layout.key(&letters)).or_default() += 1;
    }
    orders.into_values().max().unwrap_or(0)
}

/// The binomial coefficient, or `u64::MAX` if it is larger.
pub(super) fn choose(n: usize, k: usize) -> u64 {
    let step = |ways: u64, at| u64::try_from(ways as u128 * (n - at) as u128 / (at as u128 + 1));
    (0..k.min(n - k)).try_fold(1, step).unwrap_or(u64::MAX)
}
