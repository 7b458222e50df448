//! A nearest word and its edits.

use std::fmt::Write;

use crate::Word;
use crate::word::script::{Op, Script};

/// One step of an edit script.
///
/// ```
/// use kuniv::{Op, Ops, Word};
///
/// let word = Word::from_chars("aabb");
/// let nearest = word.by(Ops::Insert).nearest(2)?;
/// let edit = nearest.edits().next().unwrap();
/// assert_eq!((edit.op, edit.at, *edit.letter), (Op::Insert, 1, 'b'));
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit<T> {
    /// What happens.
    pub op: Op,
    /// The position in the input, from 0. An insertion goes before it.
    pub at: usize,
    /// The new letter, or the deleted one.
    pub letter: T,
}

/// A nearest word, held as edits of the input.
///
/// ```
/// use kuniv::{Ops, Word};
///
/// let word = Word::from_chars("bananaban");
/// let nearest = word.by(Ops::Substitute).nearest(3)?;
/// assert_eq!(nearest.distance(), 1);
/// assert_eq!(nearest.letters().collect::<String>(), "bananbban");
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nearest<'a, T> {
    word: &'a Word<T>,
    /// Letters that the word may lack. Their codes follow the word's own.
    more_letters: &'a [T],
    script: Script,
}

impl<'a, T> Nearest<'a, T> {
    pub(crate) fn new(word: &'a Word<T>, script: Script) -> Self {
        Self::with_letters(word, &[], script)
    }

    pub(crate) fn with_letters(word: &'a Word<T>, more_letters: &'a [T], script: Script) -> Self {
        Self { word, more_letters, script }
    }

    pub(crate) fn into_script(self) -> Script {
        self.script
    }

    fn letter(&self, code: usize) -> &'a T {
        let own = &self.word.spelling;
        own.get(code).unwrap_or_else(|| &self.more_letters[code - own.len()])
    }

    /// The number of edits.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// assert_eq!(Word::from_chars("ab").by(Ops::Edit).nearest(3)?.distance(), 4);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn distance(&self) -> usize {
        self.script.edits.len()
    }

    /// The edits, in order of position.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// let word = Word::from_chars("bananaban");
    /// assert!(word.by(Ops::Delete).nearest(0)?.edits().map(|edit| edit.at).eq([0, 6]));
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn edits(&self) -> impl ExactSizeIterator<Item = Edit<&'a T>> {
        self.script.iter().map(|(op, at, code)| Edit { op, at, letter: self.letter(code) })
    }

    /// The letters of the nearest word.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// let word = Word::new([1, 2]);
    /// assert_eq!(word.by(Ops::Insert).nearest(2)?.letters().count(), 4);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn letters(&self) -> impl Iterator<Item = &'a T> {
        self.apply(self.word.letters(), |letter| letter)
    }

    /// Applies the edits to `input`, which has one item for each letter of the word, such as
    /// its original spelling. `spell` makes the item for a new letter.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// let word = Word::from_chars("AABB");
    /// let nearest = word.by(Ops::Insert).nearest(2)?;
    /// assert_eq!(nearest.apply("aabb".chars(), |&new| new).collect::<String>(), "aBabb");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn apply<U>(
        &self,
        input: impl IntoIterator<Item = U>,
        mut spell: impl FnMut(&'a T) -> U,
    ) -> impl Iterator<Item = U> {
        let (mut input, mut at) = (input.into_iter(), 0);
        let mut edits = self.script.iter();
        let mut upcoming = edits.next();
        std::iter::from_fn(move || {
            while let Some((op, place, code)) = upcoming
                && place == at
            {
                upcoming = edits.next();
                if op != Op::Insert {
                    input.next();
                    at += 1;
                }
                if op != Op::Delete {
                    return Some(spell(self.letter(code)));
                }
            }
            at += 1;
            input.next()
        })
    }

    /// [`apply`](Self::apply) for a slice. It copies what lies between the edits, which for a
    /// genome is far quicker than going letter by letter.
    #[doc(hidden)]
    pub fn apply_to_slice<U: Copy>(
        &self,
        input: &[U],
        mut spell: impl FnMut(&'a T) -> U,
    ) -> Vec<U> {
        const SHORT: usize = 16;
        let (mut word, mut passed) = (Vec::with_capacity(input.len() + self.distance() + SHORT), 0);
        for Edit { op, at, letter } in self.edits() {
            match input[passed..].first_chunk::<SHORT>() {
                // Edits may be a few letters apart, and a copy of a fixed size needs no branch.
                Some(chunk) if at - passed <= SHORT => {
                    word.extend_from_slice(chunk);
                    word.truncate(word.len() - SHORT + at - passed);
                }
                _ => word.extend_from_slice(&input[passed..at]),
            }
            word.extend((op != Op::Delete).then(|| spell(letter)));
            passed = at + usize::from(op != Op::Insert);
        }
        word.extend_from_slice(&input[passed..]);
        word
    }

    /// The alignment as an extended CIGAR string (`=`, `X`, `I`, `D`), with the input as reference.
    ///
    /// ```
    /// # use kuniv::{Ops, Word};
    /// assert_eq!(Word::from_chars("bananaban").by(Ops::Delete).nearest(0)?.cigar(), "1D5=1D2=");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn cigar(&self) -> String {
        let mut cigar = String::new();
        let mut write = |count: usize, symbol: char| {
            if count > 0 {
                write!(cigar, "{count}{symbol}").expect("a string takes any text");
            }
        };
        let mut at = 0;
        let (mut run, mut run_symbol) = (0, '=');
        for (op, place, _) in self.script.iter() {
            let symbol = match op {
                Op::Insert => 'I',
                Op::Delete => 'D',
                Op::Substitute => 'X',
            };
            if place > at || symbol != run_symbol {
                write(run, run_symbol);
                write(place - at, '=');
                (run, run_symbol) = (0, symbol);
            }
            run += 1;
            at = place + usize::from(op != Op::Insert);
        }
        write(run, run_symbol);
        write(self.word.len() - at, '=');
        cigar
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_may_mix_kinds_and_bring_new_letters() {
        let word = Word::from_chars("abcab");
        let mut script = Script::new(Op::Insert);
        script.push(Op::Delete, 0, 0);
        script.push(Op::Insert, 2, 3);
        script.push(Op::Substitute, 2, 0);
        script.push(Op::Substitute, 3, 3);
        script.push(Op::Insert, 5, 2);
        let nearest = Nearest::with_letters(&word, &['z'], script);
        assert_eq!(String::from_iter(nearest.letters()), "bzazbc");
        assert_eq!(nearest.apply_to_slice(b"abcab", |&new| new as u8), b"bzazbc");
        assert_eq!(nearest.cigar(), "1D1=1I2X1=1I");
    }
}
