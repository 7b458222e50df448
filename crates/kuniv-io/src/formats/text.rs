//! Plain text: a word on each line, or one in the whole file.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};

use crate::bytes::all::all;
use crate::bytes::lines::{Checked, Lines, utf8};
use crate::records::collector::Collector;
use crate::records::letters::Unit;
use crate::records::record::{Body, Origin, Record};
use crate::records::scan::Need;

/// Line ends that only Unicode has.
const OTHER_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

#[derive(Default)]
pub struct Text {
    /// Lines that were read and not yet handed out: each with the times that it comes in a row.
    ready: VecDeque<(Body, usize)>,
    /// How many lines wait there, and how many of those are sure to be words: blank lines are only
    /// if one that is not blank follows.
    waiting: usize,
    sure: usize,
    /// The words that were handed out.
    count: usize,
    finished: bool,
}

impl Text {
    pub fn read(
        &mut self,
        lines: &mut Lines,
        origin: &Arc<Origin>,
        need: Need,
    ) -> Result<Option<Record>> {
        if origin.one_word {
            if std::mem::replace(&mut self.finished, true) {
                return Ok(None);
            }
            let body = match origin.scheme.unit {
                Unit::Bytes => bytes(lines, origin, need)?,
                _ => Body::Text(whole(lines)?),
            };
            return Ok(Some(Record::new(origin, 1, origin.id(""), body)));
        }
        while self.sure == 0 && lines.peek()?.is_some() {
            self.read_line(lines, origin, need)?;
        }
        if self.sure == 0 {
            return Ok(None);
        }
        self.sure -= 1;
        self.waiting -= 1;
        self.count += 1;
        let body = match self.ready.front_mut() {
            Some((Body::Text(text), times @ 2..)) => {
                *times -= 1;
                Some(Body::Text(text.clone()))
            }
            _ => self.ready.pop_front().map(|(body, _)| body),
        };
        // An empty line of bytes waits as text, so that it is counted like any other.
        let body = body.map(|body| match body {
            Body::Text(_) if origin.scheme.unit == Unit::Bytes => Body::Bytes(Vec::new()),
            body => body,
        });
        Ok(body.map(|body| Record::new(origin, self.count, origin.id(self.count), body)))
    }

    fn read_line(&mut self, lines: &mut Lines, origin: &Origin, need: Need) -> Result<()> {
        let number = self.count + self.waiting + 1;
        let place = || origin.at(number);
        if origin.scheme.unit == Unit::Bytes && lines.peek()? != Some(b'\n') {
            return bytes(lines, origin, need).map(|word| self.keep(word));
        }
        let line = lines.next()?.unwrap_or_default();
        let line = plain(line).map_err(|(_, cause)| anyhow!(cause)).with_context(place)?;
        line.split(OTHER_LINE_ENDS).for_each(|word| self.keep(Body::Text(word.into())));
        Ok(())
    }

    fn keep(&mut self, word: Body) {
        self.waiting += 1;
        if !matches!(&word, Body::Text(text) if text.trim_start().is_empty()) {
            self.sure = self.waiting;
        }
        match (self.ready.back_mut(), &word) {
            (Some((Body::Text(last), times)), Body::Text(text)) if last == text => *times += 1,
            _ => self.ready.push_back((word, 1)),
        }
    }
}

/// One line, or all that is left with its line ends.
fn bytes(lines: &mut Lines, origin: &Origin, need: Need) -> Result<Body> {
    let mut letters = Collector::new(origin, need);
    while lines.pieces(|piece| letters.push(piece))? && origin.one_word {
        letters.push(b"\n").map_err(|error| lines.locate(lines.number(), error))?;
    }
    Ok(letters.finish())
}

/// All the lines that are left, without the last line end.
pub fn whole(lines: &mut Lines) -> Result<String> {
    let mut bytes = Vec::new();
    while lines.peek()?.is_some() {
        let has_end = lines.pieces(|piece| Ok(bytes.write_all(piece)?))?;
        bytes.extend(has_end.then_some(b'\n'));
    }
    plain(&bytes).map_err(|(before, cause)| lines.fault(before + 1, cause))?;
    bytes.pop_if(|last| *last == b'\n');
    let text = String::from_utf8(bytes)?;
    if text.is_ascii() || !text.contains(OTHER_LINE_ENDS) {
        return Ok(text);
    }
    Ok(text.replace(OTHER_LINE_ENDS, "\n"))
}

/// UTF-8 without control characters, which would each become a rare letter.
fn plain(bytes: &[u8]) -> Checked<'_> {
    let text = utf8(bytes)?;
    if all(bytes, |byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~')) {
        return Ok(text);
    }
    let Some((at, stray)) = text.char_indices().find(|(_, c)| c.is_control() && !c.is_whitespace())
    else {
        return Ok(text);
    };
    let cause = format!(
        "control character U+{:04X} in text; name the encoding with --encoding, or read bytes with --letters bytes",
        u32::from(stray)
    );
    Err((text[..at].matches('\n').count(), cause))
}
