//! Reports: JSON Lines, TSV, CSV and the terminal's table.

use std::borrow::Cow;
use std::io::{self, Write};

use kuniv::Natural;
use kuniv_io::{Unit, escape};

use crate::flags::OutputFormat;

pub enum Value<'a> {
    /// Null in JSON, and an empty cell elsewhere.
    Null,
    /// As `Null`, but JSON leaves the field out.
    Omitted,
    Count(usize),
    Number(&'a Natural),
    /// From 0 to 1. A person gets it as a percentage.
    Share(f64),
    Text(Cow<'a, str>),
    /// A word whose letters are longer than one character.
    Tokens(Unit, Vec<&'a str>),
    Counts(&'a [usize]),
    /// What only JSON can hold, written by this function.
    Json(&'a dyn Fn(&mut dyn Write) -> io::Result<()>),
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
    /// Whether long cells of a table lose their middle.
    pub abridges: bool,
}

impl Report {
    pub fn new(format: OutputFormat, columns: Vec<&'static str>) -> Self {
        Self { format, columns, abridges: true }
    }

    pub fn header(&self) -> Vec<u8> {
        let names = match self.format {
            OutputFormat::Json | OutputFormat::Words => return Vec::new(),
            OutputFormat::Csv => self.columns.join(","),
            OutputFormat::Tsv | OutputFormat::GuardedTsv => self.columns.join("\t"),
            // A reason is rare and explains itself.
            OutputFormat::Table => {
                self.columns.strip_suffix(&["reason"]).unwrap_or(&self.columns).join("\t")
            }
        };
        (names + "\n").into()
    }

    /// Writes the fields from column `first` on.
    pub fn fields(
        &self,
        out: &mut impl Write,
        first: usize,
        values: &[Value<'_>],
    ) -> io::Result<()> {
        for ((column, name), value) in (first..).zip(&self.columns[first..]).zip(values) {
            match self.format {
                OutputFormat::Json if matches!(value, Value::Omitted) => {}
                OutputFormat::Json => {
                    for part in [if column == 0 { "{\"" } else { ",\"" }, name, "\":"] {
                        out.write_all(part.as_bytes())?;
                    }
                    json(out, value)?;
                }
                _ => {
                    if column > 0 {
                        out.write_all(if self.format == OutputFormat::Csv { b"," } else { b"\t" })?;
                    }
                    self.cell(out, name, value)?;
                }
            }
        }
        Ok(())
    }

    /// [`Self::fields`] for the id and the counts that a word's row starts with. For a short read
    /// that is most of the output, so TSV goes straight.
    #[inline]
    pub fn start_row(&self, out: &mut impl Write, id: &str, counts: [usize; 3]) -> io::Result<()> {
        if self.format != OutputFormat::Tsv {
            self.fields(out, 0, &[Value::Text(id.into())])?;
            return self.fields(out, 1, &counts.map(Value::Count));
        }
        out.write_all(escape::tsv(id).as_bytes())?;
        for count in counts {
            out.write_all(b"\t")?;
            out.write_all(itoa::Buffer::new().format(count).as_bytes())?;
        }
        Ok(())
    }

    pub fn end_row(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(if self.format == OutputFormat::Json { b"}\n" } else { b"\n" })
    }

    #[inline]
    fn cell(&self, out: &mut impl Write, name: &str, value: &Value<'_>) -> io::Result<()> {
        let is_table = self.format == OutputFormat::Table;
        let text: Cow<'_, str> = match value {
            Value::Null if is_table => "-".into(),
            Value::Null | Value::Omitted | Value::Json(_) => return Ok(()),
            Value::Share(share) if is_table => kuniv_draw::percent(*share).into(),
            Value::Count(_) | Value::Number(_) | Value::Share(_) => return json(out, value),
            Value::Text(text) => text.as_ref().into(),
            Value::Tokens(Unit::Words, tokens) => tokens.join(" ").into(),
            Value::Tokens(_, tokens) if is_table => tokens.join(" → ").into(),
            // These tokens may hold any separator.
            Value::Tokens(_, tokens) => serde_json::to_string(tokens)?.into(),
            Value::Counts(counts) => {
                serde_json::to_string(counts)?.trim_matches(['[', ']']).to_owned().into()
            }
        };
        match self.format {
            OutputFormat::Table if !self.abridges => {
                out.write_all(escape::visible(&text).as_bytes())
            }
            OutputFormat::Table => {
                let most =
                    if name == "reason" || matches!(value, Value::Tokens(..)) { 160 } else { 64 };
                out.write_all(escape::visible(&escape::shortened(&text, most)).as_bytes())
            }
            OutputFormat::Csv => {
                out.write_all(escape::csv(&escape::guarded(&text), b',').as_bytes())
            }
            OutputFormat::GuardedTsv => {
                out.write_all(escape::guarded(&escape::tsv(&text)).as_bytes())
            }
            _ => out.write_all(escape::tsv(&text).as_bytes()),
        }
    }
}

#[inline]
fn json(out: &mut impl Write, value: &Value<'_>) -> io::Result<()> {
    let mut count = |count: usize| out.write_all(itoa::Buffer::new().format(count).as_bytes());
    match value {
        Value::Count(small) => count(*small),
        Value::Number(number) => match number.to_usize() {
            Some(small) => count(small),
            None => write!(out, "{number}"),
        },
        Value::Null | Value::Omitted => out.write_all(b"null"),
        Value::Share(share) => Ok(serde_json::to_writer(out, share)?),
        Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
        Value::Tokens(_, tokens) => Ok(serde_json::to_writer(out, tokens)?),
        Value::Counts(counts) => Ok(serde_json::to_writer(out, counts)?),
        Value::Json(write) => write(out),
    }
}
