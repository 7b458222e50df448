//! The three reports: the counts, the missing orderings, and each word's part.

use std::io::Write;

use anyhow::Result;
use kuniv::{Contribution, Contributions, Word};
use kuniv_io::{Topic, escape};

use crate::flags::OutputFormat;
use crate::output::new_words::Form;
use crate::output::rows::Value;
use crate::run::whole_set::{Output, WordSet};

/// How many missing orderings a person sees without asking.
const SHOWN: usize = 5;

pub type Measured = kuniv::Coverage<u32>;

pub fn summary(results: &[Measured], words: &WordSet, out: &mut Output<'_>) -> Result<()> {
    for result in results {
        let mut row =
            Vec::from([result.words(), result.alphabet().len(), result.k()].map(Value::Count));
        row.extend([result.possible(), result.covered()].map(Value::Number));
        row.push(Value::Share(result.share()));
        out.row(&row)?;
    }
    // The shortest missing orderings tell the most, since they explain many longer ones.
    let shortest = results.iter().find(|result| result.covered() != result.possible());
    let Some(result) = shortest.filter(|_| out.report.format == OutputFormat::Table) else {
        return Ok(());
    };
    // The table's columns must not widen for the lines below it.
    out.flush()?;
    writeln!(out.bytes, "\nMissing at k = {}:", result.k())?;
    let mut missing = result.missing();
    for ordering in missing.by_ref().take(SHOWN) {
        let letters =
            Vec::from_iter(ordering.into_iter().map(|&number| words.lexicon.name(number)));
        let text = letters.join(if words.scheme.unit.is_token() { " → " } else { "" });
        writeln!(out.bytes, "  {}", escape::visible(&escape::shortened(&text, 240)))?;
    }
    if missing.next().is_some() {
        writeln!(out.bytes, "  … and more, which --missing N lists")?;
    }
    Ok(())
}

/// Lists the first missing orderings of each result in a `form`, or else as rows.
pub fn missing(
    results: &[Measured],
    most: usize,
    form: Option<Form>,
    words: &WordSet,
    out: &mut Output<'_>,
) -> Result<()> {
    out.bytes.extend(form.iter().flat_map(Form::start));
    let all = results.iter().flat_map(|result| result.missing().take(most));
    for (ordering, number) in all.zip(1u64..) {
        let ordering = Vec::from_iter(ordering.into_iter().copied());
        match &form {
            Some(form) => {
                let letters = words.lexicon.spell(&ordering);
                form.write(&mut out.bytes, &number.to_string(), &letters, &words.notes)?;
                out.flush_if_full()?;
            }
            None => out.row(&[Value::Count(ordering.len()), words.value(&ordering)])?,
        }
    }
    out.bytes.extend(form.iter().flat_map(Form::end));
    if results.iter().all(|result| result.covered() == result.possible()) {
        words.notes.give(Topic::Work, "no ordering is missing");
    } else if let Some(cut) =
        results.iter().find(|it| count_missing(it).is_none_or(|all| all > most))
    {
        let all = count_missing(cut).map_or("very many".into(), |all| all.to_string());
        let note = format!("at k = {}, these are the first {most} of {all} missing", cut.k());
        words.notes.give(Topic::Work, &note);
    }
    Ok(())
}

/// None if the counts are too large for a list to come near them.
fn count_missing(result: &Measured) -> Option<usize> {
    let is_complete = result.covered() == result.possible();
    if is_complete {
        Some(0)
    } else {
        Some(result.possible().to_usize()? - result.covered().to_usize()?)
    }
}

/// Reads the words a second time, and gives each a row for each k.
pub fn each(
    second_pass: &mut [Contributions<'_, u32>],
    words: &mut WordSet,
    out: &mut Output<'_>,
) -> Result<()> {
    let alphabet = second_pass[0].coverage().alphabet().to_vec();
    let mut word = Vec::new();
    while let Some(record) = words.next(&mut word)? {
        let index = match word.len() < alphabet.len() {
            true => 0,
            false => Word::new(&word).with_alphabet(&alphabet).index(),
        };
        for contributions in &mut *second_pass {
            let k = contributions.coverage().k();
            let Contribution { covered, gain, only, .. } =
                contributions.next(word.iter().copied())?;
            let mut row = vec![Value::Text(record.id().into())];
            row.extend([word.len(), alphabet.len(), index, k].map(Value::Count));
            row.extend([&covered, &gain, &only].map(Value::Number));
            out.row(&row)?;
        }
    }
    Ok(())
}
