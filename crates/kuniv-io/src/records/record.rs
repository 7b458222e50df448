//! One word of the input, as it was spelled.

use std::cell::RefCell;
use std::fmt::Display;
use std::sync::Arc;

use anyhow::Result;
use kuniv::{Edit, Numbering, Op, Word};

use super::events::{Events, Layout};
use super::letters::{Letter, Scheme, Token, Unit, byte_letter};
use super::scan::{Need, Scan};
use super::terms::Terms;
use crate::bytes::all::all;
use crate::escape;
use crate::notes::{Notes, Topic};
use crate::options::Format;

/// In a longer word it pays to work on each spelling once.
const SHORT: usize = 1 << 12;

/// What all the words of one input share.
// Threads count their references to it for each record. Its fields stay off that cache line.
#[repr(align(128))]
pub struct Origin {
    pub name: String,
    /// What the ids of its lines or groups start with; the whole id if it is one word.
    pub(crate) id_prefix: String,
    pub format: Format,
    pub scheme: Scheme,
    pub terms: Terms,
    pub(crate) one_word: bool,
    /// Whether it is a `--word`.
    pub(crate) is_argument: bool,
    /// Whether every byte is a letter, line ends too.
    pub is_raw: bool,
    /// The declared or shared alphabet.
    pub alphabet: Option<Vec<String>>,
    /// The same, for an input whose letters are bytes.
    pub(crate) alphabet_bytes: Option<Vec<u8>>,
    /// Whether the user has said what the alphabet is.
    pub is_declared: bool,
    /// Whether its words keep the text around their letters.
    pub(crate) writes_back: bool,
    pub(crate) notes: Notes,
}

impl Origin {
    /// Whether all the rows of a table make one word.
    pub fn is_ungrouped_table(&self) -> bool {
        self.format.is_table() && self.one_word
    }

    /// A place in the input, for messages.
    pub(crate) fn at(&self, line: usize) -> String {
        format!("{}, {} {line}", self.name, if self.format.is_packed() { "row" } else { "line" })
    }

    /// The id of the word with this number or name.
    pub(crate) fn id(&self, word: impl Display) -> String {
        format!("{}{word}", self.id_prefix)
    }

    /// Gives a scan more letters, whose case is folded.
    pub(crate) fn feed(&self, scan: &mut Scan, letters: &[u8]) {
        scan.push(letters);
        if self.is_declared && self.notes.wants(Topic::Blanks) {
            scan.find_blanks(letters);
        }
    }

    pub(crate) fn note(&self, topic: Topic, line: usize, note: impl FnOnce() -> String) {
        if self.notes.wants(topic) {
            self.notes.give(topic, &format!("{}: {}", self.at(line), note()));
        }
    }
}

/// Notes on a piece of an input, which wait until the pieces before it have given theirs.
#[derive(Default)]
pub(crate) struct Remarks(Vec<(Topic, usize, String)>);

impl Remarks {
    pub fn note(&mut self, topic: Topic, line: usize, note: impl FnOnce() -> String) {
        if self.0.iter().all(|(kept, ..)| *kept != topic) {
            self.0.push((topic, line, note()));
        }
    }

    pub fn give(self, origin: &Origin) {
        self.0.into_iter().for_each(|(topic, line, note)| origin.note(topic, line, || note));
    }
}

/// Words in order. Nothing after an error is to be trusted.
pub type Records = Box<dyn Iterator<Item = Result<Record>> + Send>;

pub struct Record {
    pub origin: Arc<Origin>,
    /// The place among all the words that were read, from 0.
    pub ordinal: usize,
    pub line: usize,
    /// A sequence's whole header; otherwise the id.
    pub title: String,
    /// The length of a sequence's lines, if it had several.
    pub wrap: Option<usize>,
    pub body: Body,
}

pub enum Body {
    Bytes(Vec<u8>),
    /// Lines, with LF between them.
    Text(String),
    Events(Events),
    /// A word that was too long to keep.
    Scanned(Box<Scan>),
}

impl Record {
    pub fn new(origin: &Arc<Origin>, line: usize, title: String, body: Body) -> Self {
        Self { origin: origin.clone(), ordinal: 0, line, title, wrap: None, body }
    }

    pub fn id(&self) -> &str {
        match self.unit() {
            Unit::Residues if all(self.title.as_bytes(), |byte| byte.is_ascii_graphic()) => {
                &self.title
            }
            Unit::Residues => self.title.split_whitespace().next().unwrap_or_default(),
            _ => &self.title,
        }
    }

    pub fn unit(&self) -> Unit {
        self.origin.scheme.unit
    }

    /// How its input writes words, if it is a log that was read to be written back.
    pub(crate) fn layout(&self) -> Option<&Arc<dyn Layout>> {
        let Body::Events(events) = &self.body else { return None };
        Some(&events.original.as_ref()?.layout)
    }

