//! Notes on alphabets that look like accidents.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use super::alphabet::PROTEIN;
use super::events::SpellingCache;
use super::letters::{Letter, Scheme, Unit};
use super::record::{Body, Origin, Record};
use crate::escape;
use crate::notes::Topic;
use crate::strings::Dictionary;

impl Record {
    /// The topic of [`Self::alphabet_note`], to tell whether one is still wanted.
    pub fn alphabet_topic(&self) -> Topic {
        if self.origin.is_declared { Topic::Blanks } else { Topic::OddLetters }
    }

    /// What its owner should know about the record's `own` letters, if anything.
    pub fn alphabet_note(&self, own: &[Letter<'_>]) -> Option<String> {
        match &self.origin.alphabet {
            _ if self.origin.is_declared => blanks_note(self, own),
            Some(shared) => odd_letters_note(self, shared),
            None => odd_letters_note(self, own),
        }
    }
}

/// For an alphabet that nobody declared. One rare letter is enough to collapse the index.
fn odd_letters_note(record: &Record, alphabet: &[impl AsRef<str>]) -> Option<String> {
    let all_in =
        |known: &str| alphabet.iter().map(AsRef::as_ref).all(|letter| is_among(letter, known));
    let has = |test: &dyn Fn(&str) -> bool| alphabet.iter().any(|letter| test(letter.as_ref()));
    let (is_odd, what, advice): (&dyn Fn(&str) -> bool, _, _) = match record.unit() {
        Unit::Residues if all_in("ACGT") || all_in("ACGU") => return None,
        Unit::Residues if all_in("ACGTURYSWKMBDHVNX-.?") => (
            &|letter| !is_among(letter, "ACGT"),
            "ambiguity codes or gaps",
            "--alphabet dna or --alphabet rna",
        ),
        Unit::Residues => (
            &|letter| !is_among(letter, PROTEIN),
            "ambiguity codes, stops or gaps",
            "--alphabet protein",
        ),
        Unit::Chars if has(&|letter| letter == ",") && !has(&is_invisible) => {
            (&|letter| letter == ",", "commas", "--alphabet, or split at them with --split ,")
        }
        Unit::Chars => (
            &is_invisible,
            "spaces or invisible characters",
            "--alphabet, or split at spaces with --letters words",
        ),
        _ => return None,
    };
    let mut odd = alphabet.iter().map(AsRef::as_ref).filter(|letter| is_odd(letter)).peekable();
    odd.peek()?;
    let odd = escape::listed(odd.map(|letter| letter.escape_default().to_string()), 12);
    Some(format!(
        "{}: {what} count as letters of the alphabet ({odd}); to leave them out, use {advice}",
        record.place()
    ))
}

/// For a word whose `own` letters are not all in the declared alphabet.
fn blanks_note(record: &Record, own: &[Letter<'_>]) -> Option<String> {
    let declared = record.origin.alphabet.as_ref()?;
    let is_blank: &dyn Fn(&str) -> bool = if declared.len() <= 32 {
        &|letter| !declared.iter().any(|known| known == letter)
    } else {
        let known: HashSet<&str> = declared.iter().map(String::as_str).collect();
        &move |letter| !known.contains(letter)
    };
    let mut blanks = own.iter().filter(|letter| is_blank(letter)).peekable();
    blanks.peek()?;
    let (place, blanks) = (record.place(), escape::listed(blanks, 12));
    let (letter, is_text) = (record.origin.terms.letter(), record.unit() != Unit::Cells);
    let why = if is_text { ": they are blanks, which complete no arch" } else { "" };
    Some(format!(
        "{place}: {letter}s outside the declared alphabet count for nothing{why} ({blanks})"
    ))
}

/// Looks at each new spelling among the events of a log.
#[derive(Default)]
pub struct Spellings {
    inspected: SpellingCache<()>,
    names: Names,
}

#[derive(Default)]
struct Names {
    seen: Dictionary,
    /// The first spelling of each name, by its plainest form.
    firsts: HashMap<String, String>,
}

impl Spellings {
    pub fn inspect(&mut self, record: &Record) {
        let Body::Events(events) = &record.body else { return };
        let Self { inspected, names } = self;
        inspected.map(events, |spelling| names.look_at(spelling, &record.origin)).for_each(drop);
    }
}

impl Names {
    /// A log with more names than this has no fixed set of them that a slip could stand out from.
    const MOST: usize = 1 << 16;
    const LONGEST: usize = 1 << 12;

    fn look_at(&mut self, spelling: &str, Origin { name, notes, scheme, .. }: &Origin) {
        let count = self.seen.texts.len();
        if count == Self::MOST || !(notes.wants(Topic::OddLetters) || notes.wants(Topic::Lists)) {
            return;
        }
        let end =
            (0..=Self::LONGEST.min(spelling.len())).rfind(|&end| spelling.is_char_boundary(end));
        let spelling = &spelling[..end.unwrap_or(0)];
        if self.seen.number(spelling) as usize == count {
            list_note(spelling)
                .inspect(|note| notes.give(Topic::Lists, &format!("{name}: {note}")));
            self.lookalike_note(spelling, *scheme)
                .inspect(|note| notes.give(Topic::OddLetters, &format!("{name}: {note}")));
        }
    }

    /// For two spellings that may be one name, typed in two ways or with a stray character.
    fn lookalike_note(&mut self, spelling: &str, scheme: Scheme) -> Option<String> {
        if spelling.contains(|c: char| c.is_control() && !matches!(c, '\t' | '\n')) {
            return Some(format!(
                "{} has a control character in it",
                escape::listed([spelling], 1)
            ));
        }
        let first = self.firsts.entry(plainest(spelling)).or_insert_with(|| spelling.into());
        (scheme.letter(first) != scheme.letter(spelling)).then(|| {
            let pair = escape::listed([first, spelling], 2);
            format!("{pair} look alike but count as two events; --fold-case joins those that differ only in case")
        })
    }
}

/// What spellings share that look alike.
pub fn plainest(spelling: &str) -> String {
    let plain: String =
        spelling.nfkc().filter(|c| !is_invisible(c.encode_utf8(&mut [0; 4]))).collect();
    plain.trim_matches('"').trim_end_matches(['.', ',', ';']).to_lowercase()
}

/// Looks for a case that several tables have.
#[derive(Default)]
pub struct Spans {
    ids: Dictionary,
    /// The table that had each first.
    owners: Vec<Arc<Origin>>,
}

impl Spans {
    pub fn inspect(&mut self, record: &Record) {
        let origin = &record.origin;
        if !origin.format.is_table() || !origin.notes.wants(Topic::Spans) {
            return;
        }
        let id = &record.title[origin.id_prefix.len()..];
        match self.owners.get(self.ids.number(id) as usize) {
            None => self.owners.push(origin.clone()),
            Some(owner) if owner.id_prefix == origin.id_prefix => {}
            Some(owner) => origin.note(Topic::Spans, record.line, || {
                format!(
                    "case {} is in {} too, and counts as two traces; --one-table joins them",
                    escape::listed([id], 1),
                    owner.name
                )
            }),
        }
    }
}

/// For one letter that looks like a whole word.
fn list_note(spelling: &str) -> Option<String> {
    let shown = escape::listed([spelling], 1);
    if ["['", "('", "[\""].iter().any(|start| spelling.starts_with(start)) {
        return Some(format!(
            "{shown} counts as one event; --split reads a list without brackets, or a JSON array"
        ));
    }
    // Prose has a space after a comma, and seldom many commas.
    let is_list = |separator: &&str| {
        let parts = Vec::from_iter(spelling.split(*separator));
        let is_arrow = matches!(*separator, "->" | "→");
        parts.len() > 1
            && parts.iter().all(|part| !part.is_empty())
            && (parts.len() > 2 || is_arrow || (*separator != "|" && !parts[1].starts_with(' ')))
    };
    let separator = [",", ";", "|", "->", "→"].into_iter().find(is_list)?;
    Some(format!("{shown} counts as one event; if it is a list of them, use --split '{separator}'"))
}

fn is_among(letter: &str, capitals: &str) -> bool {
    capitals.bytes().any(|known| letter.as_bytes().eq_ignore_ascii_case(&[known]))
}

fn is_invisible(letter: &str) -> bool {
    letter.chars().all(|c| {
        c.is_whitespace()
            || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
    })
}
