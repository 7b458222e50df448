//! Letters that a test of distinct letters had to do without.

use crate::coverage::constraints::Constraints;

/// A letter that a new test of distinct letters lacks, because it would complete a forbidden word.
///
/// Forbidding `b` before `a` is also obeyed by a test with `b` and no `a`. If `b` needs `a`, the
/// rule to give is `Precedence[a, b]`.
///
/// ```
/// let pairs = kuniv::Orderings::new(2).distinct(true).alphabet("abc".chars());
/// let suite = pairs.forbid("ba".chars()).forbid("cb".chars()).search().make()?;
/// let omission = suite.omission.unwrap();
/// assert_eq!((omission.letter, omission.follower), ('b', Some('c')));
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission<T> {
    /// The test's place in the suite, from 0.
    pub test: usize,
    /// The letter that it lacks.
    pub letter: T,
    /// A letter of the test that is forbidden before that one, if there is one.
    pub follower: Option<T>,
}

impl<T> Omission<T> {
    pub(super) fn map<U>(self, letter: impl Fn(&T) -> U) -> Omission<U> {
        let follower = self.follower.as_ref().map(&letter);
        Omission { test: self.test, letter: letter(&self.letter), follower }
    }
}

/// The first omission that has a follower, or else the first. `order` is the alphabet's.
pub(super) fn first_omission(
    rules: &Constraints,
    order: &[u32],
    length: usize,
    tests: &[Vec<u32>],
) -> Option<Omission<u32>> {
    if !rules.distinct || rules.modelled().is_some() {
        return None;
    }
    let short = tests.iter().enumerate().filter(|(_, word)| word.len() < length.min(order.len()));
    let mut all = short.flat_map(|(test, word)| {
        order.iter().filter(|letter| !word.contains(letter)).map(move |&letter| {
            let follower = rules.forbidden.iter().find_map(|pattern| match pattern[..] {
                [first, second] if second == letter && word.contains(&first) => Some(first),
                _ => None,
            });
            Omission { test, letter, follower }
        })
    });
    all.clone().find(|omission| omission.follower.is_some()).or_else(|| all.next())
}
