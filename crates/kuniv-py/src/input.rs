//! One word and its alphabet, as the Python half hands them over.

use kuniv::Word;
use pyo3::prelude::*;

use crate::letters::Letters;
use crate::spelling::Spelling;

/// The class of this name in `_words.py`.
#[derive(FromPyObject)]
pub struct Plain<'py> {
    #[pyo3(item(0))]
    pub letters: Bound<'py, PyAny>,
    #[pyo3(item(1))]
    pub alphabet: Option<Bound<'py, PyAny>>,
    #[pyo3(item(2))]
    pub spelled: Bound<'py, PyAny>,
    #[pyo3(item(3))]
    pub rules: Bound<'py, PyAny>,
}

impl<'py> Plain<'py> {
    pub fn py(&self) -> Python<'py> {
        self.letters.py()
    }
}

pub struct Input {
    letters: Letters,
    alphabet: Option<Letters>,
    pub rules: Vec<Vec<u32>>,
}

impl Input {
    pub fn new<'py>(word: &Plain<'py>) -> PyResult<(Self, Spelling<'py>)> {
        let spelling = Spelling::of(&word.letters)?;
        let mut input = Self::through(&spelling, word)?;
        if input.alphabet.is_none() {
            input.alphabet = spelling.natural_order()?;
        }
        Ok((input, spelling))
    }

    /// A word that shares its numbers with others.
    pub fn through<'py>(spelling: &Spelling<'py>, word: &Plain<'py>) -> PyResult<Self> {
        // The rules go first, so that they get the same numbers beside any word.
        let rules = spelling.read_all(&word.rules)?;
        let alphabet = word.alphabet.as_ref().map(|letters| spelling.read(letters)).transpose()?;
        Ok(Self { letters: spelling.read(&word.letters)?, alphabet, rules })
    }

    pub fn size(&self) -> usize {
        self.letters.size() + self.alphabet.as_ref().map_or(0, Letters::size)
    }

    pub fn word(&self) -> Word<u32> {
        self.letters.word(self.alphabet.as_ref())
    }
}
