//! How far a log's times bear out the order of its events.

use std::cmp::Ordering;

use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;

#[derive(Default)]
pub struct Survey {
    /// The cases that their times would give another word.
    pub disordered: Count,
    /// The events at the same time as the one before them, which has another letter.
    ties: Count,
}

#[derive(Default)]
pub struct Count {
    pub all: usize,
    first_case: String,
}

impl Survey {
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
