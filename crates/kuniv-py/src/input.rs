//! Python's words as numbers, and back.

use kuniv::Word;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};

/// A copy of a word that needs no interpreter, so that the work on it can release the GIL.
pub struct Input {
    letters: Letters,
    alphabet: Option<Vec<u32>>,
}

enum Letters {
    Text(String),
    Bytes(Vec<u8>),
    Numbers(Vec<u32>),
}

/// What the numbers stand for.
pub enum Spelling<'py> {
    CodePoints,
    Bytes,
    Tokens(Bound<'py, PyList>),
}

/// A `str`, `bytes` or `list`, with `None` or an alphabet of the same type.
pub type Plain<'py> = (Bound<'py, PyAny>, Option<Bound<'py, PyAny>>);

impl Input {
    pub fn new<'py>((word, alphabet): &Plain<'py>) -> PyResult<(Self, Spelling<'py>)> {
        if let Ok(text) = word.cast::<PyString>() {
            let code_points = |text: &Bound<'_, PyAny>| {
                PyResult::Ok(text.extract::<&str>()?.chars().map(u32::from).collect())
            };
            let alphabet = alphabet.as_ref().map(code_points).transpose()?;
            return Ok((
                Self { letters: Letters::Text(text.to_str()?.into()), alphabet },
                Spelling::CodePoints,
            ));
        }
        if let Ok(bytes) = word.cast::<PyBytes>() {
            let values = |bytes: &Bound<'_, PyAny>| {
                PyResult::Ok(bytes.extract::<&[u8]>()?.iter().map(|&b| b.into()).collect())
            };
            let alphabet = alphabet.as_ref().map(values).transpose()?;
            return Ok((
                Self { letters: Letters::Bytes(bytes.as_bytes().into()), alphabet },
                Spelling::Bytes,
            ));
        }
        // The alphabet goes first, so that words over one alphabet get the same numbers.
        let numbers = PyDict::new(word.py());
        let declared = alphabet.as_ref().map(|alphabet| number(alphabet, &numbers)).transpose()?;
        let letters = Letters::Numbers(number(word, &numbers)?);
        let alphabet = declared.map_or_else(|| natural_order(&numbers), Ok)?;
        Ok((Self { letters, alphabet: Some(alphabet) }, Spelling::Tokens(numbers.keys())))
    }

    pub fn size(&self) -> usize {
        let len = match &self.letters {
            Letters::Text(text) => text.len(),
            Letters::Bytes(bytes) => bytes.len(),
            Letters::Numbers(numbers) => numbers.len(),
        };
        len + self.alphabet.as_ref().map_or(0, Vec::len)
    }

    pub fn word(&self) -> Word<u32> {
        let word = match &self.letters {
            Letters::Text(text) => Word::from_chars(text).map(u32::from),
            Letters::Bytes(bytes) => Word::from_bytes(bytes).map(u32::from),
            Letters::Numbers(numbers) => Word::new(numbers.iter().copied()),
        };
        match &self.alphabet {
            Some(alphabet) => word.with_alphabet(alphabet.iter().copied()),
            None => word,
        }
    }
}

/// A dictionary tells tokens apart by equality, never by hash alone.
fn number(tokens: &Bound<'_, PyAny>, numbers: &Bound<'_, PyDict>) -> PyResult<Vec<u32>> {
    let one = |(at, token): (usize, PyResult<Bound<'_, PyAny>>)| {
        if at % 4096 == 4095 {
            // Other threads and Ctrl-C get their turn.
            tokens.py().detach(|| ());
            tokens.py().check_signals()?;
        }
        let token = token?;
        if let Some(known) = numbers.get_item(&token)? {
            return known.extract();
        }
        if !token.eq(&token).unwrap_or(false) {
            let cause = format!(
                "{} at position {at} is a missing value, not a letter: drop or fill it",
                token.repr()?
            );
            return Err(PyValueError::new_err(cause));
        }
        let next = u32::try_from(numbers.len())?;
        numbers.set_item(token, next).map(|()| next)
    };
    tokens.try_iter()?.enumerate().map(one).collect()
}

/// The numbers in the order of their tokens or, if those have none, of first occurrence.
fn natural_order(numbers: &Bound<'_, PyDict>) -> PyResult<Vec<u32>> {
    let items = numbers.items();
    match items.sort() {
        Err(error) if error.is_instance_of::<PyTypeError>(numbers.py()) => {
            numbers.values().extract()
        }
        sorted => {
            sorted.and_then(|()| items.iter().map(|item| item.get_item(1)?.extract()).collect())
        }
    }
}

impl<'py> Spelling<'py> {
    pub fn spell(&self, py: Python<'py>, numbers: &[u32]) -> PyResult<Bound<'py, PyAny>> {
        Ok(match self {
            Self::CodePoints => PyString::new(
                py,
                &String::from_iter(numbers.iter().filter_map(|&n| char::from_u32(n))),
            )
            .into_any(),
            Self::Bytes => {
                PyBytes::new(py, &Vec::from_iter(numbers.iter().map(|&n| n as u8))).into_any()
            }
            Self::Tokens(tokens) => {
                let tokens = numbers.iter().map(|&n| tokens.get_item(n as usize));
                PyList::new(py, tokens.collect::<PyResult<Vec<_>>>()?)?.into_any()
            }
        })
    }
}
