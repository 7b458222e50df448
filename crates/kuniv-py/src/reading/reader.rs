//! Records in batches, read by a worker.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use kuniv_io::{Need, Notes, Origin, Record, Source, escape};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use super::channel::{Channel, Request, Tray};
use super::fields::origin_field;
use super::keywords::ReadOptions;
use crate::error::from_io;
use crate::memory;
use crate::numbers::long_list;
use crate::worker::{Turn, Worker};

type Reading = Worker<Request, Vec<u8>, Result<()>>;

#[pyclass]
pub struct Reader {
    /// A class must be `Sync`. Only `&mut self` ever reaches this, so it is never locked.
    worker: Mutex<Option<Reading>>,
    /// For each source that is a Python file, the method that reads it.
    files: Vec<Option<Py<PyAny>>>,
    /// A request waits until the records before it are handed over, since a pipe may keep it long.
    request: Option<Request>,
    /// So does an error.
    error: Option<anyhow::Error>,
    tray: Tray,
    /// The latest record's origin, and the tuple that all its records share.
    origin: Option<(Arc<Origin>, Py<PyTuple>)>,
}

#[pymethods]
impl Reader {
    /// Each source is a path, or else a file's name and the method that reads it.
    #[new]
    fn new(sources: Vec<(PathBuf, Option<Py<PyAny>>)>, options: &ReadOptions) -> PyResult<Self> {
        let (names, files): (Vec<_>, Vec<_>) = sources.into_iter().unzip();
        let are_streams = Vec::from_iter(files.iter().map(Option::is_some));
        let (options, tray) = (options.clone(), Tray::default());
        let shared_tray = tray.clone();
        let worker = Worker::start(move |caller| {
            let channel = Channel { tray: shared_tray, caller: Arc::new(caller) };
            let source = |(at, name): (usize, &PathBuf)| match are_streams[at] {
                true => Source::from_stream(name.display().to_string(), channel.stream(at)),
                false => Source::from_path(name),
            };
            read(names.iter().enumerate().map(source).collect(), options, &channel)
        })?;
        let worker = Mutex::new(Some(worker));
        Ok(Self { worker, files, request: None, error: None, tray, origin: None })
    }

    /// The fields of the next records; none at the end.
    fn next_batch<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut batch = Vec::new();
        while batch.is_empty() && self.take_turn(py)? {
            batch = self.tray.take_batch();
        }
        if let Some(error) = self.error.take_if(|_| batch.is_empty()) {
            return Err(from_io(error));
        }
        let fields = batch.into_iter().map(|(record, spelled)| {
            let id = PyString::from_bytes(py, record.id().as_bytes())?;
            let [spelled, names] = spelled.into_fields(py, record.unit())?;
            Ok((id, spelled, names, self.origin(py, &record.origin)?))
        });
        long_list(py, fields)
    }

    fn take_notes(&self) -> Vec<String> {
        self.tray.take_notes().iter().map(|note| escape::visible(note).to_string()).collect()
    }

    /// Closes the files now, and not when the last reference goes.
    fn close(&mut self, py: Python<'_>) {
        if let Some(worker) = self.worker.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            worker.dismiss(py);
        }
    }
}

impl Reader {
    /// Lets the worker go on until it needs something, or ends. False if it had ended before.
    fn take_turn(&mut self, py: Python<'_>) -> PyResult<bool> {
        let slot = self.worker.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Some(mut worker) = slot.take() else { return Ok(false) };
        match self.request.take() {
            Some(Request::Bytes { source, most }) => {
                let read = self.files[source].as_ref().expect("only Python's files are asked for");
                worker.answer(next_bytes(read.bind(py), most)?);
            }
            Some(Request::Room) => worker.answer(Vec::new()),
            None => {}
        }
        match worker.wait(py)? {
            Turn::Asks(request) => (self.request, *slot) = (Some(request), Some(worker)),
            Turn::Ends(outcome) => self.error = outcome.err(),
        }
        Ok(true)
    }

    fn origin(&mut self, py: Python<'_>, origin: &Arc<Origin>) -> PyResult<Py<PyTuple>> {
        let known = match self.origin.take() {
            Some(known) if Arc::ptr_eq(&known.0, origin) => known,
            _ => (origin.clone(), origin_field(py, origin)?.unbind()),
        };
        Ok(self.origin.insert(known).1.clone_ref(py))
    }
}

fn next_bytes(read: &Bound<'_, PyAny>, most: usize) -> PyResult<Vec<u8>> {
    match read.call1((most,))?.extract::<&[u8]>() {
        Ok(piece) if piece.len() <= most => memory::collect(piece.len(), piece.iter().copied()),
        _ => Err(PyTypeError::new_err("the file's read(n) must give at most n bytes")),
    }
}

fn read(mut sources: Vec<Source>, keywords: ReadOptions, channel: &Channel) -> Result<()> {
    let notes = Notes::new(channel.clone(), keywords.quiet);
    let shares_alphabet = keywords.options.shared_alphabet;
    let mut reader = kuniv_io::Reader::new(keywords.options, notes.clone())?;
    if shares_alphabet {
        sources = sources.into_iter().map(Source::rereadable).collect::<Result<_>>()?;
        reader.share_alphabet(&sources)?;
    }
    for record in reader.records(&sources, Need::Letters) {
        let record = record?;
        note_odd_letters(&record, &notes)?;
        channel.hand_over(record)?;
    }
    Ok(())
}

fn note_odd_letters(record: &Record, notes: &Notes) -> Result<()> {
    let topic = record.alphabet_topic();
    if notes.wants(topic)
        && let Some(note) = record.alphabet_note(record.own_word()?.alphabet())
    {
        notes.give(topic, &note);
    }
    Ok(())
}