    /// Where it is, for messages.
    pub fn place(&self) -> String {
        match self.origin.format {
            _ if self.origin.one_word => self.origin.name.clone(),
            Format::Text => self.origin.at(self.line),
            _ => format!("{} ({})", self.origin.at(self.line), escape::shortened(self.id(), 64)),
        }
    }

    /// About how many letters it holds in memory.
    pub fn size(&self) -> usize {
        match &self.body {
            Body::Bytes(bytes) => bytes.len(),
            Body::Text(text) => text.len(),
            Body::Events(events) => events.letters.len(),
            Body::Scanned(_) => 0,
        }
    }

    pub fn tokens(&self) -> Box<dyn Iterator<Item = Token<'_>> + '_> {
        let at = |place| move |text| Token { text, place: Some(place), is_new: false };
        match &self.body {
            Body::Bytes(bytes) => Box::new(bytes.iter().map(move |&byte| at(0)(byte_letter(byte)))),
            Body::Text(text) => Box::new(
                text.split('\n')
                    .zip(0..)
                    .flat_map(move |(line, n)| self.unit().split(line).map(at(n))),
            ),
            Body::Events(events) => {
                Box::new(events.iter().zip(0..).map(move |(text, n)| at(n)(text)))
            }
            Body::Scanned(_) => Box::new(std::iter::empty()),
        }
    }

    /// The tokens that `edits` make of this word. A substituted letter takes the old one's place.
    pub fn edited<'a>(
        &'a self,
        edits: impl Iterator<Item = Edit<&'a Letter<'a>>>,
    ) -> impl Iterator<Item = Token<'a>> {
        let (mut tokens, mut edits, mut at) = (self.tokens(), edits.peekable(), 0);
        std::iter::from_fn(move || {
            loop {
                let edit = edits.next_if(|edit| edit.at == at);
                if let Some(Edit { op: Op::Insert, letter, .. }) = edit {
                    return Some(Token::new(letter));
                }
                let token = tokens.next()?;
                at += 1;
                match edit {
                    None => return Some(token),
                    Some(Edit { op: Op::Delete, .. }) => {}
                    Some(edit) => return Some(Token { text: edit.letter, is_new: true, ..token }),
                }
            }
        })
    }

    /// Looks at a word of bytes through a scan, if it is one. For a short read that takes a third of
    /// the time of a [`Word`], since each thread keeps its scan.
    pub fn scanned<R>(&self, look: impl FnOnce(&Scan) -> R) -> Option<R> {
        type ScanFor = (Option<Vec<u8>>, Scan);
        thread_local!(static KEPT: RefCell<Option<ScanFor>> = const { RefCell::new(None) });
        let letters = match &self.body {
            Body::Scanned(scan) => return Some(look(scan)),
            Body::Bytes(bytes) => self.origin.scheme.fold(bytes),
            _ => return None,
        };
        let alphabet = &self.origin.alphabet_bytes;
        KEPT.with_borrow_mut(|kept| {
            if kept.as_ref().is_none_or(|(known, _)| known != alphabet) {
                *kept = Some((alphabet.clone(), Scan::new(Need::Index, alphabet.as_deref())?));
            }
            let (_, scan) = kept.as_mut()?;
            scan.clear();
            self.origin.feed(scan, &letters);
            Some(look(scan))
        })
    }

    /// The word over its own alphabet, which is sorted.
    pub fn own_word(&self) -> Result<Word<Letter<'_>>> {
        let scheme = self.origin.scheme;
        let of_bytes = |bytes: &[u8]| {
            Ok(Word::from_bytes(&scheme.fold(bytes)).map(|byte| byte_letter(byte).into()))
        };
        match &self.body {
            Body::Bytes(bytes) => of_bytes(bytes),
            Body::Text(text)
                if scheme.unit == Unit::Chars && text.is_ascii() && !text.contains('\n') =>
            {
                of_bytes(text.as_bytes())
            }
            _ if self.size() < SHORT => {
                Ok(Word::new(self.tokens().map(|token| scheme.letter(token.text))).sorted())
            }
            _ => Ok(self.long_word()),
        }
    }

    fn long_word(&self) -> Word<Letter<'_>> {
        let (mut spellings, mut letters) = (Numbering::default(), Numbering::default());
        let mut letter_of = Vec::new();
        let numbers = Word::new(self.tokens().map(|Token { text, .. }| {
            let spelling = spellings.number(text) as usize;
            if spelling == letter_of.len() {
                letter_of.push(letters.number(self.origin.scheme.letter(text)) as usize);
            }
            letter_of[spelling]
        }));
        let mut letters = letters.into_letters();
        numbers.map(|number| std::mem::take(&mut letters[number])).sorted()
    }

    /// The word over the alphabet that applies to it.
    pub fn declare<'a>(&'a self, word: Word<Letter<'a>>) -> Word<Letter<'a>> {
        match &self.origin.alphabet {
            Some(alphabet) => word.with_alphabet(alphabet.iter().map(|letter| letter.into())),
            None => word,
        }
    }
}
