//! The flags that say which words are valid. Their words can be split only once an input has said
//! what a letter is.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use kuniv_io::{Format, Need, Options, Reader, Scheme, Source, escape, listed};

use super::start::Run;

#[derive(Args)]
#[command(next_help_heading = "Rules (each may be repeated; a WORD is split like --alphabet)")]
pub struct RuleFlags {
    /// A valid word holds this as a subsequence
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    require: Vec<String>,
    /// A valid word does not hold this as a subsequence
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    forbid: Vec<String>,
    /// Words to require, one on each line
    #[arg(long, value_name = "FILE")]
    require_file: Vec<PathBuf>,
    /// Words to forbid, one on each line
    #[arg(long, value_name = "FILE")]
    forbid_file: Vec<PathBuf>,
}

/// What the flags and their files say.
pub struct Rulebook {
    pub required: Vec<Phrase>,
    pub forbidden: Vec<Phrase>,
}

/// A word as it was typed, and where.
pub struct Phrase {
    pub text: String,
    pub place: String,
}

/// How an input spells letters, and the alphabet that it is declared to have.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub scheme: Scheme,
    pub declared: Option<&'a [String]>,
}

impl RuleFlags {
    pub fn requires(&self) -> bool {
        self.require.len() + self.require_file.len() > 0
    }

    pub fn forbids(&self) -> bool {
        self.forbid.len() + self.forbid_file.len() > 0
    }

    pub fn files(&self) -> Vec<Source> {
        sources(self.require_file.iter().chain(&self.forbid_file))
    }

    pub fn read(&self, run: &Run<'_>) -> Result<Rulebook> {
        Ok(Rulebook {
            required: phrases("--require", &self.require, &self.require_file, run)?,
            forbidden: phrases("--forbid", &self.forbid, &self.forbid_file, run)?,
        })
    }
}

impl Spelling<'_> {
    /// The letters of each phrase, as `letter` makes them.
    pub fn split<T>(
        self,
        phrases: &[Phrase],
        mut letter: impl FnMut(String) -> T,
    ) -> Result<Vec<Vec<T>>> {
        let split = |phrase: &Phrase| {
            let letters = listed(&phrase.text, self.scheme)?;
            letters.iter().try_for_each(|letter| self.check(letter))?;
            Ok(letters)
        };
        let word = |phrase: &Phrase| {
            let letters: Result<Vec<String>> = split(phrase);
            Ok(letters.with_context(|| phrase.name())?.into_iter().map(&mut letter).collect())
        };
        phrases.iter().map(word).collect()
    }

    fn check(self, letter: &String) -> Result<()> {
        if let Some(known) = self.declared.filter(|known| !known.contains(letter)) {
            let (letter, known) = (escape::listed([letter], 1), escape::listed(known, 12));
            bail!("{letter} is not in the declared alphabet, which has {known}");
        }
        Ok(())
    }
}

impl Phrase {
    pub fn name(&self) -> String {
        format!("{} {}", self.place, escape::listed([&self.text], 1))
    }
}

fn sources<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Vec<Source> {
    paths.into_iter().map(|path| Source::from_path(path)).collect()
}

/// The words given to `flag`, and the lines of some files that are not blank.
fn phrases(flag: &str, given: &[String], files: &[PathBuf], run: &Run<'_>) -> Result<Vec<Phrase>> {
    let mut phrases =
        Vec::from_iter(given.iter().map(|text| Phrase { text: text.clone(), place: flag.into() }));
    let mut options = Options::default();
    options.format = Some(Format::Text);
    options.encoding = run.common.input.encoding;
    for line in Reader::new(options, run.notes.clone())?.records(&sources(files), Need::Letters) {
        let line = line?;
        let text: String = line.tokens().map(|token| token.text).collect();
        phrases
            .extend((!text.trim().is_empty()).then(|| Phrase { text, place: line.place() + ":" }));
    }
    Ok(phrases)
}
