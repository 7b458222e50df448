//! Shortlex normal forms under Simon's congruence, by the attributes of Fleischer and Kufleitner.

use super::rankers::{self, Ranker};
use crate::Word;
use crate::base::error::{Result, make_room};
use crate::base::job::{Job, Monitor, STRIDE};
use crate::word::codes::with_text;

impl<T> Word<T> {
    /// The shortest word with the same subsequences of length at most `k`; of several, the least
    /// in the alphabet's order. It takes O(n log n) at worst.
    ///
    /// ```
    /// let word = kuniv::Word::from_chars("bananaban");
    /// assert_eq!(word.normal_form(2)?.into_iter().collect::<String>(), "abnabn");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn normal_form(&self, k: usize) -> Result<Vec<&T>> {
        spelled(self, k, Monitor::new(None).serial_job())
    }
}

pub(super) fn spelled<'a, T>(word: &'a Word<T>, k: usize, job: Job<'_>) -> Result<Vec<&'a T>> {
    make_room(word.len(), 32)?;
    let codes = with_text!(word, text => text.letters().map(|(_, code)| code as u32).collect());
    let form = normal_form(codes, word.sigma, k, job)?;
    Ok(form.iter().map(|&code| &word.spelling[code as usize]).collect())
}

/// A position is needed by a subsequence of length x + y − 1 and by no shorter one, so those
/// with x + y > k + 1 go. Neighbours with equal x and y commute if x + y = k + 1.
fn normal_form(codes: Vec<u32>, sigma: usize, k: usize, job: Job<'_>) -> Result<Vec<u32>> {
    let xs = rankers::lengths(&codes, sigma, job.part(0.4))?;
    let mut ranker = Ranker::new(sigma);
    let mut form: Vec<u32> = Vec::new();
    let mut run_start = 0;
    let mut run_attributes = None;
    // The form grows from its end, so its runs are sorted backwards.
    let sort = |run: &mut [u32]| run.sort_unstable_by(|a, b| b.cmp(a));
    for (piece, xs) in codes.rchunks(STRIDE).zip(xs.rchunks(STRIDE)) {
        for (&code, &x) in piece.iter().zip(xs).rev() {
            let y = ranker.peek(code);
            let needed_by = x as usize + y as usize - 1;
            if needed_by > k {
                continue;
            }
            ranker.push(code, y);
            if needed_by < k || run_attributes != Some((x, y)) {
                sort(&mut form[run_start..]);
                run_start = form.len();
                run_attributes = Some((x, y));
            }
            form.push(code);
        }
        job.part(0.6).advance(piece.len(), codes.len())?;
    }
    sort(&mut form[run_start..]);
    form.reverse();
    Ok(form)
}
