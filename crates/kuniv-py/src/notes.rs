//! The command's notes as warnings.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use kuniv_io::Listener;
use kuniv_io::question::{Mismatch, Terms};
use pyo3::prelude::*;

pub fn give(py: Python<'_>, note: String) -> PyResult<()> {
    py.import("kuniv._notes")?.call_method1("note", (note,)).map(drop)
}

/// Warns of letters that rules name and no word has.
#[pyfunction]
pub fn note_unseen(py: Python<'_>, names: Vec<String>) -> PyResult<()> {
    Mismatch::OnlyInRules.note(Terms::Words, names).map_or(Ok(()), |note| give(py, note))
}

/// Keeps the notes of work that runs without the GIL.
#[derive(Clone, Default)]
pub struct Collected(Arc<Mutex<Vec<String>>>);

impl Collected {
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Listener for Collected {
    fn note(&self, note: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(note.into());
    }

    fn bytes_read(&self, _: usize) -> io::Result<()> {
        Ok(())
    }
}
