//! What people call their words and letters.

use super::letters::Unit;
use crate::options::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terms {
    Words,
    Traces,
    Tests,
}

impl Terms {
    /// A log has a row or an element for each event. A suite has a row or a line for each test.
    pub(crate) fn of(unit: Unit, format: Format, is_wide: bool) -> Self {
        match unit {
            Unit::Cells if is_wide || format == Format::Text => Self::Tests,
            Unit::Cells => Self::Traces,
            _ => Self::Words,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Words => "word",
            Self::Traces => "trace",
            Self::Tests => "test",
        }
    }

    pub fn letter(self) -> &'static str {
        if self == Self::Words { "letter" } else { "event" }
    }

    /// As in "3 traces".
    pub fn counted(self, words: usize) -> String {
        format!("{words} {}{}", self.word(), if words == 1 { "" } else { "s" })
    }
}
