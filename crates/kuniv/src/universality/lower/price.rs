//! The search for a price per count at which solutions with about k counts are the cheapest.
//! It only guides the band: no answer depends on it.

use super::kernel::{self, UNIT};
use crate::base::error::Result;
use crate::base::job::{Job, STRIDE};
use crate::word::codes::{Code, Text};

const LANES: usize = 32;

/// Leaves room in a 32-bit lane for a stride's deletions.
const HIGHEST: i64 = 1 << 30;

pub(super) fn total(deletions: i64, count: usize, price: i64) -> i64 {
    deletions * UNIT + count as i64 * price
}

/// The price that about maximises the lower bound "cheapest total − k × price", a concave function.
pub(super) fn search<C: Code>(halves: [Text<'_, C>; 2], k: usize, job: Job<'_>) -> Result<i64> {
    Ok(search_within(halves, k, None, job)?.0)
}

/// The same, but k rises past each count that the bound puts beyond a `budget` of deletions. The
/// price is returned with the k that it suits.
pub(super) fn search_within<C: Code>(
    halves: [Text<'_, C>; 2],
    mut k: usize,
    budget: Option<usize>,
    job: Job<'_>,
) -> Result<(i64, usize)> {
    let len = halves[0].len() + halves[1].len();
    // Deleting a rarest letter costs at most n / σ, which bounds the slope at k.
    let highest = (UNIT * (len / halves[0].sigma / k.max(1) + 2) as i64).min(HIGHEST);
    let mut prices = by_ratio(highest);
    let mut round = 0;
    loop {
        let [front, back] =
            job.round(round).both(len, &halves, |&half, job| cheapest(half, &prices, job))?;
        if let Some(budget) = budget {
            for lane in 0..LANES {
                let over = front[lane] + back[lane] - total(budget as i64, 0, 0);
                k = k.max((over.max(0) as u64).div_ceil(prices[lane].max(1) as u64) as usize);
            }
        }
        let bounds: [i64; LANES] =
            std::array::from_fn(|lane| front[lane] + back[lane] - total(0, k, prices[lane]));
        let best = (0..LANES).rev().max_by_key(|&lane| bounds[lane]).unwrap_or(0);
        // The peak of a concave function lies between the neighbours of its best sample.
        let low = prices[best.saturating_sub(1)];
        let high = prices[(best + 1).min(LANES - 1)];
        if high - low <= 2 || room_to_gain(&prices, &bounds, best) <= prices[best] as f64 / 4.0 {
            // What the rounds so far have left of the job is as much as this one had.
            job.round(round).advance(1, 1)?;
            return Ok((prices[best], k));
        }
        prices = by_step(low, high);
        round += 1;
    }
}

/// Prices from one deletion up to `highest`, in whole halves of a deletion.
fn by_ratio(highest: i64) -> [i64; LANES] {
    let ratio = (highest as f64 / UNIT as f64).powf(1.0 / (LANES - 1) as f64);
    let mut halves = 1;
    std::array::from_fn(|lane| {
        halves = (halves + 1).max((2.0 * ratio.powi(lane as i32)) as i64);
        halves * UNIT / 2
    })
}

/// Prices that span `low..=high` at the finest round step.
fn by_step(low: i64, high: i64) -> [i64; LANES] {
    let finest = (high - low) / (LANES as i64 - 3) + 1;
    let step = (finest..=UNIT).find(|step| UNIT % step == 0).unwrap_or((finest / UNIT + 1) * UNIT);
    std::array::from_fn(|lane| (low / step + lane as i64) * step)
}

/// How far a concave function can rise above its `best` sample.
fn room_to_gain(prices: &[i64; LANES], bounds: &[i64; LANES], best: usize) -> f64 {
    // It lies below the line through two neighbouring samples, outside them.
    let above = |from: usize, at: usize| match from {
        _ if from >= LANES - 1 => f64::INFINITY,
        _ => {
            let slope =
                (bounds[from + 1] - bounds[from]) as f64 / (prices[from + 1] - prices[from]) as f64;
            (bounds[from] - bounds[best]) as f64 + slope * (prices[at] - prices[from]) as f64
        }
    };
    let between = |left: usize| above(left.wrapping_sub(1), left + 1).min(above(left + 1, left));
    (best.saturating_sub(1)..=best.min(LANES - 2)).map(between).fold(0.0, f64::max)
}

/// The cheapest total at each price.
pub(super) fn cheapest<C: Code>(
    text: Text<'_, C>,
    prices: &[i64; LANES],
    job: Job<'_>,
) -> Result<[i64; LANES]> {
    let prices = prices.map(|price| price as u32);
    let mut cells = vec![0; LANES * text.sigma];
    let mut totals = [0; LANES];
    for piece in text.codes.chunks(STRIDE) {
        kernel::advance_priced(job.level, &mut cells, text.sigma, piece, &prices);
        // Moving each lane's minimum into its total keeps the lanes within 32 bits.
        for (cell, total) in cells.chunks_exact_mut(text.sigma).zip(&mut totals) {
            let least = cell.iter().copied().min().unwrap_or(0);
            cell.iter_mut().for_each(|cost| *cost -= least);
            *total += i64::from(least);
        }
        job.advance(piece.len(), text.len())?;
    }
    Ok(totals)
}
