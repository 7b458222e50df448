//! A set of words, all in the same numbers.

use kuniv::{CoverageError, Orderings};
use kuniv_io::question::{Dialect, Scope, Survey, Terms};
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use crate::error::{exception, from_coverage, from_io, in_word};
use crate::model::RuleKeywords;
use crate::numbers::saturating;
use crate::signals::Signals;
use crate::spelling::Spelling;
use crate::worker::Worker;
use crate::{notes, work};

/// A batch ends once it has about this many letters, with a few more for each word.
const BATCH: usize = 1 << 16;
const EACH_WORD: usize = 16;

/// The class of this name in `_sets.py`.
pub struct WordSet<'py> {
    pub orderings: Orderings<u32>,
    pub spelling: Spelling<'py>,
    scope: Scope,
    /// It is away while a worker adds to it.
    pub survey: Option<Survey<usize>>,
    /// Whether invalid words get a warning.
    pub notes_invalid: bool,
    given: Bound<'py, PyAny>,
    words: Bound<'py, PyIterator>,
    read: usize,
}

impl<'py> WordSet<'py> {
    pub fn new(given: &Bound<'py, PyAny>) -> PyResult<Self> {
        let spelling = Spelling::tokens(given.py())?;
        let k = saturating("k", &given.getattr("k")?)?;
        let alphabet = given.getattr("alphabet")?.extract::<Option<Bound<'_, _>>>()?;
        let scope = Scope {
            distinct: given.getattr("distinct")?.extract()?,
            alphabet: alphabet
                .map(|letters| spelling.read(&letters)?.into_numbers())
                .transpose()?,
            rules: given
                .getattr("rules")?
                .extract::<RuleKeywords<'_>>()?
                .rulebook(spelling.read_all(&given.getattr("rule_words")?)?)?,
        };
        let (orderings, survey, words) =
            (scope.orderings(k), Some(Survey::new(&scope)), given.try_iter()?);
        Ok(Self {
            given: given.clone(),
            orderings,
            spelling,
            scope,
            survey,
            notes_invalid: true,
            words,
            read: 0,
        })
    }

    /// The next words; none at the end.
    pub fn next_batch(&mut self) -> PyResult<Vec<Vec<u32>>> {
        let (py, mut batch, mut letters) = (self.words.py(), Vec::new(), 0);
        while letters < BATCH
            && let Some(word) = self.words.next()
        {
            let word = self.spelling.read(&word?).map_err(|error| in_word(py, self.read, error))?;
            self.read += 1;
            letters += word.size() + EACH_WORD;
            batch.push(word.into_numbers()?);
        }
        if batch.is_empty() { self.conclude().map(|()| batch) } else { self.surveyed(batch) }
    }

    fn surveyed(&mut self, batch: Vec<Vec<u32>>) -> PyResult<Vec<Vec<u32>>> {
        let Some(mut survey) = self.survey.take() else { return Ok(batch) };
        let size = if survey.by_rule.is_empty() { 0 } else { work::LONG };
        let (survey, batch) = work::run(self.words.py(), size, move |_| {
            for word in &batch {
                let place = survey.words;
                survey.add(word, || place).map_err(exception)?;
            }
            Ok((survey, batch))
        })?;
        self.survey = Some(survey);
        Ok(batch)
    }

    fn conclude(&self) -> PyResult<()> {
        let Some(survey) = &self.survey else { return Ok(()) };
        let slips = survey.slips(Terms::Words, |letter| self.show(&[letter]));
        let invalid = survey.invalid_note(Terms::Words, Dialect::Keywords, || self.rule_names());
        let all =
            slips.into_iter().map(|(_, note)| note).chain(invalid.filter(|_| self.notes_invalid));
        all.into_iter().try_for_each(|note| notes::give(self.words.py(), note))
    }

    pub fn rule_names(&self) -> Vec<String> {
        self.scope.rules.names(|word| self.show(word))
    }

    /// Gives the words to `work`, a batch at a time, with the signals that it should ask.
    pub fn feed<R: Send + 'static>(
        &mut self,
        work: impl FnOnce(
            &Orderings<u32>,
            &mut dyn Iterator<Item = Vec<u32>>,
            &Signals,
        ) -> Result<R, CoverageError>
        + Send
        + 'static,
    ) -> PyResult<R> {
        let orderings = self.orderings.clone();
        let worker = Worker::start(move |caller| {
            work(&orderings, &mut words_of(|| caller.ask(())), &caller.signals)
        })?;
        worker
            .serve(self.words.py(), |()| self.next_batch())?
            .map_err(|error| self.exception(error))
    }

    pub fn exception(&self, error: CoverageError) -> PyErr {
        match error {
            CoverageError::OutOfMemory { .. } | CoverageError::Cancelled => from_coverage(error),
            _ => from_io(self.scope.explain(error, Dialect::Keywords)),
        }
    }

    /// A word as a message shows it.
    pub fn show(&self, word: &[u32]) -> String {
        let letters = self.spelling.spell(self.words.py(), word);
        let shown = letters.and_then(|letters| self.given.call_method1("show", (letters,)));
        shown.map_or_else(|_| "?".into(), |shown| shown.to_string())
    }
}

/// The words of the batches that a worker asks for.
pub fn words_of(mut ask: impl FnMut() -> Option<Vec<Vec<u32>>>) -> impl Iterator<Item = Vec<u32>> {
    std::iter::from_fn(move || ask().filter(|batch| !batch.is_empty())).flatten()
}
