//! A whole column that orders events. Where a cell can mean two things, the others decide.

use anyhow::{Error, Result, anyhow, bail};

use super::key::{Key, KeyKind, KeyList};
use super::stamps::{Look, Specimen, Stamps};
use super::time_format::{Period, formats_of};
use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;

#[derive(Default)]
pub struct SortColumn {
    pub keys: KeyList,
    /// The events whose cells are ambiguous, with the reading that is not among the keys.
    other_keys: Vec<(u32, Key)>,
    /// The first cell with each look.
    cells: Vec<PlacedCell>,
}

struct PlacedCell {
    specimen: Specimen,
    file: String,
    /// For messages.
    place: String,
}

pub fn cannot_sort_by(text: &str) -> String {
    format!("cannot sort by {}", escape::listed([text], 1))
}

impl SortColumn {
    /// Takes the keys of the next events, and returns the cells that it must [`admit`](Self::admit).
    pub fn append(&mut self, stamps: Stamps) -> Vec<Specimen> {
        let start = self.keys.len() as u32;
        if self.misfit(1).is_none() {
            let moved = |(event, key)| (start + event, key);
            self.other_keys.extend(stamps.second_keys.into_iter().map(moved));
        }
        self.keys.append(stamps.keys);
        stamps.specimens
    }

    /// Refuses a cell that does not go with the earlier ones.
    pub fn admit(&mut self, specimen: Specimen, origin: &Origin) -> Result<()> {
        if self.first(|look| *look == specimen.look).is_none() {
            let place = origin.at(specimen.line);
            self.check(&specimen.look, origin).map_err(|error| {
                error.context(cannot_sort_by(&specimen.text)).context(place.clone())
            })?;
            self.cells.push(PlacedCell { specimen, file: origin.name.clone(), place });
        }
        Ok(())
    }

    fn check(&self, look: &Look, origin: &Origin) -> Result<()> {
        match (look.kind, self.kind()) {
            (Some(kind), Some(earlier)) if kind != earlier => {
                bail!("it is {}, and an earlier row has {}", kind.name(), earlier.name())
            }
            (None, Some(KeyKind::Number)) => bail!("it is a time, and an earlier row has a number"),
            _ => {}
        }
        for reading in (0..2).filter(|&reading| !look.fits[reading]) {
            if let Some(PlacedCell { specimen: Specimen { text, line, .. }, file, place }) =
                self.misfit(1 - reading)
            {
                let place = if *file == origin.name { &format!("line {line}") } else { place };
                let [this, that] = [1 - reading, reading].map(|at| self.conventions()[at]);
                bail!("it has {this}, and \"{text}\" in {place} has {that}");
            }
        }
        Ok(())
    }

    /// For after the last cell: takes the reading that they all fit.
    pub fn settle(&mut self) {
        if self.misfit(0).is_some() {
            self.swap_readings();
        }
        if self.misfit(0).or(self.misfit(1)).is_some() {
            self.other_keys = Vec::new();
        }
    }

    /// Whether the settled column can be read in two ways.
    pub fn is_ambiguous(&self) -> bool {
        !self.other_keys.is_empty()
    }

    pub fn swap_readings(&mut self) {
        for (event, key) in &mut self.other_keys {
            *key = self.keys.replace(*event, *key);
        }
    }

    /// The error for an ambiguous column whose readings order a word differently.
    pub fn ambiguity(&self) -> Error {
        let PlacedCell { specimen: Specimen { text, .. }, place, .. } =
            self.first(|look| look.is_ambiguous).expect("some cell makes a column ambiguous");
        let [first, second] = self.conventions();
        let [one, other] = match self.kind() {
            Some(KeyKind::Number) => ["%s.%f".into(), "%s,%f".into()],
            _ => formats_of(text),
        };
        anyhow!(
            "{place}: cannot sort by \"{text}\": the column fits {first} and {second}, and they order a word \
             differently; say which, as in --time-format '{one}' or '{other}'"
        )
    }

    pub fn kind(&self) -> Option<KeyKind> {
        self.cells.iter().find_map(|cell| cell.specimen.look.kind)
    }

    pub fn period(&self) -> Option<Period> {
        self.cells.iter().find_map(|cell| cell.specimen.look.period)
    }

    /// Speaks up if the cells may not mean what they are taken for.
    pub fn give_notes(&self, origin: &Origin) {
        let note = |topic, cell: Option<&PlacedCell>, what: &str| {
            if let Some(PlacedCell { specimen, place, .. }) = cell {
                origin.notes.give(topic, &format!("{place}: \"{}\" {what}", specimen.text));
            }
        };
        note(
            Topic::Times,
            self.first(|look| look.has_short_year),
            "is read with its year last; if it is not, give --time-format",
        );
        note(
            Topic::Times,
            self.cells.first().filter(|_| self.first(|look| !look.is_like_a_date).is_none()),
            "is sorted as a number; if the column holds dates, give --time-format, as in '%d%m%Y'",
        );
        let has_typed_dates = self.first(|look| look.is_typed).is_some();
        note(
            Topic::MixedDates,
            self.first(|look| look.may_be_swapped && has_typed_dates),
            "is text, and other cells of its column are dates; a spreadsheet does that when it has \
             swapped day and month wherever it could, so check those dates",
        );
    }

    fn first(&self, has: impl Fn(&Look) -> bool) -> Option<&PlacedCell> {
        self.cells.iter().find(|cell| has(&cell.specimen.look))
    }

    fn misfit(&self, reading: usize) -> Option<&PlacedCell> {
        self.first(|look| !look.fits[reading])
    }

    fn conventions(&self) -> [&'static str; 2] {
        match self.kind() {
            Some(KeyKind::Number) => ["a decimal point", "a decimal comma"],
            _ => ["the day first", "the month first"],
        }
    }
}
