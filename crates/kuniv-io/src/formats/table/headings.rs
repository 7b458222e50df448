//! Under `--wide` no row is a header. This tells when the first ones look like one all the same.

use foldhash::HashSet;

use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;
use crate::strings::Strings;

const SAMPLE_ROWS: usize = 200;
const SAMPLE_CELLS: usize = 1000;

/// A title and a header take no more rows.
const MOST_ROWS: usize = 5;

/// The first rows, with their lines.
#[derive(Default)]
pub struct Headings(Vec<(usize, Strings)>);

impl Headings {
    /// Returns whether it has seen enough.
    pub fn see(&mut self, line: usize, cells: &Strings) -> bool {
        self.0.push((line, cells.iter().take(SAMPLE_CELLS).collect()));
        self.0.len() == SAMPLE_ROWS
    }

    /// Words share their letters, and a header shares none with any of them.
    pub fn give_note(self, origin: &Origin) {
        let letters = |rows| Self::cells(rows).collect::<HashSet<_>>();
        let is_apart =
            |&at: &usize| letters(&self.0[at..=at]).is_disjoint(&letters(&self.0[at + 1..]));
        let count = (0..self.0.len().saturating_sub(1).min(MOST_ROWS)).take_while(is_apart).count();
        let (above, words) = self.0.split_at(count);
        let Some((line, cells)) = above.last() else { return };
        let words_share_letters =
            words.len() > 1 && 2 * letters(words).len() <= Self::cells(words).count();
        if words_share_letters || is_numbered(cells) {
            origin.note(Topic::Headings, *line, || {
                format!(
                    "this looks like a header or a title ({}), but under --wide it is a test; --skip-rows {line} leaves it out",
                    escape::listed(cells.iter(), 3)
                )
            });
        }
    }

    fn cells(rows: &[(usize, Strings)]) -> impl Iterator<Item = &str> {
        rows.iter().flat_map(|(_, cells)| cells.iter())
    }
}

/// Whether it ends like `step1, step2, step3`.
fn is_numbered(cells: &Strings) -> bool {
    let parts = |at: usize| {
        let cell = cells.get(at);
        let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem, cell[stem.len()..].parse::<u32>().ok()?))
    };
    let follows = |at: usize| {
        let ((stem, number), (next_stem, next)) = (parts(at.checked_sub(1)?)?, parts(at)?);
        Some(stem == next_stem && next.checked_sub(number) == Some(1))
    };
    (cells.len().saturating_sub(2).max(1)..cells.len().max(2)).all(|at| follows(at) == Some(true))
}
