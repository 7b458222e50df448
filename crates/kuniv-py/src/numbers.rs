//! Whole numbers of any size, between the two languages.

use kuniv::Natural;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList};

use crate::memory;

pub fn natural(name: &str, number: &Bound<'_, PyAny>) -> PyResult<Natural> {
    if let Ok(small) = number.extract::<usize>() {
        return Ok(small.into());
    }
    let number = number.py().import("operator")?.call_method1("index", (number,))?;
    if number.lt(0)? {
        return Err(PyValueError::new_err(format!("{name} must be 0 or more")));
    }
    let len = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    // Sums and products with the number take room too.
    memory::ensure(len, 16)?;
    Ok(Natural::from_le_bytes(number.call_method1("to_bytes", (len, "little"))?.extract()?))
}

pub fn int<'py>(py: Python<'py>, number: &Natural) -> PyResult<Bound<'py, PyAny>> {
    if let Some(small) = number.to_usize() {
        return Ok(PyInt::new(py, small).into_any());
    }
    let bytes = number.to_le_bytes();
    memory::ensure(bytes.len(), 1)?;
    py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &bytes), "little"))
}

pub fn saturating(name: &str, number: &Bound<'_, PyAny>) -> PyResult<usize> {
    Ok(natural(name, number)?.to_usize().unwrap_or(usize::MAX))
}

/// A list of numbers, or of other small things, that may be long.
pub fn long_list<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    items: impl IntoIterator<Item = PyResult<T>>,
) -> PyResult<Bound<'py, PyList>> {
    const STRIDE: usize = 1 << 12;
    memory::check()?;
    let list = PyList::empty(py);
    for item in items {
        if list.len() % STRIDE == STRIDE - 1 {
            py.check_signals()?;
            memory::ensure(STRIDE, memory::OBJECT)?;
        }
        list.append(item?)?;
    }
    Ok(list)
}

pub fn int_or_none<'py>(
    py: Python<'py>,
    number: Option<&Natural>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    number.map(|number| int(py, number)).transpose()
}
