//! The native part of a `Coverage`.

use std::collections::HashMap;

use kuniv::{Coverage, CoverageError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::drawing;
use super::listing::{Listing, Which};
use crate::error::{from_coverage, from_io};
use crate::numbers::{int, long_list, saturating};
use crate::{memory, work};

/// Each letter is its place in the alphabet, whose letters the Python half keeps.
#[pyclass(frozen)]
pub struct CoverageCore(Coverage<u32>);

impl CoverageCore {
    pub fn numbered(coverage: Coverage<u32>) -> Self {
        let places: HashMap<u32, u32> = coverage.alphabet().iter().copied().zip(0..).collect();
        Self(coverage.map(|letter| places[&letter]))
    }

    /// A bound on the work of going through it.
    fn size(&self) -> usize {
        let k = u32::try_from(self.0.k()).unwrap_or(u32::MAX);
        self.0.alphabet().len().max(2).saturating_pow(k.max(2))
    }

    /// Does `work` on a copy, which shares all but the alphabet. `extra` adds to its size.
    fn run<R: Send + 'static>(
        &self,
        py: Python<'_>,
        extra: usize,
        work: impl FnOnce(Coverage<u32>, work::Context<'_>) -> PyResult<R> + Send + 'static,
    ) -> PyResult<R> {
        let coverage = self.copy()?;
        work::run(py, self.size().saturating_add(extra), move |context| work(coverage, context))
    }

    fn copy(&self) -> PyResult<Coverage<u32>> {
        memory::ensure(self.0.alphabet().len(), 8).map(|()| self.0.clone())
    }
}

/// The library's error, with the keyword that would have prevented it.
pub(super) fn explained(error: CoverageError) -> PyErr {
    match error {
        CoverageError::NotKept { what, .. } => {
            let keyword = if what == "counts" { "counts" } else { "shorter" };
            PyValueError::new_err(format!("{error}: pass {keyword}=True to coverage()"))
        }
        _ => from_coverage(error),
    }
}

#[pymethods]
impl CoverageCore {
    #[new]
    fn from_bytes(py: Python<'_>, alphabet_size: u32, saved: &[u8]) -> PyResult<Self> {
        let saved = memory::collect(saved.len(), saved.iter().copied())?;
        work::run(py, saved.len() + alphabet_size as usize, move |_| {
            Coverage::from_bytes((0..alphabet_size).collect(), &saved).map(Self).map_err(explained)
        })
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        memory::bytes(py, &self.run(py, 0, |coverage, _| Ok(coverage.to_bytes()))?)
    }

    #[getter]
    fn k(&self) -> usize {
        self.0.k()
    }

    #[getter]
    fn words(&self) -> usize {
        self.0.words()
    }

    #[getter]
    fn possible<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        int(py, self.0.possible())
    }

    #[getter]
    fn covered<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        int(py, self.0.covered())
    }

    #[getter]
    fn share(&self) -> f64 {
        self.0.share()
    }

    #[getter]
    fn invalid(&self) -> Option<usize> {
        self.0.invalid()
    }

    #[getter]
    fn is_declared(&self) -> bool {
        self.0.is_declared()
    }

    #[getter]
    fn log_has_counts(&self) -> bool {
        self.0.log().is_some_and(|log| log.count([]).is_ok())
    }

    fn at(&self, k: usize) -> PyResult<Option<Self>> {
        Ok(self.copy()?.at(k).map(Self))
    }

    fn log(&self) -> PyResult<Option<Self>> {
        Ok(self.copy()?.log().map(Self))
    }

    fn contains(&self, ordering: Vec<u32>) -> bool {
        self.0.contains(&ordering)
    }

    fn count(&self, ordering: Vec<u32>) -> PyResult<usize> {
        Ok(self.0.count(&ordering).map_err(explained)?.map_or(0, |held| held.words))
    }

    /// The letters of up to `limit` orderings, one after another, and their words and first words
    /// where those are asked for.
    fn listing<'py>(
        &self,
        which: Which,
        limit: Bound<'py, PyAny>,
    ) -> PyResult<[Bound<'py, PyList>; 3]> {
        let (py, limit) = (limit.py(), saturating("limit", &limit)?);
        if which == Which::Missing {
            // Their number may be far past any memory, and is known at once.
            let count = (self.0.possible() - self.0.covered()).to_usize().unwrap_or(usize::MAX);
            let each = self.0.k().saturating_mul(24).saturating_add(memory::OBJECT);
            memory::ensure(count.min(limit), each)?;
        }
        let list = move |coverage, context: work::Context<'_>| {
            Listing::of(&coverage, which, limit, context).map_err(explained)
        };
        self.run(py, 0, list)?.into_lists(py)
    }

    /// Whether each word holds a missing ordering.
    fn probe<'py>(&self, py: Python<'py>, words: Vec<Vec<u32>>) -> PyResult<Bound<'py, PyList>> {
        let answers =
            self.run(py, words.iter().map(Vec::len).sum(), move |coverage, context| {
                let mut probe = coverage.probe().map_err(explained)?;
                let words = words.iter().take_while(|_| (context.hook)(0.0).is_continue());
                words
                    .map(|word| probe.holds_missing(word).map_err(explained))
                    .collect::<PyResult<Vec<_>>>()
            })?;
        long_list(py, answers.into_iter().map(Ok))
    }

    /// `ours` and `theirs` have the place of each one's letters in the alphabet of the result.
    fn combine(
        &self,
        py: Python<'_>,
        how: &str,
        ours: Vec<u32>,
        other: &Self,
        theirs: Vec<u32>,
    ) -> PyResult<Self> {
        let combine = match how {
            "join" => Coverage::join,
            "difference" => Coverage::difference,
            "intersection" => Coverage::intersection,
            "against" => Coverage::against,
            _ => return Err(PyValueError::new_err(format!("no way to combine is called {how}"))),
        };
        let (extra, other) = (other.size(), other.copy()?);
        self.run(py, extra, move |coverage, _| {
            let other = other.map(|letter| theirs[letter as usize]);
            let combined = combine(coverage.map(|letter| ours[letter as usize]), &other);
            Ok(Self(combined.map_err(explained)?.sorted()))
        })
    }

    fn svg(&self, py: Python<'_>, names: Vec<String>, has_tokens: bool) -> PyResult<String> {
        self.run(py, 0, move |coverage, _| {
            drawing::svg(&coverage, &names, has_tokens).map_err(from_io)
        })
    }

    fn html<'py>(
        &self,
        py: Python<'py>,
        names: Vec<String>,
        has_tokens: bool,
        title: String,
        rules: Vec<String>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let html = self.run(py, 0, move |coverage, _| {
            drawing::html(&coverage, &names, has_tokens, &title, &rules)
                .map_err(|error| error.downcast().map_or_else(from_io, explained))
        })?;
        memory::bytes(py, html.as_bytes())
    }
}
