//! The coverage of a set of words, and what each word adds to it.

use pyo3::prelude::*;
use pyo3::types::PyList;

use super::result::CoverageCore;
use super::words::WordSet;
use crate::numbers::{int, long_list};

/// The result, and the letters that its numbers stand for.
#[pyfunction]
pub fn coverage(words: Bound<'_, PyAny>) -> PyResult<(CoverageCore, Bound<'_, PyAny>)> {
    let (py, mut words) = (words.py(), WordSet::new(&words)?);
    let mut found = words.feed(|orderings, words, signals| {
        let mut tally = orderings.tally().progress(|_| signals.verdict());
        for word in words {
            tally.add(word)?;
        }
        tally.finish()
    })?;
    if !found.is_declared()
        && let Some(order) = words.spelling.natural_order()?
    {
        let mut places = vec![0; order.size()];
        order.iter().zip(0u32..).for_each(|(letter, place)| places[letter as usize] = place);
        found = found.sorted_by(|&a, &b| places[a as usize].cmp(&places[b as usize]));
    }
    let letters = words.spelling.spell(py, found.alphabet())?;
    Ok((CoverageCore::numbered(found, words.longest), letters))
}

#[pyfunction]
pub fn contributions(words: Bound<'_, PyAny>) -> PyResult<Bound<'_, PyList>> {
    let py = words.py();
    let found: Vec<_> = WordSet::new(&words)?.feed(|orderings, words, signals| {
        let all = Vec::from_iter(words);
        let mut audit = orderings.audit().progress(|_| signals.verdict());
        all.iter().try_for_each(|word| audit.add(word.iter().copied()))?;
        let mut contributions = audit.finish()?;
        all.into_iter().map(|word| contributions.next(word)).collect()
    })?;
    let rows = found
        .iter()
        .map(|each| Ok((int(py, &each.covered)?, int(py, &each.gain)?, int(py, &each.only)?)));
    long_list(py, rows)
}
