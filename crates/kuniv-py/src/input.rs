//! One word and its alphabet, as the Python half hands them over.

use kuniv::Word;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::letters::Letters;
use crate::spelling::Spelling;

/// The class of this name in `_words.py`, or a `str` that needs nothing else.
pub struct Plain<'py> {
    pub letters: Bound<'py, PyAny>,
    alphabet: Option<Bound<'py, PyAny>>,
    /// The word as it was spelled, if that is not as it counts.
    pub spelled: Option<Bound<'py, PyAny>>,
    rules: Option<Bound<'py, PyAny>>,
}

impl<'py> FromPyObject<'_, 'py> for Plain<'py> {
    type Error = PyErr;

    fn extract(word: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if word.is_exact_instance_of::<PyString>() {
            return Ok(Self {
                letters: word.to_owned(),
                alphabet: None,
                spelled: None,
                rules: None,
            });
        }
        let (letters, alphabet, spelled, rules): (Bound<'_, _>, _, Bound<'_, _>, _) =
            word.extract()?;
        Ok(Self { spelled: (!spelled.is(&letters)).then_some(spelled), letters, alphabet, rules })
    }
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
        let rules = word.rules.as_ref().map_or(Ok(Vec::new()), |rules| spelling.read_all(rules))?;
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
