//! Pictures for notebooks.

use kuniv_draw::Panel;
use pyo3::prelude::*;

use crate::error::from_io;
use crate::{memory, options};

#[pyfunction]
pub fn profile_svg(ops: &str, index: usize, points: Vec<(f64, f64)>) -> PyResult<String> {
    memory::check()?;
    let curves = vec![(options::named("ops", ops)?, points)];
    kuniv_draw::profiles(&[Panel { title: String::new(), index, curves }]).map_err(from_io)
}
