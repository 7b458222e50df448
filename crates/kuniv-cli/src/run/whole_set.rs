//! Commands that take all their input as one set of words, over one alphabet.

use anyhow::{Context, Error, Result, bail};
use clap::Args;
use kuniv::CoverageError;
use kuniv_io::question::{Dialect, Scope, Spelling, Survey, Terms};
use kuniv_io::{Need, Notes, Reader, Record, Records, Scheme, Source, Topic, Unit};

use super::lexicon::Lexicon;
use super::log::Log;
use super::pipeline::Outcome;
use super::rules::{GivenRules, RuleFlags};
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
    let (rules, report) = (flags.rules.read(run)?, plan.report);
    run.start(plan, |Opened { reader, sources, sink }| {
        let mut words = WordSet::open(run, reader, sources, need, flags, &rules)?;
        let mut output = Output { report, bytes: Vec::new(), sink, progress: run.progress.clone() };
        let outcome = work(&mut words, &mut output)?;
        output.flush()?;
        Ok((Some(output.sink), outcome))
    })
}

/// The words of all inputs, as numbers.
pub struct WordSet {
    reader: Reader,
    pub sources: Vec<Source>,
    records: Records,
    /// The log that they are measured against. Its letters get the same numbers.
    pub log: Option<Log>,
    /// How the first input tells letters apart, which is how the flags are split too.
    pub scheme: Scheme,
    pub declared: Option<Vec<String>>,
    pub scope: Scope,
    pub lexicon: Lexicon,
    pub notes: Notes,
    pub terms: Terms,
    pub survey: Survey<String>,
    /// Whether invalid words get a note.
    pub notes_invalid: bool,
    /// Whether the words have been read to their end once.
    is_surveyed: bool,
}

impl WordSet {
    fn open(
        run: &Run<'_>,
        reader: Reader,
        sources: Vec<Source>,
        need: Need,
        flags: &ScopeFlags,
        rules: &GivenRules,
    ) -> Result<Self> {
        let (notes, mut rest) = (run.notes.clone(), reader.records(&sources, need));
        let first = rest.next().transpose()?;
        let scheme = match &first {
            Some(record) => record.origin.scheme,
            None => reader.scheme_without_input(flags.rules.has_model())?,
        };
        let terms = match &first {
            Some(record) => run.terms(&record.origin),
            None if scheme.unit == Unit::Cells => Terms::Tests,
            None => Terms::Words,
        };
        if sources.len() == 1 && first.as_ref().is_some_and(|it| it.origin.is_ungrouped_table()) {
            notes.give(
                Topic::Groups,
                "the whole table is one trace; --group names the column of cases",
            );
        }
        let declared = reader.alphabet(scheme)?;
        let records = Box::new(first.map(Ok).into_iter().chain(rest));
        let (mut lexicon, spelling) = (
            Lexicon::default(),
            Spelling {
                scheme,
                declared: declared.as_deref(),
                separator: run.common.input.table.split.as_deref(),
            },
        );
        let scope = spelled_scope(flags.distinct, rules, spelling, &mut lexicon)?;
        let survey = Survey::new(&scope);
        let log = run.log.clone().map(|log| Log::open(log, need, &notes)).transpose()?;
        Ok(Self {
            reader,
            sources,
            records,
            log,
            scheme,
            declared,
            scope,
            lexicon,
            notes,
            terms,
            survey,
            notes_invalid: true,
            is_surveyed: false,
        })
    }

    pub fn rule_names(&self) -> Vec<String> {
        self.scope.rules.names(|word| self.scheme.unit.join(&self.lexicon.spell(word)))
    }

    pub fn explain(&self, error: CoverageError) -> Error {
        self.scope.explain(error, Dialect::Flags)
    }

    /// The next record. The numbers of its letters go into `word`.
    pub fn next(&mut self, word: &mut Vec<u32>) -> Result<Option<Record>> {
        let Some(record) = self.records.next().transpose()? else {
            self.is_surveyed = true;
            if self.log.is_none() {
                self.conclude();
            }
            return Ok(None);
        };
        self.number(&record, word)?;
        if !self.is_surveyed {
            self.survey.add(word, || record.id().into()).with_context(|| record.place())?;
        }
        Ok(Some(record))
    }

    /// As `next`, for the log. Its words may break the rules without a note.
    pub fn next_in_log(&mut self, word: &mut Vec<u32>) -> Result<Option<Record>> {
        let Some(record) = self.log.as_mut().map(Log::next).transpose()?.flatten() else {
            self.conclude();
            return Ok(None);
        };
        self.number(&record, word)?;
        self.survey.notice_letters(word);
        Ok(Some(record))
    }

    pub fn log_terms(&self) -> Terms {
        self.log.as_ref().map_or(Terms::Traces, |log| log.terms)
    }

    fn number(&mut self, record: &Record, word: &mut Vec<u32>) -> Result<()> {
        let origin = &record.origin;
        if origin.scheme != self.scheme
            && (origin.scheme.unit.is_token() != self.scheme.unit.is_token()
                || origin.alphabet != self.declared)
        {
            bail!("{}: its letters are of another kind than the first input's", origin.name);
        }
        let known = self.lexicon.names().len();
        self.lexicon.read(record, word);
        // Only the first word, or one with a new letter, can call for a note.
        let topic = record.alphabet_topic();
        if (self.lexicon.names().len() > known || record.ordinal == 0)
            && self.notes.wants(topic)
            && let Some(note) = record.alphabet_note(record.own_word()?.alphabet())
        {
            self.notes.give(topic, &note);
        }
        Ok(())
    }

    /// Gives the notes that wait until all is read.
    fn conclude(&self) {
        let slips = self.survey.slips(self.terms, |letter| self.lexicon.name(letter).into());
        let invalid = self.survey.invalid_note(self.terms, Dialect::Flags, || self.rule_names());
        let invalid = invalid.filter(|_| self.notes_invalid).map(|note| (Topic::Invalid, note));
        slips.into_iter().chain(invalid).for_each(|(topic, note)| self.notes.give(topic, &note));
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

fn spelled_scope(
    distinct: bool,
    given: &GivenRules,
    spelling: Spelling<'_>,
    lexicon: &mut Lexicon,
) -> Result<Scope> {
    let alphabet =
        spelling.declared.map(|all| all.iter().map(|letter| lexicon.number(letter)).collect());
    let rules = given.spelled(spelling, |letter| lexicon.number(&letter))?;
    if let Some(empty) = rules.forbidden.iter().position(Vec::is_empty) {
        bail!(
            "{}: a forbidden word is a word of one letter or more",
            given.forbidden[empty].name()
        );
    }
    given.refuse_clash(rules.joined())?;
    Ok(Scope { distinct, alphabet, rules: rules.into() })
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
