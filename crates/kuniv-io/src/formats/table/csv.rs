//! CSV and TSV.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use foldhash::HashSet;

use super::delimited::Delimited;
use super::header::{Candidate, Repeats, SAMPLE_ROWS, SAMPLE_SIZE};
use super::rows::{Columns, Known, Row, Rows, Table};
use super::swallowed::{Shape, Swallowed};
use crate::bytes::cells::{Cut, SEPARATORS, cut};
use crate::bytes::lines::{LONGEST_ROW, Lines, utf8};
use crate::notes::Topic;
use crate::options::Options;
use crate::records::record::Origin;
use crate::strings::Strings;

const UNCLOSED: &str = "a quotation mark opens a cell and none closes it";

struct Csv {
    lines: Lines,
    origin: Arc<Origin>,
    /// Whole lines that were read, and the last row among them.
    text: String,
    last: Range<usize>,
    /// The line that follows the last row.
    line: usize,
    is_all: bool,
    separator: u8,
    names: Strings,
    selected: Option<(Columns, Repeats)>,
    swallowed: Swallowed,
}

/// The first rows under one separator, without the empty ones.
#[derive(Default)]
struct Sample {
    separator: u8,
    rows: Vec<Row>,
    spans: Vec<Range<usize>>,
}

pub fn open(lines: Lines, origin: &Arc<Origin>, options: &Options) -> Result<Option<Table>> {
    let mut csv = Csv {
        lines,
        origin: origin.clone(),
        text: String::new(),
        last: 0..0,
        line: 1,
        is_all: false,
        separator: b',',
        names: Strings::default(),
        selected: None,
        swallowed: Swallowed::default(),
    };
    while !csv.is_all && csv.text.trim_start().is_empty() {
        csv.line += csv.text.matches('\n').count();
        csv.last.end = csv.text.len();
        csv.read_more()?;
    }
    let found = if options.wide {
        Ok(Some((csv.find_separator(), String::new())))
    } else {
        csv.find_header(&options.column_names())
    };
    let Some((line, header)) = found? else { return Ok(None) };
    let style = Arc::new(Delimited { separator: csv.separator, header, width: csv.names.len() });
    Ok(Some(Table { names: csv.names.clone(), line, rows: Box::new(csv), style }))
}

