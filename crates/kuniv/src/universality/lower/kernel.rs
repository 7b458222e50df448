//! The table's recurrence on vectors. For each letter c, with the old minima F:
//!
//! ```text
//! D[t][c] = min(D[t][c] + 1, F[t − 1])      then      F[t] = min over a of D[t][a]
//! ```
//!
//! A lane is a count t, or a price. A letter changes only one of the σ costs, so each vector of
//! lanes keeps them as the leaves of a *tournament*: a tree in which a node holds the minimum of
//! its four children. Then F is at the root, and a change touches only the path up to it.

use fearless_simd::{Level, dispatch, prelude::*};

use crate::word::codes::Code;

/// Reads `letters` into `cells`, which has σ costs for each count. Counts before the first are
/// out of reach. `minima`, if given, receives F before each letter.
pub(super) fn advance<C: Code>(
    level: Level,
    cells: &mut [u32],
    sigma: usize,
    letters: &[C],
    minima: Option<&mut Vec<u32>>,
) {
    dispatch!(level, simd => advance_on(simd, cells, sigma, letters, minima));
}

#[inline(always)]
fn advance_on<S: Simd, C: Code>(
    simd: S,
    cells: &mut [u32],
    sigma: usize,
    letters: &[C],
    minima: Option<&mut Vec<u32>>,
) {
    // Costs fall from count to count, and grow by at most 1 a letter. So if their spread leaves
    // room, they fit 16 bits once the least is taken off, and a vector holds twice as many.
    let base = cells[cells.len() - sigma..].iter().copied().min().unwrap_or(0);
    let highest = cells[..sigma].iter().copied().max().unwrap_or(0);
    if (highest - base) as usize + letters.len() < usize::from(u16::MAX) {
        Tournaments::<S::u16s>::load(simd, cells, sigma, base).count(simd, cells, letters, minima);
    } else {
        Tournaments::<S::u32s>::load(simd, cells, sigma, base).count(simd, cells, letters, minima);
    }
}

/// The price of one deletion. The slopes that matter have small denominators, which divide it.
pub(super) const UNIT: i64 = 60;

/// Reads `letters` into `cells`, which has σ totals for each of `prices`, with no limit on counts.
pub(super) fn advance_priced<C: Code>(
    level: Level,
    cells: &mut [u32],
    sigma: usize,
    letters: &[C],
    prices: &[u32],
) {
    dispatch!(level, simd => advance_priced_on(simd, cells, sigma, letters, prices));
}

#[inline(always)]
fn advance_priced_on<S: Simd, C: Code>(
    simd: S,
    cells: &mut [u32],
    sigma: usize,
    letters: &[C],
    prices: &[u32],
) {
    let mut table = Tournaments::<S::u32s>::load(simd, cells, sigma, 0);
    let deletion = S::u32s::splat(simd, UNIT as u32);
    let mut vectors = Vec::new();
    for prices in prices.chunks_exact(S::u32s::LEN) {
        vectors.push(S::u32s::from_slice(simd, prices));
    }
    for letter in letters {
        let leaf = table.first_leaf + letter.get();
        for (tree, &price) in table.nodes.chunks_exact_mut(table.tree_len).zip(&vectors) {
            replay(tree, leaf, (tree[leaf] + deletion).min(tree[ROOT] + price));
        }
    }
    table.store(cells);
}

trait Lane: Copy + Into<u32> {
    const MAX: Self;
    fn narrow(value: u32) -> Self;
}

impl Lane for u16 {
    const MAX: Self = u16::MAX;
    fn narrow(value: u32) -> Self {
        value as u16
    }
}

impl Lane for u32 {
    const MAX: Self = u32::MAX;
    fn narrow(value: u32) -> Self {
        value
    }
}

/// With the root here, the children of a node v are 4(v − 2)..4(v − 1): siblings differ only in
/// their last two bits.
const ROOT: usize = 3;

/// The length of a tournament of one round.
const FLAT: usize = 8;

/// One tournament for each vector of lanes.
struct Tournaments<V> {
    nodes: Vec<V>,
    tree_len: usize,
    first_leaf: usize,
    sigma: usize,
    /// What was taken off every cost to fit the lanes.
    base: u32,
}

