//! Rules as plain numbers, for saved results. Later versions must read what this writes.

use super::declare::{COUNTED, LARGEST_COUNT, TEMPLATES, Template};
use super::machine::{Edge, Machine, SILENT};
use super::rule::{Kind, Rule};

const REQUIRE: u32 = 0;
const FORBID: u32 = 1;
const TEMPLATE: u32 = 2;
const COUNTED_TEMPLATE: u32 = 3;
const MACHINE: u32 = 4;
const EXACTLY: u32 = 5;
const LIKE: u32 = 6;

impl Rule {
    /// All of its kind. A template goes by its place in its table.
    pub(crate) fn kind_as_numbers(&self) -> Vec<u32> {
        let place = |place: Option<usize>| place.expect("the tables have every template") as u32;
        match &self.kind {
            Kind::Require => vec![REQUIRE],
            Kind::Forbid => vec![FORBID],
            &Kind::Declare(
                own @ (Template::Existence(n) | Template::Absence(n) | Template::Exactly(n)),
            ) => {
                vec![
                    COUNTED_TEMPLATE,
                    place(COUNTED.iter().position(|(_, make)| make(n) == own)),
                    n,
                ]
            }
            Kind::Declare(own) => {
                vec![TEMPLATE, place(TEMPLATES.iter().position(|(_, t)| t == own))]
            }
            Kind::Machine(machine) => {
                let finals = machine.finals.iter().map(|&is_final| u32::from(is_final));
                let edges = machine.edges.iter().flat_map(|edge| [edge.from, edge.label, edge.to]);
                [MACHINE, finals.len() as u32].into_iter().chain(finals).chain(edges).collect()
            }
            Kind::Exactly { len } => vec![EXACTLY, *len as u32],
            Kind::Like { k } => vec![LIKE, *k as u32],
        }
    }

    /// The rule, unless the numbers are not those of one with these letters.
    pub(crate) fn from_numbers(kind: &[u32], letters: Vec<u32>) -> Option<Self> {
        let kind = match *kind {
            [REQUIRE] => Kind::Require,
            [FORBID] => Kind::Forbid,
            [TEMPLATE, place] => Kind::Declare(TEMPLATES.get(place as usize)?.1),
            [COUNTED_TEMPLATE, place, count] if count <= LARGEST_COUNT + 1 => {
                Kind::Declare(COUNTED.get(place as usize)?.1(count))
            }
            [MACHINE, states @ (1..), ref rest @ ..] => {
                let (finals, edges) = rest.split_at_checked(states as usize)?;
                let edges =
                    edges.as_chunks().0.iter().map(|&[from, label, to]| Edge { from, label, to });
                let is_label = |label| label == SILENT || letters.binary_search(&label).is_ok();
                edges
                    .clone()
                    .all(|e| e.from.max(e.to) < states && is_label(e.label))
                    .then_some(())?;
                Kind::Machine(
                    Machine::new(edges.collect(), finals.iter().map(|&f| f > 0).collect()).into(),
                )
            }
            [EXACTLY, len @ (1..)]
                if !letters.is_empty() && letters.len().is_multiple_of(len as usize) =>
            {
                Kind::Exactly { len: len as usize }
            }
            [LIKE, k @ (1..)] => Kind::Like { k: k as usize },
            _ => return None,
        };
        let fits = !matches!(kind, Kind::Declare(template) if template.arity() != letters.len());
        fits.then_some(Self { kind, letters })
    }
}
