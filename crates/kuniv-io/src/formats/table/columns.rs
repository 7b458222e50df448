//! The columns that matter: those that the options name, and those that are watched for notes.

use anyhow::{Result, bail};

use crate::escape;
use crate::formats::log::chronology::Chronology;
use crate::formats::log::filter::Filter;
use crate::formats::log::lifecycle::Transitions;
use crate::options::Options;
use crate::records::letters::{Case, Scheme, Unit};
use crate::records::record::Origin;
use crate::strings::Strings;

/// Their places in a row. Under `--wide` there are none.
#[derive(Clone, Default, PartialEq)]
pub struct Columns {
    pub letter: Vec<usize>,
    pub group: Vec<usize>,
    pub sort: Vec<usize>,
    pub conditions: Vec<usize>,
    /// Without `--sort-by`, those that seem to hold the time.
    pub watched_times: Vec<usize>,
    pub lifecycle: Option<usize>,
    /// How many the file has. Those after them come from its path.
    pub width: usize,
}

impl Columns {
    pub fn find(stored: &Strings, options: &Options, origin: &Origin) -> Result<Self> {
        if options.wide {
            return Ok(Self::default());
        } else if options.column.is_empty() {
            bail!(
                "name the column of letters with --column and that of cases with --group, or use --wide{}; the columns are {}",
                if origin.format.is_packed() { "" } else { " or --format text" },
                listed(stored)
            );
        }
        let added = options.partition.iter().map(|(name, _)| &**name);
        // One that the file has too keeps its place, under no name.
        let added = added.map(|name| if matches(stored, name).is_empty() { name } else { "" });
        let names = Strings::from_iter(stored.iter().chain(added));
        let find = |wanted: &[String]| {
            wanted.iter().map(|name| column(&names, name)).collect::<Result<_>>()
        };
        let conditions =
            Vec::from_iter(Filter::new(options).conditions().map(|(name, _)| name.into()));
        let mut columns = Self {
            letter: find(&options.column)?,
            conditions: find(&conditions)?,
            group: find(&options.group)?,
            sort: find(&options.sort_by)?,
            width: stored.len(),
            ..Self::default()
        };
        // The place past the last has an empty cell in every row.
        let optional =
            |name: &String| matches(&names, name).first().copied().unwrap_or(names.len());
        columns.letter.extend(options.optional_columns.iter().map(optional));
        if options.has_rows_of_events() {
            columns.watch(stored, origin);
        }
        Ok(columns)
    }

    fn watch(&mut self, names: &Strings, origin: &Origin) {
        let is_free = |at: &usize| self.named().all(|named| named != *at);
        let free = Vec::from_iter((0..names.len()).filter(is_free));
        self.lifecycle = free.iter().copied().find(|&at| Transitions::is_column(names.get(at)));
        if self.sort.is_empty() && Chronology::is_wanted(origin) {
            self.watched_times = time_columns(names, &free);
        }
    }

    /// Those that put a row into a word, and give it its place there.
    pub fn placing(&self) -> impl Iterator<Item = usize> {
        self.group.iter().chain(&self.sort).chain(&self.conditions).copied()
    }

    pub fn named(&self) -> impl Iterator<Item = usize> {
        self.placing().chain(self.letter.iter().copied())
    }

    /// Those that the file must give.
    pub fn needed(&self) -> impl Iterator<Item = usize> {
        self.named().filter(|&at| at < self.width)
    }

    pub fn watched(&self) -> impl Iterator<Item = usize> {
        self.watched_times.iter().copied().chain(self.lifecycle)
    }

    /// Those that sort, or else those that are watched as times.
    pub fn times(&self) -> &[usize] {
        if self.sort.is_empty() { &self.watched_times } else { &self.sort }
    }
}

/// The one likeliest to hold the time of an event; or two, for its date and its time of day.
fn time_columns(names: &Strings, among: &[usize]) -> Vec<usize> {
    let find = |fits: &dyn Fn(&str) -> bool| {
        among.iter().copied().find(|&at| {
            let name = names.get(at).to_lowercase().replace([' ', '_', '-'], "");
            // A column of the case has one value for all its events.
            !name.starts_with("case") && fits(&name)
        })
    };
    let exactly = |wanted: &[&str]| find(&|name| wanted.contains(&name));
    let whole = exactly(&["time:timestamp", "timestamp", "@timestamp", "datetime", "ts"])
        .or_else(|| find(&|name| name.contains("timestamp")));
    match (whole, exactly(&["date"]), exactly(&["time"])) {
        (Some(whole), ..) => vec![whole],
        (_, None, None) => {
            Vec::from_iter(find(&|name| name.ends_with("time") || name == "createdat"))
        }
        (_, date, time) => date.into_iter().chain(time).collect(),
    }
}

/// The place of the one column with this name.
pub fn column(names: &Strings, name: &str) -> Result<usize> {
    match matches(names, name)[..] {
        [column] => Ok(column),
        [] => bail!("no column is named \"{name}\"; the columns are {}", listed(names)),
        _ => bail!("several columns are named \"{name}\"; the columns are {}", listed(names)),
    }
}

pub fn listed(names: &Strings) -> String {
    escape::listed(names.iter(), 100)
}

/// The first two columns with just this name, or else with this name in another case.
pub fn matches(names: &Strings, name: &str) -> Vec<usize> {
    let matches = |case| {
        let scheme = Scheme { unit: Unit::Cells, case };
        let name = scheme.letter(name.trim());
        // No other spelling of a name is that much longer, and a long cell is costly to fold.
        let is_it = |other: &str| other.len() <= 4 * name.len() && scheme.letter(other) == name;
        Vec::from_iter((0..names.len()).filter(|&at| is_it(names.get(at))).take(2))
    };
    Some(matches(Case::Keep))
        .filter(|exact| !exact.is_empty())
        .unwrap_or_else(|| matches(Case::Fold))
}
