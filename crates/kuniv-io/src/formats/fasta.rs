//! FASTA. It is read here, not by a crate, because a record must stream through in pieces and a
//! fault must name its line.

use std::sync::Arc;

use anyhow::{Result, bail};

use crate::bytes::all::all;
use crate::bytes::lines::{LONGEST_ROW, Lines, utf8};
use crate::notes::Topic;
use crate::records::collector::Collector;
use crate::records::letters::{are_residues, is_residue, not_a_residue};
use crate::records::record::{Origin, Record};
use crate::records::scan::Need;

/// What BioMart writes in place of a sequence. It would pass for a protein.
const UNAVAILABLE: &str = "Sequence unavailable";

pub fn is_comment(first_byte: u8) -> bool {
    matches!(first_byte, b';' | b'#')
}

pub fn read(lines: &mut Lines, origin: &Arc<Origin>, need: Need) -> Result<Option<Record>> {
    let Some((line, title)) = header(lines, b'>', "FASTA")? else { return Ok(None) };
    if lines.skip(UNAVAILABLE.as_bytes())? {
        origin.note(Topic::SkippedRows, line + 1, || {
            format!("\"{UNAVAILABLE}\" is read as an empty record")
        });
    }
    let mut letters = Collector::new(origin, need);
    let (mut first_width, mut wrap, mut is_clean) = (0, None, true);
    while let Some(first) = lines.peek()?.filter(|&first| first != b'>') {
        let mut width = 0;
        lines.pieces(|piece| match piece {
            _ if is_comment(first) => Ok(()),
            _ if are_residues(piece) => {
                width += piece.len();
                letters.push(piece)
            }
            _ => piece.split(u8::is_ascii_whitespace).try_for_each(|group| {
                width += group.len();
                match group.iter().find(|&&byte| !is_residue(byte)) {
                    Some(b'>') => {
                        bail!("\">\" must start its line; were files joined without a line end?")
                    }
                    Some(&byte) => bail!(not_a_residue(byte)),
                    None => letters.push(group),
                }
            }),
        })?;
        if first_width == 0 {
            first_width = width;
        } else if width > 0 {
            wrap = Some(first_width);
            let clean = |run: &[u8]| all(run, |byte| is_residue(byte) | (byte == b'\n'));
            is_clean = is_clean && lines.run_of(b'>', clean, |line| letters.push(line))?;
        }
    }
    Ok(Some(Record { wrap, ..Record::new(origin, line, title, letters.finish()) }))
}

/// The next line that says anything: its number, and its text after `mark`.
pub fn header(lines: &mut Lines, mark: u8, format: &str) -> Result<Option<(usize, String)>> {
    loop {
        let number = lines.number();
        let cause = match lines.next_within(LONGEST_ROW)?.map(<[u8]>::trim_ascii_end) {
            None => return Ok(None),
            Some([]) => continue,
            Some([first, ..]) if mark == b'>' && is_comment(*first) => continue,
            Some([first, title @ ..]) if *first == mark => match utf8(title) {
                Ok(title) => return Ok(Some((number, title.into()))),
                Err((_, cause)) => cause,
            },
            Some(_) => format!(
                "expected a {format} header, which starts with \"{}\"; if this is not {format}, use --format text",
                char::from(mark)
            ),
        };
        return Err(lines.fault(number, cause));
    }
}
