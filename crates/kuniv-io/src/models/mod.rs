//! Files of models: Declare, DOT and tables of transitions. What a file says is honoured in full,
//! or else refused with its place.

mod declare;
mod dot;
mod machine;
mod table;

use std::hash::Hash;
use std::io::{Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use kuniv::{Model, ModelError};

pub use self::declare::Declare;
pub use self::machine::{MOST_EDGES, Machine};
use crate::bytes::decompress::decompress;
use crate::bytes::source::Source;
use crate::formats::detect;
use crate::formats::model::Notation;
use crate::input::whole_text;
use crate::notes::Notes;
use crate::options::{Encoding, Options};
use crate::reader::Reader;

const MOST_BYTES: u64 = 64 << 20;

/// A model as plain data, which Python can pickle.
pub enum Blueprint {
    Declare(Declare),
    Machine(Machine<String>),
}

impl Blueprint {
    pub fn read(source: &Source, encoding: Option<Encoding>, notes: &Notes) -> Result<Self> {
        let (name, options) = (source.name(), Options { encoding, ..Options::default() });
        let bytes = contents(source, notes).with_context(|| name.clone())?;
        let copy = || Source::from_stream(name.clone(), Cursor::new(bytes.clone()));
        let table =
            |unit| table::read(&Reader::new(options.clone(), notes.clone())?, &copy(), unit, notes);
        if detect::packed(&bytes, &name).is_some() {
            return table("row").map(Self::Machine);
        }
        let text = whole_text(&copy(), &options, notes)?;
        let has_brackets = |line: &str| line.trim_end_matches(['|', ' ']).ends_with(']');
        Ok(match Notation::of(&name, &text) {
            Some(Notation::Foreign(what, advice)) => {
                bail!("{name}: this is {what}, which kuniv does not read; {advice}")
            }
            Some(Notation::Dot) => Self::Machine(dot::read(&text, &name, notes)?),
            Some(Notation::Declare) => Self::Declare(Declare::read(&text, &name)?),
            None if text.trim().is_empty() => bail!("{name}: the model is empty"),
            None if text.lines().take(1).any(has_brackets) && !text.starts_with('[') => {
                Self::Declare(Declare::read(&text, &name)?)
            }
            None if !text.to_lowercase().contains("from") => bail!(
                "{name}: this is no model; one is a Declare file, a digraph in DOT, or a table with the columns from, event and to"
            ),
            Some(Notation::Table) | None => Self::Machine(table("line")?),
        })
    }

    pub fn model(&self) -> Result<Model<String>> {
        match self {
            Self::Declare(rules) => rules.model(),
            Self::Machine(machine) => machine.model(),
        }
    }

    /// Where each rule of the model stands. A machine's name says that already.
    pub fn places(&self) -> Vec<Option<&str>> {
        match self {
            Self::Declare(rules) => rules.places.iter().map(|place| Some(&**place)).collect(),
            Self::Machine(_) => vec![None],
        }
    }
}

/// A rule's name and its place, for messages.
pub fn placed(rule: &str, place: Option<&str>) -> String {
    place.map_or_else(|| rule.into(), |place| format!("{rule} ({place})"))
}

/// Refuses a model that no word obeys. `rule` gives a rule's name and place by its number.
pub fn refuse_clash<T: Eq + Hash>(model: &Model<T>, rule: impl Fn(usize) -> String) -> Result<()> {
    match model.validate() {
        Err(ModelError::Clash { indices, .. }) => {
            match &Vec::from_iter(indices.into_iter().map(rule))[..] {
                [one] => bail!("no word obeys {one}"),
                rules => bail!("the rules clash: no word obeys all of {}", rules.join("; ")),
            }
        }
        other => Ok(other?),
    }
}

fn contents(source: &Source, notes: &Notes) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decompress(source.open(notes)?, 1)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_BYTES, "a model may have {} MB at most", MOST_BYTES >> 20);
    Ok(bytes)
}
