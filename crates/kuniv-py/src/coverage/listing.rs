//! Lists of orderings, on their way to Python.

use kuniv::{Coverage, CoverageError, Held, Holder};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::numbers::long_list;
use crate::work::Context;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Which {
    Missing,
    Minimal,
    Covered,
    Counts,
    Rarest,
}

impl FromPyObject<'_, '_> for Which {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(match &*name.extract::<String>()? {
            "missing" => Self::Missing,
            "minimal" => Self::Minimal,
            "covered" => Self::Covered,
            "counts" => Self::Counts,
            "rarest" => Self::Rarest,
            other => return Err(PyValueError::new_err(format!("no list is called {other}"))),
        })
    }
}

/// A word is named by its id, or else by its place.
#[derive(IntoPyObject)]
enum Name {
    Id(String),
    Place(usize),
}

#[derive(Default)]
pub struct Listing {
    /// Those of all the orderings, one after another.
    letters: Vec<u32>,
    /// How many words hold each, and the first. For missing orderings these are the log's.
    holders: Vec<(usize, Holder)>,
}

impl Listing {
    pub fn of(
        coverage: &Coverage<u32>,
        which: Which,
        limit: usize,
        context: Context<'_>,
    ) -> Result<Self, CoverageError> {
        let log = coverage.log();
        let in_log = |ordering| {
            let held = log.as_ref().and_then(|log| log.count(Vec::clone(&ordering)).ok()?);
            (ordering, held.map(first_holder))
        };
        let counted = |held: Held<'_, u32>| (owned(&held.ordering), Some(first_holder(held)));
        let rows: Box<dyn Iterator<Item = (Vec<u32>, _)>> = match which {
            Which::Missing => {
                Box::new(coverage.missing().map(in_log).map(|(it, held)| (owned(&it), held)))
            }
            Which::Minimal => {
                Box::new(coverage.minimal()?.map(in_log).map(|(it, held)| (owned(&it), held)))
            }
            Which::Covered => Box::new(coverage.orderings()?.map(|it| (owned(&it), None))),
            Which::Counts => Box::new(coverage.counts()?.map(counted)),
            Which::Rarest => Box::new(coverage.rarest()?.map(counted)),
        };
        let mut listing = Self::default();
        for (letters, holders) in rows.take(limit).take_while(|_| (context.hook)(0.0).is_continue())
        {
            listing.letters.extend(letters);
            listing.holders.extend(holders);
        }
        Ok(listing)
    }

    pub fn into_lists(self, py: Python<'_>) -> PyResult<[Bound<'_, PyList>; 3]> {
        let name = |(_, first): &(usize, Holder)| {
            Ok(first.id().map_or(Name::Place(first.number), |id| Name::Id(id.into())))
        };
        Ok([
            long_list(py, self.letters.into_iter().map(Ok))?,
            long_list(py, self.holders.iter().map(|(words, _)| Ok(*words)))?,
            long_list(py, self.holders.iter().map(name))?,
        ])
    }
}

fn owned(ordering: &[&u32]) -> Vec<u32> {
    ordering.iter().map(|&&letter| letter).collect()
}

fn first_holder(mut held: Held<'_, u32>) -> (usize, Holder) {
    (held.words, held.holders.swap_remove(0))
}
