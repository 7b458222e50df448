//! Commands that take all their input as one set of words, over one alphabet.

use anyhow::{Error, Result, bail};
use clap::Args;
use kuniv::CoverageError;
use kuniv_io::question::{Dialect, Scope, Sightings};
use kuniv_io::{Need, Notes, Reader, Record, Records, Scheme, Source, Topic};

use super::lexicon::Lexicon;
use super::pipeline::Outcome;
use super::rules::{RuleFlags, Rulebook, Spelling};
use super::start::{Opened, Plan, Run};
use crate::output::rows::{Report, Value};
use crate::output::sink::Sink;
use crate::progress::Progress;

/// Replaces the help of `--alphabet`, whose default differs from the other commands'.
pub const ALPHABET_HELP: &str =
    "The alphabet, split like the input, or dna, rna or protein [default: all the input's letters]";

/// Output is passed on in parts of this size. A table's columns are even within one part.
const PART: usize = 1 << 20;

/// The flags that say which orderings are possible.
#[derive(Args)]
pub struct ScopeFlags {
    /// Orderings, and new tests, repeat no letter
    #[arg(long, help_heading = "Orderings")]
    pub distinct: bool,
    #[command(flatten)]
    pub rules: RuleFlags,
}

pub fn run(
    run: &Run<'_>,
    flags: &ScopeFlags,
    plan: Plan<'_>,
    need: Need,
    work: impl FnOnce(&mut WordSet, &mut Output<'_>) -> Result<Outcome>,
) -> Result<Outcome> {
    let (rulebook, report) = (flags.rules.read(run)?, plan.report);
    run.start(plan, |Opened { reader, sources, sink }| {
        let mut words = WordSet::open(reader, sources, need, run.notes.clone())?;
        words.scope = words.spell_scope(flags.distinct, &rulebook)?;
        let mut output = Output { report, bytes: Vec::new(), sink, progress: run.progress.clone() };
        let outcome = work(&mut words, &mut output)?;
        output.flush()?;
        Ok((Some(output.sink), outcome))
    })
}

/// The words of all inputs, as numbers.
pub struct WordSet {
    reader: Reader,
    sources: Vec<Source>,
    records: Records,
    /// How the first input tells letters apart, which is how the flags are split too.
    pub scheme: Scheme,
    pub declared: Option<Vec<String>>,
    pub scope: Scope,
    pub lexicon: Lexicon,
    pub notes: Notes,
    sightings: Sightings,
}

impl WordSet {
    fn open(reader: Reader, sources: Vec<Source>, need: Need, notes: Notes) -> Result<Self> {
        let mut rest = reader.records(&sources, need);
        let first = rest.next().transpose()?;
        let scheme = match &first {
            Some(record) => record.origin.scheme,
            None => reader.scheme_without_input()?,
        };
        if sources.len() == 1 && first.as_ref().is_some_and(|it| it.origin.is_ungrouped_table()) {
            notes.give(
                Topic::Groups,
                "the whole table is one word; --group names the column of cases",
            );
        }
        let declared = reader.alphabet(scheme)?;
        let records = Box::new(first.map(Ok).into_iter().chain(rest));
        let (scope, lexicon, sightings) = Default::default();
        Ok(Self { reader, sources, records, scheme, declared, scope, lexicon, notes, sightings })
    }

    fn spell_scope(&mut self, distinct: bool, rulebook: &Rulebook) -> Result<Scope> {
        let (lexicon, declared) = (&mut self.lexicon, self.declared.as_deref());
        let alphabet =
            declared.map(|all| all.iter().map(|letter| lexicon.number(letter)).collect());
        let spelling = Spelling { scheme: self.scheme, declared };
        let forbidden = spelling.split(&rulebook.forbidden, |letter| lexicon.number(&letter))?;
        if forbidden.iter().any(Vec::is_empty) {
            bail!("--forbid needs a word of one letter or more");
        } else if !rulebook.required.is_empty() {
            bail!("--require is for distance and nearest");
        }
        Ok(Scope { distinct, alphabet, forbidden })
    }

    pub fn explain(&self, error: CoverageError) -> Error {
        self.scope.explain(error, Dialect::Flags, |letter| self.lexicon.name(letter).into())
    }

    /// The next record. The numbers of its letters go into `word`.
    pub fn next(&mut self, word: &mut Vec<u32>) -> Result<Option<Record>> {
        let Some(record) = self.records.next().transpose()? else {
            for (mention, letters) in self.scope.slips(&self.sightings) {
                self.lexicon.note(mention, &letters, &self.notes);
            }
            return Ok(None);
        };
        let origin = &record.origin;
        if origin.scheme != self.scheme
            && (origin.scheme.unit.is_token() != self.scheme.unit.is_token()
                || origin.alphabet != self.declared)
        {
            bail!("{}: its letters are of another kind than the first input's", origin.name);
        }
        let known = self.lexicon.names().len();
        self.lexicon.read(&record, word);
        self.sightings.notice(word.iter().copied());
        // Only the first word, or one with a new letter, can call for a note.
        let topic = record.alphabet_topic();
        if (self.lexicon.names().len() > known || record.ordinal == 0)
            && self.notes.wants(topic)
            && let Some(note) = record.alphabet_note(record.own_word()?.alphabet())
        {
            self.notes.give(topic, &note);
        }
        Ok(Some(record))
    }

    /// Starts from the first word again.
    pub fn rewind(&mut self) {
        self.records = self.reader.records(&self.sources, Need::Letters);
    }

    /// A word as a field of a report.
    pub fn value(&self, word: &[u32]) -> Value<'_> {
        Value::word(self.scheme.unit, word.iter().map(|&number| self.lexicon.name(number)))
    }
}

/// Where the rows, or the words, go.
pub struct Output<'a> {
    pub report: &'a Report,
    /// What is not yet passed on.
    pub bytes: Vec<u8>,
    pub sink: Sink,
    pub progress: Progress,
}

impl Output<'_> {
    pub fn row(&mut self, values: &[Value<'_>]) -> Result<()> {
        self.report.fields(&mut self.bytes, 0, values)?;
        self.report.end_row(&mut self.bytes)?;
        self.flush_if_full()
    }

    pub fn flush_if_full(&mut self) -> Result<()> {
        if self.bytes.len() >= PART { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.progress.aside(|| self.sink.write(&self.bytes))?;
        self.bytes.clear();
        Ok(())
    }
}
