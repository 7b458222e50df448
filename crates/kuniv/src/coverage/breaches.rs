//! The words that break a model's rules.

use std::sync::Arc;

use super::census::{FEW, Holder};
use super::error::Result;
use super::memo::Memo;
use super::ruling::Ruling;

/// The words that break one rule of a model.
///
/// ```
/// use kuniv::{Model, Orderings};
///
/// let model = Model::default().forbid("ba".chars()).named("a first");
/// let coverage = Orderings::new(2).model(model).coverage(["ab", "bab"].map(str::chars))?;
/// let breach = &coverage.breaches()[0];
/// assert_eq!((&breach.rule[..], breach.words, breach.first[0].number), ("a first", 1, 1));
/// # Ok::<(), kuniv::CoverageError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// The rule's [name](crate::Model::names).
    pub rule: String,
    /// How many words break it.
    pub words: usize,
    /// The first few of them.
    pub first: Vec<Holder>,
}

#[derive(Clone, Debug)]
pub(super) struct Breaches {
    /// The words that break any rule.
    pub(super) invalid: usize,
    pub(super) rules: Vec<Breach>,
}

impl Breaches {
    /// Adds those of other words under the same rules, which follow `before` words.
    pub(super) fn unite(&mut self, other: &Self, before: usize) {
        self.invalid = self.invalid.saturating_add(other.invalid);
        for (ours, theirs) in self.rules.iter_mut().zip(&other.rules) {
            ours.words = ours.words.saturating_add(theirs.words);
            let later =
                |holder: &Holder| Holder { number: holder.number + before, ..holder.clone() };
            ours.first.extend(theirs.first.iter().map(later).take(FEW - ours.first.len()));
        }
    }
}

/// Counts breaches as the words come.
pub(super) struct Inspector {
    ruling: Arc<Ruling>,
    verdicts: Memo<Arc<[usize]>>,
    pub(super) breaches: Breaches,
}

impl Inspector {
    pub(super) fn new(ruling: Arc<Ruling>) -> Self {
        let unbroken = |rule: &str| Breach { rule: rule.into(), words: 0, first: Vec::new() };
        let breaches = Breaches { invalid: 0, rules: ruling.model.names().map(unbroken).collect() };
        Self { ruling, verdicts: Memo::default(), breaches }
    }

    /// `number` words came before this one.
    pub(super) fn add(&mut self, word: &[u32], number: usize, id: Option<&str>) -> Result<()> {
        let broken =
            self.verdicts.of(word.to_vec(), |word| Ok(self.ruling.broken(word)?.into()))?;
        self.breaches.invalid += usize::from(!broken.is_empty());
        for &rule in broken.iter() {
            let breach = &mut self.breaches.rules[rule];
            breach.words += 1;
            if breach.first.len() < FEW {
                breach.first.push(Holder { number, id: id.map(Into::into) });
            }
        }
        Ok(())
    }
}
