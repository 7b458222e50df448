//! The best index over all rotations.

use crate::Word;
use crate::base::error::{Result, make_room};
use crate::base::job::{Job, Monitor, STRIDE};
use crate::word::arches;
use crate::word::codes::{Code, Coded, Text, with_text};

/// The highest index of any rotation of a word.
///
/// ```
/// let circular = kuniv::Word::from_chars("aabb").circular_index()?;
/// assert_eq!((circular.index, circular.rotation), (2, 1));
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Circular {
    /// The word's own index, or one more.
    pub index: usize,
    /// The position, from 0, at which such a rotation starts. It is 0 if no rotation gains.
    pub rotation: usize,
}

impl<T> Word<T> {
    /// The highest index over all rotations, in linear time.
    ///
    /// ```
    /// assert_eq!(kuniv::Word::from_chars("abccab").circular_index()?.index, 2);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn circular_index(&self) -> Result<Circular> {
        best(self.coded(), Monitor::new(None).serial_job())
    }
}

pub(super) fn best(word: Coded<'_>, job: Job<'_>) -> Result<Circular> {
    make_room(word.codes.len(), 4)?;
    with_text!(word, text => best_rotation(text, job))
}

fn best_rotation<C: Code>(text: Text<'_, C>, job: Job<'_>) -> Result<Circular> {
    let len = text.len();
    let index = arches::count(text);
    if index == 0 {
        job.advance(1, 1)?;
        return Ok(Circular { index, rotation: 0 });
    }
    let lengths = arch_lengths(text, job.part(0.8))?;
    let wrap = |at: usize| if at >= len { at - len } else { at };
    let gains = |&start: &usize| {
        let mut read = 0;
        (0..=index).all(|_| {
            read += lengths[wrap(start + read)] as usize;
            read <= len
        })
    };
    // Some best cutting has a cut in any given arch. The shortest has at most n / ι places to try.
    let shortest = (0..len).min_by_key(|&at| lengths[at]).unwrap_or(0);
    let gaining = (shortest..=shortest + lengths[shortest] as usize).map(|at| at % len).find(gains);
    job.part(0.2).advance(1, 1)?;
    Ok(Circular { index: index + usize::from(gaining.is_some()), rotation: gaining.unwrap_or(0) })
}

/// The length of the arch that starts at each position of a universal word, going round its end.
fn arch_lengths<C: Code>(text: Text<'_, C>, job: Job<'_>) -> Result<Vec<u32>> {
    // A window slides round the word. It grows until it lacks nothing, then drops its first letter.
    let mut counts = vec![0u32; text.sigma];
    let mut lacking = text.sigma;
    let mut length = 0;
    let mut ahead = text.codes.iter().cycle();
    let mut length_from = |first: &C| {
        while lacking > 0 {
            if let Some(count) = ahead.next().and_then(|code| counts.get_mut(code.get())) {
                lacking -= usize::from(*count == 0);
                *count += 1;
            }
            length += 1;
        }
        if let Some(count) = counts.get_mut(first.get()) {
            *count -= 1;
            lacking += usize::from(*count == 0);
        }
        length -= 1;
        length + 1
    };
    let mut lengths = Vec::with_capacity(text.len());
    for piece in text.codes.chunks(STRIDE) {
        lengths.extend(piece.iter().map(&mut length_from));
        job.advance(piece.len(), text.len())?;
    }
    Ok(lengths)
}
