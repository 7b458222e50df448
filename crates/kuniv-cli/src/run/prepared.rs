//! A record made ready for questions, and the ways to report on it.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

use anyhow::Result;
use kuniv::{InsertionScan, Word};
use kuniv_io::{Body, Letter, Record, Token, Topic, escape, write};

use super::pipeline::BatchOutput;
use crate::flags::OutputFormat;
use crate::output::picture::Canvas;
use crate::output::rows::{Report, Value};

/// A copy of this costs less than building an empty word for each short read.
static NO_WORD: LazyLock<Word<Letter<'static>>> = LazyLock::new(|| Word::ordered([]));

/// How answers are shown in this run.
pub struct Presentation {
    pub report: Report,
    pub canvas: Option<Canvas>,
    /// Whether any word has been written in the `words` format.
    pub has_words: AtomicBool,
}

pub struct PreparedWord<'a> {
    pub record: &'a Record,
    pub presentation: &'a Presentation,
    /// Empty if the record was scanned, which happens only when the command needs no more.
    pub word: Word<Letter<'a>>,
    pub length: usize,
    pub alphabet_size: usize,
    pub index: usize,
    /// The fields that all its rows start with. Most words have one row, so they are kept only from
    /// the second on.
    has_row: AtomicBool,
    row_start: OnceLock<Vec<u8>>,
}

impl<'a> PreparedWord<'a> {
    pub const COLUMNS: [&'static str; 4] = ["id", "length", "alphabet_size", "index"];

    pub fn new(
        record: &'a Record,
        presentation: &'a Presentation,
        out: &mut BatchOutput<'_>,
    ) -> Result<Self> {
        match record.body {
            Body::Scanned(_) => Self::without_letters(record, presentation, out),
            _ => Self::with_letters(record, record.own_word()?, &[], presentation, out),
        }
    }

    /// The record's `own` word, over an alphabet that also has `more` letters.
    pub fn with_letters(
        record: &'a Record,
        own: Word<Letter<'a>>,
        more: &[Letter<'a>],
        presentation: &'a Presentation,
        out: &mut BatchOutput<'_>,
    ) -> Result<Self> {
        out.note(record.alphabet_topic(), || record.alphabet_note(own.alphabet()));
        let mut word = record.declare(own);
        if more.iter().any(|letter| !word.alphabet().contains(letter)) {
            let letters = [more, word.alphabet()].concat();
            word = word.with_alphabet(letters).sorted();
        }
        let counts = [word.len(), word.alphabet().len(), word.index()];
        Self::of(record, presentation, word, counts)
    }

    /// For a command that needs no more than a scan gives.
    pub fn without_letters(
        record: &'a Record,
        presentation: &'a Presentation,
        out: &mut BatchOutput<'_>,
    ) -> Result<Self> {
        let counts = record.scanned(|scan| {
            if !scan.is_plain_dna() {
                out.note(record.alphabet_topic(), || record.alphabet_note(&scan.letters()));
            }
            let (length, alphabet, index) = scan.summary();
            [length, alphabet.len(), index]
        });
        match counts {
            Some(counts) => Self::of(record, presentation, NO_WORD.clone(), counts),
            None => Self::new(record, presentation, out),
        }
    }

    fn of(
        record: &'a Record,
        presentation: &'a Presentation,
        word: Word<Letter<'a>>,
        counts: [usize; 3],
    ) -> Result<Self> {
        let [length, alphabet_size, index] = counts;
        let (has_row, row_start) = Default::default();
        Ok(Self { record, presentation, word, length, alphabet_size, index, has_row, row_start })
    }

    #[inline]
    fn start_row(&self, out: &mut impl Write) -> io::Result<()> {
        let (id, counts) = (self.record.id(), [self.length, self.alphabet_size, self.index]);
        self.presentation.report.start_row(out, id, counts)
    }

    pub fn insertion_scan(&self) -> Option<&InsertionScan> {
        match &self.record.body {
            Body::Scanned(scan) => scan.insertions(),
            _ => None,
        }
    }

    pub fn format(&self) -> OutputFormat {
        self.presentation.report.format
    }

    /// Writes a row: the fields that every row has, then `values`.
    pub fn row(&self, out: &mut BatchOutput<'_>, values: &[Value<'_>]) -> Result<()> {
        if let Some(start) = self.row_start.get() {
            out.write_all(start)?;
        } else if self.has_row.load(Relaxed) {
            let mut start = Vec::new();
            self.start_row(&mut start)?;
            out.write_all(self.row_start.get_or_init(|| start))?;
        } else {
            self.has_row.store(true, Relaxed);
            self.start_row(out)?;
        }
        self.presentation.report.fields(out, Self::COLUMNS.len(), values)?;
        Ok(self.presentation.report.end_row(out)?)
    }

    /// Writes a word of new letters: as itself in the `words` format, else between other fields.
    pub fn word_row(
        &self,
        out: &mut BatchOutput<'_>,
        before: Option<Value<'_>>,
        letters: &[&Letter<'_>],
        after: Option<Value<'_>>,
    ) -> Result<()> {
        let letters = letters.iter().map(|letter| letter.as_ref());
        if self.format() == OutputFormat::Words {
            return self.write_word(out, letters.map(Token::new));
        }
        let word = Value::word(self.record.unit(), letters);
        self.row(out, &Vec::from_iter(before.into_iter().chain([word]).chain(after)))
    }

    /// Leaves out a word that has a result. An output with none but such words is empty on purpose.
    pub fn leave_out(&self) -> Result<()> {
        self.presentation.has_words.store(true, Relaxed);
        Ok(())
    }

    /// Writes `tokens` in the format of the input.
    pub fn write_word<'t>(
        &self,
        out: &mut BatchOutput<'_>,
        tokens: impl Iterator<Item = Token<'t>>,
    ) -> Result<()> {
        self.presentation.has_words.store(true, Relaxed);
        let note = write::word(out, self.record, tokens)?;
        out.note(Topic::ReadBack, || note.map(String::from));
        Ok(())
    }

    /// [`Self::write_word`] for a record whose letters are bytes.
    pub fn write_bytes(&self, out: &mut BatchOutput<'_>, letters: &[u8]) -> Result<()> {
        self.presentation.has_words.store(true, Relaxed);
        write::bytes(out, self.record, letters)
    }

    /// The line above a picture that has nothing to do with the index.
    pub fn short_caption(&self) -> String {
        let terms = self.record.origin.terms;
        let (id, length) = (escape::shortened(self.record.id(), 64), self.length);
        let plural = if length == 1 { "" } else { "s" };
        format!("{} {}: {length} {}{plural}", terms.word(), escape::visible(&id), terms.letter())
    }

    /// The line above a picture.
    pub fn caption(&self) -> String {
        let Self { length, alphabet_size, index, .. } = self;
        let id = escape::shortened(self.record.id(), 64);
        format!(
            "{}: length {length}, alphabet of {alphabet_size}, index {index}",
            escape::visible(&id)
        )
    }
}
