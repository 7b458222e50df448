//! Keywords as the library's options.

use anyhow::Context as _;
use kuniv::{Algorithm, Ops, Solver, Word};
use kuniv_io::Named;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::from_io;
use crate::numbers::saturating;
use crate::work::Context;

/// The value of a keyword that is chosen by name.
pub fn named<T: Named>(keyword: &'static str, name: &str) -> PyResult<T> {
    T::from_name(name).context(keyword).map_err(from_io)
}

/// `ops`, `algorithm` and `threads`.
pub type How<'py> = (Bound<'py, PyString>, Bound<'py, PyString>, Option<Bound<'py, PyAny>>);

#[derive(Clone, Copy)]
pub struct Method {
    ops: Ops,
    pub algorithm: Algorithm,
    pub threads: Option<usize>,
}

impl Method {
    pub fn new((ops, algorithm, thread_count): &How<'_>) -> PyResult<Self> {
        Ok(Self {
            ops: named("ops", ops.to_str()?)?,
            algorithm: named("algorithm", algorithm.to_str()?)?,
            threads: threads(thread_count.as_ref())?,
        })
    }

    pub fn solver<'a>(self, word: &'a Word<u32>, context: Context<'a>) -> Solver<'a, u32> {
        let threads = context.threads(self.threads);
        word.by(self.ops).algorithm(self.algorithm).progress(context.hook).threads(threads)
    }
}

pub fn threads(count: Option<&Bound<'_, PyAny>>) -> PyResult<Option<usize>> {
    match count {
        Some(count) if count.lt(1)? => Err(PyValueError::new_err("threads must be 1 or more")),
        _ => count.map(|count| saturating("threads", count)).transpose(),
    }
}
