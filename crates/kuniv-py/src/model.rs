//! Models, and the rules of a question.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use kuniv::{Model, Numbering};
use kuniv_io::models::{Blueprint, Declare, Machine, placed, refuse_clash};
use kuniv_io::question::Rulebook;
use kuniv_io::{Notes, Source};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};

use crate::error::from_io;
use crate::notes::Collected;
use crate::numbers::long_list;
use crate::spelling::Spelling;
use crate::work;

pub type Words = Vec<Vec<u32>>;

/// The classes of `_model.py`. An edge's letter is a place among the machine's letters.
#[derive(FromPyObject)]
pub enum Part<'py> {
    Declare(Vec<String>, Vec<String>, Vec<String>),
    Machine(String, Bound<'py, PyAny>, Vec<(u32, Option<u32>, u32)>, Vec<bool>),
}

/// A model whose letters are places in a list that Python keeps.
#[pyclass(frozen)]
pub struct ModelCore {
    model: Model<u32>,
    places: Vec<Option<String>>,
    /// The rules of the latest question, by its words. A loop over traces thus compiles them once.
    latest: Mutex<Option<(Words, Arc<Rulebook<u32>>)>>,
}

/// The class `Rules` of `_rules.py`, but for its words, which each input has in its own numbers.
#[derive(FromPyObject)]
pub struct RuleKeywords<'py> {
    #[pyo3(item(0))]
    pub model: Option<Bound<'py, ModelCore>>,
    #[pyo3(item(1))]
    pub required: Option<usize>,
    #[pyo3(item(2))]
    pub forbidden: Option<usize>,
}

/// The model of all the parts, and its letters.
#[pyfunction]
pub fn join_model<'py>(
    py: Python<'py>,
    parts: Vec<Part<'py>>,
) -> PyResult<(ModelCore, Bound<'py, PyAny>)> {
    let (spelling, mut all, mut places) = (Spelling::tokens(py)?, Model::default(), Vec::new());
    for part in parts {
        let model = match part {
            Part::Declare(letters, rules, own_places) => {
                places.extend(own_places.iter().cloned().map(Some));
                let rules = Declare { letters, rules, places: own_places };
                let model = work::run(py, work::LONG, move |_| rules.model().map_err(from_io))?;
                let mut numbers = spelling
                    .read(PyList::new(py, model.letters())?.as_any())?
                    .into_numbers()?
                    .into_iter();
                model.map(|_| numbers.next().expect("each letter is renamed once"))
            }
            Part::Machine(name, letters, edges, finals) => {
                places.push(None);
                let (machine, numbers) =
                    (Machine { name, edges, finals }, spelling.read(&letters)?.into_numbers()?);
                if machine.edges.iter().any(|(_, letter, _)| {
                    letter.is_some_and(|place| place as usize >= numbers.len())
                }) {
                    return Err(PyValueError::new_err("the model is damaged"));
                }
                work::run(py, work::LONG, move |_| {
                    Ok(machine.model().map_err(from_io)?.map(|&place| numbers[place as usize]))
                })?
            }
        };
        all = all & model;
    }
    let letters = spelling.spell(py, all.letters())?;
    let mut places_of_letters = 0..;
    let model = all.map(|_| places_of_letters.next().expect("the range has no end"));
    let core = ModelCore { model, places, latest: None.into() };
    core.rulebook(py, vec![core.model.letters().to_vec()], 0)?;
    Ok((core, letters))
}

/// A part, and the notes on it. `contents` are those of a file that Python has open.
#[pyfunction]
pub fn read_model<'py>(
    py: Python<'py>,
    path: PathBuf,
    contents: Option<Bound<'_, PyBytes>>,
    encoding: Option<&str>,
) -> PyResult<(Bound<'py, PyTuple>, Vec<String>)> {
    let encoding = encoding.map(str::parse).transpose().map_err(from_io)?;
    let source = match contents {
        Some(bytes) => {
            let bytes = crate::memory::collect(bytes.len()?, bytes.as_bytes().iter().copied())?;
            Source::from_stream(path.display().to_string(), std::io::Cursor::new(bytes))
        }
        None => Source::from_path(&path),
    };
    let collected = Collected::default();
    let notes = Notes::new(collected.clone(), false);
    let read = move || Blueprint::read(&source, encoding, &notes).map_err(from_io);
    let part = match work::run(py, work::LONG, move |_| read())? {
        Blueprint::Declare(Declare { letters, rules, places }) => {
            (letters, rules, places).into_pyobject(py)
        }
        Blueprint::Machine(Machine { name, edges, finals }) => {
            let mut letters = Numbering::default();
            let place = |(from, letter, to): (_, Option<_>, _)| {
                Ok((from, letter.map(|letter| letters.number(letter)), to))
            };
            let edges = long_list(py, edges.into_iter().map(place))?;
            (name, letters.into_letters(), edges, finals).into_pyobject(py)
        }
    };
    Ok((part?, collected.take()))
}

#[pymethods]
impl ModelCore {
    fn names(&self) -> Vec<&str> {
        self.model.names().collect()
    }
}

impl ModelCore {
    /// The first word has the model's letters, so many more are `required`, and the rest forbidden.
    fn rulebook(
        &self,
        py: Python<'_>,
        words: Words,
        required: usize,
    ) -> PyResult<Arc<Rulebook<u32>>> {
        let latest = || self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((known, rules)) = &*latest()
            && *known == words
            && rules.required.len() == required
        {
            return Ok(rules.clone());
        }
        let (model, (required, forbidden)) =
            (self.model.map(|&place| words[0][place as usize]), words[1..].split_at(required));
        let (rules, places) = (
            Arc::new(Rulebook::new(Some(model), required.to_vec(), forbidden.to_vec())),
            self.places.clone(),
        );
        let joined = rules.joined().clone();
        work::run(py, work::LONG, move |_| {
            let name = |rule| {
                placed(
                    joined.names().nth(rule).unwrap_or_default(),
                    places.get(rule).and_then(Option::as_deref),
                )
            };
            refuse_clash(&joined, name).map_err(from_io)
        })?;
        *latest() = Some((words, rules.clone()));
        Ok(rules)
    }
}

impl RuleKeywords<'_> {
    /// `words` are the model's letters if there is one, then the required words, then the others.
    pub fn rulebook(&self, mut words: Words) -> PyResult<Arc<Rulebook<u32>>> {
        let required = self.required.unwrap_or(0);
        if let Some(model) = &self.model {
            return model.get().rulebook(model.py(), words, required);
        }
        let forbidden = words.split_off(required);
        Ok(Rulebook::new(None, words, forbidden).into())
    }
}
