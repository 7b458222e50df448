//! The totals of a priced partition for many rewards, one in each lane.

use fearless_simd::{i32x16, prelude::*};

pub(super) const LANES: usize = 16;

/// `V` vectors that are worked on as one.
#[derive(Clone, Copy)]
pub(super) struct Totals<S: Simd, const V: usize>(pub(super) [i32x16<S>; V]);

impl<S: Simd, const V: usize> Totals<S, V> {
    #[inline(always)]
    pub(super) fn splat(simd: S, value: i32) -> Self {
        Self([i32x16::splat(simd, value); V])
    }

    #[inline(always)]
    pub(super) fn plus(mut self, cost: i32) -> Self {
        for vector in &mut self.0 {
            *vector += cost;
        }
        self
    }

    #[inline(always)]
    pub(super) fn minus(mut self, other: Self) -> Self {
        for at in 0..V {
            self.0[at] -= other.0[at];
        }
        self
    }

    #[inline(always)]
    pub(super) fn min(mut self, other: Self) -> Self {
        for at in 0..V {
            self.0[at] = self.0[at].min(other.0[at]);
        }
        self
    }
}
