//! Words and letters as people type them for rules, and as kuniv writes them.

use anyhow::{Context, Result, bail};

use crate::bytes::source::Source;
use crate::escape;
use crate::formats::model::Notation;
use crate::input::whole_text;
use crate::notes::Notes;
use crate::options::{Encoding, Options};
use crate::records::alphabet::listed;
use crate::records::letters::Scheme;

/// A word as it was typed, and where.
pub struct Phrase {
    text: String,
    place: String,
}

/// How an input spells letters, and the alphabet that it is declared to have.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub scheme: Scheme,
    pub declared: Option<&'a [String]>,
}

impl Phrase {
    pub fn typed(text: &str, flag: &str) -> Self {
        Self { text: text.into(), place: flag.into() }
    }

    /// The lines of a file that are not blank.
    pub fn read(source: &Source, encoding: Option<Encoding>, notes: &Notes) -> Result<Vec<Self>> {
        let (name, options) = (source.name(), Options { encoding, ..Options::default() });
        let text = whole_text(source, &options, notes)?;
        if let Some(notation) = Notation::of(&name, &text) {
            bail!("{name}: this looks like {}", notation.advice());
        }
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        Ok(lines
            .map(|(line, number)| Self::typed(line, &format!("{name}, line {number}:")))
            .collect())
    }

    pub fn name(&self) -> String {
        format!("{} {}", self.place, escape::listed([&self.text], 1))
    }
}

impl Spelling<'_> {
    pub fn word(self, phrase: &Phrase) -> Result<Vec<String>> {
        let letters = || {
            listed(&phrase.text, self.scheme)?
                .into_iter()
                .map(|letter| self.checked(letter))
                .collect::<Result<_>>()
        };
        letters().with_context(|| phrase.name())
    }

    /// The letter that a model's name stands for.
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