impl<V> Tournaments<V> {
    #[inline(always)]
    fn load<S: Simd>(simd: S, cells: &[u32], sigma: usize, base: u32) -> Self
    where
        V: SimdBase<S, Element: Lane>,
    {
        // Each inner node turns four entrants into one, and so removes three.
        let inner = sigma.saturating_sub(1).div_ceil(3).max(1);
        let tree_len = 4 * inner + 4;
        let first_leaf = ROOT + inner;
        let trees = cells.len().div_ceil(sigma * V::LEN);
        let mut nodes = vec![V::splat(simd, V::Element::MAX); trees * tree_len];
        for (tree, cells) in nodes.chunks_exact_mut(tree_len).zip(cells.chunks(sigma * V::LEN)) {
            for (letter, leaf) in tree[first_leaf..][..sigma].iter_mut().enumerate() {
                *leaf = V::splat(simd, V::Element::narrow(0));
                for (lane, cell) in leaf.as_mut_slice().iter_mut().zip(cells.chunks_exact(sigma)) {
                    *lane = V::Element::narrow(cell[letter] - base);
                }
            }
            for node in (ROOT..first_leaf).rev() {
                let children = &tree[4 * (node - 2)..][..4];
                tree[node] = children[0].min(children[1]).min(children[2].min(children[3]));
            }
        }
        Self { nodes, tree_len, first_leaf, sigma, base }
    }

    #[inline(always)]
    fn store<S: Simd>(&self, cells: &mut [u32])
    where
        V: SimdBase<S, Element: Lane>,
    {
        let trees = self.nodes.chunks_exact(self.tree_len);
        for (tree, cells) in trees.zip(cells.chunks_mut(self.sigma * V::LEN)) {
            for (letter, leaf) in tree[self.first_leaf..][..self.sigma].iter().enumerate() {
                for (&lane, cell) in leaf.as_slice().iter().zip(cells.chunks_exact_mut(self.sigma))
                {
                    cell[letter] = lane.into() + self.base;
                }
            }
        }
    }

    #[inline(always)]
    fn count<S: Simd, C: Code>(
        mut self,
        simd: S,
        cells: &mut [u32],
        letters: &[C],
        minima: Option<&mut Vec<u32>>,
    ) where
        V: SimdBase<S, Element: Lane>,
    {
        if let Some(minima) = minima {
            let width = cells.len() / self.sigma;
            // Whole vectors are written, so each row runs over into the next, and the last past the end.
            minima.resize(letters.len() * width + V::LEN, 0);
            for (row, letter) in letters.iter().enumerate() {
                let trees = self.nodes.chunks_exact(self.tree_len);
                for (tree, out) in trees.zip(minima[row * width..].chunks_exact_mut(V::LEN)) {
                    for (out, lane) in out.iter_mut().zip(tree[ROOT].to_array()) {
                        *out = lane.into() + self.base;
                    }
                }
                self.read(simd, letter.get());
            }
        } else {
            for letter in letters {
                self.read(simd, letter.get());
            }
        }
        self.store(cells);
    }

    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, letter: usize)
    where
        V: SimdBase<S, Element: Lane>,
    {
        let mut below = V::splat(simd, V::Element::MAX);
        if self.tree_len == FLAT {
            // Constant bounds leave no checks and no loop over rounds.
            for tree in self.nodes.as_chunks_mut::<FLAT>().0 {
                below = count_step(simd, tree, 4 + letter % 4, below);
            }
        } else {
            for tree in self.nodes.chunks_exact_mut(self.tree_len) {
                below = count_step(simd, tree, self.first_leaf + letter, below);
            }
        }
    }
}

/// Applies the recurrence to one vector of counts, given the old minima of the vector `below`,
/// and returns its own old minima.
#[inline(always)]
fn count_step<S: Simd, V: SimdBase<S, Element: Lane>>(
    simd: S,
    tree: &mut [V],
    leaf: usize,
    below: V,
) -> V {
    let minima = tree[ROOT];
    // Each lane needs the minimum of the lane before it, and lane 0 the last one of `below`.
    // `slide` takes its distance as a constant, hence the arm for each width.
    let one_count_less = match V::LEN {
        4 => below.slide::<3>(minima),
        8 => below.slide::<7>(minima),
        16 => below.slide::<15>(minima),
        32 => below.slide::<31>(minima),
        _ => V::from_fn(simd, |lane| if lane == 0 { below[V::LEN - 1] } else { minima[lane - 1] }),
    };
    replay(tree, leaf, (tree[leaf] + V::splat(simd, V::Element::narrow(1))).min(one_count_less));
    minima
}

/// Sets a leaf, and brings the minima on the path to the root up to date.
#[inline(always)]
fn replay<S: Simd, V: SimdBase<S>>(tree: &mut [V], mut node: usize, mut value: V) {
    loop {
        let group = &mut tree.as_chunks_mut::<4>().0[node / 4];
        let seat = node % 4;
        group[seat] = value;
        // Flipping the last two bits in every way gives the three siblings, without a branch.
        value = value.min(group[seat ^ 1].min(group[seat ^ 2]).min(group[seat ^ 3]));
        if node < FLAT {
            tree[ROOT] = value;
            return;
        }
        node = node / 4 + 2;
    }
}
