//! The commands, one a file.

pub mod absent;
pub mod arches;
pub mod check;
pub mod compare;
pub mod coverage;
pub mod distance;
pub mod index;
pub mod nearest;
pub mod normal_form;
pub mod profile;
pub mod reach;
pub mod suite;