impl Csv {
    /// Settles the separator and the names, and passes the header. Returns its line and its text.
    fn find_header(&mut self, wanted: &[&str]) -> Result<Option<(usize, String)>> {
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
        candidate.vet(&sample.rows, wanted, &self.origin)?;
        let Row { line, cells, .. } = &sample.rows[candidate.at];
        self.separator = sample.separator;
        self.last = sample.spans[candidate.at].clone();
        let mut header = self.text[self.last.clone()].trim_end_matches('\n').to_owned() + "\n";
        self.line = line + header.matches('\n').count();
        let has_row_names = self.has_row_names(&sample, candidate.at);
        if has_row_names {
            header.insert_str(0, &format!("\"\"{}", char::from(self.separator)));
        }
        self.names = has_row_names.then_some("").into_iter().chain(cells.iter()).collect();
        Ok(Some((*line, header)))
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

    /// With no header, the separator is the one that parts the most rows. Returns the first line.
    fn find_separator(&mut self) -> usize {
        // Excel lets a first line name it.
        if let [b's', b'e', b'p', b'=', separator, b'\n', ..] = *self.text.as_bytes()
            && SEPARATORS.contains(&separator)
        {
            self.separator = separator;
            self.last = 0.."sep=,\n".len();
            self.line += 1;
            return self.line;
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
        self.separator = likeliest.next().map_or(b',', |(separator, _)| separator);
        if let Some((rival, _)) = likeliest.next() {
            let [taken, rival] = [self.separator, rival].map(char::from);
            self.origin.note(Topic::Format, self.line, || format!("{taken:?} is taken as the separator, though {rival:?} fits too; --split names one"));
        }
        self.line
    }

    fn sample(&self, separator: u8) -> Sample {
        let (mut sample, mut start, mut line) =
            (Sample { separator, ..Sample::default() }, 0, self.line);
        while sample.rows.len() < SAMPLE_ROWS && start < self.text.len() {
            let mut row = Row { line, ..Row::default() };
            let cut = cut(&self.text[start..], separator, self.is_all, &mut row.cells);
            let Cut::Row(len) = cut else { break };
            if !row.is_empty() {
                sample.rows.push(row);
                sample.spans.push(start..start + len);
            }
            line += self.text[start..start + len].matches('\n').count();
            start += len;
        }
        sample
    }

    /// Drops the rows that are done with, and at least doubles the rest.
    fn read_more(&mut self) -> Result<()> {
        self.text.drain(..self.last.end);
        self.last = 0..0;
        let too_long = || format!("a row may have {} MB at most", LONGEST_ROW >> 20);
        if self.text.len() > LONGEST_ROW {
            bail!("{}: {UNCLOSED}, and {}", self.origin.at(self.line), too_long());
        }
        let (mut bytes, first) = (Vec::new(), self.lines.number());
        while bytes.len() < SAMPLE_SIZE.max(self.text.len()) && !self.is_all {
            self.is_all = self.lines.peek()?.is_none()
                || !self.lines.append(&mut bytes, LONGEST_ROW, too_long)?;
        }
        let more =
            utf8(&bytes).map_err(|(before, cause)| self.lines.fault(first + before, cause))?;
        self.text.push_str(more);
        Ok(())
    }

    /// Refuses a row whose cells may not be under the right names. Empty cells at its end may be missing.
    fn check(&self, cells: &Strings, columns: &Columns) -> Result<()> {
        let (count, width, needed) =
            (cells.len(), self.names.len(), columns.all().max().unwrap_or(0) + 1);
        let has_line_end = self.text[self.last.clone()].ends_with('\n');
        if count < needed || (count == needed && count < width && !has_line_end) {
            bail!("this row has {count} of the header's {width} cells; is it cut short?");
        }
        if (width..count).any(|at| !cells.get(at).is_empty()) {
            bail!(
                "this row has {count} cells and the header has {width}; put quotation marks around a cell that holds the separator"
            );
        }
        Ok(())
    }

    /// Moves on to the next row, whatever it holds.
    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        loop {
            let (start, place) = (self.last.end, || self.origin.at(self.line));
            if start == self.text.len() && self.is_all {
                return Ok(false);
            }
            match cut(&self.text[start..], self.separator, self.is_all, &mut row.cells) {
                Cut::Row(len) if len > 0 => {
                    self.last = start..start + len;
                    row.line = self.line;
                    self.line +=
                        memchr::memchr_iter(b'\n', &self.text.as_bytes()[start..start + len - 1])
                            .count()
                            + 1;
                    return Ok(true);
                }
                Cut::Row(_) | Cut::Open if !self.is_all => self.read_more()?,
                _ => bail!("{}: {UNCLOSED}", place()),
            }
        }
    }
}

impl Rows for Csv {
    fn select(&mut self, columns: &Columns) -> Result<()> {
        let repeats = Repeats::new(&self.names, columns);
        self.selected = Some((columns.clone(), repeats));
        Ok(())
    }

    fn advance(&mut self, row: &mut Row) -> Result<bool> {
        while self.next_row(row)? {
            if let Some((columns, repeats)) = &self.selected
                && !row.is_empty()
            {
                if repeats.is_header(row, &self.origin)? {
                    continue;
                }
                self.check(&row.cells, columns).with_context(|| self.origin.at(row.line))?;
            }
            if self.line > row.line + 1 {
                let columns = self.selected.as_ref().map(|(columns, _)| columns);
                let shape =
                    Shape { separator: self.separator.into(), width: self.names.len(), columns };
                self.swallowed.inspect(
                    &self.text[self.last.clone()],
                    row.line,
                    shape,
                    &self.origin,
                )?;
            }
            if !row.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn original(&self, _: &Row) -> Cow<'_, str> {
        self.text[self.last.clone()].trim_end_matches('\n').into()
    }

    fn finish(&self, known: Known<'_>) -> Result<()> {
        self.swallowed.verify(known, &self.origin)
    }
}
