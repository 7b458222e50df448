//! A run of a log's events, as a few numbers each. Any thread can make one.

use anyhow::{Context, Result};

use super::sort_column::cannot_sort_by;
use super::stamps::{SortCell, Stamps};
use super::time_format::TimeFormat;
use crate::strings::{Dictionary, Strings};

#[derive(Default)]
pub struct EventRun {
    /// For each event, its case and its letter, by numbers that hold only here.
    pub cases: Vec<u32>,
    pub letters: Vec<u32>,
    pub spellings: Dictionary,
    /// For each column that sorts or is watched.
    pub stamps: Vec<Stamps>,
    /// Each event's text, if it is to be written back.
    pub originals: Strings,
}

impl EventRun {
    pub fn new(time_columns: usize) -> Self {
        Self { stamps: (0..time_columns).map(|_| Stamps::default()).collect(), ..Self::default() }
    }

    /// Takes the cells of `--sort-by` for the next event. The format is for the first.
    #[inline]
    pub fn sort_by<'a>(
        &mut self,
        cells: impl Iterator<Item = SortCell<'a>>,
        mut format: Option<&TimeFormat>,
    ) -> Result<()> {
        for (stamps, cell) in self.stamps.iter_mut().zip(cells) {
            stamps.push(cell, format.take()).with_context(|| cannot_sort_by(cell.text))?;
        }
        Ok(())
    }

    /// The same for cells that nobody has asked for, and that may be no times at all.
    #[inline]
    pub fn watch<'a>(&mut self, cells: impl Iterator<Item = SortCell<'a>>) {
        if self.sort_by(cells, None).is_err() {
            self.stamps.clear();
        }
    }

    #[inline]
    pub fn push(&mut self, case: u32, letter: u32) {
        self.cases.push(case);
        self.letters.push(letter);
    }
}
