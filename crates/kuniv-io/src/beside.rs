//! Files that go with the input and have forms of their own: tables of edges, and lists of words.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::bytes::source::{Source, extension};
use crate::formats::detect::is_fasta_extension;
use crate::options::{Format, Options};
use crate::reader::{Reader, cells};
use crate::records::record::Record;
use crate::records::scan::Need;

impl Reader {
    /// The cells of these columns in each row of a table, with its line. A column that is `optional`
    /// may be missing, and is then empty. Of the options only the encoding counts.
    pub fn rows(
        &self,
        source: &Source,
        columns: &[&str],
        optional: &[&str],
    ) -> Result<Vec<(usize, Vec<String>)>> {
        let owned = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
        let reader = self.beside(Options {
            column: owned(columns),
            optional_columns: owned(optional),
            keeps_cells: true,
            ..Options::default()
        });
        let input = reader.open(source)?;
        let origin = Arc::new(reader.origin(&input, &source.name(), false, Need::Letters)?);
        ensure!(origin.format.is_table(), "{}: this is no table", origin.name);
        let row = |record: Record| (record.line, cells(&record));
        input.records(origin, &reader.options, Need::Letters)?.map(|it| it.map(row)).collect()
    }

    /// The words of a report, a workbook, XES or FASTA, as kuniv writes lists of words. There are
    /// none for any other text. The source is opened twice, so a pipe must be made rereadable.
    pub fn listed_words(&self, source: &Source) -> Result<Option<Vec<Record>>> {
        let Options { fold_case, keep_case, letters, .. } = self.options;
        let mut reader = self.beside(Options { fold_case, keep_case, ..Options::default() });
        let input = reader.open(source)?;
        if input.report(&reader.options).is_some() {
            reader.options.letters = letters;
        } else {
            let quiet = self.notes.silenced();
            match input.format(&reader.options, &quiet) {
                Ok(Format::Xlsx) => reader.options.wide = true,
                Ok(Format::Xes) => {}
                Ok(Format::Fasta) if is_fasta_extension(&extension(Path::new(&source.name()))) => {}
                _ => return Ok(None),
            }
        }
        reader.notes = self.notes.silenced();
        reader.records(std::slice::from_ref(source), Need::Letters).collect::<Result<_>>().map(Some)
    }
}
