//! The order of the events in each case: by `--sort-by`, or else the file's, which its times check.

use std::cmp::Ordering;
use std::convert::Infallible;

use anyhow::Result;

use super::chronology::Chronology;
use super::key::{Key, KeyKind};
use super::sort_column::SortColumn;
use super::stamps::{Stamps, UNDATED};
use crate::records::record::Origin;
use crate::strings::Strings;

/// The cases that a thread takes at a time.
const CASES_A_SHARE: usize = 1 << 12;

/// A log whose events are sorted by their cases.
pub struct Grouped<'a> {
    /// Each event's place in the file.
    pub events: &'a mut [u32],
    /// Where each case ends among them.
    pub ends: &'a [u32],
    pub ids: &'a Strings,
    /// In the order of the file.
    pub letters: &'a [u32],
}

/// An event with what it is mostly compared by, which lies all over the memory until it is fetched.
#[derive(Clone, Copy)]
struct TimedEvent {
    key: Key,
    place: u32,
    letter: u32,
}

/// The words of one case after another, and what their times say of them.
struct Arranged {
    letters: Vec<u32>,
    chronology: Chronology,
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
        let mut specimens = Vec::new();
        for (at, (column, stamps)) in self.columns.iter_mut().zip(stamps).enumerate() {
            specimens.extend(column.append(stamps).into_iter().map(|specimen| (at, specimen)));
        }
        specimens.sort_by_key(|(_, specimen)| specimen.line);
        let admitted = specimens
            .into_iter()
            .try_for_each(|(at, specimen)| self.columns[at].admit(specimen, origin));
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
        columns.any(|(name, column)| column.kind() == Some(KeyKind::Number) && !is_plain(name))
    }

    /// Sorts each case or checks it, and returns the letters of one case after another. `name` is
    /// the log's.
    pub fn apply(
        mut self,
        mut log: Grouped<'_>,
        name: &str,
        origin: &Origin,
        threads: usize,
    ) -> Result<Vec<u32>> {
        self.columns.iter_mut().for_each(SortColumn::settle);
        let Arranged { letters, mut chronology } = self.arrange(&mut log, threads);
        // If a column can be read in two ways, both must give every case the same word.
        for at in 0..self.columns.len() {
            if !self.columns[at].is_ambiguous() {
                continue;
            }
            self.columns[at].swap_readings();
            let rival =
                self.arrange(&mut Grouped { events: &mut log.events.to_vec(), ..log }, threads);
            self.columns[at].swap_readings();
            if rival.letters != letters {
                return Err(self.columns[at].ambiguity());
            }
            chronology = std::cmp::min_by_key(chronology, rival.chronology, |it| it.disordered.all);
        }
        if self.sorts {
            self.columns.iter().for_each(|column| column.give_notes(origin));
            self.columns[0]
                .period()
                .inspect(|&period| chronology.note_wrapping(name, period, origin));
        }
        chronology.give_notes(name, &self.names, origin);
        Ok(letters)
    }

    fn arrange(&self, log: &mut Grouped<'_>, threads: usize) -> Arranged {
        let Grouped { ends, ids, letters: in_file, .. } = *log;
        let start = |case: usize| case.checked_sub(1).map_or(0, |before| ends[before] as usize);
        let mut letters = vec![0; log.events.len()];
        let (mut places, mut words) = (&mut *log.events, &mut letters[..]);
        let shares = (0..ends.len()).step_by(CASES_A_SHARE).map(|first| {
            let cases = first..ends.len().min(first + CASES_A_SHARE);
            let size = start(cases.end) - start(first);
            (
                cases,
                places.split_off_mut(..size).unwrap_or_default(),
                words.split_off_mut(..size).unwrap_or_default(),
            )
        });
        let Ok(chronologies) = kuniv::in_parallel(threads, shares, |(cases, places, words)| {
            let (mut chronology, mut events, first) =
                (Chronology::default(), Vec::new(), start(cases.start));
            for case in cases {
                let span = start(case) - first..start(case + 1) - first;
                let (places, word) = (&mut places[span.clone()], &mut words[span]);
                if !self.columns.is_empty() {
                    self.arrange_case(ids.get(case), places, in_file, &mut events, &mut chronology);
                }
                word.iter_mut()
                    .zip(places)
                    .for_each(|(letter, place)| *letter = in_file[*place as usize]);
            }
            Ok::<_, Infallible>(chronology)
        });
        Arranged {
            letters,
            chronology: chronologies
                .into_iter()
                .fold(Chronology::default(), Chronology::followed_by),
        }
    }

    /// Ties keep the order of the file. `events` is only room to work in.
    fn arrange_case(
        &self,
        id: &str,
        places: &mut [u32],
        letters: &[u32],
        events: &mut Vec<TimedEvent>,
        chronology: &mut Chronology,
    ) {
        let (first, further) = (&self.columns[0], &self.columns[1..]);
        let compare = |one: &TimedEvent, other: &TimedEvent| {
            let by = |column: &SortColumn| {
                column.keys.get(one.place).compare(&column.keys.get(other.place))
            };
            let by_further = || further.iter().map(by).fold(Ordering::Equal, Ordering::then);
            one.key.compare(&other.key).then_with(by_further)
        };
        let event = |&place: &u32| TimedEvent {
            key: first.keys.get(place),
            place,
            letter: letters[place as usize],
        };
        events.clear();
        events.extend(places.iter().map(event));
        if self.sorts {
            events.sort_unstable_by(|a, b| compare(a, b).then(a.place.cmp(&b.place)));
            places.iter_mut().zip(&*events).for_each(|(place, event)| *place = event.place);
            first.period().inspect(|&period| {
                chronology.sorted_times(id, events.iter().map(|it| it.key), period)
            });
        } else {
            events
                .retain(|event| self.columns.iter().all(|it| it.keys.get(event.place) != UNDATED));
        }
        chronology.case(id, events, compare, |event| event.letter);
    }
}
