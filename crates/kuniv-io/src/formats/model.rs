//! Telling a model from other files, so that it never passes for words.

use std::path::Path;

use kuniv::Model;

use crate::bytes::source::extension;

#[derive(Clone, Copy)]
pub enum Notation {
    Declare,
    Dot,
    Table,
    /// One that is not read: what it is, and what to do.
    Foreign(&'static str, &'static str),
}

const AS_MACHINE: &str =
    "write its transitions as DOT, or as a table with the columns from, event and to";
const BY_EXPLORING: &str = "write the states that it reaches as DOT or as a table of transitions, \
                            or let Python's kuniv.Model.explore unfold them";

/// The start of a text, something that it holds, and what it then is.
const FOREIGN: [(&str, &str, Notation); 9] = [
    ("{", "\"sourceVertexId\"", Notation::Foreign("a GraphWalker model in JSON", BY_EXPLORING)),
    ("{", "\"startElementId\"", Notation::Foreign("a GraphWalker model in JSON", BY_EXPLORING)),
    ("<", "<pnml", Notation::Foreign("a Petri net in PNML", BY_EXPLORING)),
    ("<", "omg.org/spec/BPMN", Notation::Foreign("a BPMN diagram", BY_EXPLORING)),
    ("<", "<scxml", Notation::Foreign("a state chart in SCXML", BY_EXPLORING)),
    ("<", "<graphml", Notation::Foreign("a graph in GraphML", AS_MACHINE)),
    (
        "<",
        "<constraintdefinitions",
        Notation::Foreign("a Declare model in XML", "save it as .decl"),
    ),
    ("@startuml", "", Notation::Foreign("a PlantUML diagram", AS_MACHINE)),
    ("stateDiagram", "-->", Notation::Foreign("a Mermaid diagram", AS_MACHINE)),
];

impl Notation {
    /// From a file's name and the start of its text.
    pub fn of(name: &str, text: &str) -> Option<Self> {
        let text = without_heading(text);
        let lines = || text.lines().map(str::trim);
        let first = lines().next().unwrap_or_default().to_lowercase();
        let words = Vec::from_iter(
            first.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(64),
        );
        let is_rule =
            |line: &str| line.find(']').is_some_and(|end| Model::rules([&line[..=end]]).is_ok());
        let foreign =
            FOREIGN.iter().find(|(start, part, _)| text.starts_with(start) && text.contains(part));
        Some(match (&*extension(Path::new(name)), &words[..]) {
            _ if foreign.is_some() => foreign?.2,
            (_, ["digraph", ..] | ["strict", "digraph", ..]) if text.contains('{') => Self::Dot,
            (_, ["graph", ..]) if first.ends_with('{') && text.contains("--") => Self::Dot,
            _ if is_rule(&first) || (first.starts_with("activity ") && lines().any(is_rule)) => {
                Self::Declare
            }
            ("decl", _) => Self::Declare,
            ("dot" | "gv", _) => Self::Dot,
            _ if is_header(&first) => Self::Table,
            _ => return None,
        })
    }

    /// What it is, and what to do, for someone who gave it as words.
    pub fn advice(self) -> String {
        let what = match self {
            Self::Declare => "a Declare model",
            Self::Dot => "a state machine in DOT",
            Self::Table => "a table of transitions",
            Self::Foreign(what, advice) => {
                return format!("{what}, which --model does not read: {advice}");
            }
        };
        format!("{what}: give it to --model (in Python, to kuniv.Model.read)")
    }
}

/// Whether a line has the columns of a table of transitions.
fn is_header(line: &str) -> bool {
    let names = || line.split([',', ';', '\t', '|']).map(|name| name.trim_matches([' ', '"']));
    ["from", "event", "to"].iter().all(|wanted| names().any(|name| name == *wanted))
}

/// A text from the first line that is neither blank nor a comment.
fn without_heading(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
