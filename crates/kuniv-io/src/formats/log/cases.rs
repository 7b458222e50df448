//! Events gathered into cases. A case's events may lie anywhere in a table, so all are held,
//! as a few numbers each.

use std::sync::Arc;

use anyhow::{Result, ensure};

use super::order::{Grouped, Order};
use super::run::EventRun;
use crate::records::events::{Events, Layout, Original};
use crate::records::record::{Body, Origin, Record, Records};
use crate::strings::{Dictionary, Strings};

/// The most events that are held.
const MOST_EVENTS: usize = 2_000_000_000;

#[derive(Default)]
pub struct Cases {
    /// The inputs that have opened cases, each with the number of its first.
    origins: Vec<(usize, Arc<Origin>)>,
    pub ids: Strings,
    lines: Vec<usize>,
    pub spellings: Dictionary,
    /// For each event, its case and its letter.
    cases: Vec<u32>,
    letters: Vec<u32>,
    pub order: Order,
    /// With a layout, the text of each case's frame and of each event is kept too.
    layout: Option<Arc<dyn Layout>>,
    frames: Strings,
    originals: Strings,
}

impl Cases {
    pub fn new(order: Order, layout: Option<Arc<dyn Layout>>) -> Self {
        Self { order, layout, ..Self::default() }
    }

    /// Starts a case, and returns its number.
    pub fn open(&mut self, id: &str, origin: &Arc<Origin>, line: usize, frame: &str) -> u32 {
        let number = self.ids.len();
        if self.origins.last().is_none_or(|(_, last)| !Arc::ptr_eq(last, origin)) {
            self.origins.push((number, origin.clone()));
        }
        self.ids.push(id);
        if self.layout.is_some() {
            self.frames.push(frame);
        }
        self.lines.push(line);
        number as u32
    }

    /// `cases` has our number for each of the run's own.
    pub fn append(&mut self, run: EventRun, cases: &[u32], origin: &Origin) -> Result<()> {
        ensure!(
            self.cases.len() + run.cases.len() <= MOST_EVENTS,
            "{}: a log that must be grouped or sorted may have {MOST_EVENTS} events at most",
            origin.name
        );
        let letters =
            Vec::from_iter(run.spellings.texts.iter().map(|it| self.spellings.number(it)));
        self.letters.extend(run.letters.iter().map(|&letter| letters[letter as usize]));
        self.cases.extend(run.cases.iter().map(|&case| cases[case as usize]));
        run.originals.iter().for_each(|original| self.originals.push(original));
        self.order.append(run.stamps, origin)
    }

    /// The cases in the order that they were opened. `name` is the whole log's.
    pub fn into_records(self, name: &str, threads: usize) -> Result<Records> {
        let Self {
            origins,
            ids,
            lines,
            spellings,
            cases,
            letters,
            order,
            layout,
            frames,
            originals,
        } = self;
        let count = ids.len();
        let (mut events, ends) = by_case(cases, count);
        let letters = {
            let (Some((_, origin)), in_file) = (origins.first(), letters) else {
                return Ok(Box::new(std::iter::empty()));
            };
            let log = Grouped { events: &mut events, ends: &ends, ids: &ids, letters: &in_file };
            order.apply(log, name, origin, threads)?
        };
        let spellings = Arc::new(spellings.texts);
        let record = move |case: usize| {
            let start = case.checked_sub(1).map_or(0, |before| ends[before]);
            let span = start as usize..ends[case] as usize;
            let original = layout.clone().map(|layout| {
                let events = events[span.clone()]
                    .iter()
                    .map(|&event| originals.get(event as usize))
                    .collect();
                Box::new(Original { layout, frame: frames.get(case).into(), events })
            });
            let letters = letters[span].to_vec();
            let body = Body::Events(Events { spellings: spellings.clone(), letters, original });
            let (_, origin) = &origins[origins.partition_point(|(first, _)| *first <= case) - 1];
            Ok(Record::new(origin, lines[case], origin.id(ids.get(case)), body))
        };
        Ok(Box::new((0..count).map(record)))
    }
}

/// A counting sort: the events of one case after another, and where each case ends among them.
fn by_case(cases: Vec<u32>, count: usize) -> (Vec<u32>, Vec<u32>) {
    let mut places = vec![0; count];
    cases.iter().for_each(|&case| places[case as usize] += 1);
    let mut start = 0;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    let mut events = vec![0; cases.len()];
    for (case, event) in cases.into_iter().zip(0..) {
        events[places[case as usize] as usize] = event;
        places[case as usize] += 1;
    }
    (events, places)
}
