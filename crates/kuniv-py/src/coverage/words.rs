//! A set of words, all in the same numbers.

use kuniv::{CoverageError, Orderings};
use kuniv_io::question::{Dialect, Scope, Sightings};
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use crate::error::{from_coverage, from_io, in_word};
use crate::numbers::saturating;
use crate::signals::Signals;
use crate::spelling::Spelling;
use crate::worker::Worker;
use crate::{memory, notes};

/// A batch ends once it has about this many letters, with a few more for each word.
const BATCH: usize = 1 << 16;
const EACH_WORD: usize = 16;

/// The class of this name in `_sets.py`.
pub struct WordSet<'py> {
    pub orderings: Orderings<u32>,
    pub spelling: Spelling<'py>,
    scope: Scope,
    sightings: Sightings,
    given: Bound<'py, PyAny>,
    words: Bound<'py, PyIterator>,
    read: usize,
    pub longest: usize,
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
            forbidden: spelling.read_all(&given.getattr("forbidden")?)?,
        };
        let (orderings, sightings, words) =
            (scope.orderings(k), Sightings::default(), given.try_iter()?);
        Ok(Self {
            given: given.clone(),
            orderings,
            spelling,
            scope,
            sightings,
            words,
            read: 0,
            longest: 0,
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
            self.longest = self.longest.max(word.size());
            letters += word.size() + EACH_WORD;
            let word = word.into_numbers()?;
            self.sightings.notice(word.iter().copied());
            batch.push(word);
        }
        if batch.is_empty() {
            for (mention, letters) in self.scope.slips(&self.sightings) {
                notes::give(py, mention.note(letters.into_iter().map(|letter| self.name(letter))))?;
            }
        }
        memory::check().map(|()| batch)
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
            _ => from_io(self.scope.explain(error, Dialect::Keywords, |letter| self.name(letter))),
        }
    }

    /// A letter as a message shows it.
    fn name(&self, letter: u32) -> String {
        let letter =
            self.spelling.spell(self.words.py(), &[letter]).and_then(|word| word.get_item(0));
        let name = letter.and_then(|letter| self.given.call_method1("name", (letter,)));
        name.map_or_else(|_| "?".into(), |name| name.to_string())
    }
}

/// The words of the batches that a worker asks for.
pub fn words_of(mut ask: impl FnMut() -> Option<Vec<Vec<u32>>>) -> impl Iterator<Item = Vec<u32>> {
    std::iter::from_fn(move || ask().filter(|batch| !batch.is_empty())).flatten()
}
