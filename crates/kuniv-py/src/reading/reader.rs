//! Records in batches, read without the GIL.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use kuniv_io::{Need, Notes, Origin, Record, Records, Source, escape};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use super::channel::Channel;
use super::fields::{Spelled, origin_field};
use super::keywords::ReadOptions;
use crate::error::from_io;
use crate::numbers::long_list;

/// A batch ends once it has about this many letters, with a few more for each record.
const BATCH: usize = 1 << 17;
const EACH_RECORD: usize = 128;

#[pyclass]
pub struct Reader {
    /// A class must be `Sync`. Only `&mut self` ever reaches this, so it is never locked.
    records: Mutex<Records>,
    reads_ahead: bool,
    /// An error that waits until the records before it have been handed over.
    error: Option<anyhow::Error>,
    notes: Notes,
    channel: Channel,
    /// The latest record's origin, and the tuple that all its records share.
    origin: Option<(Arc<Origin>, Py<PyTuple>)>,
}

#[pymethods]
impl Reader {
    /// Each source is a path, or else a file's name and the method that reads it.
    #[new]
    fn new(
        sources: Vec<(PathBuf, Option<Py<PyAny>>)>,
        options: &ReadOptions,
        reads_ahead: bool,
    ) -> PyResult<Self> {
        let channel = Channel::default();
        let notes = Notes::new(channel.clone(), options.quiet);
        let sources = Vec::from_iter(sources.into_iter().map(|(path, read)| match read {
            Some(read) => Source::from_stream(path.display().to_string(), channel.stream(read)),
            None => Source::from_path(&path),
        }));
        let (options, reading_notes) = (options.clone(), notes.clone());
        // Even the opening waits for the first batch, where notes and errors are passed on.
        let records = std::iter::once_with(|| open(sources, options, reading_notes))
            .flat_map(|opened| opened.unwrap_or_else(|error| Box::new([Err(error)].into_iter())));
        let records = Mutex::new(Box::new(records) as Records);
        Ok(Self { records, reads_ahead, error: None, notes, channel, origin: None })
    }

    /// The fields of the next records; none at the end.
    fn next_batch<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut batch = Vec::new();
        if self.error.is_none() {
            self.error = py.detach(|| self.fill(&mut batch)).err();
        }
        if let Some(exception) = self.channel.signals.take_failure() {
            return Err(exception);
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
        self.channel.take_notes().iter().map(|note| escape::visible(note).to_string()).collect()
    }

    /// Closes the files now, and not when the last reference goes.
    fn close(&mut self) {
        self.records = Mutex::new(Box::new(std::iter::empty()));
    }
}

impl Reader {
    fn fill(&mut self, batch: &mut Vec<(Record, Spelled)>) -> Result<()> {
        let mut size = 0;
        for record in self.records.get_mut().unwrap_or_else(PoisonError::into_inner) {
            let mut record = record?;
            size += record.size() + EACH_RECORD;
            note_odd_letters(&record, &self.notes)?;
            let spelled = Spelled::new(&mut record);
            batch.push((record, spelled));
            if size > BATCH || !self.reads_ahead {
                break;
            }
        }
        Ok(())
    }

    fn origin(&mut self, py: Python<'_>, origin: &Arc<Origin>) -> PyResult<Py<PyTuple>> {
        let known = match self.origin.take() {
            Some(known) if Arc::ptr_eq(&known.0, origin) => known,
            _ => (origin.clone(), origin_field(py, origin)?.unbind()),
        };
        Ok(self.origin.insert(known).1.clone_ref(py))
    }
}

fn open(mut sources: Vec<Source>, keywords: ReadOptions, notes: Notes) -> Result<Records> {
    let shares_alphabet = keywords.options.shared_alphabet;
    let mut reader = kuniv_io::Reader::new(keywords.options, notes)?;
    if shares_alphabet {
        sources = sources.into_iter().map(Source::rereadable).collect::<Result<_>>()?;
        reader.share_alphabet(&sources)?;
    }
    Ok(reader.records(&sources, Need::Letters))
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
