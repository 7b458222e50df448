//! FASTQ, whose sequences and qualities may wrap over several lines.

use std::sync::Arc;

use anyhow::Result;
use memchr::memchr;

use super::fasta::header;
use crate::bytes::all::all;
use crate::bytes::lines::Lines;
use crate::records::letters::{are_residues, is_residue, not_a_residue};
use crate::records::record::{Body, Origin, Record};

pub fn read(lines: &mut Lines, origin: &Arc<Origin>) -> Result<Option<Record>> {
    if let Some((title, letters, size)) = usual(lines.at_hand()) {
        let record = Record::new(origin, lines.number(), title.into(), Body::Bytes(letters.into()));
        lines.pass(4, size);
        return Ok(Some(record));
    }
    let Some((line, title)) = header(lines, b'@', "FASTQ")? else { return Ok(None) };
    let fault = |lines: &Lines, cause: String| {
        let hint = if line == 1 { "; if this is not FASTQ, use --format text" } else { "" };
        lines.fault(lines.number() - 1, cause + hint)
    };
    let letters = sequence(lines, &title)?.map_err(|cause| fault(lines, cause))?;
    qualities(lines, letters.len())?.map_err(|cause| fault(lines, cause))?;
    Ok(Some(Record::new(origin, line, title, Body::Bytes(letters))))
}

/// The title, letters and size of the record that `bytes` start with, if it is whole, valid and of
/// the usual four lines. Its qualities then need no search for their end.
#[inline]
fn usual(bytes: &[u8]) -> Option<(&str, &[u8], usize)> {
    let line = |bytes| <[u8]>::split_at_checked(bytes, memchr(b'\n', bytes)?);
    let (title, rest) = line(bytes.strip_prefix(b"@")?)?;
    let (letters, rest) = line(&rest[1..])?;
    let rest = rest.strip_prefix(b"\n+")?;
    let rest =
        rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(title)?.strip_prefix(b"\n"))?;
    let (qualities, rest) = rest.split_at_checked(letters.len())?;
    let rest = rest.strip_prefix(b"\n")?;
    let title = str::from_utf8(title.trim_ascii_end()).ok()?;
    (!letters.is_empty() && are_residues(letters) && are_qualities(qualities)).then_some((
        title,
        letters,
        bytes.len() - rest.len(),
    ))
}

#[inline]
fn are_qualities(bytes: &[u8]) -> bool {
    all(bytes, |byte| byte.is_ascii_graphic())
}

/// The outer error is the stream's; the inner one is a fault in the last line that was read.
type Parsed<T> = Result<Result<T, String>>;

/// Reads up to and including the "+" line.
fn sequence(lines: &mut Lines, title: &str) -> Parsed<Vec<u8>> {
    let mut letters = Vec::new();
    loop {
        return Ok(match lines.next()?.map(<[u8]>::trim_ascii_end) {
            None => Err("the file is cut short: this record has no \"+\" line".into()),
            Some([b'+', repeat @ ..])
                if repeat.is_empty() || is_same_read(title.as_bytes(), repeat) =>
            {
                Ok(letters)
            }
            Some([b'+', ..]) => Err("the \"+\" line does not repeat the record's header".into()),
            Some([b'@', ..]) => Err("a new header comes before this record's \"+\" line".into()),
            Some(line) if are_residues(line) => {
                letters.extend_from_slice(line);
                continue;
            }
            Some(line) => Err(line
                .iter()
                .filter(|&&b| !is_residue(b))
                .take(1)
                .map(|&b| not_a_residue(b))
                .collect()),
        });
    }
}

/// Trimmers add to the header, or to the id after a mark, and leave the "+" line as it was.
fn is_same_read(title: &[u8], repeat: &[u8]) -> bool {
    let id = repeat.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    let added = title.strip_prefix(id).filter(|_| !id.is_empty());
    title == repeat
        || added.is_some_and(|added| !added.first().is_some_and(u8::is_ascii_alphanumeric))
}

/// Only their number tells where the qualities end: "@" is one of them.
fn qualities(lines: &mut Lines, letters: usize) -> Parsed<()> {
    let mut count = 0;
    while count < letters {
        let Some(line) = lines.next()?.map(<[u8]>::trim_ascii_end) else {
            return Ok(Err(format!(
                "the file is cut short: {count} qualities for {letters} letters"
            )));
        };
        if count + line.len() > letters {
            let count = if count > 0 && line[0] == b'@' { count } else { count + line.len() };
            return Ok(Err(format!("the record has {count} qualities for {letters} letters")));
        }
        if !are_qualities(line) {
            return Ok(Err("a quality is outside \"!\" to \"~\"".into()));
        }
        count += line.len();
    }
    Ok(Ok(()))
}
