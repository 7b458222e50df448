//! The coverage of a set of words, and what each word adds to it.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::result::CoverageCore;
use super::words::WordSet;
use crate::numbers::{int, long_list};
use crate::worker::{Caller, Worker};

/// Some words, and their ids if they are counted.
type Batch = (Vec<Vec<u32>>, Vec<Option<String>>);

/// The result, the letters that its numbers stand for, and the names of its rules.
/// With `ids`, a deque that gets an entry for each word that is read, the words are counted.
#[pyfunction]
pub fn coverage<'py>(
    words: Bound<'py, PyAny>,
    ids: Option<Bound<'py, PyAny>>,
    shorter: bool,
) -> PyResult<(CoverageCore, Bound<'py, PyAny>, Vec<String>)> {
    let (py, mut words) = (words.py(), WordSet::new(&words)?);
    let orderings = words.orderings.clone().counts(ids.is_some()).shorter(shorter);
    let worker = Worker::start(move |caller: Caller<(), Batch>| {
        let mut tally = orderings.tally().progress(|_| caller.signals.verdict());
        while let Some((batch, ids)) = caller.ask(()).filter(|(batch, _)| !batch.is_empty()) {
            for (at, word) in batch.iter().enumerate() {
                tally.add_numbered(ids.get(at).and_then(Option::as_deref), word)?;
            }
        }
        tally.finish()
    })?;
    let found = worker.serve(py, |()| {
        let batch = words.next_batch()?;
        let pop = |ids: &Bound<'_, PyAny>| ids.call_method0(intern!(py, "popleft"))?.extract();
        let ids = ids.iter().flat_map(|ids| batch.iter().map(|_| pop(ids)));
        let ids = ids.collect::<PyResult<_>>()?;
        Ok((batch, ids))
    })?;
    let mut found = found.map_err(|error| words.exception(error))?;
    if !found.is_declared()
        && let Some(order) = words.spelling.natural_order()?
    {
        let mut places = vec![0; order.size()];
        order.iter().zip(0u32..).for_each(|(letter, place)| places[letter as usize] = place);
        found = found.sorted_by(|&a, &b| places[a as usize].cmp(&places[b as usize]));
    }
    let letters = words.spelling.spell(py, found.alphabet())?;
    Ok((CoverageCore::numbered(found), letters, words.rule_names()))
}

#[pyfunction]
pub fn contributions(words: Bound<'_, PyAny>) -> PyResult<Bound<'_, PyList>> {
    let py = words.py();
    let found: Vec<_> = WordSet::new(&words)?.feed(|orderings, words, signals| {
        let all = Vec::from_iter(words);
        let mut audit = orderings.audit().progress(|_| signals.verdict());
        all.iter().try_for_each(|word| audit.as_tally().add_numbered(None, word))?;
        let mut contributions = audit.finish()?;
        all.into_iter().map(|word| contributions.next(word)).collect()
    })?;
    let rows = found
        .iter()
        .map(|each| Ok((int(py, &each.covered)?, int(py, &each.gain)?, int(py, &each.only)?)));
    long_list(py, rows)
}
