//! Letters that need no interpreter, so that the work on them can release the GIL.

use kuniv::Word;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::memory;

/// Each letter is a number: a code point, a byte, or the number of a token.
pub enum Letters {
    Text(PyBackedStr),
    Bytes(PyBackedBytes),
    Numbers(Vec<u32>),
}

impl Letters {
    /// At least the number of letters.
    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::Numbers(numbers) => numbers.len(),
        }
    }

    pub fn iter(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        match self {
            Self::Text(text) => Box::new(text.chars().map(u32::from)),
            Self::Bytes(bytes) => Box::new(bytes.iter().map(|&byte| byte.into())),
            Self::Numbers(numbers) => Box::new(numbers.iter().copied()),
        }
    }

    pub fn into_numbers(self) -> PyResult<Vec<u32>> {
        match self {
            Self::Numbers(numbers) => Ok(numbers),
            _ => memory::collect(self.size(), self.iter()),
        }
    }

    /// The word over `alphabet`, or else over its own letters in the order of their numbers.
    pub fn word(&self, alphabet: Option<&Self>) -> Word<u32> {
        let word = match self {
            Self::Text(text) => Word::from_chars(text).map(u32::from),
            Self::Bytes(bytes) => Word::from_bytes(bytes).map(u32::from),
            Self::Numbers(numbers) if alphabet.is_some() => Word::new(numbers.iter().copied()),
            Self::Numbers(numbers) => Word::new(numbers.iter().copied()).sorted(),
        };
        match alphabet {
            Some(alphabet) => word.with_alphabet(alphabet.iter()),
            None => word,
        }
    }
}
