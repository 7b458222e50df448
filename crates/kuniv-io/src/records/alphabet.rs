//! Declared alphabets.

use anyhow::{Context, Result, bail};

use super::letters::{Scheme, Unit, is_residue, not_a_residue};
use crate::bytes::cells::{Cut, cut};
use crate::escape;
use crate::strings::Strings;

pub const PROTEIN: &str = "ACDEFGHIKLMNPQRSTVWY";

/// What people put between the names of a list.
const SEPARATORS: [char; 11] =
    [',', ' ', '\t', ';', '|', '，', '、', '；', '،', '\u{3000}', '\u{a0}'];

/// The alphabet that the flags ask for, before any input says how to split it.
#[derive(Clone)]
pub enum Choice {
    /// Each word's own letters.
    Own,
    Shorthand(&'static str),
    /// The text of `--alphabet`.
    Listed(String),
    /// The text of `--alphabet-file`.
    File(String),
    Shared(Vec<String>),
}

impl Choice {
    pub fn from_flag(text: &str) -> Self {
        named_alphabet(text).map_or_else(|| Self::Listed(text.into()), Self::Shorthand)
    }

    pub fn is_declared(&self) -> bool {
        !matches!(self, Self::Own | Self::Shared(_))
    }

    /// For characters that seem to be meant as a list or as a name, and a line that seems a list.
    pub fn note(&self, unit: Unit) -> Option<String> {
        let (Self::Listed(text) | Self::File(text)) = self else { return None };
        let (text, is_file) = (text.to_lowercase(), matches!(self, Self::File(_)));
        let separator = text
            .chars()
            .find(|c| SEPARATORS.contains(c) && !(c.is_whitespace() && unit.is_token()));
        let how =
            if is_file { "give each a line of its own" } else { "put commas (\",\") between them" };
        let is_one_name = || !text.contains('\n') && (is_file || !text.contains(','));
        match (unit, separator.map(|it| format!("\"{it}\""))) {
            (Unit::Cells | Unit::Lines, Some(separator)) if is_one_name() => {
                Some(format!("the declared alphabet is one name, with {separator} in it; to list several, {how}"))
            }
            _ if unit.is_token() => None,
            _ if ["dna", "rna", "prot", "amino", "nucl"].iter().any(|name| text.contains(name)) && separator.is_none() => Some(
                "the declared alphabet is read as letters; the named ones are dna, rna and protein".into(),
            ),
            (Unit::Chars | Unit::Bytes, Some(separator)) => Some(format!(
                "each character of the declared alphabet is a letter, {separator} too; list characters with nothing between them, and for names {how}"
            )),
            _ => None,
        }
    }

    pub fn letters(&self, scheme: Scheme) -> Result<Option<Vec<String>>> {
        let letters = match self {
            Self::Own => return Ok(None),
            Self::Shared(letters) => return Ok(Some(letters.clone())),
            Self::Shorthand(letters) => canonical(letters.split_inclusive(|_| true), scheme),
            Self::Listed(text) => listed(text, scheme),
            Self::File(text) => {
                canonical(text.lines().flat_map(|line| scheme.unit.split(line)), scheme)
            }
        };
        let letters = letters.context("in the declared alphabet")?;
        if letters.is_empty() {
            bail!("the declared alphabet has no letters");
        }
        Ok(Some(letters))
    }
}

/// The letters of `dna`, `rna` or `protein`.
pub fn named_alphabet(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "dna" => Some("ACGT"),
        "rna" => Some("ACGU"),
        "protein" => Some(PROTEIN),
        _ => None,
    }
}

/// The letters that a flag lists, for an alphabet or a word. They are split like the input, but
/// lines and cells are separated by commas.
pub fn listed(text: &str, scheme: Scheme) -> Result<Vec<String>> {
    if matches!(scheme.unit, Unit::Lines | Unit::Cells) && !text.contains('\n') {
        let mut cells = Strings::default();
        if !matches!(cut(text, b',', true, &mut cells), Cut::Row(_)) {
            bail!("a quotation mark opens a letter and none closes it");
        }
        return canonical(
            cells.iter().flat_map(|cell| scheme.unit.split(escape::unguarded(cell))),
            scheme,
        );
    }
    canonical(text.lines().flat_map(|line| scheme.unit.split(line)), scheme)
}

fn canonical<'a>(spellings: impl Iterator<Item = &'a str>, scheme: Scheme) -> Result<Vec<String>> {
    let mut letters =
        Vec::from_iter(spellings.map(|spelling| scheme.letter(spelling).into_owned()));
    if scheme.unit == Unit::Residues {
        letters.retain(|letter| !letter.trim().is_empty());
        if let Some(byte) = letters.concat().bytes().find(|&byte| !is_residue(byte)) {
            bail!(not_a_residue(byte));
        }
    }
    Ok(letters)
}
