//! Finding the header among a table's first rows, and knowing another one further down.

use anyhow::{Result, bail};
use foldhash::HashSet;

use super::columns::{Columns, matches};
use super::rows::Row;
use crate::escape;
use crate::notes::Topic;
use crate::records::record::{Origin, Remarks};
use crate::strings::Strings;

/// The rows that are looked at: a title is shorter than half of this.
pub const SAMPLE_ROWS: usize = 200;

/// Fewer rows are looked at once they have this many bytes or cells.
pub const SAMPLE_SIZE: usize = 1 << 18;

/// The likeliest header in a sample of rows that are not empty.
pub struct Candidate {
    pub at: usize,
    /// Whether a row above it could be the header just as well.
    is_doubtful: bool,
    pub merit: Merit,
}

/// What speaks for a header, the weightiest first.
#[derive(PartialEq, PartialOrd)]
pub struct Merit {
    has_wanted_names: bool,
    has_several_names: bool,
    rows_alike: usize,
}

impl Candidate {
    /// The first row that names all the `wanted` columns. If none does, the likeliest row, whose
    /// names an error can list.
    pub fn among(sample: &[Row], wanted: &[&str]) -> Option<Self> {
        let with = |width| sample.iter().filter(|row| row.cells.len() == width).count();
        let width =
            sample.iter().map(|row| row.cells.len()).max_by_key(|&w| (w > 1, with(w), w))?;
        let has_wanted =
            |row: &Row| wanted.iter().all(|name| !matches(&row.cells, name).is_empty());
        let filled = |row: &Row| row.cells.iter().filter(|name| !name.is_empty()).count();
        // A title may be a column's name too, but it stands alone in its row.
        let rank =
            |row: &Row| (has_wanted(row), 2 * filled(row) > width.min(4), row.cells.len() >= width);
        let chosen = (0..sample.len()).rev().max_by_key(|&at| rank(&sample[at]))?;
        // A column of row numbers has no name, and R does not even give it a cell.
        let lacks_a_name = |row: &Row| row.cells.get(0).is_empty();
        let full = filled(&sample[chosen]);
        let rival =
            sample.iter().position(|row| filled(row) + usize::from(lacks_a_name(row)) >= full)?;
        // One name is weak evidence: under a row that is as full, it is more likely a value.
        let at = if wanted.len() == 1 && width > 2 { rival } else { chosen };
        let merit = Merit {
            has_wanted_names: has_wanted(&sample[at]),
            has_several_names: sample[at].cells.len() > 1,
            rows_alike: with(width),
        };
        Some(Self { at, is_doubtful: rival < at, merit })
    }

    /// Speaks up if the row may be no header at all, as when columns are asked for by number.
    pub fn vet(&self, sample: &[Row], wanted: &[&str], origin: &Origin) -> Result<()> {
        let Row { line, cells: names, .. } = &sample[self.at];
        let recurs = |(column, name): (usize, &str)| {
            let is_value =
                |row: &Row| row.cells.get(column) == name && !row.cells.iter().eq(names.iter());
            !name.is_empty() && sample[self.at + 1..].iter().any(is_value)
        };
        let number = wanted
            .iter()
            .find(|name| name.parse::<usize>().is_ok())
            .filter(|_| self.merit.has_wanted_names);
        // pandas names columns 0, 1, 2 and so on, if they have no other names.
        let counts = names
            .iter()
            .skip_while(|name| name.is_empty())
            .zip(0..)
            .all(|(name, n)| name.parse() == Ok(n));
        match number {
            Some(name) if !counts && (self.is_doubtful || names.iter().enumerate().any(recurs)) => bail!(
                "{}: \"{name}\" looks like a value here, not a name; columns are named and not numbered, so add a header row",
                origin.at(*line)
            ),
            Some(name) => origin.note(Topic::Format, *line, || {
                format!("this is taken as the header, since it has a cell \"{name}\"; columns are named and not numbered")
            }),
            None if self.is_doubtful => {
                origin.note(Topic::Format, *line, || "this is taken as the header, and the rows above it as a title".into())
            }
            None => {}
        }
        Ok(())
    }
}

/// Looks for further headers, which files that were joined have.
pub struct Repeats {
    names: Strings,
    /// The names in lower case: all of them, and those that the options give.
    known: HashSet<String>,
    wanted: Vec<String>,
    wanted_looks: u128,
    group: Option<usize>,
}

impl Repeats {
    pub fn new(names: Strings, columns: &Columns) -> Self {
        let known =
            names.iter().filter(|name| !name.is_empty()).map(str::to_ascii_lowercase).collect();
        let wanted: Vec<_> =
            columns.needed().map(|at| names.get(at).to_ascii_lowercase()).collect();
        Self {
            wanted_looks: Strings::from_iter(wanted.iter().map(String::as_str))
                .outlines()
                .fold(0, |all, it| all | look(it)),
            names,
            known,
            wanted,
            group: columns.group.first().copied().filter(|&at| at < columns.width),
        }
    }

    /// Whether a row is the header again. Another header is an error.
    #[inline]
    pub fn is_header(&self, row: &Row, remarks: &mut Remarks) -> Result<bool> {
        let may_be_wanted = |outline| self.wanted_looks & look(outline) != 0;
        if row.cells.outlines().any(may_be_wanted) {
            self.is_header_indeed(row, remarks)
        } else {
            Ok(false)
        }
    }

    fn is_header_indeed(&self, row: &Row, remarks: &mut Remarks) -> Result<bool> {
        let has = |name: &String| row.cells.iter().any(|cell| cell.eq_ignore_ascii_case(name));
        // In a single column, an event may well have the column's name.
        if self.known.len() < 2 || !self.wanted.iter().any(has) {
            return Ok(false);
        }
        let is_same = |at| row.cells.get(at).eq_ignore_ascii_case(self.names.get(at));
        // R's header lacks the cell above the row names.
        let is_shifted =
            || self.names.get(0).is_empty() && row.cells.iter().eq(self.names.iter().skip(1));
        if (0..row.cells.len().max(self.names.len())).all(is_same) || is_shifted() {
            return Ok(true);
        }
        let shared: HashSet<_> = row
            .cells
            .iter()
            .filter_map(|cell| self.known.get(&cell.to_ascii_lowercase()))
            .collect();
        // Names of one character, such as a and b, are likely letters too.
        let is_telling =
            shared.iter().any(|name| name.len() > 1) || shared.len() == self.known.len();
        if shared.len() >= 2
            && is_telling
            && (self.wanted.iter().all(has) || 2 * shared.len() > self.known.len())
        {
            bail!(
                "the header comes again with other columns or in another order ({}); give the files one by one",
                escape::listed(row.cells.iter(), 12)
            );
        }
        if self.group.is_some_and(is_same) {
            remarks.note(Topic::Format, row.line, || {
                "this row's case has the name of its column; is it a second header?".into()
            });
        }
        Ok(false)
    }
}

/// A bit for a text's length and its first letter in either case, which tells most cells from a name.
#[inline]
fn look((first, len): (u8, usize)) -> u128 {
    1 << ((usize::from(first.to_ascii_lowercase()) + 37 * len) % 128)
}
