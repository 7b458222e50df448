//! The σ numbers that hold every insertion distance of a word.

use crate::base::curve::Curve;

/// σ row lengths, descending, that hold the insertion distance for every k: it is what the rows
/// lack of length k. Row λ is 1 + the number of repeats of depth λ, or 0 past the letters that occur.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shape(Vec<usize>);

impl Shape {
    /// From the number of repeats at each depth, for a word with `occurring` distinct letters.
    pub(super) fn new(mut repeats: Vec<usize>, occurring: usize) -> Self {
        repeats[..occurring].iter_mut().for_each(|row| *row += 1);
        Self(repeats)
    }

    pub(crate) fn index(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    /// The distance for every k up to `most`.
    pub(crate) fn insertions(&self, most: usize) -> Curve {
        let corners = self.0.iter().rev().map(|&row| row.min(most)).chain([most]);
        let mut k = 0;
        let mut distance = 0;
        // The graph bends at each row's length: from there on, one more row is too short.
        let points = corners.enumerate().map(|(short_rows, corner)| {
            distance += (corner - k) * short_rows;
            k = corner;
            (k, distance)
        });
        [(0, 0)].into_iter().chain(points).collect()
    }
}
