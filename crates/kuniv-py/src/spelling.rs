//! Python's letters as numbers, and back.

use pyo3::exceptions::{PyTypeError, PyUnicodeEncodeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};

use crate::letters::Letters;
use crate::memory;

/// Unlike UTF-8, this codec holds the lone surrogates that `os.fsdecode` makes.
const CODE_POINTS: (&str, &str) = ("utf-32-le", "surrogatepass");

/// What the numbers stand for. Words that are read through one spelling share their numbers.
pub enum Spelling<'py> {
    CodePoints,
    Bytes,
    Tokens(Tokens<'py>),
}

impl<'py> Spelling<'py> {
    /// The spelling for words of this one's type.
    pub fn of(word: &Bound<'py, PyAny>) -> PyResult<Self> {
        if word.is_instance_of::<PyString>() {
            return Ok(Self::CodePoints);
        }
        if word.is_instance_of::<PyBytes>() {
            return Ok(Self::Bytes);
        }
        Self::tokens(word.py())
    }

    /// The spelling for words of any type. Characters and bytes are tokens like any other.
    pub fn tokens(py: Python<'py>) -> PyResult<Self> {
        memory::check()?;
        Ok(Self::Tokens(Tokens { numbers: PyDict::new(py), tokens: PyList::empty(py) }))
    }

    pub fn read(&self, word: &Bound<'py, PyAny>) -> PyResult<Letters> {
        match self {
            Self::CodePoints => match word.extract() {
                Err(error) if PyErr::is_instance_of::<PyUnicodeEncodeError>(&error, word.py()) => {
                    let encoded = word.call_method1("encode", CODE_POINTS)?;
                    let (units, _) = encoded.extract::<&[u8]>()?.as_chunks();
                    let numbers = units.iter().map(|&unit| u32::from_le_bytes(unit));
                    Ok(Letters::Numbers(memory::collect(units.len(), numbers)?))
                }
                text => Ok(Letters::Text(text?)),
            },
            Self::Bytes => Ok(Letters::Bytes(word.extract()?)),
            Self::Tokens(tokens) => Ok(Letters::Numbers(tokens.read(word)?)),
        }
    }

    pub fn read_all(&self, words: &Bound<'py, PyAny>) -> PyResult<Vec<Vec<u32>>> {
        let count = words.len()?;
        let mut all = if count == 0 { Vec::new() } else { memory::list(count)? };
        for word in words.try_iter()?.take(count) {
            all.push(self.read(&word?)?.into_numbers()?);
        }
        Ok(all)
    }

    /// The tokens read so far, sorted or, if they cannot be, in order of first occurrence. Other
    /// letters are in the order of their numbers already.
    pub fn natural_order(&self) -> PyResult<Option<Letters>> {
        let Self::Tokens(Tokens { tokens, .. }) = self else { return Ok(None) };
        let sorted = tokens.call_method0("copy")?.cast_into::<PyList>()?;
        match sorted.sort() {
            Err(error) if error.is_instance_of::<PyTypeError>(tokens.py()) => Ok(None),
            result => result.and_then(|()| self.read(&sorted)).map(Some),
        }
    }

    /// A word as a message shows it.
    pub fn show(&self, word: &[u32]) -> String {
        let Self::Tokens(Tokens { tokens, .. }) = self else {
            return word.iter().map(|&number| char::from_u32(number).unwrap_or('?')).collect();
        };
        let name = |&number: &u32| {
            tokens.get_item(number as usize).map_or("?".into(), |token| token.to_string())
        };
        Vec::from_iter(word.iter().map(name)).join(" → ")
    }

