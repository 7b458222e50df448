//! The words that break each rule.

use pyo3::prelude::*;

use super::words::WordSet;

/// Each rule's name, the number of words that break it, and the place of the first.
#[pyfunction]
pub fn check(words: Bound<'_, PyAny>) -> PyResult<Vec<(String, usize, Option<usize>)>> {
    let mut words = WordSet::new(&words)?;
    words.notes_invalid = false;
    while !words.next_batch()?.is_empty() {}
    let breaches = words.survey.iter().flat_map(|survey| &survey.by_rule);
    Ok(words
        .rule_names()
        .into_iter()
        .zip(breaches)
        .map(|(rule, found)| (rule, found.words, found.first))
        .collect())
}
