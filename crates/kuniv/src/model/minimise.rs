//! Hopcroft's refinement, on just the transitions that can still lead to acceptance.

use std::ops::Range;

/// For each state of a table of transitions, a number below the number of states. Two states get
/// the same one just when they accept the same words. State 0 accepts none.
pub(super) fn equivalence_classes(next: &[u32], accepts: &[bool]) -> Vec<u32> {
    let arrivals = Arrivals::new(next, accepts.len());
    let accepting = Vec::from_iter((0..accepts.len() as u32).filter(|&s| accepts[s as usize]));
    let mut partition = Partition::new(accepts.len());
    partition.set_apart(&arrivals.all_that_reach(&accepting));
    partition.set_apart(&accepting);

    // Every class splits the others once. A class that is cut after its turn has told its larger
    // part from the rest already, and its smaller part is a new class. The dead ends need no turn.
    let dead_ends = partition.class_of[0] as usize;
    let mut sources = vec![Vec::new(); next.len() / accepts.len()];
    let (mut letters, mut class) = (Vec::new(), 0);
    while class < partition.classes.len() {
        let states = if class == dead_ends { &[] } else { partition.members(class) };
        for &(letter, from) in states.iter().flat_map(|&state| arrivals.at(state)) {
            if sources[letter as usize].is_empty() {
                letters.push(letter as usize);
            }
            sources[letter as usize].push(from);
        }
        for letter in letters.drain(..) {
            partition.set_apart(&sources[letter]);
            sources[letter].clear();
        }
        class += 1;
    }
    partition.class_of
}

/// The transitions into each state but 0, as letters and sources.
struct Arrivals {
    edges: Vec<(u32, u32)>,
    starts: Vec<u32>,
}

impl Arrivals {
    fn new(next: &[u32], states: usize) -> Self {
        let width = (next.len() / states).max(1);
        let mut starts = vec![0u32; states + 1];
        next.iter().filter(|&&to| to != 0).for_each(|&to| starts[to as usize] += 1);
        (1..=states).for_each(|state| starts[state] += starts[state - 1]);
        let mut edges = vec![(0, 0); starts[states] as usize];
        for (from, row) in (0..).zip(next.chunks_exact(width)) {
            for (letter, &to) in (0..).zip(row).filter(|&(_, &to)| to != 0) {
                starts[to as usize] -= 1;
                edges[starts[to as usize] as usize] = (letter, from);
            }
        }
        Self { edges, starts }
    }

    fn at(&self, state: u32) -> &[(u32, u32)] {
        let state = state as usize;
        &self.edges[self.starts[state] as usize..self.starts[state + 1] as usize]
    }

    fn all_that_reach(&self, targets: &[u32]) -> Vec<u32> {
        let (mut found, mut is_found) = (targets.to_vec(), vec![false; self.starts.len()]);
        targets.iter().for_each(|&state| is_found[state as usize] = true);
        let mut done = 0;
        while let Some(&state) = found.get(done) {
            let sources = self.at(state).iter().map(|&(_, from)| from);
            found.extend(sources.filter(|&s| !std::mem::replace(&mut is_found[s as usize], true)));
            done += 1;
        }
        found
    }
}

struct Partition {
    /// The states, class by class, and the place of each.
    states: Vec<u32>,
    places: Vec<u32>,
    class_of: Vec<u32>,
    classes: Vec<Class>,
    touched: Vec<usize>,
}

struct Class {
    places: Range<usize>,
    /// So many of its first states are about to be set apart.
    marked: usize,
}

impl Partition {
    fn new(states: usize) -> Self {
        let all = Vec::from_iter(0..states as u32);
        let classes = vec![Class { places: 0..states, marked: 0 }];
        let class_of = vec![0; states];
        Self { states: all.clone(), places: all, class_of, classes, touched: Vec::new() }
    }

    fn members(&self, class: usize) -> &[u32] {
        &self.states[self.classes[class].places.clone()]
    }

    /// Cuts each class into those among some distinct states and the rest. The smaller part
    /// becomes a new class.
    fn set_apart(&mut self, states: &[u32]) {
        for &state in states {
            let number = self.class_of[state as usize] as usize;
            let class = &mut self.classes[number];
            if class.marked == 0 {
                self.touched.push(number);
            }
            let (place, front) = (self.places[state as usize], class.places.start + class.marked);
            self.places.swap(state as usize, self.states[front] as usize);
            self.states.swap(place as usize, front);
            class.marked += 1;
        }
        while let Some(number) = self.touched.pop() {
            let Class { places, marked } = &mut self.classes[number];
            let middle = places.start + std::mem::take(marked);
            let mut parts = [places.start..middle, middle..places.end];
            parts.sort_by_key(Range::len);
            let [smaller, larger] = parts;
            *places = larger;
            if !smaller.is_empty() {
                let new = self.classes.len() as u32;
                self.states[smaller.clone()].iter().for_each(|&s| self.class_of[s as usize] = new);
                self.classes.push(Class { places: smaller, marked: 0 });
            }
        }
    }
}
