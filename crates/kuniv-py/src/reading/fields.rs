//! A record as the fields of the class in `_record.py`.

use foldhash::HashMap;
use kuniv_io::{Body, Case, Named, Origin, Record, Scheme, Unit, letter_bytes};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::memory::bytes;

/// A word as it was written, in one piece.
pub enum Spelled {
    /// Each byte is a letter.
    Bytes(Vec<u8>),
    /// The distinct spellings, and each letter's place among them in four bytes.
    Coded(Vec<String>, Vec<u8>),
}

impl Spelled {
    /// Takes the record's letters away, if that saves a copy.
    pub fn new(record: &mut Record) -> Self {
        let is_simple = record.unit() == Unit::Chars && has_simple_alphabet(&record.origin);
        match &mut record.body {
            Body::Bytes(bytes) => return Self::Bytes(std::mem::take(bytes)),
            Body::Text(text) if is_simple && text.is_ascii() => {
                text.retain(|letter| letter != '\n');
                return Self::Bytes(std::mem::take(text).into_bytes());
            }
            _ => {}
        }
        let (mut places, mut names, mut codes) = (HashMap::default(), Vec::new(), Vec::new());
        for token in record.tokens() {
            let place = *places.entry(token.text).or_insert_with(|| {
                names.push(token.text.to_owned());
                names.len() as u32 - 1
            });
            codes.extend(place.to_le_bytes());
        }
        Self::Coded(names, codes)
    }

    /// The fields `_spelled` and `_names`.
    pub fn into_fields(self, py: Python<'_>, unit: Unit) -> PyResult<[Bound<'_, PyAny>; 2]> {
        let none = py.None().into_bound(py);
        Ok(match self {
            Self::Bytes(letters) if unit == Unit::Bytes => [bytes(py, &letters)?, none],
            Self::Bytes(letters) => [PyString::from_bytes(py, &letters)?.into_any(), none],
            Self::Coded(names, codes) => [bytes(py, &codes)?, strings(py, &names)?],
        })
    }
}

/// The field `_origin`.
pub fn origin_field<'py>(py: Python<'py>, origin: &Origin) -> PyResult<Bound<'py, PyTuple>> {
    let Scheme { unit, case } = origin.scheme;
    let alphabet = match &origin.alphabet {
        None => None,
        Some(letters) if unit == Unit::Bytes => {
            Some(bytes(py, &Vec::from_iter(letter_bytes(&letters.concat())))?)
        }
        Some(letters) if !unit.is_token() && has_simple_alphabet(origin) => {
            Some(PyString::from_bytes(py, letters.concat().as_bytes())?.into_any())
        }
        Some(letters) => Some(strings(py, letters)?),
    };
    let unit = match unit {
        Unit::Bytes => "bytes",
        _ if unit.is_token() => "tokens",
        _ => "chars",
    };
    let case = Case::NAMES.iter().find(|(_, known)| *known == case).map(|(name, _)| name);
    (unit, case, alphabet, origin.is_declared).into_pyobject(py)
}

/// Whether each letter of the alphabet is one code point, so that a `str` can hold them.
fn has_simple_alphabet(origin: &Origin) -> bool {
    origin.alphabet.iter().flatten().all(|letter| letter.chars().count() == 1)
}

/// A tuple of interned strings: the traces of a log share their few names.
fn strings<'py>(py: Python<'py>, texts: &[String]) -> PyResult<Bound<'py, PyAny>> {
    PyTuple::new(py, texts.iter().map(|text| PyString::intern(py, text))).map(Bound::into_any)
}
