//! The flags that say which words are valid. Their letters are known only once an input has said
//! what a letter is.

use std::hash::Hash;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use kuniv::Model;
use kuniv_io::Source;
use kuniv_io::models::{Blueprint, Declare, placed, refuse_clash};
use kuniv_io::question::{Phrase, Rulebook, Spelling};

use super::start::Run;

#[derive(Args)]
#[command(next_help_heading = "Rules (a valid word obeys all; each may be repeated)")]
pub struct RuleFlags {
    /// A Declare model, or a state machine in DOT or as a table of from, event and to
    #[arg(long, value_name = "FILE")]
    model: Vec<PathBuf>,
    /// A Declare rule, such as 'Precedence[open, read]'
    #[arg(long, value_name = "RULE")]
    rule: Vec<String>,
    /// A subsequence that must occur, split like --alphabet
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    require: Vec<String>,
    /// A subsequence that must not occur, split like --alphabet
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    forbid: Vec<String>,
    /// Words to require: one on each line, or as kuniv writes them
    #[arg(long, value_name = "FILE")]
    require_file: Vec<PathBuf>,
    /// Words to forbid: one on each line, or as kuniv writes them
    #[arg(long, value_name = "FILE")]
    forbid_file: Vec<PathBuf>,
}

/// What the flags and their files say.
pub struct GivenRules {
    /// Each model, after the name of its file or flag.
    models: Vec<(String, Model<String>)>,
    /// Where each of their rules stands.
    places: Vec<Option<String>>,
    pub required: Vec<Phrase>,
    pub forbidden: Vec<Phrase>,
}

impl RuleFlags {
    pub fn has_model(&self) -> bool {
        self.model.len() + self.rule.len() > 0
    }

    pub fn requires(&self) -> bool {
        self.require.len() + self.require_file.len() > 0
    }

    pub fn forbids(&self) -> bool {
        self.forbid.len() + self.forbid_file.len() > 0
    }

    pub fn files(&self) -> Vec<Source> {
        let paths = self.model.iter().chain(&self.require_file).chain(&self.forbid_file);
        paths.flat_map(|path| Source::matching(path)).collect()
    }

    pub fn read(&self, run: &Run<'_>) -> Result<GivenRules> {
        let (encoding, mut blueprints) = (run.common.input.encoding, Vec::new());
        for source in self.model.iter().flat_map(|path| Source::matching(path)) {
            blueprints.push((source.name(), Blueprint::read(&source, encoding, &run.notes)?));
        }
        if !self.rule.is_empty() {
            let (rules, places) = (self.rule.clone(), vec!["--rule".into(); self.rule.len()]);
            blueprints.push((
                "--rule".into(),
                Blueprint::Declare(Declare { rules, places, ..Declare::default() }),
            ));
        }
        let phrases = |flag: &str, typed: &[String], files: &[PathBuf]| -> Result<_> {
            let mut phrases = Vec::from_iter(typed.iter().map(|text| Phrase::typed(text, flag)));
            for source in files.iter().flat_map(|path| Source::matching(path)) {
                phrases.extend(Phrase::read(source, encoding, &run.notes)?);
            }
            Ok(phrases)
        };
        let places = blueprints.iter().flat_map(|(_, blueprint)| blueprint.places());
        let models =
            blueprints.iter().map(|(name, blueprint)| Ok((name.clone(), blueprint.model()?)));
        Ok(GivenRules {
            models: models.collect::<Result<_>>()?,
            places: places.map(|place| place.map(String::from)).collect(),
            required: phrases("--require", &self.require, &self.require_file)?,
            forbidden: phrases("--forbid", &self.forbid, &self.forbid_file)?,
        })
    }
}

impl GivenRules {
    /// The rules in the letters of an input, as `letter` makes them.
    pub fn spelled<T: Eq + Hash + Clone>(
        &self,
        spelling: Spelling<'_>,
        mut letter: impl FnMut(String) -> T,
    ) -> Result<Rulebook<T>> {
        let mut models = Vec::new();
        for (name, model) in &self.models {
            let letters = model.letters().iter().map(|name| spelling.letter(name).map(&mut letter));
            let mut letters =
                letters.collect::<Result<Vec<T>>>().with_context(|| name.clone())?.into_iter();
            models.push(model.map(|_| letters.next().expect("each letter is renamed once")));
        }
        let mut words = |phrases: &[Phrase]| -> Result<Vec<Vec<T>>> {
            phrases
                .iter()
                .map(|phrase| Ok(spelling.word(phrase)?.into_iter().map(&mut letter).collect()))
                .collect()
        };
        let (required, forbidden) = (words(&self.required)?, words(&self.forbidden)?);
        Ok(Rulebook::new(models.into_iter().reduce(|all, model| all & model), required, forbidden))
    }

    /// Refuses a model that no word obeys. `joined` is all the rules, as they are spelled.
    /// Without a model, a clash is the answer for each word.
    pub fn refuse_clash<T: Eq + Hash>(&self, joined: &Model<T>) -> Result<()> {
        let name = |rule: usize| match self.places.get(rule) {
            Some(place) => placed(joined.names().nth(rule).unwrap_or_default(), place.as_deref()),
            None => self
                .required
                .iter()
                .chain(&self.forbidden)
                .nth(rule - self.places.len())
                .map(Phrase::name)
                .unwrap_or_default(),
        };
        if self.models.is_empty() { Ok(()) } else { refuse_clash(joined, name) }
    }
}
