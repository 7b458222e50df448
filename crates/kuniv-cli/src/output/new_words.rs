//! Words that no input had, written so that they read back: new tests and missing orderings.

use std::io::Write;

use anyhow::{Result, bail};
use kuniv_io::write::{Separator, bare_row, xes};
use kuniv_io::{Unit, is_fasta_extension, letter_bytes};

use crate::flags::Common;

/// How a file holds one word after another.
pub enum Form {
    /// A row for each word and a cell for each letter, with this between them.
    Rows(u8),
    /// A line for each word.
    Lines(Unit),
    /// A line for each word, as `--split` reads it with this separator.
    Lists(Separator),
    Fasta,
    Xes,
}

impl Form {
    /// The form that the file's name asks for, or else the one nearest to the input's.
    pub fn new(common: &Common, unit: Unit) -> Result<Self> {
        let split = common.input.table.split.as_deref();
        Ok(match (common.output_kind().as_str(), unit, split) {
            ("csv", ..) => Self::Rows(b','),
            ("tsv", ..) => Self::Rows(b'\t'),
            ("xes", ..) => Self::Xes,
            (name @ ("xlsx" | "parquet" | "fq" | "fastq"), ..) => {
                bail!("words are not written as .{name}; a name that ends in .csv gives one a row")
            }
            (name, ..) if is_fasta_extension(name) && unit.is_token() => {
                bail!(
                    "FASTA cannot hold these letters; a name that ends in .csv gives one word a row"
                )
            }
            (name, ..) if is_fasta_extension(name) || unit == Unit::Residues => Self::Fasta,
            (_, _, Some(separator)) => Self::Lists(Separator::new(separator)),
            (_, Unit::Cells | Unit::Lines, _) => Self::Rows(b','),
            _ => Self::Lines(unit),
        })
    }

    pub fn start(&self) -> Vec<u8> {
        if matches!(self, Self::Xes) {
            [xes::DECLARATION, xes::LOG_START].concat().into()
        } else {
            Vec::new()
        }
    }

    pub fn end(&self) -> &'static [u8] {
        if matches!(self, Self::Xes) { xes::LOG_END.as_bytes() } else { b"" }
    }

    pub fn write(&self, out: &mut Vec<u8>, id: &str, letters: &[&str]) -> Result<()> {
        let reads_back = match self {
            Self::Rows(_) | Self::Xes => letters.iter().all(|letter| letter.trim() == *letter),
            Self::Fasta => {
                letters.concat().bytes().all(|b| b.is_ascii_alphabetic() || b"*-.".contains(&b))
            }
            Self::Lines(Unit::Bytes) => !letters.concat().contains(['\n', '\r']),
            Self::Lines(Unit::Chars) => {
                Unit::Chars.split(&letters.concat()).count() == letters.len()
            }
            _ => true,
        };
        if !reads_back {
            bail!("these letters would not read back from such a file; --json has no such trouble");
        }
        match self {
            Self::Rows(separator) => writeln!(out, "{}", bare_row(letters, *separator))?,
            Self::Lines(Unit::Bytes) => out.extend(letter_bytes(&letters.concat()).chain([b'\n'])),
            Self::Lines(Unit::Words) => writeln!(out, "{}", letters.join(" "))?,
            Self::Lines(_) => writeln!(out, "{}", letters.concat())?,
            Self::Lists(separator) => writeln!(out, "{}", separator.join(letters, ""))?,
            Self::Fasta => writeln!(out, ">{id}\n{}", letters.concat())?,
            Self::Xes => xes::trace(out, id, letters)?,
        }
        Ok(())
    }
}
