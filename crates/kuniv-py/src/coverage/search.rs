//! Making and selecting tests.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kuniv::SearchProgress;
use kuniv_io::question::{Dialect, Scope};
use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::words::{WordSet, words_of};
use crate::numbers::{int, long_list, saturating};
use crate::worker::{Turn, Worker};
use crate::{notes, options, work};

type Object<'py> = Bound<'py, PyAny>;

/// The gains, the lower bound, the steps taken, and whether Ctrl-C ended the search.
type Facts<'py> = (Bound<'py, PyList>, usize, u64, bool);

/// The length, the seed, the effort and the threads.
type Settings<'py> = (Option<Object<'py>>, Object<'py>, Option<Object<'py>>, Option<Object<'py>>);

/// What the search asks of Python.
enum Request {
    Words,
    Report { best: usize, lower_bound: usize },
}

/// The new tests or, if the first words are `candidates`, the places of the chosen ones.
#[pyfunction]
pub fn suite<'py>(
    words: Object<'py>,
    candidates: Option<usize>,
    search: Settings<'_>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(Bound<'py, PyList>, Facts<'py>)> {
    let (py, mut words) = (words.py(), WordSet::new(&words)?);
    let (length, seed, effort, threads) = search;
    let threads = work::threads_or_cores(options::threads(threads.as_ref())?);
    let seed =
        seed.extract().map_err(|_| PyValueError::new_err("seed must be from 0 to 2**64 - 1"))?;
    let length = length.map(|length| saturating("length", &length)).transpose()?;
    let effort = effort.map(|effort| saturating("effort", &effort)).transpose()?;
    let orderings = words.orderings.clone();
    let mut worker = Worker::start(move |caller| {
        let reported = AtomicUsize::new(usize::MAX);
        let hook = |SearchProgress { best, lower_bound, .. }| {
            if let Some(best) = best.filter(|&best| reported.swap(best, Relaxed) != best) {
                caller.ask(Request::Report { best, lower_bound });
            }
            caller.signals.verdict()
        };
        let mut search = orderings.search().seed(seed).threads(threads).progress(&hook);
        if let Some(length) = length {
            search = search.length(length);
        }
        if let Some(effort) = effort {
            search = search.effort(effort as u64);
        }
        let mut given = words_of(|| caller.ask(Request::Words));
        match candidates.map(|count| Vec::from_iter(given.by_ref().take(count))) {
            Some(candidates) => search.complete_from(given, candidates),
            None => search.complete(given),
        }
    })?;

    // Once there is a suite, Ctrl-C asks for the best so far. Any other exception is for the caller.
    let (mut has_suite, mut was_stopped) = (false, false);
    let found = loop {
        let outcome = match worker.wait(py) {
            Ok(Turn::Ends(found)) => break found.map_err(|error| words.exception(error))?,
            Ok(Turn::Asks(Request::Words)) => words.next_batch().map(|batch| worker.answer(batch)),
            Ok(Turn::Asks(Request::Report { best, lower_bound })) => {
                has_suite = true;
                let told = progress
                    .iter()
                    .try_for_each(|tell| tell.call1(py, (best, lower_bound)).map(drop));
                let told = told.inspect_err(|_| worker.stop());
                worker.answer(Vec::new());
                told
            }
            Err(error) => Err(error),
        };
        match outcome {
            Err(error)
                if has_suite && !was_stopped && error.is_instance_of::<PyKeyboardInterrupt>(py) =>
            {
                was_stopped = true
            }
            outcome => outcome?,
        }
    };

    if let Some(omission) = &found.omission {
        notes::give(
            py,
            Scope::omission_note(omission, Dialect::Keywords, |letter| words.show(&[letter])),
        )?;
    }
    let tests = match candidates.is_some() {
        true => long_list(py, found.tests.iter().map(|test| Ok(test.source))),
        false => long_list(py, found.tests.iter().map(|test| words.spelling.spell(py, &test.word))),
    };
    let gains = long_list(py, found.tests.iter().map(|test| int(py, &test.gain)));
    Ok((tests?, (gains?, found.lower_bound, found.steps, was_stopped)))
}
