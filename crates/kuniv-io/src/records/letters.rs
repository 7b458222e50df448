//! What one letter is, and which spellings are the same letter.

use std::borrow::Cow;
use std::sync::LazyLock;

use unicode_normalization::{UnicodeNormalization, is_nfc};
use unicode_segmentation::UnicodeSegmentation;

use crate::bytes::all::all;

/// What stands between names where a person reads them.
pub const ARROW: &str = " → ";

/// A letter in its one canonical spelling. A byte is the character with that number.
pub type Letter<'a> = Cow<'a, str>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// The letters of a FASTA or FASTQ sequence.
    Residues,
    Bytes,
    Chars,
    Words,
    Lines,
    /// The cells of a table's column.
    Cells,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Keep,
    /// ASCII letters become capitals, as biologists write them.
    Upper,
    /// Unicode case folding.
    Fold,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scheme {
    pub unit: Unit,
    pub case: Case,
}

/// A letter as it is written.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    /// The line of the text, or the row of the table, that it stands in; `None` if it is inserted.
    pub place: Option<usize>,
    /// Whether an edit put it there.
    pub is_new: bool,
}

impl<'a> Token<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, place: None, is_new: true }
    }
}

impl Unit {
    /// Whether a word of these letters is a list, and not a string.
    pub fn is_token(self) -> bool {
        matches!(self, Self::Words | Self::Lines | Self::Cells)
    }

    /// A word as people are shown it.
    pub fn join(self, letters: &[&str]) -> String {
        letters.join(if self.is_token() { ARROW } else { "" })
    }

    /// The letters of one line of text, as they are spelled.
    pub fn split(self, line: &str) -> Box<dyn Iterator<Item = &str> + '_> {
        match self {
            Self::Residues | Self::Bytes => {
                Box::new(line.bytes().map(|byte| byte_letter(byte) as _))
            }
            Self::Chars if line.is_ascii() => Box::new((0..line.len()).map(|at| &line[at..=at])),
            Self::Chars => Box::new(line.graphemes(true)),
            Self::Words => Box::new(line.split_whitespace()),
            Self::Lines | Self::Cells => {
                Box::new([line.trim()].into_iter().filter(|l| !l.is_empty()))
            }
        }
    }
}

impl Scheme {
    pub fn letter(self, spelling: &str) -> Letter<'_> {
        if spelling.is_ascii() || self.unit == Unit::Bytes {
            return match self.case {
                Case::Upper if spelling.contains(|c: char| c.is_ascii_lowercase()) => {
                    spelling.to_ascii_uppercase().into()
                }
                Case::Fold if spelling.contains(|c: char| c.is_ascii_uppercase()) => {
                    spelling.to_ascii_lowercase().into()
                }
                _ => spelling.into(),
            };
        }
        if self.case != Case::Fold {
            return composed(spelling.into());
        }
        let folded = caseless::default_case_fold_str(&spelling.nfd().collect::<String>());
        // "ß" folds to "ss", which is two characters.
        let splits = self.unit == Unit::Chars && folded.graphemes(true).nth(1).is_some();
        composed(if splits { spelling.to_lowercase() } else { folded }.into())
    }

    /// [`Self::letter`] for each of many bytes.
    pub fn fold(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        let any = |low: u8| !all(bytes, |byte| byte.wrapping_sub(low) >= 26);
        match self.case {
            Case::Upper if any(b'a') => bytes.to_ascii_uppercase().into(),
            Case::Fold if any(b'A') => bytes.to_ascii_lowercase().into(),
            _ => bytes.into(),
        }
    }
}

pub fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect::<String>().into() }
}

pub fn byte_letter(byte: u8) -> &'static str {
    static ALL: LazyLock<[String; 256]> =
        LazyLock::new(|| std::array::from_fn(|b| char::from(b as u8).into()));
    &ALL[usize::from(byte)]
}

/// The bytes that a text of [`byte_letter`]s stands for.
pub fn letter_bytes(letters: &str) -> impl Iterator<Item = u8> {
    letters.chars().filter_map(|letter| u8::try_from(letter).ok())
}

/// Amino acids, bases and their ambiguity codes; stops; gaps; missing data.
#[inline]
pub fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | (byte == b'*') | (byte == b'-') | (byte == b'.') | (byte == b'?')
}

#[inline]
pub fn are_residues(bytes: &[u8]) -> bool {
    // The first test is the quicker, and nearly always enough.
    all(bytes, |byte| byte.is_ascii_alphabetic()) || all(bytes, is_residue)
}

pub fn not_a_residue(byte: u8) -> String {
    let what = match byte {
        b' '..=b'~' => format!("\"{}\"", char::from(byte)),
        _ => format!("byte 0x{byte:02X}"),
    };
    format!("{what} cannot be in a sequence, which has letters, \"*\", \"-\", \".\" and \"?\"")
}
