//! Telling an input's format from the flags, its first bytes and its name.

use std::path::Path;

use anyhow::{Result, bail};

use super::model::Notation;
use super::{fasta, foreign, xes};
use crate::bytes::cells::{Cut, SEPARATORS, cut};
use crate::bytes::lines::{BOM, unify_line_ends};
use crate::bytes::source::extension;
use crate::options::{Format, Letters, Options};
use crate::records::letters::are_residues;
use crate::strings::Strings;

/// Parquet or xlsx, if the first bytes of a file say so, or its name does and they do not object.
pub fn packed(head: &[u8], name: &str) -> Option<Format> {
    let has = |part: &str| memchr::memmem::find(head, part.as_bytes()).is_some();
    let extension = extension(Path::new(name));
    match head {
        // Text may start with PAR1 too, but goes on without the code of a number.
        [b'P', b'A', b'R', b'1', 0x15, ..] => Some(Format::Parquet),
        [b'P', b'A', b'R', b'1' | b'E', ..] if head.contains(&0) || extension == "parquet" => {
            Some(Format::Parquet)
        }
        [b'P', b'K', 3, 4, ..]
            if has("xl/")
                || has("[Content_Types]")
                || has("_rels/")
                || has("docProps/")
                || extension == "xlsx" =>
        {
            Some(Format::Xlsx)
        }
        [] if extension == "xlsx" => Some(Format::Xlsx),
        _ => (extension == "parquet").then_some(Format::Parquet),
    }
}

/// The first bytes of a text, with LF for every line end and no byte-order mark.
pub fn tidy(sample: &[u8]) -> Vec<u8> {
    let mut sample = sample.strip_prefix(BOM).unwrap_or(sample).to_vec();
    let len = unify_line_ends(&mut sample, &mut false);
    sample.truncate(len);
    sample
}

/// For an input whose format the flags do not state.
pub fn format(options: &Options, name: &str, sample: &[u8]) -> Result<Format> {
    let sample = sample.trim_ascii_start();
    let extension = extension(Path::new(name));
    let is_named_json = extension == "json" || Format::Jsonl.extensions().contains(&&*extension);
    if (xes::start::is_xes(sample) || extension == "xes") && !options.asks_for_text() {
        return Ok(Format::Xes);
    } else if let Some(kind) =
        foreign::json(sample, &options.column_names()).filter(|_| !options.asks_for_text())
    {
        bail!("{name}: this is {kind}");
    } else if options.asks_for_table() {
        return Ok(if is_named_json || looks_like_json(sample) {
            Format::Jsonl
        } else {
            Format::Csv
        });
    }
    let asks_for_text = options.asks_for_text() || options.split.is_some();
    if let Some(notation) = Notation::of(name, &String::from_utf8_lossy(sample)) {
        bail!("{name}: this looks like {}, or use --format text", notation.advice());
    }
    if let Some(kind) = foreign::text(sample, asks_for_text) {
        bail!("{name}: this looks like {kind}, or use --format text");
    }
    let mut starts =
        sample.split(|&byte| byte == b'\n').filter_map(|line| line.trim_ascii().first());
    let format = match &*extension {
        _ if starts.find(|&&first| !fasta::is_comment(first)) == Some(&b'>') => Format::Fasta,
        "csv" | "tsv" if !asks_for_text => Format::Csv,
        _ if is_named_json && extension != "json" && !asks_for_text => Format::Jsonl,
        _ if sample.starts_with(b"@") => Format::Fastq,
        "fastq" | "fq" => Format::Fastq,
        extension if is_fasta_extension(extension) => Format::Fasta,
        _ => Format::Text,
    };
    let splits = options.per.is_some()
        || options.split.is_some()
        || matches!(options.letters, Some(Letters::Words | Letters::Lines));
    if format != Format::Text && splits {
        bail!(
            "{name}: this looks like a sequence file, and --letters, --per and --split are for text; drop them, or add --format text"
        );
    }
    Ok(format)
}

pub fn is_fasta_extension(extension: &str) -> bool {
    matches!(extension, "fasta" | "fa" | "fna" | "faa" | "ffn" | "fas")
}

/// Why what is read as text may be meant as something else.
pub fn doubt(sample: &[u8]) -> Option<&'static str> {
    let lines = || sample.split(|&byte| byte == b'\n');
    let is_record = |(header, next): (&[u8], &[u8])| {
        header.starts_with(b">") && !next.is_empty() && are_residues(next)
    };
    if lines().zip(lines().skip(1)).any(is_record) {
        return Some("it looks like FASTA with stray lines before its first header");
    }
    (looks_like_json(sample) || looks_like_table(sample))
        .then_some("it looks like a table, which needs --column, or --wide if each row is a word")
}

/// Whether it starts with an object that has a key, with an array of such or of strings, or with
/// a line that is any array.
fn looks_like_json(sample: &[u8]) -> bool {
    let start =
        Vec::from_iter(sample.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(3));
    let line = sample.split(|&byte| byte == b'\n').next().unwrap_or_default();
    [&b"{\""[..], b"[{\"", b"[\"", b"[[\""].iter().any(|json| start.starts_with(json))
        || serde_json::from_slice::<Vec<serde::de::IgnoredAny>>(line).is_ok()
}

/// Whether the first rows all have the same few cells.
fn looks_like_table(sample: &[u8]) -> bool {
    let text = String::from_utf8_lossy(sample);
    SEPARATORS.iter().any(|&separator| {
        let (mut rest, mut cells, mut widths) = (&*text, Strings::default(), Vec::new());
        while widths.len() < 8
            && let Cut::Row(len @ 1..) = cut(rest, separator, true, &mut cells)
        {
            widths.extend((cells.bytes() > 0).then(|| cells.len()));
            rest = &rest[len..];
        }
        widths.len() > 2 && widths.iter().all(|&width| width > 1 && width == widths[0])
    })
}
