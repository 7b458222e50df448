//! Events gathered into cases. A case's events may lie anywhere in a table, so all are held,
//! as a few numbers each.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::order::{Order, SortCell};
use crate::options::Options;
use crate::records::events::{Events, Layout, Original};
use crate::records::record::{Body, Origin, Record, Records};
use crate::strings::{Numbering, Strings};

/// The most events that are held.
pub const MOST_EVENTS: usize = 2_000_000_000;

#[derive(Default)]
pub struct Cases {
    ids: Strings,
    lines: Vec<usize>,
    pub spellings: Numbering,
    /// For each event, its case and its letter.
    cases: Vec<u32>,
    letters: Vec<u32>,
    orders: Vec<Order>,
    /// With a layout, the text of each case's frame and of each event is kept too.
    layout: Option<Arc<dyn Layout>>,
    frames: Strings,
    originals: Strings,
}

impl Cases {
    pub fn new(options: &Options, layout: Option<Arc<dyn Layout>>) -> Self {
        let orders =
            options.sort_by.iter().map(|_| Order::new(options.time_format.clone())).collect();
        Self { orders, layout, ..Self::default() }
    }

    pub fn len(&self) -> u32 {
        self.ids.len() as u32
    }

    /// Starts the case with the next number.
    pub fn open(&mut self, id: &str, line: usize, frame: &str) {
        self.ids.push(id);
        if self.layout.is_some() {
            self.frames.push(frame);
        }
        self.lines.push(line);
    }

    pub fn add<'a>(
        &mut self,
        case: u32,
        letter: &str,
        times: impl Iterator<Item = SortCell<'a>>,
        original: &str,
        origin: &Origin,
    ) -> Result<()> {
        if self.cases.len() == MOST_EVENTS {
            bail!("a log that must be grouped or sorted may have {MOST_EVENTS} events at most");
        }
        for (order, time) in self.orders.iter_mut().zip(times) {
            order.push(time, origin)?;
        }
        if self.layout.is_some() {
            self.originals.push(original);
        }
        self.letters.push(self.spellings.number(letter));
        self.cases.push(case);
        Ok(())
    }

    /// The cases in the order that they were opened.
    pub fn into_records(self, origin: Arc<Origin>) -> Result<Records> {
        let Self { ids, lines, spellings, cases, letters, orders, layout, frames, originals } =
            self;
        let count = ids.len();
        let (mut events, ends) = by_case(cases, count);
        for order in orders.into_iter().rev() {
            order.sort(&mut events, &ends, &letters, &origin)?;
        }
        let spellings = Arc::new(spellings.texts);
        let record = move |case: usize| {
            let start = case.checked_sub(1).map_or(0, |before| ends[before]);
            let events =
                events[start as usize..ends[case] as usize].iter().map(|&event| event as usize);
            let original = layout.clone().map(|layout| {
                let events = events.clone().map(|event| originals.get(event)).collect();
                Box::new(Original { layout, frame: frames.get(case).into(), events })
            });
            let letters = events.map(|event| letters[event]).collect();
            let body = Body::Events(Events { spellings: spellings.clone(), letters, original });
            Ok(Record::new(&origin, lines[case], origin.id(ids.get(case)), body))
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
