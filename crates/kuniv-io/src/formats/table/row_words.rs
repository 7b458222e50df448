//! The words of a table in which a row is a word. They stream.

use std::sync::Arc;

use anyhow::{Context, Error, Result};

use super::block::{Blocks, OpenedTable, Recipe, RowKind, RowWord};
use super::gather::LACKING;
use super::headings::Headings;
use super::swallowed::{Known, Swallowed};
use super::written::{Arrangement, TableLayout};
use crate::formats::log::filter::Filter;
use crate::options::{Format, Options};
use crate::records::events::{Events, Layout, Original};
use crate::records::record::{Body, Origin, Record, Records};
use crate::strings::Dictionary;

struct RowWords {
    origin: Arc<Origin>,
    blocks: Blocks,
    /// What is left of the block in hand.
    words: std::vec::IntoIter<RowWord>,
    fault: Option<Error>,
    layout: Arc<dyn Layout>,
    has_lines: bool,
    count: usize,
    filter: Filter,
    /// What the filter skips.
    lacking: &'static str,
    swallowed: Swallowed,
    /// Until they have been looked at.
    headings: Option<Headings>,
}

pub fn read(table: OpenedTable, origin: Arc<Origin>, options: &Options) -> Result<Records> {
    let recipe = Recipe::new(&table.names, options, origin.clone())
        .with_context(|| origin.at(table.line))?;
    let (arrangement, lacking) = match &recipe.row_kind {
        RowKind::List(separator) => {
            (Arrangement::Listed(recipe.columns.letter[0], separator.clone()), LACKING)
        }
        _ => (Arrangement::Wide, "empty cells between events"),
    };
    let may_have_header =
        matches!((&recipe.row_kind, origin.format), (RowKind::Wide, Format::Csv | Format::Xlsx));
    let mut words = RowWords {
        origin,
        layout: Arc::new(TableLayout::new(&table, &recipe, arrangement)),
        has_lines: table.has_lines,
        blocks: (table.blocks)(recipe.into())?,
        words: Vec::new().into_iter(),
        fault: None,
        count: 0,
        filter: Filter::new(options),
        lacking,
        swallowed: Swallowed::default(),
        headings: may_have_header.then(Headings::default),
    };
    Ok(Box::new(std::iter::from_fn(move || words.next().transpose()).fuse()))
}

impl RowWords {
    fn next(&mut self) -> Result<Option<Record>> {
        loop {
            if let Some(word) = self.words.next() {
                return Ok(Some(self.record(word)));
            }
            self.fault.take().map_or(Ok(()), Err)?;
            let Some(block) = self.blocks.next().transpose()? else {
                return self.finish().map(|()| None);
            };
            block.remarks.give(&self.origin);
            self.filter.append(block.filter);
            self.swallowed.append(block.swallowed);
            self.words = block.words.into_iter();
            self.fault = block.fault;
        }
    }

    fn record(&mut self, RowWord { line, id, letters, original }: RowWord) -> Record {
        self.count += 1;
        if let Some(headings) = self.headings.take_if(|headings| headings.see(line, &letters)) {
            headings.give_note(&self.origin);
        }
        let id = match id {
            Some(id) => self.origin.id(id),
            None => self.origin.id(if self.has_lines { line } else { self.count }),
        };
        let original =
            original.map(|(frame, events)| Original { layout: self.layout.clone(), frame, events });
        Record::new(&self.origin, line, id, Body::Events(Events::new(letters, original)))
    }

    fn finish(&mut self) -> Result<()> {
        let nothing = &Dictionary::default();
        self.swallowed.verify(Known { letters: nothing, cases: nothing }, &self.origin)?;
        if let Some(headings) = self.headings.take() {
            headings.give_note(&self.origin);
        }
        self.filter.note_skipped(&self.origin, self.lacking);
        self.filter.note_unmet(&self.origin.name, &self.origin);
        Ok(())
    }
}
