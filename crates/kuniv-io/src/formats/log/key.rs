//! What a log is sorted by.

use std::cmp::Ordering;

/// A whole part and what lies past it: one float would merge times that are nanoseconds apart.
/// A time counts nanoseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[repr(Rust, packed(8))]
pub struct Key(pub i128, pub f64);

pub const SECOND: i64 = 1_000_000_000;

/// What a cell means under each of two conventions, if it fits: a decimal point and a decimal
/// comma, or the day first and the month first.
pub type Readings = [Option<Key>; 2];

/// Keys of different kinds cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KeyKind {
    Number,
    Time { has_zone: bool },
    TimeOfDay { has_zone: bool },
}

/// The keys of many events. Nearly all logs need only eight bytes for each.
pub enum KeyList {
    Whole(Vec<i64>),
    Any(Vec<Key>),
}

impl Key {
    #[inline]
    pub fn whole(number: i64) -> Self {
        Self(number.into(), 0.0)
    }

    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).expect("keys are finite")
    }

    #[inline]
    fn to_whole(self) -> Option<i64> {
        i64::try_from(self.0).ok().filter(|_| self.1 == 0.0)
    }
}

impl KeyKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Time { has_zone: true } => "a time with a UTC offset",
            Self::Time { has_zone: false } => "a time without a UTC offset",
            Self::TimeOfDay { has_zone: true } => "a time of day with a UTC offset",
            Self::TimeOfDay { has_zone: false } => "a time of day",
        }
    }
}

impl Default for KeyList {
    fn default() -> Self {
        Self::Whole(Vec::new())
    }
}

impl KeyList {
    pub fn len(&self) -> usize {
        match self {
            Self::Whole(keys) => keys.len(),
            Self::Any(keys) => keys.len(),
        }
    }

    #[inline]
    pub fn get(&self, event: u32) -> Key {
        match self {
            Self::Whole(keys) => Key::whole(keys[event as usize]),
            Self::Any(keys) => keys[event as usize],
        }
    }

    #[inline]
    pub fn push(&mut self, key: Key) {
        match (&mut *self, key.to_whole()) {
            (Self::Whole(keys), Some(key)) => keys.push(key),
            _ => self.widened().push(key),
        }
    }

    /// Returns the old key.
    pub fn replace(&mut self, event: u32, key: Key) -> Key {
        let old = self.get(event);
        match (&mut *self, key.to_whole()) {
            (Self::Whole(keys), Some(key)) => keys[event as usize] = key,
            _ => self.widened()[event as usize] = key,
        }
        old
    }

    pub fn append(&mut self, mut later: Self) {
        match (&mut *self, &mut later) {
            (Self::Whole(keys), Self::Whole(later)) => keys.append(later),
            _ => self.widened().append(later.widened()),
        }
    }

    fn widened(&mut self) -> &mut Vec<Key> {
        match self {
            Self::Any(keys) => keys,
            Self::Whole(keys) => {
                *self = Self::Any(keys.iter().map(|&key| Key::whole(key)).collect());
                self.widened()
            }
        }
    }
}
