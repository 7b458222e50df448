//! Reports: JSON Lines, TSV, CSV and the terminal's table.

use std::borrow::Cow;
use std::io::{self, Write};

use kuniv::Natural;

use crate::args::OutputFormat;
use crate::escape;
use crate::input::letters::Unit;
use crate::pipeline::Out;

pub enum Value<'a> {
    /// Null in JSON, and an empty cell elsewhere.
    Null,
    /// As `Null`, but JSON leaves the field out.
    Omitted,
    Count(usize),
    Number(&'a Natural),
    Text(Cow<'a, str>),
    /// A word whose letters are longer than one character.
    Tokens(Unit, Vec<&'a str>),
    Counts(&'a [usize]),
    /// What only JSON can hold, written by this function.
    Json(&'a dyn Fn(&mut Out<'_>) -> io::Result<()>),
}

impl<'a> Value<'a> {
    pub fn word(unit: Unit, letters: impl Iterator<Item = &'a str>) -> Self {
        if unit.is_token() {
            Self::Tokens(unit, letters.collect())
        } else {
            Self::Text(letters.collect())
        }
    }
}

pub struct Report {
    pub format: OutputFormat,
    columns: Vec<&'static str>,
}

impl Report {
    pub fn new(format: OutputFormat, columns: Vec<&'static str>) -> Self {
        Self { format, columns }
    }

    pub fn header(&self) -> Vec<u8> {
        let names = match self.format {
            OutputFormat::Json | OutputFormat::Words => return Vec::new(),
            OutputFormat::Csv => self.columns.join(","),
            OutputFormat::Tsv => self.columns.join("\t"),
            // A reason is rare and explains itself.
            OutputFormat::Table => {
                self.columns.strip_suffix(&["reason"]).unwrap_or(&self.columns).join("\t")
            }
        };
        (names + "\n").into()
    }

    /// Writes one value for each column.
    pub fn row<'a>(
        &self,
        out: &mut Out<'_>,
        values: impl Iterator<Item = &'a Value<'a>>,
    ) -> io::Result<()> {
        for (column, (name, value)) in self.columns.iter().zip(values).enumerate() {
            match self.format {
                OutputFormat::Json if matches!(value, Value::Omitted) => {}
                OutputFormat::Json => {
                    for part in [if column == 0 { "{\"" } else { ",\"" }, name, "\":"] {
                        out.bytes().extend_from_slice(part.as_bytes());
                    }
                    json(out, value)?;
                }
                _ => {
                    if column > 0 {
                        out.bytes().push(if self.format == OutputFormat::Csv {
                            b','
                        } else {
                            b'\t'
                        });
                    }
                    self.cell(out, name, value)?;
                }
            }
        }
        out.bytes().extend_from_slice(if self.format == OutputFormat::Json {
            b"}\n"
        } else {
            b"\n"
        });
        out.spill()
    }

    fn cell(&self, out: &mut Out<'_>, name: &str, value: &Value<'_>) -> io::Result<()> {
        let is_table = self.format == OutputFormat::Table;
        let text: Cow<'_, str> = match value {
            Value::Null if is_table => "-".into(),
            Value::Null | Value::Omitted | Value::Json(_) => return Ok(()),
            Value::Number(number) if is_table => number.to_string().into(),
            Value::Count(_) | Value::Number(_) => return json(out, value),
            Value::Text(text) => text.as_ref().into(),
            Value::Tokens(Unit::Words, tokens) => tokens.join(" ").into(),
            Value::Tokens(_, tokens) if is_table => {
                return table_cell(out, &tokens.join(" → "), 160);
            }
            // These tokens may hold any separator.
            Value::Tokens(_, tokens) => serde_json::to_string(tokens)?.into(),
            Value::Counts(counts) => {
                let mut list = String::new();
                counts
                    .iter()
                    .for_each(|&count| list.extend([",", itoa::Buffer::new().format(count)]));
                list.split_off(list.len().min(1)).into()
            }
        };
        match self.format {
            OutputFormat::Table => table_cell(out, &text, if name == "reason" { 160 } else { 64 }),
            OutputFormat::Csv => {
                out.write_all(escape::csv(&escape::not_a_formula(&text), b',').as_bytes())
            }
            _ => out.write_all(escape::tsv(&text).as_bytes()),
        }
    }
}

/// Never spills: the table is aligned by whole lines.
fn table_cell(out: &mut Out<'_>, text: &str, most: usize) -> io::Result<()> {
    out.bytes().write_all(escape::visible(&escape::shortened(text, most)).as_bytes())
}

pub fn json(out: &mut Out<'_>, value: &Value<'_>) -> io::Result<()> {
    match value {
        Value::Null | Value::Omitted => out.bytes().write_all(b"null"),
        Value::Count(count) => out.bytes().write_all(itoa::Buffer::new().format(*count).as_bytes()),
        Value::Number(number) => match number.to_usize() {
            Some(count) => json(out, &Value::Count(count)),
            None => write!(out.bytes(), "{number}"),
        },
        Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
        Value::Tokens(_, tokens) => Ok(serde_json::to_writer(out, tokens)?),
        Value::Counts(counts) => Ok(serde_json::to_writer(out, counts)?),
        Value::Json(write) => write(out),
    }
}
