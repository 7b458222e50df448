//! Plain tables, straight from the recurrences, that the unit tests hold each engine against.

#[path = "../../tests/common/words.rs"]
mod words;

use fearless_simd::Level;
pub(crate) use words::{Sample, WIDE_NUMBERS, hard_samples, samples, subset_sum_word};

use crate::base::job::{Job, Monitor, Threads};
use crate::word::arches;
use crate::word::codes::Text;

impl Sample {
    pub(crate) fn text(&self) -> Text<'_, u32> {
        Text { codes: &self.codes, sigma: self.sigma }
    }

    pub(crate) fn without_blanks(self) -> Self {
        Self { codes: self.text().without_blanks().into_owned(), ..self }
    }

    /// Replays deletions, which must be `distance` ascending positions that leave index `k`.
    pub(crate) fn check_deletions(&self, doomed: &[u32], k: usize, distance: usize) {
        assert!(doomed.is_sorted_by(|a, b| a < b));
        let mut doomed_left = doomed.iter().peekable();
        let kept = (0..).zip(&self.codes).filter(|(at, _)| doomed_left.next_if_eq(&at).is_none());
        let kept: Vec<_> = kept.map(|(_, &code)| code).collect();
        assert_eq!((doomed.len(), self.codes.len() - kept.len()), (distance, distance));
        assert_eq!(arches::count(self.text().with(&kept)), k);
    }

    /// Letters `a`, `b`, `c`, … get codes in their order.
    pub(crate) fn spelled(text: &str) -> Self {
        let word = crate::Word::from_chars(text);
        Self {
            codes: (0..word.len()).map(|at| word.codes.get(at) as u32).collect(),
            sigma: word.sigma,
        }
    }
}

pub(crate) fn job() -> Job<'static> {
    Box::leak(Box::new(Monitor::new(None))).job(Threads::ALL)
}

/// A job for each vector back end that this machine can run.
pub(crate) fn back_ends() -> Vec<Job<'static>> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let lesser = [
        best.as_avx2().map(Level::Avx2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_sse2().map(Level::Sse2),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let lesser: [Option<Level>; 0] = [];
    let on = |level| {
        let mut job = job();
        job.level = level;
        job
    };
    [best, Level::fallback()].into_iter().chain(lesser.into_iter().flatten()).map(on).collect()
}

/// The letters lacking from the best k blocks of at least `shortest` letters, for each k that fits.
pub(crate) fn plain_filling(text: Text<'_, u32>, shortest: usize) -> Vec<usize> {
    let len = text.len();
    let mut table = vec![vec![usize::MAX / 2; len / shortest + 1]; len + 1];
    table.iter_mut().for_each(|row| row[0] = 0);
    for end in 1..=len {
        let mut lacking = vec![true; text.sigma];
        for start in (0..end).rev() {
            if let Some(lacks) = lacking.get_mut(text.codes[start] as usize) {
                *lacks = false;
            }
            let cost = lacking.iter().filter(|&&lacks| lacks).count();
            for k in (1..=len / shortest).filter(|_| end - start >= shortest) {
                table[end][k] = table[end][k].min(table[start][k - 1] + cost);
            }
        }
    }
    table.swap_remove(len)
}

/// Reads letters into the deletion table, which has σ costs for each count.
pub(crate) fn plain_advance(cells: &mut [u32], text: Text<'_, u32>) {
    for &letter in text.codes {
        let mut below = u32::MAX;
        for cell in cells.chunks_exact_mut(text.sigma) {
            let least = *cell.iter().min().unwrap();
            cell[letter as usize] = (cell[letter as usize] + 1).min(below);
            below = least;
        }
    }
}

/// The deletion distance for each k up to `most`.
pub(crate) fn plain_lowering(text: Text<'_, u32>, most: usize) -> Vec<usize> {
    let mut cells = vec![0; (most + 1) * text.sigma];
    plain_advance(&mut cells, text);
    cells.chunks_exact(text.sigma).map(|cell| *cell.iter().min().unwrap() as usize).collect()
}
