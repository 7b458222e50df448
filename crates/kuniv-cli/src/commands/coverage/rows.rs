//! The rows: totals, lists of orderings, and each word's part.

use anyhow::{Context, Result};
use kuniv::{Contribution, Contributions, Held, Word};
use kuniv_io::Topic;

use super::measure::Measured;
use crate::output::new_words::Form;
use crate::output::rows::Value;
use crate::run::whole_set::{Output, WordSet};

/// A lazy list of orderings.
pub type Listing<'a> = Box<dyn Iterator<Item = Vec<&'a u32>> + 'a>;

pub fn totals(results: &[Measured], words: &WordSet, out: &mut Output<'_>) -> Result<()> {
    for result in results {
        let mut row =
            Vec::from([result.words(), result.alphabet().len(), result.k()].map(Value::Count));
        row.extend([result.possible(), result.covered()].map(Value::Number));
        row.push(if has_share(result) { Value::Share(result.share()) } else { Value::Null });
        row.push(Value::Count(words.survey.invalid.words));
        out.row(&row)?;
    }
    Ok(())
}

/// There is none against a log whose words are all too short.
pub fn has_share(result: &Measured) -> bool {
    *result.possible() > 0 || result.log().is_none_or(|log| log.words() == 0)
}

/// The missing orderings, or just the minimal ones.
pub fn missing(result: &Measured, minimal: bool) -> Result<Listing<'_>> {
    if !minimal {
        return Ok(Box::new(result.missing()));
    }
    let cause = "minimal orderings need those of each smaller k, which are past the limit here";
    Ok(Box::new(result.minimal().ok().context(cause)?))
}

/// Orderings in a `form`, or else as rows.
pub struct List<'a, 'o> {
    form: Option<Form>,
    written: u64,
    words: &'a WordSet,
    out: &'a mut Output<'o>,
}

impl<'a, 'o> List<'a, 'o> {
    pub fn new(form: Option<Form>, words: &'a WordSet, out: &'a mut Output<'o>) -> Self {
        out.bytes.extend(form.iter().flat_map(Form::start));
        Self { form, written: 0, words, out }
    }

    /// The first missing orderings of each result.
    pub fn missing(mut self, results: &[Measured], most: usize, minimal: bool) -> Result<()> {
        let mut first_cut = None;
        for result in results {
            let (log, mut all) = (result.log(), missing(result, minimal)?);
            for ordering in all.by_ref().take(most) {
                let in_log = log.as_ref().map(|log| log.count(ordering.clone())).transpose()?;
                self.add(&ordering, in_log.flatten())?;
            }
            let count = result.possible() - result.covered();
            if first_cut.is_none() && count > most && (!minimal || all.next().is_some()) {
                let all = match count.to_usize() {
                    _ if minimal => "more that are minimal".into(),
                    Some(count) => format!("{count} missing"),
                    None => "very many missing".into(),
                };
                first_cut =
                    Some(format!("at k = {}, these are the first {most} of {all}", result.k()));
            }
        }
        let note = match self.written {
            0 if results.iter().all(|it| it.covered() == it.possible()) => "no ordering is missing",
            0 => {
                "each missing ordering holds a shorter one that is missing; leave out -k to list those"
            }
            _ => first_cut.as_deref().unwrap_or_default(),
        };
        if !note.is_empty() {
            self.words.notes.give(Topic::Work, note);
        }
        self.finish()
    }

    /// The rarest covered orderings of each result.
    pub fn rarest(mut self, results: &[Measured], most: usize) -> Result<()> {
        for result in results {
            for held in result.rarest()?.take(most) {
                self.add(&held.ordering.clone(), Some(held))?;
            }
        }
        self.finish()
    }

    fn add(&mut self, ordering: &[&u32], held: Option<Held<'_, u32>>) -> Result<()> {
        let Self { form, written, words, out } = self;
        let ordering = Vec::from_iter(ordering.iter().map(|&&letter| letter));
        *written += 1;
        if let Some(form) = form {
            let letters = words.lexicon.spell(&ordering);
            form.write(&mut out.bytes, &written.to_string(), &letters)?;
            return out.flush_if_full();
        }
        let mut row = vec![Value::Count(ordering.len()), words.value(&ordering)];
        if let Some(held) = &held {
            row.extend([Value::Count(held.words), Value::Text(first_id(held).into())]);
        }
        out.row(&row)
    }

    fn finish(self) -> Result<()> {
        self.out.bytes.extend(self.form.iter().flat_map(Form::end));
        Ok(())
    }
}

pub fn first_id<'a>(held: &'a Held<'_, u32>) -> &'a str {
    held.holders[0].id().expect("each word came with its id")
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
