//! Cutting a word into leaves, and joining their matrices in a balanced tree.

use std::sync::Arc;

use super::convolve::Settle;
use super::matrix::{Leaf, Matrix, MatrixPoint};
use super::settle;
use crate::base::curve::Curve;
use crate::base::error::{Result, make_room};
use crate::base::job::{Job, STRIDE};
use crate::universality::lower::column::Column;
use crate::word::arches::OpenArch;
use crate::word::codes::{Code, Text};

/// The leaves are dealt to threads in this many branches. It does not depend on the number of
/// threads, so neither does the choice among equally cheap scripts.
const BRANCHES: usize = 32;

/// The share of the work that lies above the branches.
const CROWN: f64 = 0.15;

/// What a thread needs for each count of a convolution, if most of them are doubts.
const DOUBT_BYTES: usize = 32;

/// Matrices in the word's order. A script keeps them while they are joined, so they are shared.
type Matrices = Vec<Arc<Matrix>>;

/// The engine. Its settings change the time that it takes, and never a distance.
#[derive(Clone, Copy)]
pub(crate) struct Joining {
    pub(super) arches_a_leaf: usize,
    pub(super) settle: Settle,
}

impl Joining {
    /// A longer leaf widens its σ tables, and a shorter one adds to the σ³ convolutions.
    pub(crate) fn new(sigma: usize) -> Self {
        Self { arches_a_leaf: 244 * sigma.isqrt(), settle: settle::cheapest }
    }

    /// The distances to `ks`.
    pub(crate) fn distances<C: Code>(
        self,
        text: Text<'_, C>,
        ks: &[usize],
        job: Job<'_>,
    ) -> Result<Curve> {
        Ok(curve(&*self.whole(text, job)?, ks))
    }

    /// The lowest index within `budget` deletions.
    pub(crate) fn lowest<C: Code>(
        self,
        text: Text<'_, C>,
        budget: usize,
        job: Job<'_>,
    ) -> Result<usize> {
        let whole = self.whole(text, job)?;
        Ok(whole.entry(0, 0).values.partition_point(|&cost| cost as usize > budget))
    }

    fn whole<C: Code>(self, text: Text<'_, C>, job: Job<'_>) -> Result<Arc<Matrix>> {
        let leaves = self.leaves(text, 2, job)?;
        let branches = self.branches(&leaves, text.len(), job.part(1.0 - CROWN))?;
        self.product(branches, text.len(), job.part(CROWN))
    }

    /// The distances to `ks`, from the tables of a word's front and of its back reversed.
    pub(in crate::universality::lower) fn of_halves(
        [front, back]: [&Column; 2],
        len: usize,
        ks: &[usize],
        job: Job<'_>,
    ) -> Result<Curve> {
        let [front, back] = job.both(len, &[true, false], |&is_front, _| {
            Ok(if is_front { Matrix::of_prefix(front) } else { Matrix::of_suffix(back) })
        })?;
        Ok(curve(&front.join(&back, len, settle::cheapest, job)?, ks))
    }

    /// The positions, ascending, of the fewest deletions that leave index `k`.
    ///
    /// Keeping the whole tree would take a logarithm more memory. So the first pass keeps only what
    /// is above the branches, and each branch is joined again once its share of k is known.
    pub(crate) fn positions<C: Code>(
        self,
        text: Text<'_, C>,
        k: usize,
        job: Job<'_>,
    ) -> Result<Vec<u32>> {
        let leaves = self.leaves(text, 6, job)?;
        let branches = self.branches(&leaves, text.len(), job.part(0.4))?;
        let whole = MatrixPoint { row: 0, column: 0, count: k };
        let points = self.divide(branches, whole, text.len(), job.part(0.05))?;
        let tasks = Vec::from_iter(in_branches(&leaves).zip(points));
        let doomed = job.part(0.55).map(text.len(), tasks, |(leaves, point), job| {
            let len = letters(leaves);
            let points =
                self.divide(matrices(leaves, job.part(0.5))?, point, len, job.part(0.25))?;
            let tasks = leaves.iter().zip(points);
            Ok(job
                .part(0.25)
                .map(len, tasks, |(leaf, point), job| leaf.deletions(point, job))?
                .concat())
        })?;
        Ok(doomed.concat())
    }

