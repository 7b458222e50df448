//! The names that users give to options.

use kuniv::{Algorithm, Ops};

use crate::options::Named;
use crate::records::letters::Case;

/// How a message writes the name of an option.
#[derive(Clone, Copy)]
pub enum Dialect {
    Flags,
    Keywords,
}

impl Dialect {
    /// `option` is a keyword, and may have a value after a space.
    pub fn name(self, option: &str) -> String {
        match (self, option.split_once(' ')) {
            (Self::Flags, _) if option.len() == 1 => format!("-{option}"),
            (Self::Flags, _) => format!("--{}", option.replace('_', "-")),
            (Self::Keywords, Some((keyword, value))) => format!("{keyword}=\"{value}\""),
            (Self::Keywords, None) => option.into(),
        }
    }

    /// The options that give Declare rules and machines.
    pub fn models(self) -> &'static str {
        if matches!(self, Self::Flags) { "--model or --rule" } else { "model" }
    }

    pub fn command(self, name: &str) -> String {
        if matches!(self, Self::Flags) {
            format!("`kuniv {name}`")
        } else {
            format!("kuniv.{name}")
        }
    }
}

impl Named for Ops {
    const NAMES: &[(&str, Self)] = &[
        ("edit", Self::Edit),
        ("insert", Self::Insert),
        ("delete", Self::Delete),
        ("substitute", Self::Substitute),
        ("indel", Self::Indel),
    ];
}

impl Named for Algorithm {
    const NAMES: &[(&str, Self)] = &[("auto", Self::Auto), ("paper", Self::Paper)];
}

impl Named for Case {
    const NAMES: &[(&str, Self)] =
        &[("keep", Self::Keep), ("upper", Self::Upper), ("fold", Self::Fold)];
}
