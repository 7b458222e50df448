//! The operators of [`Natural`], with its own kind and with `usize`, owned or borrowed.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Rem, Sub};

use super::natural::Natural;

impl PartialEq<usize> for Natural {
    fn eq(&self, other: &usize) -> bool {
        self.to_usize() == Some(*other)
    }
}

impl PartialOrd<usize> for Natural {
    fn partial_cmp(&self, other: &usize) -> Option<Ordering> {
        Some(self.to_usize().map_or(Ordering::Greater, |own| own.cmp(other)))
    }
}

impl PartialEq<usize> for &Natural {
    fn eq(&self, other: &usize) -> bool {
        **self == *other
    }
}

impl PartialOrd<usize> for &Natural {
    fn partial_cmp(&self, other: &usize) -> Option<Ordering> {
        (**self).partial_cmp(other)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        operators!($operator $method for Natural);
        operators!($operator $method for &Natural);
    )*};
    ($operator:ident $method:ident for $left:ty) => {
        operators!($operator $method for $left, other: Natural => &other.0);
        operators!($operator $method for $left, other: &Natural => &other.0);
        operators!($operator $method for $left, other: usize => other);
    };
    ($operator:ident $method:ident for $left:ty, $other:ident: $right:ty => $number:expr) => {
        impl $operator<$right> for $left {
            type Output = Natural;

            fn $method(self, $other: $right) -> Natural {
                Natural($operator::$method(&self.0, $number))
            }
        }
    };
}

operators!(Add add, Sub sub, Mul mul, Div div, Rem rem);

impl<N: Into<Self>> AddAssign<N> for Natural {
    fn add_assign(&mut self, other: N) {
        self.0 += other.into().0;
    }
}

impl Sum for Natural {
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        Self(numbers.map(|number| number.0).sum())
    }
}
