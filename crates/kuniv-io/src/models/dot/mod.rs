//! State diagrams in DOT.

mod graph;
mod tokens;

use anyhow::{Result, bail};

use self::graph::{Edge, Graph, Look};
use super::machine::{Diagram, Machine};
use crate::escape;
use crate::notes::{Notes, Topic};

pub fn read(text: &str, name: &str, notes: &Notes) -> Result<Machine<String>> {
    let Graph { names, nodes, edges } = graph::parse(text, name)?;
    let (names, edges) = (names.letters(), Vec::from_iter(edges.into_iter().flat_map(as_drawn)));
    let note = |edge: &Edge, note: &str| {
        notes.give(Topic::Model, &format!("{name}, line {}: {note}", edge.line))
    };

    let mut is_marker = Vec::from_iter(nodes.iter().map(Look::is_marker));
    for edge in edges.iter().filter(|edge| !edge.look.is_invisible) {
        if std::mem::take(&mut is_marker[edge.to as usize])
            && nodes[edge.to as usize].shape == "point"
        {
            let point = escape::listed([&names[edge.to as usize]], 1);
            note(
                edge,
                &format!(
                    "the point {point} is a state like any other; a final one has shape=doublecircle"
                ),
            );
        }
    }
    let (arrows, edges): (Vec<_>, Vec<_>) =
        edges.into_iter().partition(|edge| is_marker[edge.from as usize]);
    let arrow = start(&arrows, names, name)?;
    if arrow.look.letter().is_some_and(|label| !label.eq_ignore_ascii_case("start")) {
        note(arrow, "this arrow marks the start, so its label is no letter");
    }

    let mut diagram = Diagram::new(&names[arrow.to as usize]);
    for edge in &edges {
        let letter = edge.look.letter();
        if edge.look.is_invisible {
            note(edge, "an invisible edge only shapes the picture, and is left out");
            continue;
        } else if let Some(doubt) = letter.as_deref().and_then(doubt) {
            note(edge, &format!("the label {} is one letter; {doubt}", escape::listed(&letter, 1)));
        }
        diagram.add(&names[edge.from as usize], letter, &names[edge.to as usize]);
    }
    names
        .iter()
        .zip(&nodes)
        .filter(|(_, look)| look.is_final())
        .for_each(|(state, _)| diagram.mark_final(state));
    diagram.finish(name, notes)
}

impl Look {
    /// Whether a node may be there just to hold the arrow that marks the start.
    fn is_marker(&self) -> bool {
        self.is_invisible || matches!(&*self.shape, "point" | "none" | "plain" | "plaintext")
    }

    fn is_final(&self) -> bool {
        self.shape == "doublecircle" || self.has_two_outlines
    }

    /// An edge's label on one line. A silent edge has none.
    fn letter(&self) -> Option<String> {
        let label =
            [&self.label, &self.side_label].into_iter().find(|label| !label.trim().is_empty())?;
        Some(Vec::from_iter(label.trim().lines().map(str::trim)).join(" "))
    }
}

/// An edge in the directions of its arrowheads.
fn as_drawn(edge: Edge) -> Vec<Edge> {
    let reversed = || Edge { from: edge.to, to: edge.from, look: edge.look.clone(), ..edge };
    match &*edge.look.direction {
        "back" => vec![reversed()],
        "both" => vec![reversed(), edge],
        _ => vec![edge],
    }
}

/// The arrow that marks the start.
fn start<'a>(arrows: &'a [Edge], states: &[String], name: &str) -> Result<&'a Edge> {
    // Invisible nodes and edges also serve to shape the picture.
    let is_any_drawn = arrows.iter().any(|arrow| !arrow.look.is_invisible);
    let mut arrows = arrows.iter().filter(|arrow| arrow.look.is_invisible != is_any_drawn);
    let Some(first) = arrows.next() else {
        bail!(
            "{name}: nothing marks the start; point to it from a node that has no other edge, \
             as in: start [shape=point]; start -> FIRST"
        );
    };
    let Some(other) = arrows.find(|arrow| arrow.to != first.to) else { return Ok(first) };
    let [one, another] =
        [first, other].map(|arrow| escape::listed([&states[arrow.to as usize]], 1));
    bail!(
        "{name}, line {}: the start is not clear, since invisible, point or shapeless nodes point to {another} and, in line {}, to {one}",
        other.line,
        first.line
    )
}

/// What a label may be meant as, if not as one letter.
fn doubt(label: &str) -> Option<&'static str> {
    if matches!(label, "ε" | "ϵ" | "λ" | "τ" | "eps" | "epsilon" | "tau" | "&epsilon;") {
        return Some("a silent edge has no label");
    }
    (label.contains(',') && !label.contains(['(', '[', '{', '/']))
        .then_some("for a choice of letters, draw an edge for each")
}
