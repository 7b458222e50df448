//! Words drawn for a terminal. They say the same without colour.

use std::io::{self, IsTerminal};

use console::{Style, Term};
use kuniv::{Edit, Op};
use kuniv_io::{Letter, Unit, escape};
use unicode_width::UnicodeWidthStr;

/// A picture shows about this many letters.
const MOST_LETTERS: usize = 240;

/// Letters shown on each side of an edit in a long word.
const CONTEXT: usize = 10;

/// The same two for the events of a trace, whose names are long.
const MOST_EVENTS: usize = 12;
const EVENT_CONTEXT: usize = 2;

pub struct Canvas {
    width: usize,
    colour: bool,
}

/// The cells above each other at one place in a word.
struct Column<const N: usize>([String; N], Style);

impl Canvas {
    pub fn new(is_stdout: bool) -> Self {
        let is_terminal = is_stdout && io::stdout().is_terminal();
        let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let width = Term::stdout().size_checked().filter(|_| is_terminal).map_or(80, |size| size.1);
        Self { width: width.into(), colour: is_terminal && !no_colour && console::colors_enabled() }
    }

    /// The word with a bar after each arch. A long one loses its middle.
    pub fn arches<'a>(
        &self,
        unit: Unit,
        letters: impl Iterator<Item = &'a str>,
        len: usize,
        ends: &[usize],
    ) -> String {
        let hidden =
            if len > MOST_LETTERS { MOST_LETTERS / 2..len - MOST_LETTERS / 4 } else { 0..0 };
        let (mut columns, letters_are) =
            (Vec::new(), if unit == Unit::Cells { "events" } else { "letters" });
        for (at, letter) in letters.enumerate() {
            if hidden.contains(&at) {
                columns.extend((at == hidden.start).then(|| {
                    Column([format!(" … {} {letters_are} … ", hidden.len())], Style::new().dim())
                }));
                continue;
            }
            let arch = ends.partition_point(|&end| end <= at);
            let style = match arch % 2 {
                _ if arch == ends.len() => Style::new().dim(),
                0 => Style::new().cyan(),
                _ => Style::new().yellow(),
            };
            columns.push(Column([shown(unit, letter)], style));
            columns.extend(
                (ends.get(arch) == Some(&(at + 1))).then(|| Column(["|".into()], Style::new())),
            );
        }
        self.draw(unit, ["  "], &columns)
    }

    /// The input over the result, with a mark under each edit. A long word shows its first edits.
    pub fn edits<'a>(
        &self,
        unit: Unit,
        mut letters: impl Iterator<Item = &'a str>,
        len: usize,
        edits: impl ExactSizeIterator<Item = Edit<&'a Letter<'a>>>,
    ) -> String {
        let context = match len + edits.len() {
            count if count > MOST_EVENTS && unit == Unit::Cells => EVENT_CONTEXT,
            count if count > MOST_LETTERS => CONTEXT,
            _ => len,
        };
        let (mut columns, mut at, mut edits) = (Vec::new(), 0, edits.peekable());
        loop {
            let kept = edits.peek().map_or(len, |edit| edit.at) - at;
            // The ends of a trace matter only beside an edit.
            let [shows_start, shows_end] = [!columns.is_empty(), edits.len() > 0]
                .map(|is_by_edit| is_by_edit || unit != Unit::Cells || kept == len);
            for (step, letter) in letters.by_ref().take(kept).enumerate() {
                if kept <= 2 * context + 1
                    || (step < context && shows_start)
                    || (step >= kept - context && shows_end)
                {
                    let letter = shown(unit, letter);
                    columns.push(Column([letter.clone(), letter, String::new()], Style::new()));
                } else if step == context {
                    columns
                        .push(Column(["…".into(), "…".into(), String::new()], Style::new().dim()));
                }
            }
            let Some(edit) = edits.next() else { break };
            let (new, gap) = (shown(unit, edit.letter), || "-".to_owned());
            let mut old = || shown(unit, letters.next().unwrap_or_default());
            columns.push(match edit.op {
                Op::Insert => Column([gap(), new, "I".into()], Style::new().green().bold()),
                Op::Delete => Column([old(), gap(), "D".into()], Style::new().red().bold()),
                Op::Substitute => Column([old(), new, "X".into()], Style::new().yellow().bold()),
            });
            at = edit.at + usize::from(edit.op != Op::Insert);
            if edits.len() > 0 && columns.len() >= MOST_LETTERS {
                break;
            }
        }
        let picture = self.draw(unit, ["  input    ", "  nearest  ", "           "], &columns);
        match edits.len() {
            0 => picture,
            more => format!(
                "{picture}  … and {more} more; -o FILE writes the whole result, and --json lists every edit\n"
            ),
        }
    }

    /// Wraps the columns to the width of the screen.
    fn draw<const N: usize>(&self, unit: Unit, labels: [&str; N], columns: &[Column<N>]) -> String {
        let gap = usize::from(unit.is_token());
        let (mut picture, mut rows, mut used) =
            (String::new(), labels.map(String::from), labels[0].len());
        let mut flush = |rows: [String; N]| {
            rows.iter()
                .map(|row| row.trim_end())
                .filter(|row| !row.is_empty())
                .for_each(|row| picture.extend([row, "\n"]));
        };
        for Column(cells, style) in columns {
            let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0) + gap;
            if used + width > self.width && used > labels[0].len() {
                flush(std::mem::replace(&mut rows, labels.map(String::from)));
                used = labels[0].len();
            }
            for (row, cell) in rows.iter_mut().zip(cells) {
                row.push_str(
                    &style
                        .apply_to(cell)
                        .force_styling(self.colour && !cell.is_empty())
                        .to_string(),
                );
                row.extend(std::iter::repeat_n(' ', width - cell.width()));
            }
            used += width;
        }
        flush(rows);
        picture
    }
}

fn shown(unit: Unit, letter: &str) -> String {
    let letter = escape::visible(&escape::shortened(letter, 40)).into_owned();
    if unit.is_token() && letter.contains(' ') { format!("\"{letter}\"") } else { letter }
}
