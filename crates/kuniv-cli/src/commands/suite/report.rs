//! The tests of a suite, and a sentence on its size.

use anyhow::Result;
use kuniv::Suite;
use kuniv_io::{Record, Topic, write};

use crate::flags::Common;
use crate::output::new_words::Form;
use crate::output::rows::Value;
use crate::run::whole_set::{Output, WordSet};

/// What the search was asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Make,
    Complete,
    Select,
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
            Some(form) => {
                form.write(&mut out.bytes, &id, &words.lexicon.spell(&test.word), &words.notes)?
            }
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
    common: &Common,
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
            let (options, file) = (common.input.options(), common.output_file());
            notes.extend(write::start(&mut out.bytes, &record, &options, file)?);
            ending = Some(write::Ending::new(&record));
        }
        notes.extend(write::word(&mut out.bytes, &record, record.tokens())?);
        notes.into_iter().for_each(|note| words.notes.give(Topic::ReadBack, note));
    }
    out.bytes.extend(ending.iter().flat_map(write::Ending::bytes));
    Ok(())
}

/// What may be said of the suite's size.
pub fn verdict(task: Task, found: &Suite<u32>) -> String {
    let Suite { lower_bound, steps, .. } = found;
    let size = found.tests.len();
    let (tests, cover) = if size == 1 { ("test", "covers") } else { ("tests", "cover") };
    let claim = match size {
        0 if task == Task::Select => {
            return "the input covers no ordering, so nothing is selected".into();
        }
        0 => return "the input covers every ordering, so no new test is needed".into(),
        _ if task == Task::Select => format!("{size} {tests} {cover} all that the input covers"),
        _ if task == Task::Make => {
            format!("{size} {tests} {cover} every ordering")
        }
        _ => format!("{size} new {tests} {cover} every ordering that the input lacks"),
    };
    if found.is_least() {
        return format!(
            "{claim}; that is the least, since the search met the lower bound of {size}"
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
