//! The tests of a suite, and a sentence on its size.

use std::path::Path;

use anyhow::Result;
use kuniv::Suite;
use kuniv_io::{Options, Record, Topic, write};

use crate::output::new_words::Form;
use crate::output::rows::Value;
use crate::run::whole_set::{Output, WordSet};

/// What the search was asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Make,
    Complete,
    Select,
    /// To complete the input with words of a log.
    Borrow,
}

impl Task {
    /// Whether the tests are words that were read.
    pub fn picks(self) -> bool {
        matches!(self, Self::Select | Self::Borrow)
    }
}

/// Writes the tests in a `form`, or else as a report.
pub fn tests(
    found: &Suite<u32>,
    records: &[Record],
    form: Option<Form>,
    words: &WordSet,
    out: &mut Output<'_>,
) -> Result<()> {
    out.bytes.extend(form.iter().flat_map(Form::start));
    for (test, number) in found.tests.iter().zip(1u64..) {
        let id = test.source.map_or_else(|| number.to_string(), |at| records[at].id().into());
        match &form {
            Some(form) => form.write(&mut out.bytes, &id, &words.lexicon.spell(&test.word))?,
            None => {
                let (length, gain) = (Value::Count(test.word.len()), Value::Number(&test.gain));
                out.row(&[Value::Text(id.into()), length, words.value(&test.word), gain])?;
            }
        }
    }
    out.bytes.extend(form.iter().flat_map(Form::end));
    Ok(())
}

/// Writes the selected words as their input has them, with all their attributes.
pub fn originals(
    options: &Options,
    file: Option<&Path>,
    found: &Suite<u32>,
    records: Vec<Record>,
    words: &WordSet,
    out: &mut Output<'_>,
) -> Result<()> {
    let mut picks = found.tests.iter().filter_map(|test| test.source).peekable();
    let picked = records.into_iter().zip(0..).filter(|(_, at)| picks.next_if_eq(at).is_some());
    let mut ending = None;
    for record in write::of_one_layout(picked.map(|(record, _)| Ok(record))) {
        let (record, mut notes) = (record?, Vec::new());
        if ending.is_none() {
            notes.extend(write::start(&mut out.bytes, &record, options, file)?);
            ending = Some(write::Ending::new(&record));
        }
        notes.extend(write::word(&mut out.bytes, &record, record.tokens())?);
        notes.into_iter().for_each(|note| words.notes.give(Topic::ReadBack, note));
    }
    out.bytes.extend(ending.iter().flat_map(write::Ending::bytes));
    Ok(())
}

/// What may be said of the suite's size.
pub fn verdict(task: Task, found: &Suite<u32>, words: &WordSet) -> String {
    let Suite { lower_bound, steps, .. } = found;
    let (size, has_model) = (found.tests.len(), words.scope.is_modelled());
    let (tests, cover) = if size == 1 { ("test", "covers") } else { ("tests", "cover") };
    let (valid, possible) = if has_model { ("valid ", "possible ") } else { ("", "") };
    let log = words.log_terms();
    let pool = match task {
        Task::Borrow if has_model => format!("the log's valid {}s cover", log.word()),
        Task::Borrow => "the log covers".into(),
        _ if has_model => format!("the valid {}s cover", words.terms.word()),
        _ => "the input covers".into(),
    };
    let claim = match (task, size) {
        (Task::Select, 0) => return format!("{pool} no ordering, so nothing is selected"),
        (Task::Borrow, 0) => {
            return format!("the input covers all that {pool}, so nothing is picked");
        }
        (Task::Borrow, _) => {
            format!("with {} of the log, the input covers all that {pool}", log.counted(size))
        }
        (_, 0) => {
            return format!("the input covers every {possible}ordering, so no new test is needed");
        }
        (Task::Select, _) => format!("{size} {tests} {cover} all that {pool}"),
        (Task::Make, _) => format!("{size} {valid}{tests} {cover} every {possible}ordering"),
        (Task::Complete, _) => {
            format!(
                "{size} new {valid}{tests} {cover} every {possible}ordering that the input lacks"
            )
        }
    };
    if found.is_least() {
        let lengths = match *steps > 0 && has_model && !task.picks() && !words.scope.distinct {
            true => {
                format!("; the length comes from {steps} steps, and a higher --effort may cut it")
            }
            false => String::new(),
        };
        return format!(
            "{claim}; that is the least, since the search met the lower bound of {size}{lengths}"
        );
    }
    if *steps == 0 && !found.was_stopped {
        return format!(
            "{claim}; a search found this first suite and did not shrink it; the lower bound is {lower_bound}"
        );
    }
    let ending = if found.was_stopped { ", when Ctrl-C ended it" } else { "" };
    format!(
        "{claim}; a search found this in {steps} steps{ending}, and a higher --effort may find \
             fewer; the lower bound is {lower_bound}"
    )
}
