//! The command's notes as warnings.

use kuniv_io::question::Mention;
use pyo3::prelude::*;

pub fn give(py: Python<'_>, note: Option<String>) -> PyResult<()> {
    note.map_or(Ok(()), |note| py.import("kuniv._notes")?.call_method1("note", (note,)).map(drop))
}

/// Warns of letters that rules name and no word has.
#[pyfunction]
pub fn note_unseen(py: Python<'_>, names: Vec<String>) -> PyResult<()> {
    give(py, Mention::Rules.note(names))
}
