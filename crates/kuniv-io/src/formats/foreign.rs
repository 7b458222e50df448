//! Formats that are not read. Each is named, with a way to convert it, since it would pass for text
//! with the wrong letters or be blamed on its encoding.

const SAM: &str = "a SAM file: convert it to FASTQ, as with `samtools fastq`";

const TEXTS: [(&str, &str); 13] = [
    ("LOCUS       ", "a GenBank file: convert it to FASTA, as with `seqret`"),
    ("ID   ", "an EMBL or UniProt file: convert it to FASTA, as with `seqret`"),
    ("CLUSTAL ", "a Clustal alignment: convert it to FASTA, as with `seqret`"),
    ("# STOCKHOLM", "a Stockholm alignment: convert it to FASTA, as with `seqret`"),
    ("##fileformat=VCF", "a VCF file: make FASTA of it, as with `bcftools consensus`"),
    ("##gff-version", "a GFF file: make FASTA of it, as with `gffread`"),
    ("@HD\t", SAM),
    ("@SQ\t", SAM),
    ("@RG\tID:", SAM),
    ("@PG\tID:", SAM),
    ("@CO\t", SAM),
    ("<?xml", "XML, but no XES log: convert it to XES or CSV"),
    ("{\\rtf", "rich text: save it as plain text"),
];

/// What the first bytes of a file are, if they are no text in any encoding.
pub fn binary(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        [b'P', b'K', 3, 4, ..] => {
            "a ZIP archive: unpack it or, if it is a workbook, use --format xlsx"
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "an old or a locked Office document: save it as xlsx or CSV, without a password"
        }
        [b'B', b'A', b'M', 1, ..] => "a BAM file: convert it to FASTQ, as with `samtools fastq`",
        [b'C', b'R', b'A', b'M', 1..=4, ..] => {
            "a CRAM file: convert it to FASTQ, as with `samtools fastq`"
        }
        [0x43, 0x27, 0x41, 0x1a, ..] | [0x1a, 0x41, 0x27, 0x43, ..] => {
            "a 2bit file: convert it to FASTA, as with `twoBitToFa`"
        }
        [4, 0x22, 0x4d, 0x18, ..] | [2, 0x21, 0x4c, 0x18, ..] => {
            "compressed with lz4: unpack it, as with `lz4 -dc`"
        }
        [b'7', b'z', 0xbc, 0xaf, ..] | [b'R', b'a', b'r', b'!', 0x1a, ..] => {
            "a 7z or RAR archive: unpack it"
        }
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF document",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32: save it as UTF-8",
        _ if head.starts_with(b"ARROW1\0") => "an Arrow or Feather file: save it as Parquet",
        _ if head.starts_with(b"SQLite format 3\0") => "an SQLite database: export a table as CSV",
        _ if head.get(257..262) == Some(b"ustar") && head.contains(&0) => {
            "a tar archive: unpack it"
        }
        _ => return None,
    })
}

/// What a sample of text is. One that the user splits as text needs surer signs.
pub fn text(sample: &[u8], is_asked_as_text: bool) -> Option<&'static str> {
    let mut lines =
        sample.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let [first, second, third] = [(); 3].map(|()| lines.next().unwrap_or_default());
    // A read may be named anything, but only FASTQ has "+" in its third line.
    let is_fastq = first.starts_with(b"@") && third.starts_with(b"+");
    match TEXTS.iter().find(|(start, _)| sample.starts_with(start.as_bytes())) {
        Some((_, kind)) if !is_fastq => Some(kind),
        _ if is_asked_as_text => None,
        _ if first.get(..6).is_some_and(|start| start.eq_ignore_ascii_case(b"#NEXUS")) => {
            Some("a NEXUS file: convert it to FASTA, as with `seqret`")
        }
        _ if is_phylip(first, second) => {
            Some("a PHYLIP alignment: convert it to FASTA, as with `seqret`")
        }
        _ => is_alignment(first).then_some(SAM),
    }
}

/// What a sample of JSON is, if its keys are not the columns that one would think, and `names` do
/// not reach into it.
pub fn json(sample: &[u8], names: &[&str]) -> Option<&'static str> {
    let start = String::from_utf8_lossy(sample.trim_ascii_start().strip_prefix(b"{")?);
    let first_key = start.trim_start().strip_prefix('"')?.split('"').next()?;
    if names.iter().any(|name| name.contains('.')) {
        return None;
    }
    match first_key {
        "resourceSpans" => Some(
            "an OpenTelemetry export, whose spans lie in lists: with S for resourceSpans.scopeSpans.spans, \
             give --column S.name --group S.traceId --sort-by S.startTimeUnixNano",
        ),
        "objectTypes" | "eventTypes" | "ocel:global-event" | "ocel:global-log" | "ocel:events" => {
            Some(
                "an object-centric log (OCEL), which has no cases: flatten it for one type of object, as with pm4py's ocel_flattening",
            )
        }
        _ => None,
    }
}

/// The numbers of sequences and of sites, and then a name before a sequence.
fn is_phylip(first: &[u8], second: &[u8]) -> bool {
    let words = Vec::from_iter(
        first.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).take(4),
    );
    let is_count = |word: &&[u8]| word.iter().all(u8::is_ascii_digit);
    let is_option = |word: &&[u8]| matches!(word, [b'I' | b'S' | b'i' | b's']);
    words.len() >= 2
        && words[..2].iter().all(is_count)
        && words[2..].iter().all(is_option)
        && second.last().is_some_and(|last| last.is_ascii_alphabetic() || b"-?.*".contains(last))
}

/// A line of SAM, for a file without a header.
fn is_alignment(line: &[u8]) -> bool {
    let fields = Vec::from_iter(line.split(|&byte| byte == b'\t').take(11));
    let is_number = |at: usize| !fields[at].is_empty() && fields[at].iter().all(u8::is_ascii_digit);
    fields.len() == 11
        && [1, 3, 4, 7].into_iter().all(is_number)
        && fields[5].last().is_some_and(|last| b"*MIDNSHP=X".contains(last))
}
