//! Numbers, options and errors between the two languages.

use kuniv::{Algorithm, Error, Natural, Ops, Solver, Target, Word};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

use crate::work::Hook;

pub fn natural(name: &str, number: &Bound<'_, PyAny>) -> PyResult<Natural> {
    if let Ok(small) = number.extract::<usize>() {
        return Ok(small.into());
    }
    let number = number.py().import("operator")?.call_method1("index", (number,))?;
    if number.lt(0)? {
        return Err(PyValueError::new_err(format!("{name} must be 0 or more")));
    }
    let len = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    Ok(Natural::from_le_bytes(number.call_method1("to_bytes", (len, "little"))?.extract()?))
}

pub fn int<'py>(py: Python<'py>, number: &Natural) -> PyResult<Bound<'py, PyAny>> {
    match number.to_usize() {
        Some(small) => Ok(PyInt::new(py, small).into_any()),
        None => py
            .get_type::<PyInt>()
            .call_method1("from_bytes", (PyBytes::new(py, &number.to_le_bytes()), "little")),
    }
}

/// k, `at_least` and `at_most`.
pub type Goal<'py> = (Bound<'py, PyAny>, bool, bool);

pub fn target((k, at_least, at_most): &Goal<'_>) -> PyResult<Target> {
    let k = natural("k", k)?;
    match (at_least, at_most) {
        (true, true) => Err(PyValueError::new_err("give at_least or at_most, not both")),
        (true, false) => Ok(Target::at_least(k)),
        (false, true) => Ok(Target::at_most(k)),
        (false, false) => Ok(k.into()),
    }
}

pub fn ops(name: &str) -> PyResult<Ops> {
    match name {
        "edit" => Ok(Ops::Edit),
        "insert" => Ok(Ops::Insert),
        "delete" => Ok(Ops::Delete),
        "substitute" => Ok(Ops::Substitute),
        _ => Err(PyValueError::new_err(format!(
            "ops must be \"edit\", \"insert\", \"delete\" or \"substitute\", not {name:?}"
        ))),
    }
}

#[derive(Clone, Copy)]
pub struct Method(Ops, Algorithm);

impl Method {
    pub fn new(ops_name: &str, algorithm: &str) -> PyResult<Self> {
        let algorithm = match algorithm {
            "auto" => Algorithm::Auto,
            "paper" => Algorithm::Paper,
            _ => {
                return Err(PyValueError::new_err(format!(
                    "algorithm must be \"auto\" or \"paper\", not {algorithm:?}"
                )));
            }
        };
        Ok(Self(ops(ops_name)?, algorithm))
    }

    pub fn solver<'a>(self, word: &'a Word<u32>, hook: Hook<'a>) -> Solver<'a, u32> {
        word.by(self.0).algorithm(self.1).progress(hook)
    }
}

pub fn exception(py: Python<'_>, error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Unreachable(why) => {
            let make = || {
                py.import("kuniv")?.call_method1("Unreachable", (message, why.lowest, why.highest))
            };
            make().map_or_else(|failure| failure, PyErr::from_value)
        }
        Error::TooLong { .. } => PyOverflowError::new_err(message),
        Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        Error::Cancelled => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
