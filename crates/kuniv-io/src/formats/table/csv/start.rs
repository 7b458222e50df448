//! The start of a CSV file: its separator and its header.

use std::ops::Range;

use anyhow::{Result, bail};
use foldhash::HashSet;

use crate::bytes::cells::{Cut, SEPARATORS, cut};
use crate::bytes::lines::{LONGEST_ROW, too_long};
use crate::bytes::pieces::Uncut;
use crate::escape;
use crate::formats::table::delimited::as_written;
use crate::formats::table::header::{Candidate, SAMPLE_ROWS, SAMPLE_SIZE};
use crate::formats::table::rows::Row;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::record::Origin;
use crate::strings::Strings;

pub const UNCLOSED: &str = "a quotation mark opens a cell and none closes it";

#[derive(Default)]
pub struct Preamble {
    /// The line of the header, or of the first row.
    pub line: usize,
    pub separator: u8,
    /// With its line end. Under `--wide` there is none.
    pub header: String,
    pub names: Strings,
}

/// The first lines of the file.
struct Head<'a> {
    text: &'a str,
    line: usize,
    is_all: bool,
    origin: &'a Origin,
}

/// The first rows under one separator, without the empty ones.
#[derive(Default)]
struct Sample {
    separator: u8,
    rows: Vec<Row>,
    spans: Vec<Range<usize>>,
}

/// Passes all that stands before the first row.
pub fn read(text: &mut Uncut, origin: &Origin, options: &Options) -> Result<Option<Preamble>> {
    loop {
        let piece = text.peek_lines(SAMPLE_SIZE)?;
        let to_skip = (options.skip_rows + 1).saturating_sub(piece.line);
        let skipped =
            piece.bytes.split_inclusive(|&byte| byte == b'\n').take(to_skip).map(<[u8]>::len).sum();
        if skipped > 0 {
            text.pass(skipped);
            continue;
        }
        let (lines, fault) = piece.text();
        if let Some(fault) = fault {
            return Err(fault.context(origin.at(piece.line_at(lines.len()))));
        } else if lines.trim_start().is_empty() && !piece.is_last {
            text.pass(lines.len());
            continue;
        }
        let head = Head {
            text: lines.trim_start_matches('\u{feff}'),
            line: piece.line,
            is_all: piece.is_last,
            origin,
        };
        if head.text.lines().any(|line| line.len() > LONGEST_ROW) {
            return Err(too_long("a row").context(origin.at(piece.line_at(lines.len() - 1))));
        }
        let found = if options.wide {
            Some(head.find_separator())
        } else {
            head.find_header(&options.stored_names())?
        };
        return Ok(found.map(|(start, size)| {
            text.pass(lines.len() - head.text.len() + size);
            start
        }));
    }
}

