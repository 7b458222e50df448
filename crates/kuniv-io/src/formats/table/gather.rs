//! The words of tables in which a row is an event. One file or many, they are gathered alike.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::block::{Block, OpenedTable, Recipe};
use super::columns::Columns;
use super::swallowed::{Known, Swallowed};
use super::written::{Arrangement, TableLayout};
use crate::escape;
use crate::formats::log::cases::Cases;
use crate::formats::log::filter::Filter;
use crate::formats::log::joined;
use crate::formats::log::lifecycle::Transitions;
use crate::formats::log::order::Order;
use crate::notes::Topic;
use crate::options::Options;
use crate::records::letters::composed;
use crate::records::record::{Origin, Records};
use crate::strings::{Dictionary, Strings};

pub const LACKING: &str = "rows with an empty --column, --group or --sort-by cell";

/// What the last row of a report may have in place of a case.
const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "ergebnis"];

pub struct Gathering {
    /// What messages call all its tables together.
    name: String,
    first: Option<FirstTable>,
    cases: Cases,
    /// What tells the cases apart.
    ids: Dictionary,
    filter: Filter,
    transitions: Transitions,
    lifecycle_column: String,
    threads: usize,
}

struct FirstTable {
    origin: Arc<Origin>,
    header: String,
    columns: Columns,
}

impl Gathering {
    pub fn new(name: String, options: &Options) -> Self {
        Self {
            name,
            first: None,
            cases: Cases::default(),
            ids: Dictionary::default(),
            filter: Filter::new(options),
            transitions: Transitions::default(),
            lifecycle_column: String::new(),
            threads: options.threads,
        }
    }

    pub fn add(
        &mut self,
        table: OpenedTable,
        origin: &Arc<Origin>,
        options: &Options,
    ) -> Result<()> {
        let recipe = Recipe::new(&table.names, options, origin.clone())
            .with_context(|| origin.at(table.line))?;
        self.begin(&table, &recipe, options)?;
        let mut swallowed = Swallowed::default();
        for block in (table.blocks)(recipe.into())? {
            self.append(block?, &mut swallowed, origin)?;
        }
        swallowed.verify(Known { letters: &self.cases.spellings, cases: &self.ids }, origin)?;
        self.filter.note_skipped(origin, LACKING);
        Ok(())
    }

    fn begin(&mut self, table: &OpenedTable, recipe: &Recipe, options: &Options) -> Result<()> {
        let Recipe { origin, columns, .. } = recipe;
        let name = |&at: &usize| table.names.get(at).to_owned();
        let sorts = !options.sort_by.is_empty();
        let times = if sorts {
            options.sort_by.clone()
        } else {
            columns.watched_times.iter().map(name).collect()
        };
        if let Some(at) = &columns.lifecycle {
            self.lifecycle_column = name(at);
        }
        if let Some(first) = &self.first {
            let is_alike =
                first.header == table.style.header() && first.columns.named().eq(columns.named());
            ensure!(
                is_alike || !origin.writes_back,
                "{}: its columns differ from those of {}, so their rows cannot go to one file; --json has no such trouble",
                origin.name,
                first.origin.name
            );
            if self.cases.order.names != times {
                self.cases.order = Order::default();
            }
            return Ok(());
        }
        let arrangement = Arrangement::Long(columns.clone());
        let layout = Arc::new(TableLayout::new(table, recipe, arrangement));
        self.cases = Cases::new(Order::new(times, sorts), origin.writes_back.then_some(layout));
        if columns.group.is_empty() {
            note_ungrouped(&table.names, table.line, origin);
            self.ids.number("");
            self.cases.open("", origin, table.line, "");
        }
        let header = table.style.header().into();
        self.first = Some(FirstTable { origin: origin.clone(), header, columns: columns.clone() });
        Ok(())
    }

    fn append(
        &mut self,
        block: Block,
        swallowed: &mut Swallowed,
        origin: &Arc<Origin>,
    ) -> Result<()> {
        block.remarks.give(origin);
        let number = |(id, line): (&str, usize)| {
            let case = self.ids.number(&composed(id.into()));
            if case as usize == self.cases.ids.len() {
                self.cases.open(&joined::id(id), origin, line, "");
            }
            case
        };
        let cases = Vec::from_iter(block.ids.texts.iter().zip(block.lines).map(number));
        self.cases.append(block.run, &cases, origin)?;
        self.filter.append(block.filter);
        self.transitions.append(block.transitions);
        swallowed.append(block.swallowed);
        block.fault.map_or(Ok(()), Err)
    }

    pub fn into_records(self) -> Result<Records> {
        let Self { name, cases, ids, .. } = self;
        drop(ids);
        if let Some(FirstTable { origin, .. }) = &self.first {
            self.filter.note_unmet(&name, origin);
            self.transitions.give_note(&name, &self.lifecycle_column, origin);
            let last = cases.ids.iter().next_back().unwrap_or_default();
            if TOTALS.iter().any(|total| last.trim_end_matches(':').eq_ignore_ascii_case(total)) {
                let note = format!(
                    "{name}: the last case is \"{last}\"; if that is a row of totals, remove it"
                );
                origin.notes.give(Topic::Totals, &note);
            }
        }
        cases.into_records(&name, self.threads)
    }
}

fn note_ungrouped(names: &Strings, line: usize, origin: &Origin) {
    if let Some(name) = names.iter().find(|name| name.to_lowercase().starts_with("case")) {
        origin.note(Topic::Groups, line, || {
            format!(
                "the whole table is one trace; --group {} makes one of each case",
                escape::listed([name], 1)
            )
        });
    }
}
