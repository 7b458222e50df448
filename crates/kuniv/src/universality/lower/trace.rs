//! From a cell of the last column back to the deletions that reach it.

use super::column::Column;
use super::kernel;
use super::sweep::{Band, Keep, Sweep};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};

/// The positions, descending, that a cheapest solution for the cell (`count`, `letter`) deletes.
pub(super) fn deletions<C: Code>(
    text: Text<'_, C>,
    sweep: &Sweep,
    count: usize,
    letter: usize,
    job: Job<'_>,
) -> Result<Vec<u32>> {
    let seen = vec![0; text.sigma];
    let mut tracer =
        Tracer { count, letter: Some(letter), deleted: Vec::new(), minima: Vec::new(), seen };
    tracer.follow(text, 0, sweep, job)?;
    Ok(tracer.deleted)
}

/// A solution is a series of stretches, one a count. Each bans a letter and deletes it, but for
/// the occurrence that starts the stretch.
struct Tracer {
    count: usize,
    /// The banned letter; `None` at the end of a stretch, where any may be.
    letter: Option<usize>,
    deleted: Vec<u32>,
    minima: Vec<u32>,
    /// How often each letter occurs between the place in hand and the end of its stretch.
    seen: Vec<u32>,
}

impl Tracer {
    /// Traces `text`, which starts at `offset` in the word.
    fn follow<C: Code>(
        &mut self,
        text: Text<'_, C>,
        offset: usize,
        sweep: &Sweep,
        job: Job<'_>,
    ) -> Result<()> {
        let mut end = text.len();
        for checkpoint in sweep.checkpoints.iter().rev() {
            let part = text.with(&text.codes[checkpoint.start..end]);
            let offset = offset + checkpoint.start;
            let job = job.part(part.len() as f64 / text.len().max(1) as f64);
            let window =
                checkpoint.column.window(self.count.saturating_sub(checkpoint.reach)..=self.count);
            if checkpoint.blocks == 1 {
                self.follow_block(part, offset, &window, job);
                job.advance(1, 1)?;
            } else {
                let finer = Sweep::run(
                    part,
                    window,
                    Band::UpTo(self.count),
                    Keep::Checkpoints,
                    job.part(0.5),
                )?;
                self.follow(part, offset, &finer, job.part(0.5))?;
            }
            end = checkpoint.start;
        }
        Ok(())
    }

    fn follow_block<C: Code>(
        &mut self,
        block: Text<'_, C>,
        offset: usize,
        before: &Column,
        job: Job<'_>,
    ) {
        let mut after = before.clone();
        kernel::advance(
            job.level,
            after.costs_mut(),
            block.sigma,
            block.codes,
            Some(&mut self.minima),
        );
        let mut cost = match self.letter {
            Some(letter) => after.cell(self.count).nth(letter).unwrap_or(0),
            None => after.least(self.count) as u32,
        };
        let mut end = block.len();
        let width = before.width();
        loop {
            // Walk back to the letter that starts the stretch. There, the least cost with one count
            // less, plus the deletion of that letter's later occurrences, gives the cost in hand.
            self.seen.fill(0);
            let below = (self.count - before.first()).checked_sub(1);
            let start = (0..end).rev().find(|&at| {
                let letter = block.codes[at].get();
                let fits =
                    below.is_some_and(|t| self.minima[at * width + t] + self.seen[letter] == cost);
                let starts = fits && self.letter.is_none_or(|banned| banned == letter);
                self.seen[letter] += u32::from(!starts);
                starts
            });
            let banned =
                start.map(|at| block.codes[at].get()).or(self.letter).unwrap_or_else(|| {
                    let mut totals = before.cell(self.count).zip(&self.seen);
                    totals
                        .position(|(old, seen)| old + seen == cost)
                        .expect("every cost has a source")
                });
            let stretch = start.map_or(0, |at| at + 1)..end;
            let doomed = stretch.rev().filter(|&at| block.codes[at].get() == banned);
            self.deleted.extend(doomed.map(|at| (offset + at) as u32));
            cost -= self.seen[banned];
            let Some(start) = start else {
                self.letter = Some(banned);
                return;
            };
            self.count -= 1;
            self.letter = None;
            end = start;
        }
    }
}
