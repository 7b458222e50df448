//! The largest k for which two words have the same subsequences up to length k.

use std::hash::Hash;

use super::merge;
use crate::Numbering;
use crate::Word;
use crate::base::error::{Result, make_room};
use crate::base::job::{Job, Monitor};
use crate::word::codes::with_text;
use crate::word::subsequence::holds;

/// One of the two words of a comparison.
///
/// ```
/// use kuniv::{Side, Word};
///
/// let (short, long) = (Word::from_chars("a"), Word::from_chars("aa"));
/// assert_eq!(short.compare(&long)?.unwrap().witness_in, Side::Second);
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The word that [`Word::compare`] was called on.
    First,
    /// Its argument.
    Second,
}

/// Where the subsequences of two words part.
///
/// ```
/// use kuniv::Word;
///
/// let (first, second) = (Word::from_chars("abab"), Word::from_chars("abba"));
/// let difference = first.compare(&second)?.unwrap();
/// assert_eq!((difference.largest_k, difference.witness.len()), (2, 3));
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference<T> {
    /// The words have the same subsequences up to this length.
    pub largest_k: usize,
    /// A subsequence of only one of them, of length `largest_k + 1`.
    pub witness: Vec<T>,
    /// The word that has the witness.
    pub witness_in: Side,
}

impl<T: Eq + Hash> Word<T> {
    /// Compares the subsequences of two words, in O(n log n) at worst. Equal words give `None`.
    ///
    /// ```
    /// let word = kuniv::Word::from_chars("abba");
    /// assert_eq!(word.compare(&word)?, None);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn compare<'a>(&'a self, other: &'a Self) -> Result<Option<Difference<&'a T>>> {
        difference(self, other, Monitor::new(None).serial_job())
    }
}

pub(super) fn difference<'a, T: Eq + Hash>(
    first: &'a Word<T>,
    second: &'a Word<T>,
    job: Job<'_>,
) -> Result<Option<Difference<&'a T>>> {
    make_room(first.len().max(second.len()), 56)?;
    // The two words number their letters differently, so both get new, joint codes.
    let mut numbering = Numbering::default();
    let [first, second] = [first, second].map(|word| {
        let joint = numbering.number_all(word.alphabet());
        let mut codes = Vec::with_capacity(word.len());
        with_text!(word, text => codes.extend(text.letters().map(|(_, code)| joint[code])));
        codes
    });
    job.advance(1, 10)?;
    if first == second {
        job.advance(9, 10)?;
        return Ok(None);
    }
    let spelling = numbering.letters();
    let witness = merge::witness([&first, &second], spelling.len(), job.part(0.9))?;
    Ok(Some(Difference {
        largest_k: witness.len() - 1,
        witness_in: if holds(&first, &witness) { Side::First } else { Side::Second },
        witness: witness.iter().map(|&code| spelling[code as usize]).collect(),
    }))
}
