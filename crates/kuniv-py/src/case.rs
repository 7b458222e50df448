//! Which spellings are one letter, and the named alphabets, as the readers have them.

use kuniv_io::{Case, Named, Scheme, Unit};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::error::from_io;
use crate::numbers::long_list;

/// The letters that spellings count as. A `str` is split into characters first.
#[pyfunction]
pub fn canonical<'py>(
    letters: Bound<'py, PyAny>,
    are_characters: bool,
    case: &str,
) -> PyResult<Bound<'py, PyList>> {
    let (py, unit) = (letters.py(), if are_characters { Unit::Chars } else { Unit::Cells });
    let scheme = Scheme { unit, case: Case::from_name(case).map_err(from_io)? };
    let letter = |spelling: &str| PyString::from_bytes(py, scheme.letter(spelling).as_bytes());
    // A lone surrogate is no text, and stays as it is.
    let token =
        |token: Bound<'py, PyString>| token.to_str().map_or_else(|_| Ok(token.clone()), letter);
    match letters.cast::<PyString>() {
        Ok(text) => long_list(py, unit.split(text.to_str()?).map(letter)),
        Err(_) => long_list(py, letters.try_iter()?.map(|each| token(each?.cast_into()?))),
    }
}

/// The capitals of "dna", "rna" or "protein".
#[pyfunction]
pub fn named_alphabet(name: Bound<'_, PyAny>) -> Option<&'static str> {
    kuniv_io::named_alphabet(name.extract().ok()?)
}
