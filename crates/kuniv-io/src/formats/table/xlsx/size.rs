//! What a workbook unpacks to, found before a crate reads it.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};

use anyhow::{Result, ensure};

use super::marks::Marks;
use crate::bytes::lines::LONGEST_ROW;
use crate::formats::table::packed::guarded;

/// Real workbooks unpack to some 5 to 30 times their size.
const TIMES_THE_FILE: u64 = 100;
const ALWAYS_ALLOWED: u64 = 256 << 20;

/// Unpacks every part once, to hold the archive to the sizes that it states.
pub fn check(file: &mut File) -> Result<Marks> {
    let limit = file.metadata()?.len().saturating_mul(TIMES_THE_FILE).max(ALWAYS_ALLOWED);
    let mut archive = guarded("xlsx", || zip::ZipArchive::new(BufReader::new(&*file)))?;
    let is_workbook = archive
        .file_names()
        .any(|name| name.is_ok_and(|name| name.to_ascii_lowercase().ends_with("workbook.xml")));
    ensure!(
        is_workbook,
        "this is a ZIP archive, but no xlsx workbook: unpack it, or save it as xlsx or CSV"
    );
    let sizes = (0..archive.len()).map(|at| archive.by_index_raw(at).map(|part| part.size()));
    let total = guarded("xlsx", || sizes.collect::<Result<Vec<_>, _>>())?
        .into_iter()
        .fold(0, u64::saturating_add);
    ensure!(
        total <= limit,
        "it unpacks to {} MB, and the limit is {TIMES_THE_FILE} times the file or {} MB; save it as CSV",
        total >> 20,
        ALWAYS_ALLOWED >> 20
    );
    let mut marks = Marks::default();
    for at in 0..archive.len() {
        let part = guarded("xlsx", || archive.by_index(at))?;
        let (size, name) = (part.size(), part.name()?.to_ascii_lowercase());
        if name.ends_with(".xml") || name.ends_with(".rels") {
            let see = |tag: &[u8]| marks.see(&name, tag);
            let longest =
                guarded("xlsx", || longest_text(BufReader::new(part.take(size + 1)), size, see))?;
            ensure!(longest <= LONGEST_ROW, "a cell may have {} MB at most", LONGEST_ROW >> 20);
        }
    }
    drop(archive);
    file.rewind()?;
    Ok(marks)
}

/// The longest stretch of XML without the start of a tag. It lets `see` see each.
fn longest_text(
    mut xml: impl BufRead,
    stated_size: u64,
    mut see: impl FnMut(&[u8]),
) -> std::io::Result<usize> {
    const LONGEST_SEEN: usize = 1 << 12;
    let (mut longest, mut size, mut tag) = (0, 0, Vec::new());
    while let mut len @ 1.. = xml.by_ref().take(LONGEST_SEEN as u64).read_until(b'<', &mut tag)? {
        if !tag.ends_with(b"<") {
            len += xml.skip_until(b'<')?;
        }
        see(&tag);
        tag.clear();
        longest = longest.max(len);
        size += len as u64;
    }
    if size == stated_size {
        Ok(longest)
    } else {
        Err(std::io::Error::other("a part is not of the size that it states"))
    }
}
