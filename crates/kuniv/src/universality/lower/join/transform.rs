//! All sums of a number from each of two sets, by a number-theoretic transform.
//!
//! A set is a polynomial with a term xⁿ for each of its numbers, and the product of two has a
//! term for each sum. Its coefficient counts the ways to make that sum, and is below the prime, so
//! the product may be taken modulo the prime, where the Fourier transform is exact.

use fearless_simd::{Level, dispatch};

use crate::base::error::make_room;

/// 15 · 2²⁷ + 1, so it has roots of unity for each power of two up to [`LONGEST`].
const PRIME: u32 = 2_013_265_921;
pub(super) const LONGEST: usize = 1 << 27;

/// Its powers are all the numbers from 1 below the prime.
const GENERATOR: u32 = 31;

/// The prime times this is 1, modulo 2³².
const INVERSE: u32 = 2u32.wrapping_sub(PRIME);

fn len(sets: &[Vec<usize>; 2]) -> usize {
    let highest: usize = sets.iter().filter_map(|set| set.iter().max()).sum();
    (highest + 1).next_power_of_two()
}

/// The time that [`sums`] takes, in additions of a vector lane, if it is possible at all.
pub(super) fn work(sets: &[Vec<usize>; 2]) -> Option<usize> {
    let len = len(sets);
    (len <= LONGEST && make_room(len, 11).is_ok()).then(|| 20 * len * (len.ilog2() as usize + 1))
}

/// For each number from 0, whether it is a sum.
pub(super) fn sums(sets: &[Vec<usize>; 2], level: Level) -> Vec<bool> {
    let len = len(sets);
    let [mut product, mut factor] = sets.each_ref().map(|set| {
        let mut terms = vec![0; len];
        set.iter().for_each(|&number| terms[number] = 1);
        terms
    });
    dispatch!(level, _ => {
        let roots = roots(len);
        for terms in [&mut product, &mut factor] {
            for half in (0..len.ilog2()).rev() {
                pass(terms, 1 << half, &roots, split);
            }
        }
        product.iter_mut().zip(&factor).for_each(|(a, &b)| *a = times(*a, b));
        for half in 0..len.ilog2() {
            pass(&mut product, 1 << half, &roots, unsplit);
        }
    });
    // The way back used the roots and not their inverses, which reverses the terms after the
    // first. It also scaled them all, which leaves a term of 0 as it is.
    product[1..].reverse();
    product.iter().map(|&ways| ways != 0).collect()
}

/// From a polynomial modulo x²ʰ − root², its remainders modulo xʰ − root and xʰ + root.
#[inline(always)]
fn split(low: u32, high: u32, root: u32) -> [u32; 2] {
    let high = times(high, root);
    [plus(low, high), minus(low, high)]
}

#[inline(always)]
fn unsplit(first: u32, second: u32, root: u32) -> [u32; 2] {
    [plus(first, second), times(minus(first, second), root)]
}

/// Applies `step` to the two halves of each block, term by term, with the block's root.
#[inline(always)]
fn pass(terms: &mut [u32], half: usize, roots: &[u32], step: impl Fn(u32, u32, u32) -> [u32; 2]) {
    // With a constant for a short half, the compiler spreads a vector over several blocks.
    match half {
        1 => blocks(terms, 1, roots, step),
        2 => blocks(terms, 2, roots, step),
        4 => blocks(terms, 4, roots, step),
        8 => blocks(terms, 8, roots, step),
        16 => blocks(terms, 16, roots, step),
        _ => blocks(terms, half, roots, step),
    }
}

#[inline(always)]
fn blocks(terms: &mut [u32], half: usize, roots: &[u32], step: impl Fn(u32, u32, u32) -> [u32; 2]) {
    for (block, &root) in terms.chunks_exact_mut(2 * half).zip(roots) {
        let (low, high) = block.split_at_mut(half);
        for (low, high) in low.iter_mut().zip(high) {
            [*low, *high] = step(*low, *high, root);
        }
    }
}

/// The root for each block of a pass, times 2³² to cancel the division in [`times`].
#[inline(always)]
fn roots(len: usize) -> Vec<u32> {
    let one = ((1u64 << 32) % u64::from(PRIME)) as u32;
    let generator = ((u64::from(GENERATOR) << 32) % u64::from(PRIME)) as u32;
    let mut roots = vec![one; len.div_ceil(2)];
    for known in (0..roots.len().ilog2()).map(|doublings| 1 << doublings) {
        // A root of order 4 × `known` turns the roots so far into as many more.
        let exponent = (PRIME - 1) / (4 * known as u32);
        let finer = (0..32).rev().fold(one, |power, bit| {
            times(times(power, power), if exponent >> bit & 1 == 1 { generator } else { one })
        });
        let (old, new) = roots.split_at_mut(known);
        new.iter_mut().zip(old).for_each(|(new, old)| *new = times(*old, finer));
    }
    roots
}

#[inline(always)]
fn plus(a: u32, b: u32) -> u32 {
    // Of the two candidates, the wrong one is too large, if only because it wrapped around.
    (a + b).min((a + b).wrapping_sub(PRIME))
}

#[inline(always)]
fn minus(a: u32, b: u32) -> u32 {
    a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(PRIME))
}

/// a · b / 2³² modulo the prime, by Montgomery's method: taking off the multiple of the prime that
/// has the same low half leaves only the high halves to subtract.
#[inline(always)]
fn times(a: u32, b: u32) -> u32 {
    let high_half = |a: u32, b: u32| ((u64::from(a) * u64::from(b)) >> 32) as u32;
    let multiple = a.wrapping_mul(b.wrapping_mul(INVERSE));
    minus(high_half(a, b), high_half(multiple, PRIME))
}
