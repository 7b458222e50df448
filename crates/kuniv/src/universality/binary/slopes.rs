//! A convex cost, given by what each further step adds.

use crate::base::curve::Curve;

/// Most slopes are below this, and are sorted by counting.
const SMALL: usize = 64;

/// Slopes in no order.
#[derive(Clone)]
pub(super) struct SlopeBag {
    small: [u32; SMALL],
    large: Vec<usize>,
}

impl SlopeBag {
    pub(super) fn new() -> Self {
        Self { small: [0; SMALL], large: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, slope: usize) {
        match self.small.get_mut(slope) {
            Some(count) => *count += 1,
            None => self.large.push(slope),
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        self.small.iter_mut().zip(other.small).for_each(|(count, more)| *count += more);
        self.large.extend(other.large);
    }

    /// Slopes of 0 are left out: a cheapest choice may as well take them all.
    pub(super) fn sorted(mut self) -> Slopes {
        self.large.sort_unstable();
        let small = (1..SMALL).map(|slope| (slope, self.small[slope] as usize));
        let large = self.large.chunk_by(|a, b| a == b).map(|equal| (equal[0], equal.len()));
        let mut last = Edge { slope: 0, taken: 0, cost: 0 };
        let mut edges = vec![last];
        for (slope, count) in small.filter(|&(_, count)| count > 0).chain(large) {
            last = Edge { slope, taken: last.taken + count, cost: last.cost + count * slope };
            edges.push(last);
        }
        Slopes(edges)
    }
}

/// All the steps of one slope, and where the graph stands after them.
#[derive(Clone, Copy)]
struct Edge {
    slope: usize,
    taken: usize,
    cost: usize,
}

/// The positive slopes, ascending.
pub(super) struct Slopes(Vec<Edge>);

impl Slopes {
    /// How many slopes are at most `slope`.
    pub(super) fn up_to(&self, slope: usize) -> usize {
        self.0[self.0.partition_point(|edge| edge.slope <= slope) - 1].taken
    }

    pub(super) fn count(&self) -> usize {
        self.0[self.0.len() - 1].taken
    }

    fn edge(&self, taken: usize) -> Edge {
        self.0[self.0.partition_point(|edge| edge.taken < taken)]
    }

    /// The sum of the `taken` least slopes.
    pub(super) fn cost(&self, taken: usize) -> usize {
        let edge = self.edge(taken);
        edge.cost - (edge.taken - taken) * edge.slope
    }

    /// The steepest of the `taken` least slopes, or 0 if there are none.
    pub(super) fn steepest(&self, taken: usize) -> usize {
        self.edge(taken).slope
    }

    /// The graph of the cost, when `free` steps that cost nothing come first.
    pub(super) fn curve(&self, free: usize) -> Curve {
        self.0.iter().map(|edge| (free + edge.taken, edge.cost)).collect()
    }
}
