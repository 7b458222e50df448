//! The matrix N, for lowering the index of a word without blanks. Row i of column p holds the
//! fewest deletions that turn `w[1..i]` into p whole arches and keep `w[i]`.

use fearless_simd::{Level, dispatch};

use super::matrix::{self, INFINITY, Matrix};
use super::range_min::RangeMin;
use super::toolbox;
use crate::base::curve::Curve;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::word::codes::{Code, Text};

/// The deletion distance for every k up to `most`, which is below the index.
pub(crate) fn deletions<C: Code>(text: Text<'_, C>, most: usize, job: Job<'_>) -> Result<Curve> {
    Ok(endings(text, most, job)?.iter().map(|ending| ending.0 as usize).enumerate().collect())
}

/// The positions, from 0 and ascending, of the fewest deletions that leave index `k`.
pub(crate) fn deleted_positions<C: Code>(
    text: Text<'_, C>,
    k: usize,
    job: Job<'_>,
) -> Result<Vec<u32>> {
    let (arches, rest) = text.codes.split_at(endings(text, k, job.part(0.35))?[k].1);
    let ends = match k {
        0 => Vec::new(),
        _ => matrix::hirschberg(text.with(arches), k, &Deletion::new, job.part(0.65))?,
    };
    // An arch loses its last letter everywhere else, and the rest loses a rarest letter.
    let mut doomed = Vec::new();
    let mut start = 0;
    let letter = |at: u32| text.codes[at as usize].get();
    for end in ends {
        doomed.extend((start..end - 1).filter(|&at| letter(at) == letter(end - 1)));
        start = end;
    }
    let (rarest, _) = toolbox::rarest(text.with(rest));
    doomed.extend((start..text.len() as u32).filter(|&at| letter(at) == rarest));
    Ok(doomed)
}

/// For each k up to `most`: the distance, and where the last arch then ends.
fn endings<C: Code>(text: Text<'_, C>, most: usize, job: Job<'_>) -> Result<Vec<(u64, usize)>> {
    let rest = toolbox::rarest_after(text);
    let mut endings = vec![(rest[0].into(), 0)];
    matrix::for_each_column(Deletion::new(text), most, job, |_, column| {
        let totals = column.iter().zip(&rest).map(|(arches, &rest)| arches + u64::from(rest));
        endings.extend(totals.zip(0..).min_by_key(|&(total, _)| total));
    })?;
    Ok(endings)
}

/// Lengths are below 2³¹, so this is above every cost and stays in 32 bits when one is added.
const FAR: u64 = 1 << 31;

pub(super) struct Deletion {
    univ: Vec<u32>,
    freq: Vec<u32>,
    previous: Vec<u32>,
    last_before_univ: Vec<u32>,
    /// The furthest that a letter is from its previous occurrence, which bounds every query.
    widest_gap: usize,
    old_minima: RangeMin,
    /// M′, as `cost << 32 | end of the last arch`: the fewest deletions that turn `w[1..i]` into
    /// p − 1 whole arches and a rest without `w[i]`.
    open_arch: Vec<u64>,
}

impl Deletion {
    pub(super) fn new<C: Code>(text: Text<'_, C>) -> Self {
        let univ = toolbox::univ(text);
        let previous = toolbox::previous(text);
        let gaps = previous.iter().enumerate().filter(|(_, last)| **last > 0);
        Self {
            freq: toolbox::freq(text),
            widest_gap: gaps.map(|(at, &last)| at - last as usize).max().unwrap_or(0),
            last_before_univ: toolbox::last_before_univ(text, &univ),
            old_minima: RangeMin::default(),
            open_arch: vec![FAR << 32; univ.len()],
            univ,
            previous,
        }
    }

    #[inline(always)]
    fn fill(&mut self, new: &mut [u64], mut cut: impl FnMut(usize, usize)) {
        let minima = &self.old_minima;
        let open_arch = &mut self.open_arch[..new.len()];
        for (row, cost) in new.iter_mut().enumerate() {
            // Both queries include their left end, which the paper leaves out.
            open_arch[row] = match self.previous[row] as usize {
                0 => FAR << 32,
                last => open_arch[last].min(minima.query(last, row - 1)) + (1 << 32),
            };
            let last = self.last_before_univ[row] as usize;
            let before = match last {
                0 => FAR << 32,
                _ => open_arch[last].min(minima.query(last, self.univ[row] as usize - 1)),
            };
            *cost = INFINITY;
            if before >> 32 < FAR {
                *cost = (before >> 32) + u64::from(self.freq[row] - self.freq[last] - 1);
                cut(row, before as u32 as usize);
            }
        }
    }
}

impl Matrix for Deletion {
    fn first_column(&self) -> Vec<u64> {
        let cost =
            |(&univ, &freq): (&u32, &u32)| if univ == 0 { INFINITY } else { u64::from(freq) - 1 };
        self.univ.iter().zip(&self.freq).map(cost).collect()
    }

    fn next_column(
        &mut self,
        _: usize,
        old: &[u64],
        new: &mut [u64],
        cut: impl FnMut(usize, usize),
    ) {
        self.old_minima.prepare(old.iter().map(|&cost| cost.min(FAR) as u32), self.widest_gap);
        // The loop uses no vectors, but the processors that have them also count trailing zeros in
        // one instruction, which the queries need.
        dispatch!(Level::new(), _ => self.fill(new, cut));
    }
}
