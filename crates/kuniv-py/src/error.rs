//! The library's errors as Python's exceptions.

use std::io::{self, ErrorKind};

use kuniv::{CoverageError, Error};
use kuniv_io::escape;
use kuniv_io::memory::OutOfMemory;
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;

pyo3::import_exception!(kuniv, Unreachable);
pyo3::import_exception!(kuniv._results, OverflowError);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Unreachable(why) => Unreachable::new_err((message, why.lowest, why.highest)),
        Error::Unsatisfiable { .. } => Unreachable::new_err((message, 0, None::<usize>)),
        Error::TooLong { .. } => OverflowError::new_err(message),
        Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        Error::Cancelled => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn from_coverage(error: CoverageError) -> PyErr {
    let message = error.to_string();
    match error {
        CoverageError::OutOfMemory { .. } => PyMemoryError::new_err(message),
        CoverageError::Cancelled => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn from_memory(error: OutOfMemory) -> PyErr {
    PyMemoryError::new_err(error.to_string())
}

/// An error of reading or drawing, in the command's words.
pub fn from_io(error: anyhow::Error) -> PyErr {
    let message = escape::visible(&format!("{error:#}")).to_string();
    let system = error.chain().find_map(|cause| cause.downcast_ref::<io::Error>());
    if error.chain().any(|cause| cause.is::<OutOfMemory>()) {
        return PyMemoryError::new_err(message);
    }
    match system.map(|cause| (cause.kind(), cause.raw_os_error())) {
        // Damaged compressed data is an `io::Error` too, but not one of the system.
        Some((kind, Some(_)) | (kind @ (ErrorKind::NotFound | ErrorKind::OutOfMemory), _)) => {
            io::Error::new(kind, message).into()
        }
        _ => PyValueError::new_err(message),
    }
}

/// Says which word of a collection an error is about.
pub fn in_word(py: Python<'_>, number: usize, error: PyErr) -> PyErr {
    let value = error.value(py);
    if error.is_instance_of::<PyValueError>(py) || error.is_instance_of::<PyTypeError>(py) {
        _ = value.setattr("args", (format!("word {number}: {value}"),));
    }
    error
}
