//! The order of the events in each case: by `--sort-by`, or else the file's, which its times check.

use std::cmp::Ordering;

use anyhow::Result;

use super::key::Kind;
use super::sort_column::SortColumn;
use super::stamps::{Stamps, UNDATED};
use super::survey::Survey;
use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;
use crate::strings::Strings;

/// The events of a log, as their places in the file.
pub struct Grouped<'a> {
    /// Those of one case after another.
    pub events: &'a mut [u32],
    /// Where each case ends among them.
    pub ends: &'a [u32],
    pub ids: &'a Strings,
    pub letters: &'a [u32],
}

#[derive(Default)]
pub struct Order {
    pub names: Vec<String>,
    columns: Vec<SortColumn>,
    /// Whether they sort. Otherwise they are only watched, and dropped at their first fault.
    sorts: bool,
}

impl Order {
    pub fn new(names: Vec<String>, sorts: bool) -> Self {
        Self { columns: names.iter().map(|_| SortColumn::default()).collect(), names, sorts }
    }

    /// Takes the keys of the next events: none for a column that could not be read.
    pub fn append(&mut self, stamps: Vec<Stamps>, origin: &Origin) -> Result<()> {
        let is_whole = stamps.len() == self.columns.len();
        let mut samples = Vec::new();
        for (at, (column, stamps)) in self.columns.iter_mut().zip(stamps).enumerate() {
            samples.extend(column.append(stamps).into_iter().map(|sample| (at, sample)));
        }
        samples.sort_by_key(|(_, sample)| sample.line);
        let admitted =
            samples.into_iter().try_for_each(|(at, sample)| self.columns[at].admit(sample, origin));
        if self.sorts {
            return admitted;
        }
        if !is_whole || admitted.is_err() || self.watches_no_time() {
            *self = Self::default();
        }
        Ok(())
    }

    /// Numbers under a name such as `response_time` are no moments.
    fn watches_no_time(&self) -> bool {
        let is_plain = |name: &str| {
            name.eq_ignore_ascii_case("time") || !name.to_lowercase().ends_with("time")
        };
        let mut columns = self.names.iter().zip(&self.columns);
        columns.any(|(name, column)| column.kind() == Some(Kind::Number) && !is_plain(name))
    }

    /// Sorts each case or checks it. `name` is the log's.
    pub fn apply(mut self, mut log: Grouped<'_>, name: &str, origin: &Origin) -> Result<()> {
        self.columns.iter_mut().for_each(SortColumn::settle);
        if self.sorts {
            self.sort(&mut log)?;
            self.columns.iter().for_each(|column| column.give_notes(origin));
            self.note_wrapping(&log, name, origin);
        }
        if !self.columns.is_empty() && Survey::is_wanted(origin) {
            let mut survey = self.survey(&log);
            if survey.disordered.all > 0 && self.columns[0].is_ambiguous() {
                self.columns[0].swap_readings();
                survey = std::cmp::min_by_key(survey, self.survey(&log), |it| it.disordered.all);
            }
            survey.give_notes(name, &self.names, origin);
        }
        Ok(())
    }

    /// If a column can be read in two ways, both must give every case the same word.
    fn sort(&mut self, log: &mut Grouped<'_>) -> Result<()> {
        self.sort_each(log.events, log.ends);
        for at in 0..self.columns.len() {
            if self.columns[at].is_ambiguous() {
                let mut rival = log.events.to_vec();
                self.columns[at].swap_readings();
                self.sort_each(&mut rival, log.ends);
                self.columns[at].swap_readings();
                let letter = |&event: &u32| log.letters[event as usize];
                if !rival.iter().map(letter).eq(log.events.iter().map(letter)) {
                    return Err(self.columns[at].ambiguity());
                }
            }
        }
        Ok(())
    }

    /// Ties keep the order of the file.
    fn sort_each(&self, events: &mut [u32], ends: &[u32]) {
        let mut start = 0;
        for &end in ends {
            events[start..end as usize].sort_unstable_by(|a, b| self.compare(a, b).then(a.cmp(b)));
            start = end as usize;
        }
    }

    #[inline]
    fn compare(&self, &one: &u32, &other: &u32) -> Ordering {
        let mut orders = self.columns.iter().map(|column| column.keys.compare(one, other));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    fn survey(&self, log: &Grouped<'_>) -> Survey {
        let (mut survey, mut dated) = (Survey::default(), Vec::new());
        let is_dated = |&&event: &&u32| self.columns.iter().all(|it| it.keys.get(event) != UNDATED);
        for (id, events) in log.cases() {
            dated.clear();
            dated.extend(events.iter().filter(is_dated));
            survey.case(
                id,
                &dated,
                |a, b| self.compare(a, b),
                |&event| log.letters[event as usize],
            );
        }
        survey
    }

    /// December and January are more likely a few days apart than nearly a year.
    fn note_wrapping(&self, log: &Grouped<'_>, name: &str, origin: &Origin) {
        let Some(period) = self.columns[0].period() else { return };
        let whole = i128::from(period.nanoseconds);
        let time = |event| self.columns[0].keys.get(event).0;
        let is_far =
            |pair: &[u32]| (whole / 2..whole).contains(&(time(pair[1]) - time(pair[0]) - 1));
        if let Some((id, _)) = log.cases().find(|(_, events)| events.windows(2).any(is_far)) {
            let case = if id.is_empty() {
                "the trace".into()
            } else {
                format!("case {}", escape::listed([id], 1))
            };
            let note = format!(
                "{name}: the times have no {}, so they are sorted as within one {period}, but {case} may run into the next {period}",
                period.lacks,
                period = period.name
            );
            origin.notes.give(Topic::Wrapping, &note);
        }
    }
}

impl Grouped<'_> {
    fn cases(&self) -> impl Iterator<Item = (&str, &[u32])> {
        let starts = [0].iter().chain(self.ends);
        let events =
            starts.zip(self.ends).map(|(&start, &end)| &self.events[start as usize..end as usize]);
        self.ids.iter().zip(events)
    }
}
