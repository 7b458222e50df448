//! The choice of engine, with its reasons. Every engine is exact, so the choice changes only the
//! time, and which of several nearest words is found.

use super::planner::Change;
use crate::base::curve::Curve;
use crate::base::error::{Result, make_room};
use crate::base::job::{Job, WORTH_A_THREAD};
use crate::universality::lower::{Joining, Table};
use crate::universality::{binary, lower, paper, raise};
use crate::word::codes::{Code, Coded, Text, with_text};
use crate::word::script::{Op, Script};

/// Which algorithms answer. Both are exact, and they share no solving code.
///
/// ```
/// use kuniv::{Algorithm, Ops, Word};
///
/// let word = Word::from_chars("bananaban");
/// assert_eq!(word.by(Ops::Insert).algorithm(Algorithm::Paper).distance(5)?, 6);
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest engine for the word: near-linear time in practice.
    #[default]
    Auto,
    /// The O(nk) algorithms of *The Edit Distance to k-Subsequence Universality* (STACS 2021).
    Paper,
}

/// The ways to lower a word.
enum Lowering {
    Paper,
    TwoLetters,
    Table,
    /// Most words keep the table narrow, and then nothing is quicker. Which do not shows only as
    /// it runs, so it goes first, and hands over when joining would finish sooner.
    TableThenJoining(Table, Joining),
}

/// The ways to raise a word.
enum Raising {
    Paper,
    TwoLetters,
    General,
}

/// Joining keeps σ² curves, up to 4σ bytes a letter, and its time grows with σ too.
pub const LARGEST_JOINED: usize = 32;

impl Algorithm {
    /// For a word without blanks, and indexes up to `most`.
    fn lowering<C: Code>(self, text: Text<'_, C>, most: usize, threads: usize) -> Lowering {
        let is_long = text.len() >= WORTH_A_THREAD;
        match text.sigma {
            _ if self == Self::Paper => Lowering::Paper,
            // A table of one vector has the least to set up, which is what counts in a short word.
            2 if is_long || most >= 32 => Lowering::TwoLetters,
            // One letter always folds, and a short word has no room for a wide table.
            sigma @ 3..=LARGEST_JOINED if is_long && most > lower::LARGEST_UNPRICED => {
                // Measured: joining is as much work as a table that stores 600σ counts. But a
                // sweep has only its two halves to give to threads.
                let widest = 600 * sigma * 2 / threads.max(2);
                Lowering::TableThenJoining(Table { widest }, Joining::new(sigma))
            }
            _ => Lowering::Table,
        }
    }

    fn raising<C: Code>(self, text: Text<'_, C>, change: Change) -> Raising {
        // Over two letters a block needs one pair of adjacent letters, unless a blank parts them.
        let has_no_blank = || text.codes.iter().fold(0, |bits, code| bits | code.get() as u32) < 2;
        match self {
            Self::Paper => Raising::Paper,
            _ if change == Change::Overwrite && text.sigma == 2 && has_no_blank() => {
                Raising::TwoLetters
            }
            _ => Raising::General,
        }
    }

    /// The distances to the indexes `ks`, which ascend, are in reach of `change` and are at most
    /// the word's length. For insertion the curve holds for every k up to the last of them.
    pub(crate) fn distances(
        self,
        word: Coded<'_>,
        change: Change,
        ks: &[usize],
        job: Job<'_>,
    ) -> Result<Curve> {
        let Some(&most) = ks.last() else { return Ok(Curve::default()) };
        make_room(word.codes.len(), self.bytes_a_letter(word.sigma, change, false))?;
        with_text!(word, text => match (change, self.raising(text, change)) {
            (Change::Lower, _) => self.deletions(text.with(&text.without_blanks()), ks, job),
            (Change::Insert, Raising::Paper) => paper::insertions(text, most, job),
            (Change::Insert, _) => Ok(raise::shape(text, job)?.insertions(most)),
            (Change::Overwrite, Raising::Paper) => paper::substitutions(text, most, job),
            (Change::Overwrite, Raising::TwoLetters) => binary::substitutions(text.codes, job),
            (Change::Overwrite, Raising::General) => raise::substitutions(text, ks, job),
        })
    }