    /// Cuts the word, and makes sure of room for `levels` levels of the tree.
    fn leaves<'a, C: Code>(
        self,
        text: Text<'a, C>,
        levels: usize,
        job: Job<'_>,
    ) -> Result<Vec<Leaf<'a, C>>> {
        let mut leaves = Vec::new();
        let mut arch = OpenArch::new(text.sigma);
        let mut start = 0;
        while start < text.len() {
            let longest = &text.codes[start..text.len().min(start + STRIDE)];
            let codes = &longest[..arch.read(longest, self.arches_a_leaf)];
            let is_last = start + codes.len() == text.len();
            leaves.push(Leaf { text: text.with(codes), start, is_last });
            start += codes.len();
        }
        let entries = text.sigma * text.sigma;
        let doubts = DOUBT_BYTES * job.threads(text.len()).min(entries);
        make_room(arch.closed(), levels * entries * size_of::<u32>() + doubts)?;
        Ok(leaves)
    }

    fn branches<C: Code>(
        self,
        leaves: &[Leaf<'_, C>],
        len: usize,
        job: Job<'_>,
    ) -> Result<Matrices> {
        job.map(len, in_branches(leaves), |leaves, job| {
            self.product(matrices(leaves, job.part(0.65))?, letters(leaves), job.part(0.35))
        })
    }

    /// Joins matrices that cover `len` letters into one.
    fn product(self, mut matrices: Matrices, len: usize, job: Job<'_>) -> Result<Arc<Matrix>> {
        let job = job.part(1.0 / levels(&matrices).max(1.0));
        while matrices.len() > 1 {
            matrices = self.join_pairs(matrices, len, job)?;
        }
        Ok(matrices.swap_remove(0))
    }

    /// One level of the tree. A pair is let go as soon as it is joined.
    fn join_pairs(self, matrices: Matrices, len: usize, job: Job<'_>) -> Result<Matrices> {
        let pairs = Vec::from_iter(matrices.chunks(2).map(<[_]>::to_vec));
        drop(matrices);
        let len_of_pair = len / pairs.len();
        job.map(len, pairs, |mut pair, job| match &pair[..] {
            [left, right] => left.join(right, len_of_pair, self.settle, job).map(Arc::new),
            _ => job.advance(1, 1).map(|()| pair.swap_remove(0)),
        })
    }

    /// Shares a point of the product of `matrices` among them, as cheaply as possible.
    fn divide(
        self,
        matrices: Matrices,
        point: MatrixPoint,
        len: usize,
        job: Job<'_>,
    ) -> Result<Vec<MatrixPoint>> {
        let mut above = vec![point];
        if matrices.len() > 2 {
            let share = 1.0 / (levels(&matrices) - 1.0);
            let joined = self.join_pairs(matrices.clone(), len, job.part(share))?;
            above = self.divide(joined, point, len, job.part(1.0 - share))?;
        }
        let shared = matrices.chunks(2).zip(above).flat_map(|(pair, point)| match pair {
            [left, right] => left.share(right, point).to_vec(),
            _ => vec![point],
        });
        Ok(shared.collect())
    }
}

fn in_branches<T>(leaves: &[T]) -> std::slice::Chunks<'_, T> {
    leaves.chunks(leaves.len().div_ceil(BRANCHES))
}

fn letters<C: Code>(leaves: &[Leaf<'_, C>]) -> usize {
    leaves.iter().map(|leaf| leaf.text.len()).sum()
}

fn matrices<C: Code>(leaves: &[Leaf<'_, C>], job: Job<'_>) -> Result<Matrices> {
    job.map(letters(leaves), leaves, |leaf, job| leaf.matrix(job).map(Arc::new))
}

/// The number of levels above `matrices`.
fn levels(matrices: &Matrices) -> f64 {
    f64::from(matrices.len().next_power_of_two().ilog2())
}

fn curve(whole: &Matrix, ks: &[usize]) -> Curve {
    ks.iter().map(|&k| (k, whole.entry(0, 0).at(k) as usize)).collect()
}
