//! Absent subsequences and Simon's congruence.

use kuniv::Side;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::error::exception;
use crate::input::{Input, Plain};
use crate::numbers::{int, long_list, saturating};
use crate::spelling::Spelling;
use crate::work::{self, ask};

type Object<'py> = Bound<'py, PyAny>;

/// The shortest absent subsequences from number `start` up to `end`.
#[pyfunction]
pub fn absent<'py>(word: Plain<'py>, start: usize, end: usize) -> PyResult<Bound<'py, PyList>> {
    let (list, spelling) = ask(&word, end, move |word, context| {
        let all = word.list_absent().take_while(|_| (context.hook)(0.0).is_continue());
        Ok(Vec::from_iter(all.take(end).skip(start).map(owned)))
    })?;
    long_list(word.py(), list.iter().map(|absent| spelling.spell(word.py(), absent)))
}

#[pyfunction]
pub fn count_absent(word: Plain<'_>) -> PyResult<Object<'_>> {
    let (count, _) = ask(&word, 0, |word, context| {
        word.progress(context.hook).count_absent().map_err(exception)
    })?;
    int(word.py(), &count)
}

#[pyfunction]
pub fn normal_form<'py>(word: Plain<'py>, k: Object<'_>) -> PyResult<Object<'py>> {
    let k = saturating("k", &k)?;
    let (form, spelling) = ask(&word, 0, move |word, context| {
        word.progress(context.hook).normal_form(k).map(owned).map_err(exception)
    })?;
    spelling.spell(word.py(), &form)
}

#[pyfunction]
pub fn compare<'py>(
    first: Plain<'py>,
    second: Plain<'py>,
) -> PyResult<Option<(usize, Object<'py>, bool)>> {
    let py = first.py();
    let are_alike = first.letters.get_type().is(second.letters.get_type());
    let spelling = if are_alike { Spelling::of(&first.letters) } else { Spelling::tokens(py) }?;
    let (first, second) = (Input::through(&spelling, &first)?, Input::through(&spelling, &second)?);
    let difference = work::run(py, first.size() + second.size(), move |context| {
        let (first, second) = (first.word(), second.word());
        let found = first.progress(context.hook).compare(&second).map_err(exception)?;
        let Some(found) = found else { return Ok(None) };
        Ok(Some((found.largest_k, owned(found.witness), found.witness_in == Side::First)))
    })?;
    difference
        .map(|(k, witness, in_first)| Ok((k, spelling.spell(py, &witness)?, in_first)))
        .transpose()
}

fn owned(letters: Vec<&u32>) -> Vec<u32> {
    letters.into_iter().copied().collect()
}
