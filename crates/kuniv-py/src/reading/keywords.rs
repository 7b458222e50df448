//! The keywords of `read` as the readers' options.

use anyhow::Context;
use kuniv_io::{Named, Options};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::from_io;
use crate::options::threads;
use crate::work::threads_or_cores;

#[pyclass(frozen)]
#[derive(Clone)]
pub struct ReadOptions {
    pub options: Options,
    pub quiet: bool,
}

#[pymethods]
impl ReadOptions {
    #[new]
    fn new(keywords: Bound<'_, PyDict>) -> PyResult<Self> {
        let keywords = Keywords(keywords.into_any());
        let mut options = Options::default();
        options.format = keywords.parsed("format", Named::from_name)?;
        options.letters = keywords.parsed("letters", Named::from_name)?;
        options.per = keywords.parsed("per", Named::from_name)?;
        options.column = keywords.names("column")?;
        options.group = keywords.names("group")?;
        options.sort_by = keywords.names("sort_by")?;
        options.time_format = keywords.text("time_format")?;
        options.conditions = keywords.0.get_item("where")?.extract()?;
        options.split = keywords.text("split")?;
        options.wide = keywords.flag("wide")?;
        options.skip_rows = keywords.0.get_item("skip_rows")?.extract()?;
        options.one_table = keywords.flag("one_table")?;
        options.sheet = keywords.text("sheet")?;
        options.alphabet = keywords.text("alphabet")?;
        options.alphabet_file = keywords.0.get_item("alphabet_file")?.extract()?;
        options.fold_case = keywords.flag("fold_case")?;
        options.keep_case = keywords.flag("keep_case")?;
        options.encoding = keywords.parsed("encoding", str::parse)?;
        let wanted: Option<Bound<'_, PyAny>> = keywords.0.get_item("threads")?.extract()?;
        options.threads = threads_or_cores(threads(wanted.as_ref())?);
        options.shared_alphabet = keywords.flag("shared_alphabet")?;
        options.check().map_err(from_io)?;
        Ok(Self { options, quiet: keywords.flag("quiet")? })
    }
}

struct Keywords<'py>(Bound<'py, PyAny>);

impl Keywords<'_> {
    fn flag(&self, name: &str) -> PyResult<bool> {
        self.0.get_item(name)?.is_truthy()
    }

    fn text(&self, name: &str) -> PyResult<Option<String>> {
        let value = self.0.get_item(name)?;
        value
            .extract()
            .map_err(|_| PyTypeError::new_err(format!("{name} must be a str, not {value:?}")))
    }

    /// For a flag that may be repeated.
    fn names(&self, name: &str) -> PyResult<Vec<String>> {
        let value = self.0.get_item(name)?;
        let one = value.extract::<Option<String>>().map(Vec::from_iter);
        one.or_else(|_| value.extract()).map_err(|_| {
            PyTypeError::new_err(format!("{name} must be a str or a list of them, not {value:?}"))
        })
    }

    fn parsed<T>(
        &self,
        name: &'static str,
        parse: fn(&str) -> anyhow::Result<T>,
    ) -> PyResult<Option<T>> {
        self.text(name)?.map(|text| parse(&text).context(name).map_err(from_io)).transpose()
    }
}
