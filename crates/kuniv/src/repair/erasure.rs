//! The fewest deletions that rid a short word of many forbidden words, with no automaton.
//!
//! After a prefix, the *threats* are the suffixes of forbidden words that the rest must not hold.
//! Those that the rest of this word does not hold anyway are dropped, which leaves few different
//! sets. And a way with more threats at no lower cost than another is dropped whole.

use super::input::Input;
use crate::base::error::Result;
use crate::model::quota::Quota;
use crate::model::spectrum::suffixes::Suffixes;
use crate::word::script::{Op, Script};

/// Longer words hold nearly every threat until near their end, so nothing would be dropped.
pub(super) const LONGEST: usize = 1 << 12;

/// Marks the end of a list of deletions.
const NONE: u32 = u32::MAX;

/// A deleted position, and the place of the one before it.
struct Deletion {
    at: u32,
    earlier: u32,
}

#[derive(Clone, Copy)]
struct Way {
    cost: u32,
    last_deletion: u32,
}

/// Ways through a prefix in order of cost, of which none makes a later one needless.
#[derive(Default)]
struct Column {
    ways: Vec<Way>,
    /// The threats of each.
    threats: Vec<u64>,
}

impl Column {
    /// Adds a way, unless an earlier one has no other threats.
    fn offer(&mut self, way: Way, threats: &[u64], quota: &mut Quota<'_>) -> Result<bool> {
        quota.fill(8 * (self.threats.len() + threats.len()) as u64)?;
        let is_within = |own: &[u64]| own.iter().zip(threats).all(|(own, new)| own & !new == 0);
        let is_needed = !self.threats.chunks_exact(threats.len()).any(is_within);
        if is_needed {
            self.ways.push(way);
            self.threats.extend_from_slice(threats);
        }
        Ok(is_needed)
    }
}

/// `suffixes` has no required word, and no empty forbidden one.
pub(super) fn script(
    suffixes: &Suffixes,
    input: &Input<'_>,
    quota: &mut Quota<'_>,
) -> Result<Script> {
    let width = suffixes.set_width();
    let mut held = vec![0; (input.len() + 1) * width];
    for at in (0..input.len()).rev() {
        let (before, after) = held[at * width..].split_at_mut(width);
        suffixes.held_from(input.letter(at), &after[..width], before);
    }
    let (mut column, mut deletions) = (Column::default(), Vec::new());
    let mut threats = suffixes.first_threats();
    column.offer(Way { cost: 0, last_deletion: NONE }, &threats, quota)?;
    for (at, held_later) in held.chunks_exact(width).skip(1).enumerate() {
        let old = std::mem::take(&mut column);
        let threats_of = |way: usize| &old.threats[way * width..][..width];
        let keep_held = |threats: &mut [u64]| {
            threats.iter_mut().zip(held_later).for_each(|(own, held)| *own &= held);
        };
        // Both kinds of step are in order of cost, and are merged. Deleting wins a tie: it is later.
        let (mut keeping, mut deleting) = (0, 0);
        while let Some(&way) = old.ways.get(deleting) {
            if let Some(&kept) = old.ways.get(keeping).filter(|kept| kept.cost <= way.cost) {
                if suffixes.threaten(threats_of(keeping), input.letter(at), &mut threats) {
                    keep_held(&mut threats);
                    column.offer(kept, &threats, quota)?;
                }
                keeping += 1;
                continue;
            }
            threats.copy_from_slice(threats_of(deleting));
            keep_held(&mut threats);
            let deleted = Way { cost: way.cost + 1, last_deletion: deletions.len() as u32 };
            if column.offer(deleted, &threats, quota)? {
                deletions.push(Deletion { at: at as u32, earlier: way.last_deletion });
            }
            deleting += 1;
        }
    }
    let last = deletions.get(column.ways[0].last_deletion as usize);
    let backwards = std::iter::successors(last, |last| deletions.get(last.earlier as usize));
    let mut script = Script::new(Op::Delete);
    script.edits.extend(backwards.map(|d| (d.at, input.codes.get(d.at as usize) as u32)));
    script.edits.reverse();
    Ok(script)
}
