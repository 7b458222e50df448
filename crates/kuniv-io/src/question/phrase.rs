//! Words and letters as people type them for rules, and as kuniv writes them.

use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::bytes::source::{Source, extension};
use crate::escape;
use crate::formats::log::list::Separator;
use crate::formats::model::Notation;
use crate::input::whole_text;
use crate::notes::{Notes, Topic};
use crate::options::{Encoding, Options};
use crate::reader::Reader;
use crate::records::alphabet::listed;
use crate::records::letters::{ARROW, Scheme, Unit};
use crate::records::record::Record;
use crate::records::scan::Need;

/// A word as it was given, and where.
pub struct Phrase {
    text: String,
    /// Its letters, if its file keeps them apart.
    names: Option<Vec<String>>,
    place: String,
}

/// How an input spells letters, and the alphabet that it is declared to have.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub scheme: Scheme,
    pub declared: Option<&'a [String]>,
    /// What `--split` has between letters.
    pub separator: Option<&'a str>,
}

impl Phrase {
    pub fn typed(text: &str, place: &str) -> Self {
        Self { text: text.into(), names: None, place: place.into() }
    }

    /// The words of a file that kuniv wrote, the rows of a table, or else the lines of a text.
    /// Those that are blank do not count.
    pub fn read(source: Source, encoding: Option<Encoding>, notes: &Notes) -> Result<Vec<Self>> {
        let (name, source) = (source.name(), source.rereadable()?);
        let options = Options { encoding, ..Options::default() };
        let mut phrases =
            match Reader::new(options.clone(), notes.clone())?.listed_words(&source)? {
                Some(records) => records.iter().map(Self::of).collect(),
                None => Self::lines(source, options, notes)?,
            };
        // A spreadsheet writes an empty row as its separators.
        let is_blank =
            |text: &str| text.trim_matches(|c: char| c == ',' || c.is_whitespace()).is_empty();
        phrases.retain(|phrase| !is_blank(&phrase.text));
        if phrases.is_empty() {
            notes.give(Topic::NoWords, &format!("{name}: there are no words in it"));
        }
        Ok(phrases)
    }

    fn lines(source: Source, options: Options, notes: &Notes) -> Result<Vec<Self>> {
        let (name, text) = (source.name(), whole_text(&source, &options, notes)?);
        if let Some(notation) = Notation::of(&name, &text) {
            bail!("{name}: this looks like {}", notation.advice());
        } else if matches!(&*extension(Path::new(&name)), "csv" | "tsv" | "jsonl" | "ndjson") {
            let rows = Reader::new(Options { wide: true, ..options }, notes.silenced())?;
            return rows.records(&[source], Need::Letters).map(|row| Ok(Self::of(&row?))).collect();
        }
        Ok(text
            .lines()
            .zip(1..)
            .map(|(line, number)| Self::typed(line, &format!("{name}, line {number}:")))
            .collect())
    }

    fn of(record: &Record) -> Self {
        let letters = Vec::from_iter(record.tokens().map(|token| token.text));
        let names =
            record.unit().is_token().then(|| letters.iter().map(|&name| name.into()).collect());
        Self { text: record.unit().join(&letters), names, place: record.place() + ":" }
    }

    pub fn name(&self) -> String {
        format!("{} {}", self.place, escape::listed([&self.text], 1))
    }
}

impl Spelling<'_> {
    pub fn word(self, phrase: &Phrase) -> Result<Vec<String>> {
        let letters = || match self.names(phrase) {
            Some(names) => names.iter().map(|name| self.letter(name)).collect::<Result<_>>(),
            None => {
                listed(&phrase.text, self.scheme)?.into_iter().map(|it| self.checked(it)).collect()
            }
        };
        letters().with_context(|| phrase.name())
    }

    /// The letters of a phrase that is not written as `--alphabet` is.
    fn names(self, Phrase { text, names, .. }: &Phrase) -> Option<Vec<String>> {
        let (unit, is_list) =
            (self.scheme.unit, matches!(self.scheme.unit, Unit::Cells | Unit::Lines));
        let split = |separator| {
            Vec::from_iter(Separator::new(separator).split(text).iter().map(String::from))
        };
        let is_known =
            |name: &str| self.declared.is_some_and(|all| all.iter().any(|it| it == name));
        let is_quoted = text.split(',').any(|cell| cell.trim_start().starts_with('"'));
        let has_arrows = text.contains(ARROW) && !is_quoted && !text.split(',').all(is_known);
        match names {
            // A cell on its own may be a whole word.
            Some(names) if names.len() > 1 || (is_list && !has_arrows) => Some(names.clone()),
            _ if !unit.is_token() => None,
            _ if has_arrows || serde_json::from_str::<Vec<String>>(text).is_ok() => {
                Some(split(ARROW))
            }
            _ if !is_list || is_quoted => None,
            _ => {
                let separators = self.separator.into_iter().chain(["\t"]).filter(|&it| it != ",");
                separators.map(split).find(|names| names.len() > 1)
            }
        }
    }

    /// The letter that a name stands for.
    pub fn letter(self, name: &str) -> Result<String> {
        match Vec::from_iter(self.scheme.unit.split(name))[..] {
            [spelling] => self.checked(self.scheme.letter(spelling).into()),
            _ => bail!(
                "{} cannot be one letter here, where a letter is {}; read names with --split , or --wide or --column, and put commas between those of --alphabet",
                escape::listed([name], 1),
                if self.scheme.unit.is_token() {
                    "what stands between spaces"
                } else {
                    "one character"
                }
            ),
        }
    }

    fn checked(self, letter: String) -> Result<String> {
        if let Some(known) = self.declared.filter(|known| !known.contains(&letter)) {
            let (letter, known) = (escape::listed([letter], 1), escape::listed(known, 12));
            bail!("{letter} is not in the declared alphabet, which has {known}");
        }
        Ok(letter)
    }
}
