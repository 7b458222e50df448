//! The index, and the indexes that edits reach.

use kuniv::Span;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::error::{OverflowError, exception};
use crate::input::Plain;
use crate::memory;
use crate::numbers::{int, int_or_none, long_list, natural};
use crate::options::{How, Method};
use crate::work::{self, ask};

type Object<'py> = Bound<'py, PyAny>;
type List<'py> = Bound<'py, PyList>;

#[pyfunction]
pub fn index(word: Plain<'_>) -> PyResult<usize> {
    Ok(ask(&word, 0, |word, _| Ok(word.index()))?.0)
}

#[pyfunction]
pub fn arches(word: Plain<'_>) -> PyResult<List<'_>> {
    let (ends, _) = ask(&word, 0, |word, _| Ok(word.arches()))?;
    long_list(word.py(), ends.into_iter().map(Ok))
}

#[pyfunction]
pub fn circular_index(word: Plain<'_>) -> PyResult<(usize, usize)> {
    let (best, _) = ask(&word, 0, |word, context| {
        word.progress(context.hook).circular_index().map_err(exception)
    })?;
    Ok((best.index, best.rotation))
}

/// The index, each k, and each distance.
#[pyfunction]
pub fn profile<'py>(
    word: Plain<'py>,
    span: [Option<Object<'_>>; 3],
    how: How<'_>,
) -> PyResult<(usize, List<'py>, List<'py>)> {
    let part = |at: usize, name: &str| {
        let too_large = || {
            OverflowError::new_err(format!(
                "{name} must fit a machine word; distance() takes any k"
            ))
        };
        span[at]
            .as_ref()
            .map(|number| natural(name, number)?.to_usize().ok_or_else(too_large))
            .transpose()
    };
    let (from, to, points) = (part(0, "from_")?, part(1, "to")?, part(2, "points")?);
    if from.zip(to).is_some_and(|(from, to)| from > to) || points == Some(0) {
        return Err(PyValueError::new_err("from_ must be at most to, and points at least 1"));
    }
    let (span, method) = (Span::all().from(from).to(to).points(points), Method::new(&how)?);
    let ((index, profile), _) = ask(&word, 0, move |word, context| {
        Ok((word.index(), method.solver(word, context).profile(span).map_err(exception)?))
    })?;
    let (py, rows) = (word.py(), profile.iter().size_hint().0);
    memory::ensure(rows, 2 * memory::OBJECT).map_err(|_| {
        PyMemoryError::new_err(format!(
            "a profile of {rows} rows does not fit in memory; give points"
        ))
    })?;
    let rows: Vec<_> = work::run(py, rows, move |_| {
        Ok(profile.iter().map(|(k, distance)| (k, distance.ok())).collect())
    })?;
    let ks = long_list(py, rows.iter().map(|&(k, _)| Ok(k)))?;
    let distances = rows.iter().map(|(_, distance)| int_or_none(py, distance.as_ref()));
    Ok((index, ks, long_list(py, distances)?))
}

#[pyfunction]
pub fn reach<'py>(
    word: Plain<'py>,
    budget: Object<'_>,
    how: How<'_>,
) -> PyResult<(usize, Object<'py>)> {
    let (budget, method) = (natural("budget", &budget)?, Method::new(&how)?);
    let (reach, _) = ask(&word, 0, move |word, context| {
        method.solver(word, context).reach(budget).map_err(exception)
    })?;
    Ok((reach.lowest, int(word.py(), &reach.highest)?))
}
