//! What the constraints need to know of an ordering's first letters.

use super::constraints::Constraints;
use super::ruling::Outlook;
use crate::word::subsequence::advance;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// How much of each forbidden word is matched, or `HARMLESS`.
    matched: Vec<u32>,
    /// The state of a model's outlook.
    outlook: usize,
    /// The letters that may not come again, ascending.
    pub(crate) used: Vec<u32>,
}

/// Marks a forbidden word that too few letters are left to complete. Forgetting how far it came
/// makes more states equal.
const HARMLESS: u32 = u32::MAX;

impl State {
    pub(crate) fn start(rules: &Constraints) -> Self {
        let outlook = rules.outlook().map_or(0, Outlook::start);
        Self { matched: vec![0; rules.forbidden.len()], outlook, used: Vec::new() }
    }

    /// The state after one more letter, with `left` to come, unless that breaks a rule.
    pub(crate) fn then(&self, rules: &Constraints, letter: u32, left: usize) -> Option<Self> {
        let place = self.used.binary_search(&letter).err()?;
        let outlook =
            rules.outlook().map_or(Some(0), |outlook| outlook.then(self.outlook, letter))?;
        let mut next = Self { outlook, ..self.clone() };
        for (done, pattern) in next.matched.iter_mut().zip(&rules.forbidden) {
            if *done != HARMLESS {
                *done = advance(pattern, *done as usize, letter) as u32;
                match pattern.len() - *done as usize {
                    0 => return None,
                    lacking if lacking > left => *done = HARMLESS,
                    _ => {}
                }
            }
        }
        if left == 0 {
            next.used.clear();
        } else if rules.distinct {
            next.used.insert(place, letter);
        }
        Some(next)
    }

    /// How many letters may not come next, if there is no outlook.
    pub(crate) fn count_barred(&self, rules: &Constraints) -> usize {
        let mut barred = self.used.clone();
        for (&done, pattern) in self.matched.iter().zip(&rules.forbidden) {
            if let Some(&[last]) = pattern.get(done as usize..) {
                barred.push(last);
            }
        }
        barred.sort_unstable();
        barred.dedup();
        barred.len()
    }

    /// About how much memory it takes in a map.
    pub(crate) fn bytes(&self) -> usize {
        160 + 4 * (self.matched.len() + self.used.len())
    }
}
