//! What passes between Python and the worker that reads: bytes, records and notes.

use std::io::{self, Read};
use std::mem::take;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kuniv_io::{Listener, Record};

use super::fields::Spelled;
use crate::worker::Caller;

/// A batch is full once it has about this many letters, with a few more for each record.
const BATCH: usize = 1 << 17;
const EACH_RECORD: usize = 128;

/// What the worker waits for.
pub enum Request {
    /// The next bytes of a Python file, by its place among the sources.
    Bytes { source: usize, most: usize },
    /// That the batch is taken.
    Room,
}

/// What the worker has left for Python.
#[derive(Default)]
struct Contents {
    notes: Vec<String>,
    batch: Vec<(Record, Spelled)>,
    batch_size: usize,
}

#[derive(Clone, Default)]
pub struct Tray(Arc<Mutex<Contents>>);

impl Tray {
    pub fn take_notes(&self) -> Vec<String> {
        take(&mut self.contents().notes)
    }

    pub fn take_batch(&self) -> Vec<(Record, Spelled)> {
        let mut contents = self.contents();
        contents.batch_size = 0;
        take(&mut contents.batch)
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The worker's side.
#[derive(Clone)]
pub struct Channel {
    pub tray: Tray,
    pub caller: Arc<Caller<Request, Vec<u8>>>,
}

impl Channel {
    pub fn stream(&self, source: usize) -> impl Read + Send + 'static {
        PythonFile { source, caller: self.caller.clone() }
    }

    pub fn hand_over(&self, mut record: Record) -> io::Result<()> {
        let size = record.size() + EACH_RECORD;
        let spelled = Spelled::new(&mut record);
        let mut contents = self.tray.contents();
        contents.batch.push((record, spelled));
        contents.batch_size += size;
        if contents.batch_size > BATCH {
            drop(contents);
            self.caller.ask(Request::Room).ok_or_else(stopped)?;
        }
        Ok(())
    }
}

impl Listener for Channel {
    fn note(&self, note: &str) {
        self.tray.contents().notes.push(note.into());
    }

    fn bytes_read(&self, _: usize) -> io::Result<()> {
        if self.caller.signals.has_failed() { Err(stopped()) } else { Ok(()) }
    }
}

struct PythonFile {
    source: usize,
    caller: Arc<Caller<Request, Vec<u8>>>,
}

impl Read for PythonFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let request = Request::Bytes { source: self.source, most: buffer.len() };
        self.caller.ask(request).ok_or_else(stopped)?.as_slice().read(buffer)
    }
}

/// Ends the reading. The caller never sees this, but the exception that caused it.
fn stopped() -> io::Error {
    io::Error::other("stopped by an exception")
}
