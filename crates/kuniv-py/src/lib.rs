//! The native half of the Python package. `python/kuniv` is its only caller, and holds the
//! signatures and the documentation.

mod case;
mod coverage;
mod edits;
mod error;
mod goal;
mod input;
mod letters;
mod memory;
mod model;
mod nearest;
mod notes;
mod numbers;
mod options;
mod pictures;
mod reading;
mod signals;
mod simon;
mod spelling;
mod work;
mod worker;

#[pyo3::pymodule]
mod _kuniv {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::case::{canonical, named_alphabet};
    #[pymodule_export]
    use crate::coverage::{CoverageCore, check, contributions, coverage, suite};
    #[pymodule_export]
    use crate::edits::{arches, circular_index, index, profile, reach};
    #[pymodule_export]
    use crate::model::{ModelCore, join_model, read_model};
    #[pymodule_export]
    use crate::nearest::{distance, distances, nearest};
    #[pymodule_export]
    use crate::notes::note_unseen;
    #[pymodule_export]
    use crate::pictures::profile_svg;
    #[pymodule_export]
    use crate::reading::{ReadOptions, Reader};
    #[pymodule_export]
    use crate::simon::{absent, compare, count_absent, normal_form};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MOST_EDGES: usize = kuniv_io::models::MOST_EDGES;

    #[pymodule_init]
    fn start(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        kuniv_io::memory::guest::move_in(crate::signals::is_python_thread);
        Ok(())
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| kuniv_cli::run(arguments))
    }
}