impl Head<'_> {
    /// Also returns where the header ends.
    fn find_header(&self, wanted: &[&str]) -> Result<Option<(Preamble, usize)>> {
        // R's write.table puts spaces between quoted cells.
        let space = self
            .text
            .lines()
            .next()
            .is_some_and(|line| line.starts_with('"') && line.contains("\" \""))
            .then_some(b' ');
        let mut best: Option<(Candidate, Sample)> = None;
        for separator in SEPARATORS.into_iter().chain(space) {
            let sample = self.sample(separator);
            let candidate = Candidate::among(&sample.rows, wanted);
            if let Some(candidate) =
                candidate.filter(|new| best.as_ref().is_none_or(|(old, _)| new.merit > old.merit))
            {
                best = Some((candidate, sample));
            }
        }
        let Some((candidate, sample)) = best else {
            return if self.text.trim_start().starts_with('"') {
                bail!("{}: {UNCLOSED}", self.origin.at(self.line))
            } else {
                Ok(None)
            };
        };
        candidate.vet(&sample.rows, wanted, self.origin)?;
        let Row { line, cells, .. } = &sample.rows[candidate.at];
        let (separator, span) = (sample.separator, &sample.spans[candidate.at]);
        let row = &self.text[span.clone()];
        let mut header = as_written(row, separator).into_owned() + "\n";
        let has_row_names = self.has_row_names(&sample, candidate.at);
        if has_row_names {
            header.insert_str(0, &format!("\"\"{}", char::from(separator)));
        }
        let names = has_row_names
            .then_some("")
            .into_iter()
            .chain(cells.iter().map(escape::unguarded))
            .collect();
        Ok(Some((Preamble { line: *line, separator, header, names }, span.end)))
    }

    /// R starts each row with a name of its own, and gives that column no cell in the header.
    fn has_row_names(&self, sample: &Sample, header: usize) -> bool {
        let (Row { cells: names, line, .. }, rows) =
            (&sample.rows[header], &sample.rows[header + 1..]);
        let rows = || rows.iter().take_while(|row| !row.cells.iter().eq(names.iter()));
        let mut seen = HashSet::default();
        let fits = rows()
            .all(|row| row.cells.len() == names.len() + 1 && seen.insert(row.cells.get(0)))
            && rows().any(|row| !row.cells.get(names.len()).is_empty());
        // Without quotes, a comma in the text of every row would look just the same.
        let is_quoted =
            sample.spans[header..].iter().all(|span| self.text[span.clone()].starts_with('"'));
        if fits && !is_quoted && sample.separator == b'\t' {
            self.origin.note(Topic::Format, *line, || "each row has one cell more than this header, so the first is taken as the row's name".into());
        }
        fits && (is_quoted || sample.separator == b'\t')
    }

    /// With no header, the separator is the one that parts the most rows. Also returns where
    /// the rows start.
    fn find_separator(&self) -> (Preamble, usize) {
        let start = |separator| Preamble { line: self.line, separator, ..Preamble::default() };
        // Excel lets a first line name it.
        let first = self.text.split_inclusive('\n').next().unwrap_or_default();
        if let [b's', b'e', b'p', b'=', separator] =
            *first.trim_end_matches(['\r', '\n']).as_bytes()
            && SEPARATORS.contains(&separator)
        {
            return (start(separator), first.len());
        }
        let mut counts = [0; SEPARATORS.len()];
        for (count, separator) in counts.iter_mut().zip(SEPARATORS) {
            let sample = self.sample(separator);
            // Under a wrong separator, quotation marks are left in the middle of cells.
            let is_parted = |row: &&Row| row.cells.len() > 1;
            let is_clean =
                |row: &&Row| !row.cells.iter().any(|cell| cell.matches('"').count() == 1);
            *count = sample
                .rows
                .iter()
                .filter(is_parted)
                .map(|row| 1 + usize::from(is_clean(&row)))
                .sum();
        }
        let most = counts.into_iter().max().unwrap_or(0);
        let mut likeliest =
            SEPARATORS.into_iter().zip(counts).filter(|&(_, count)| count == most && most > 0);
        let separator = likeliest.next().map_or(b',', |(separator, _)| separator);
        if let Some((rival, _)) = likeliest.next() {
            let [taken, rival] = [separator, rival].map(char::from);
            self.origin.note(Topic::Format, self.line, || format!("{taken:?} is taken as the separator, though {rival:?} fits too; --split names one"));
        }
        (start(separator), 0)
    }

    fn sample(&self, separator: u8) -> Sample {
        let (mut sample, mut start, mut line) =
            (Sample { separator, ..Sample::default() }, 0, self.line);
        while sample.rows.len() < SAMPLE_ROWS && start < self.text.len() {
            let mut row = Row { line, ..Row::default() };
            let text = self.text[start..].trim_start_matches('\u{feff}');
            start = self.text.len() - text.len();
            let Cut::Row(len) = cut(text, separator, self.is_all, &mut row.cells) else { break };
            if !row.is_empty() {
                sample.rows.push(row);
                sample.spans.push(start..start + len);
            }
            line += self.text[start..start + len].matches('\n').count();
            start += len;
        }
        sample
    }
}
