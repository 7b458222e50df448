//! From answers to bytes.

mod align;
pub mod new_words;
pub mod picture;
pub mod rows;
pub mod sink;

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, bail};
use kuniv_io::{Notes, Topic, extension, is_fasta_extension, write};

use crate::flags::{Common, OutputFormat};

/// What a command has to offer in the `words` format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Words {
    None,
    OnRequest,
    /// They are what a file gets, unless its name asks for a report.
    ByDefault,
}

impl Common {
    pub fn output_file(&self) -> Option<&Path> {
        self.output.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// The extension of the output file. A workbook is written as CSV is.
    pub fn output_kind(&self) -> String {
        if self.names_a_workbook() {
            "csv".into()
        } else {
            self.output_file().map(extension).unwrap_or_default()
        }
    }

    pub fn writes_workbook(&self, format: OutputFormat) -> bool {
        self.names_a_workbook() && matches!(format, OutputFormat::Csv | OutputFormat::Words)
    }

    fn names_a_workbook(&self) -> bool {
        self.output_file()
            .and_then(Path::extension)
            .is_some_and(|it| it.eq_ignore_ascii_case("xlsx"))
    }

    pub fn output_format(&self, words: Words) -> Result<OutputFormat> {
        let format = match (self.output.output_format, self.output_file()) {
            (Some(format), _) => format,
            _ if self.output.json => OutputFormat::Json,
            (_, Some(_)) => self.format_for(&self.output_kind(), words == Words::ByDefault),
            _ if io::stdout().is_terminal() => OutputFormat::Table,
            _ => OutputFormat::Tsv,
        };
        if format == OutputFormat::Words && words == Words::None {
            bail!(
                "only nearest, absent and normal-form write words, as do suite and coverage --missing; use --output-format tsv, csv or json"
            );
        }
        let opens_in_spreadsheet = matches!(&*self.output_kind(), "tsv" | "csv" | "xls");
        Ok(if format == OutputFormat::Tsv && opens_in_spreadsheet {
            OutputFormat::GuardedTsv
        } else {
            format
        })
    }

    /// Words are refused under such a name. A report has always been written.
    pub fn note_misleading_name(&self, format: OutputFormat, notes: &Notes) {
        let name = self.output_file().map(extension).unwrap_or_default();
        if format != OutputFormat::Words
            && !self.writes_workbook(format)
            && matches!(&*name, "xlsx" | "parquet")
        {
            let note = format!(
                "the report is text and not {name}; spreadsheets open CSV, as -o FILE.csv and FILE.xlsx give"
            );
            notes.give(Topic::ReadBack, &note);
        }
    }

    fn format_for(&self, wanted: &str, words_by_default: bool) -> OutputFormat {
        match wanted {
            _ if words_by_default
                && write::suits_table(wanted, &self.input.options(), &self.input.paths) =>
            {
                OutputFormat::Words
            }
            "json" | "jsonl" | "ndjson" => OutputFormat::Json,
            "csv" => OutputFormat::Csv,
            "tsv" => OutputFormat::Tsv,
            _ if words_by_default || is_fasta_extension(wanted) => OutputFormat::Words,
            _ => OutputFormat::Tsv,
        }
    }
}