    /// The distances of a word without blanks to `ks`, which ascend and are below its index.
    fn deletions<C: Code>(self, text: Text<'_, C>, ks: &[usize], job: Job<'_>) -> Result<Curve> {
        let most = ks[ks.len() - 1];
        match self.lowering(text, most, job.threads(text.len())) {
            Lowering::Paper => paper::deletions(text, most, job),
            Lowering::TwoLetters => {
                let lowering = binary::Lowering::new(text.codes, job)?;
                Ok(ks.iter().map(|&k| (k, lowering.distance(k))).collect())
            }
            Lowering::Table => lower::distances(text, ks, job),
            Lowering::TableThenJoining(table, joining) => job.try_or(
                |job| table.distances(text, ks, job),
                |job| joining.distances(text, ks, job),
            ),
        }
    }

    /// A cheapest script of `op`s to index `k`, which is in reach of `change`.
    pub(crate) fn script(
        self,
        word: Coded<'_>,
        change: Change,
        op: Op,
        k: usize,
        job: Job<'_>,
    ) -> Result<Script> {
        make_room(word.codes.len(), self.bytes_a_letter(word.sigma, change, true))?;
        with_text!(word, text => match change {
            Change::Lower => {
                let doomed = self.deleted_positions(text.with(&text.without_blanks()), k, job)?;
                Ok(Script::removing(text, &doomed, op))
            }
            _ => self.filling(text, change, op, k, job),
        })
    }

    /// The positions, ascending, of the fewest deletions that leave a word without blanks index `k`.
    fn deleted_positions<C: Code>(
        self,
        text: Text<'_, C>,
        k: usize,
        job: Job<'_>,
    ) -> Result<Vec<u32>> {
        // Engines break ties differently, so the number of threads must have no say here.
        match self.lowering(text, k, 1) {
            Lowering::Paper => paper::deleted_positions(text, k, job),
            Lowering::TwoLetters => {
                binary::Lowering::new(text.codes, job.part(0.3))?.positions(k, job.part(0.7))
            }
            Lowering::Table => lower::positions(text, k, job),
            Lowering::TableThenJoining(table, joining) => job
                .try_or(|job| table.positions(text, k, job), |job| joining.positions(text, k, job)),
        }
    }

    fn filling<C: Code>(
        self,
        text: Text<'_, C>,
        change: Change,
        op: Op,
        k: usize,
        job: Job<'_>,
    ) -> Result<Script> {
        // Past one block a letter, the rest are whole alphabets at the end.
        let blocks = k.min(text.len());
        let ends = match self.raising(text, change) {
            _ if blocks == 0 => Vec::new(),
            Raising::Paper => paper::block_ends(text, op, blocks, job)?,
            Raising::TwoLetters => binary::block_ends(text.codes, blocks, job)?,
            Raising::General => raise::block_ends(text, op, blocks, job)?,
        };
        let empty_blocks = std::iter::repeat_n(text.len() as u32, k - ends.len());
        Ok(Script::filling(text, ends.into_iter().chain(empty_blocks), op))
    }

    /// The last index that `change` reaches from `index` within `budget` edits, if an engine finds
    /// that sooner than the distances to all the candidates.
    pub(crate) fn furthest(
        self,
        word: Coded<'_>,
        change: Change,
        index: usize,
        budget: usize,
        job: Job<'_>,
    ) -> Result<Option<usize>> {
        make_room(word.codes.len(), self.bytes_a_letter(word.sigma, change, false))?;
        with_text!(word, text => match (change, self.raising(text, change)) {
            (Change::Lower, _) => {
                self.lowest(text.with(&text.without_blanks()), index, budget, job)
            }
            (Change::Overwrite, Raising::General) => {
                raise::highest_within(text, budget, job).map(Some)
            }
            _ => Ok(None),
        })
    }

    fn lowest<C: Code>(
        self,
        text: Text<'_, C>,
        index: usize,
        budget: usize,
        job: Job<'_>,
    ) -> Result<Option<usize>> {
        match self.lowering(text, index, job.threads(text.len())) {
            _ if index <= lower::LARGEST_UNPRICED => Ok(None),
            Lowering::Paper | Lowering::TwoLetters => Ok(None),
            Lowering::Table => Table::UNLIMITED.lowest(text, index, budget, job),
            Lowering::TableThenJoining(table, joining) => job
                .try_or(
                    |job| table.lowest(text, index, budget, job),
                    |job| joining.lowest(text, budget, job),
                )
                .map(Some),
        }
    }

    /// A generous estimate of the working memory.
    fn bytes_a_letter(self, sigma: usize, change: Change, script: bool) -> usize {
        match (self, change) {
            (Self::Paper, _) => 96,
            (_, Change::Insert) if sigma > raise::LARGEST_STACK => 56,
            _ if script => 24,
            (_, Change::Overwrite) if sigma > raise::LARGEST_LANES => 18,
            (_, Change::Lower) => 6,
            _ => 0,
        }
    }
}
