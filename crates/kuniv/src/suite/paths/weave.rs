//! The fewest insertions that make a test hold an ordering and keep it valid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::chart::Chart;
use super::machine::Machine;
use crate::suite::greedy::Loom;
use crate::suite::random::Random;
use crate::word::subsequence::{advance, matched};

/// A search gives up after so many points for each letter that it must hold, and a search that
/// only appends after so many in all.
const POINTS_A_LETTER: usize = 30;
const POINTS_AT_THE_END: usize = 1 << 14;

/// A place in the search: a state, and how much of the test and of the ordering lie behind it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    state: u32,
    kept: usize,
    matched: usize,
}

/// The best way to a point so far.
#[derive(Clone, Copy)]
struct Way {
    point: Point,
    length: usize,
    /// The way before it, and the letter since.
    last: Option<(usize, u32)>,
}

pub(in crate::suite) struct Weaver<'a> {
    chart: Chart<'a>,
    /// The most letters of a test. It rises if an ordering needs more.
    length: usize,
}

impl<'a> Weaver<'a> {
    pub(in crate::suite) fn new(machine: &'a Machine, length: usize) -> Self {
        Self { chart: Chart::new(machine), length }
    }
}

impl Loom for Weaver<'_> {
    const MOST_MISFITS: usize = 20;

    fn length(&self) -> usize {
        self.length
    }

    fn weave(&mut self, test: &[u32], ordering: &[u32], _: &mut Random) -> Option<Vec<u32>> {
        let Self { chart, length } = self;
        if test.is_empty() {
            let shortest = shortest_test(chart, ordering);
            *length = shortest.len().max(*length);
            return Some(shortest);
        }
        chart.tidy();
        let most_points = match chart.machine {
            Machine::Ordered(order) if order.distinct => {
                return order.merge([test, ordering], *length);
            }
            // Its states are too many to search among, but the way to append is known.
            Machine::Ordered(_) => 0,
            Machine::Listed(_) => POINTS_A_LETTER * (test.len() + ordering.len()),
        };
        weave(chart, Chart::START, [test, ordering], *length, most_points).or_else(|| {
            let (end, rest) =
                (chart.run(Chart::START, test)?, &ordering[matched(ordering, test)..]);
            let more = weave(chart, end, [&[], rest], *length - test.len(), POINTS_AT_THE_END)?;
            Some([test, &more].concat())
        })
    }
}

pub(super) fn shortest_test(chart: &mut Chart<'_>, ordering: &[u32]) -> Vec<u32> {
    chart.tidy();
    let found = match chart.machine {
        Machine::Ordered(order) if order.distinct => order.merge([&[], ordering], usize::MAX),
        _ => weave(chart, Chart::START, [&[], ordering], usize::MAX, usize::MAX),
    };
    found.expect("a valid word holds the ordering")
}

/// A* for the shortest way from a state to the end that holds both words. Of equally good ways it
/// follows the newest.
fn weave(
    chart: &mut Chart<'_>,
    state: u32,
    [test, ordering]: [&[u32]; 2],
    most_letters: usize,
    most_points: usize,
) -> Option<Vec<u32>> {
    let start = Point { state, kept: 0, matched: 0 };
    chart.machine.least_letters(chart.state(state), ordering, test)?;
    let mut ways = vec![Way { point: start, length: 0, last: None }];
    let mut lengths = HashMap::from_iter([(start, 0)]);
    let mut queue = BinaryHeap::from([(Reverse(0), 0)]);
    let mut edges = Vec::new();
    for _ in 0..most_points {
        let (_, way) = queue.pop()?;
        let Way { point: point @ Point { state, kept, matched }, length, .. } = ways[way];
        if length > lengths[&point] {
            continue;
        }
        if kept == test.len() && matched == ordering.len() && chart.accepts(state) {
            let steps = std::iter::successors(ways[way].last, |&(before, _)| ways[before].last);
            let mut word = Vec::from_iter(steps.map(|(_, letter)| letter));
            word.reverse();
            return Some(word);
        }
        edges.clear();
        edges.extend_from_slice(chart.edges(state));
        chart.work += 16 * edges.len() as u64;
        for edge in &edges {
            let (kept, matched) =
                (advance(test, kept, edge.letter), advance(ordering, matched, edge.letter));
            let (machine, from, to) = (chart.machine, chart.state(state), chart.state(edge.to));
            if (kept, matched) == (point.kept, point.matched) && machine.is_idle(from, to) {
                continue;
            }
            let Some(to_come) = machine.least_letters(to, &ordering[matched..], &test[kept..])
            else {
                continue;
            };
            let (next, length) = (Point { state: edge.to, kept, matched }, length + 1);
            let least = length + to_come;
            match lengths.entry(next) {
                _ if least > most_letters => continue,
                Entry::Occupied(known) if *known.get() <= length => continue,
                entry => _ = entry.insert_entry(length),
            }
            queue.push((Reverse(least), ways.len()));
            ways.push(Way { point: next, length, last: Some((way, edge.letter)) });
        }
    }
    None
}
