//! Which rows or events count, and notes on those that do not.

use crate::escape;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::letters::composed;
use crate::records::record::Origin;

/// The values that a note lists.
const MOST_SHOWN: usize = 12;

#[derive(Clone)]
pub struct Filter {
    conditions: Vec<Condition>,
    /// The line of the first event that was skipped for an empty cell, and their number.
    skipped: Option<(usize, usize)>,
}

/// All that `--where` asks of one name: any of the values will do.
#[derive(Clone)]
struct Condition {
    name: String,
    /// Each with whether it was ever met.
    values: Vec<(String, bool)>,
    others: Vec<String>,
}

impl Filter {
    pub fn new(options: &Options) -> Self {
        let mut conditions = Vec::<Condition>::new();
        for (name, value) in &options.conditions {
            let value = (composed(value.trim().into()).into(), false);
            match conditions.iter_mut().find(|condition| condition.name == *name) {
                Some(condition) => condition.values.push(value),
                None => conditions.push(Condition {
                    name: name.clone(),
                    values: vec![value],
                    others: Vec::new(),
                }),
            }
        }
        Self { conditions, skipped: None }
    }

    /// The names that it asks about, each with a value that passes.
    pub fn conditions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.conditions.iter().map(|condition| (&*condition.name, &*condition.values[0].0))
    }

    /// Whether an event counts, given its `cells` for those names.
    #[inline]
    pub fn keeps<'a>(&mut self, cells: impl Iterator<Item = &'a str>) -> bool {
        let misses = self
            .conditions
            .iter_mut()
            .zip(cells)
            .map(|(condition, cell)| !condition.is_met_by(cell));
        // Every condition sees every cell, for the sake of the notes.
        misses.filter(|&miss| miss).count() == 0
    }

    /// Whether a cell passes the condition at this place.
    pub fn passes(&mut self, condition: usize, cell: &str) -> bool {
        self.conditions[condition].is_met_by(cell)
    }

    /// Adds what a copy has seen of later events.
    pub fn append(&mut self, later: Self) {
        if let Some((line, count)) = later.skipped {
            self.skipped.get_or_insert((line, 0)).1 += count;
        }
        for (condition, later) in self.conditions.iter_mut().zip(later.conditions) {
            let met =
                later.values.into_iter().filter_map(|(value, is_met)| is_met.then_some(value));
            met.chain(later.others).for_each(|cell| _ = condition.is_met_by(&cell));
        }
    }

    /// Counts an event that lacks a letter, a case or a time.
    pub fn skip(&mut self, line: usize) {
        self.skipped.get_or_insert((line, 0)).1 += 1;
    }

    /// Tells of the events that were skipped since it last did. `lacking` describes them.
    pub fn note_skipped(&mut self, origin: &Origin, lacking: &str) {
        if let Some((line, count)) = self.skipped.take() {
            origin.note(Topic::SkippedRows, line, || {
                format!("{lacking} are skipped ({count} in all)")
            });
        }
    }

    /// Tells of a value that nothing in the log of this name has.
    pub fn note_unmet(&self, log: &str, origin: &Origin) {
        for Condition { name, values, others } in &self.conditions {
            if let Some((value, _)) = values.iter().find(|(_, is_met)| !is_met) {
                let others = escape::listed(others, MOST_SHOWN);
                let note = format!("{log}: nothing has {name}={value}; other values are: {others}");
                origin.notes.give(Topic::Filter, &note);
            }
        }
    }
}

impl Condition {
    fn is_met_by(&mut self, cell: &str) -> bool {
        let cell = composed(cell.into());
        let mut is_met = false;
        for (_, was_met) in self.values.iter_mut().filter(|(value, _)| *value == cell) {
            is_met = true;
            *was_met = true;
        }
        if !is_met
            && self.others.len() <= MOST_SHOWN
            && !self.others.iter().any(|other| *other == cell)
        {
            self.others.push(cell.into());
        }
        is_met
    }
}
