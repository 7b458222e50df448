//! Tables of transitions.

use anyhow::{Context, Result, bail, ensure};

use super::machine::{Diagram, Machine, check_edges};
use crate::bytes::source::Source;
use crate::escape;
use crate::notes::Notes;
use crate::reader::Reader;

const NEEDED: [&str; 3] = ["from", "event", "to"];

const GUARDS: &str =
    "kuniv does not evaluate guards; unfold them into states, as Python's kuniv.Model.explore does";
const FINALS: &str = "final states are marked in a column named \"final\"";

/// Without these columns a machine would allow more than its author meant.
const UNREAD: [(&str, &str); 4] =
    [("guard", GUARDS), ("condition", GUARDS), ("accepting", FINALS), ("is_final", FINALS)];

/// `unit` is what the file has of rows: a "line" or a "row".
pub fn read(
    reader: &Reader,
    source: &Source,
    unit: &str,
    notes: &Notes,
) -> Result<Machine<String>> {
    let (name, mut diagram) = (source.name(), None);
    let optional = Vec::from_iter(["final"].into_iter().chain(UNREAD.map(|(column, _)| column)));
    let rows = reader.rows(source, &NEEDED, &optional)?;
    check_edges(rows.len()).with_context(|| name.clone())?;
    for (line, cells) in rows {
        add(&mut diagram, &cells).with_context(|| format!("{name}, {unit} {line}"))?;
    }
    diagram.with_context(|| format!("{name}: there is no transition in it"))?.finish(&name, notes)
}

/// The first row makes the diagram.
fn add(diagram: &mut Option<Diagram>, cells: &[String]) -> Result<()> {
    let [from, event, to, is_final, unread @ ..] = cells else { bail!("the row lacks cells") };
    ensure!(
        !from.is_empty() && !to.is_empty(),
        "a transition needs a state under both \"from\" and \"to\""
    );
    if let Some((cell, (column, advice))) =
        unread.iter().zip(UNREAD).find(|(cell, _)| !cell.is_empty())
    {
        bail!("the column \"{column}\" has {}, but {advice}", escape::listed([cell], 1));
    }
    let diagram = diagram.get_or_insert_with(|| Diagram::new(from));
    diagram.add(from, Some(event.clone()).filter(|event| !event.is_empty()), to);
    match &*is_final.to_lowercase() {
        "true" | "t" | "yes" | "y" | "x" | "1" | "1.0" => diagram.mark_final(to),
        "false" | "f" | "no" | "n" | "" | "0" | "0.0" => {}
        _ => bail!("\"final\" is true, false or empty, not {}", escape::listed([is_final], 1)),
    }
    Ok(())
}