    pub fn spell(&self, py: Python<'py>, numbers: &[u32]) -> PyResult<Bound<'py, PyAny>> {
        let bytes = || {
            PyBytes::new_with(py, numbers.len(), |bytes| {
                bytes.iter_mut().zip(numbers).for_each(|(byte, &number)| *byte = number as u8);
                Ok(())
            })
        };
        match self {
            Self::Bytes => Ok(bytes()?.into_any()),
            Self::CodePoints if numbers.iter().all(|&number| number < 256) => {
                PyString::from_encoded_object(bytes()?.as_any(), Some(c"latin-1"), None)
                    .map(Bound::into_any)
            }
            Self::CodePoints => {
                let encoded = PyBytes::new_with(py, 4 * numbers.len(), |bytes| {
                    let units = bytes.as_chunks_mut().0.iter_mut();
                    units.zip(numbers).for_each(|(unit, number)| *unit = number.to_le_bytes());
                    Ok(())
                })?;
                encoded.call_method1("decode", CODE_POINTS)
            }
            Self::Tokens(Tokens { tokens, .. }) => {
                let list = py.get_type::<PyList>().call0()?.cast_into::<PyList>()?;
                for &number in numbers {
                    list.append(tokens.get_item(number as usize)?)?;
                }
                Ok(list.into_any())
            }
        }
    }
}

/// Numbers for tokens. A dictionary tells them apart by equality, never by hash alone.
pub struct Tokens<'py> {
    numbers: Bound<'py, PyDict>,
    tokens: Bound<'py, PyList>,
}

impl<'py> Tokens<'py> {
    fn read(&self, word: &Bound<'py, PyAny>) -> PyResult<Vec<u32>> {
        if !word.is_instance_of::<PyList>()
            && let Some(codes) = word.getattr_opt(intern!(word.py(), "codes"))?
        {
            return self.read_coded(&word.getattr(intern!(word.py(), "names"))?, codes.extract()?);
        }
        let len = word.len()?;
        let mut numbers = memory::list(len)?;
        if let Some(bytes) = one_byte_each(word) {
            // A genome has millions of letters, and only a few that need looking up.
            let mut known = [None; 256];
            for (at, &byte) in bytes.iter().enumerate() {
                numbers.push(match known[usize::from(byte)] {
                    Some(number) => number,
                    None => *known[usize::from(byte)].insert(self.number(word.get_item(at)?, at)?),
                });
            }
            return Ok(numbers);
        }
        for (at, token) in word.try_iter()?.take(len).enumerate() {
            if at % 4096 == 4095 {
                // Other threads and Ctrl-C get their turn.
                word.py().detach(|| ());
                word.py().check_signals()?;
                memory::check()?;
            }
            numbers.push(self.number(token?, at)?);
        }
        Ok(numbers)
    }

    /// The class `Coded` of `_letters.py`.
    fn read_coded(&self, names: &Bound<'py, PyAny>, codes: &[u8]) -> PyResult<Vec<u32>> {
        let (known, (codes, _)) = (self.read(names)?, codes.as_chunks());
        let mut numbers = memory::list(codes.len())?;
        for &code in codes {
            let number = known.get(u32::from_le_bytes(code) as usize);
            numbers.push(*number.ok_or_else(|| PyValueError::new_err("the record is damaged"))?);
        }
        Ok(numbers)
    }

    fn number(&self, token: Bound<'py, PyAny>, at: usize) -> PyResult<u32> {
        if let Some(known) = self.numbers.get_item(&token)? {
            return known.extract();
        }
        if !token.eq(&token).unwrap_or(false) {
            return Err(PyValueError::new_err(format!(
                "{} at position {at} is a missing value, not a letter: drop or fill it",
                token.repr()?
            )));
        }
        let next = u32::try_from(self.tokens.len())?;
        self.numbers.set_item(&token, next)?;
        self.tokens.append(token).map(|()| next)
    }
}

/// The letters of `bytes`, or of a `str` in ASCII.
fn one_byte_each<'a>(word: &'a Bound<'_, PyAny>) -> Option<&'a [u8]> {
    match word.cast::<PyString>() {
        Ok(text) => text.to_str().ok().filter(|text| text.is_ascii()).map(str::as_bytes),
        Err(_) => word.cast::<PyBytes>().ok().map(|bytes| bytes.as_bytes()),
    }
}
