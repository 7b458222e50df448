//! How far a log's times bear out the order of its events.

use std::cmp::Ordering;

use super::key::Key;
use super::time_format::Period;
use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;

#[derive(Default)]
pub struct Chronology {
    /// The cases that their times would give another word.
    pub disordered: Count,
    /// Those that may run on into the next period of times that come round again.
    wrapping: Count,
    /// The events at the same time as the one before them, which has another letter.
    ties: Count,
}

#[derive(Default)]
pub struct Count {
    pub all: usize,
    first_case: String,
}

impl Chronology {
    pub fn is_wanted(origin: &Origin) -> bool {
        origin.notes.wants(Topic::Disorder) || origin.notes.wants(Topic::Ties)
    }

    /// Looks at the events of a case, in the order that they count in.
    #[inline]
    pub fn case<E: Copy>(
        &mut self,
        id: &str,
        events: &[E],
        compare: impl Fn(&E, &E) -> Ordering,
        letter: impl Fn(&E) -> u32,
    ) {
        let (mut ties, mut is_sorted) = (0, true);
        for pair in events.windows(2) {
            let order = compare(&pair[0], &pair[1]);
            ties += usize::from(order.is_eq() && letter(&pair[0]) != letter(&pair[1]));
            is_sorted &= order.is_le();
        }
        self.ties.add(ties, id);
        if !is_sorted {
            let mut sorted = events.to_vec();
            sorted.sort_by(compare);
            let differs = !sorted.iter().map(&letter).eq(events.iter().map(&letter));
            self.disordered.add(differs.into(), id);
        }
    }

    /// December and January are more likely a few days apart than nearly a year.
    pub fn sorted_times(
        &mut self,
        id: &str,
        times: impl Iterator<Item = Key> + Clone,
        period: Period,
    ) {
        let whole = i128::from(period.nanoseconds);
        let is_far =
            |(early, late): (Key, Key)| (whole / 2 + 1..whole).contains(&(late.0 - early.0));
        self.wrapping.add(times.clone().zip(times.skip(1)).any(is_far).into(), id);
    }

    pub fn followed_by(mut self, later: Self) -> Self {
        self.disordered.add(later.disordered.all, &later.disordered.first_case);
        self.wrapping.add(later.wrapping.all, &later.wrapping.first_case);
        self.ties.add(later.ties.all, &later.ties.first_case);
        self
    }

    pub fn note_wrapping(
        &self,
        name: &str,
        Period { lacks, name: period, .. }: Period,
        origin: &Origin,
    ) {
        if let Some(cases) = self.wrapping.shown("case", "such as") {
            let note = format!(
                "{name}: the times have no {lacks}, so they are sorted as within one {period}, but {cases} may run into the next {period}"
            );
            origin.notes.give(Topic::Wrapping, &note);
        }
    }

    /// `columns` are those that hold the times.
    pub fn give_notes(&self, name: &str, columns: &[String], origin: &Origin) {
        let shown = escape::listed(columns, 4);
        if let Some(cases) = self.disordered.shown("case", "such as") {
            let flags =
                String::from_iter(columns.iter().map(|name| format!(" --sort-by '{name}'")));
            let note = format!(
                "{name}: the file's order counts, but {shown} disagrees with it in {cases}; to order by time, give{flags}"
            );
            origin.notes.give(Topic::Disorder, &note);
        }
        if let Some(ties) = self.ties.shown("tie", "first in case") {
            let note =
                format!("{name}: {shown} has {ties}; only the file orders events at one time");
            origin.notes.give(Topic::Ties, &note);
        }
    }
}

impl Count {
    #[inline]
    fn add(&mut self, count: usize, case: &str) {
        if self.all == 0 && count > 0 {
            self.first_case = case.into();
        }
        self.all += count;
    }

    fn shown(&self, noun: &str, before_case: &str) -> Option<String> {
        let case = match &*self.first_case {
            "" => String::new(),
            case => format!(" ({before_case} {})", escape::listed([case], 1)),
        };
        let ending = if self.all == 1 { "" } else { "s" };
        (self.all > 0).then(|| format!("{} {noun}{ending}{case}", self.all))
    }
}
