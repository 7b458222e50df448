//! A word of named events: a case of a log, or a test.

use std::io::Write;
use std::sync::Arc;

use anyhow::Result;

use super::letters::Token;
use crate::strings::{Dictionary, Strings};

pub struct Events {
    /// All the cases of a table share these.
    pub(crate) spellings: Arc<Strings>,
    /// The place of each event's letter among the spellings.
    pub(crate) letters: Vec<u32>,
    /// It is kept only for a word that is to be written back.
    pub(crate) original: Option<Box<Original>>,
}

/// A word as its file has it.
pub struct Original {
    pub layout: Arc<dyn Layout>,
    /// What stands around the events, such as the attributes of a trace.
    pub frame: String,
    /// Each event's row or element.
    pub events: Strings,
}

/// How one input writes its words.
pub trait Layout: Send + Sync {
    /// What comes before the first word.
    fn start(&self) -> &str {
        ""
    }

    /// What comes after the last word. It is known once the input has been read.
    fn end(&self) -> &str {
        ""
    }

    /// Why its words would not read back, if they would not.
    fn obstacle(&self) -> Option<&'static str> {
        None
    }

    /// What stands between its cells, if it writes CSV.
    fn separator(&self) -> Option<u8> {
        None
    }

    /// Whether a word is one line with nothing else in it, so that any words can follow each other.
    fn is_bare(&self) -> bool {
        false
    }

    /// Whether a word without letters leaves anything in the file.
    fn keeps_empty_words(&self) -> bool {
        true
    }

    /// Writes the word that `tokens` make of an `original`.
    fn write(
        &self,
        out: &mut dyn Write,
        original: &Original,
        tokens: &mut dyn Iterator<Item = Token<'_>>,
    ) -> Result<()>;
}

impl Events {
    pub(crate) fn new(letters: Strings, original: Option<Original>) -> Self {
        let places = (0..).take(letters.len()).collect();
        Self { spellings: letters.into(), letters: places, original: original.map(Box::new) }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.letters.iter().map(|&letter| self.spellings.get(letter as usize))
    }
}

/// Lets the words of a log that streams share their spellings, so that each is worked on once.
#[derive(Default)]
pub(crate) struct SharedSpellings {
    dictionary: Dictionary,
    /// Its texts, when the last word was made.
    shared: Arc<Strings>,
}

impl SharedSpellings {
    /// Each new spelling has all the others copied, so with more bytes than this it starts afresh.
    const MOST_BYTES: usize = 1 << 14;

    #[inline]
    pub fn number(&mut self, spelling: &str) -> u32 {
        self.dictionary.number(spelling)
    }

    /// The word of the letters that have been numbered since the last one.
    pub fn word(&mut self, letters: Vec<u32>, original: Option<Original>) -> Events {
        if self.shared.len() < self.dictionary.texts.len() {
            self.shared = self.dictionary.texts.clone().into();
        }
        let spellings = self.shared.clone();
        if spellings.bytes() > Self::MOST_BYTES {
            *self = Self::default();
        }
        Events { spellings, letters, original: original.map(Box::new) }
    }
}

/// Keeps what has been worked out for each spelling, for as long as words share their spellings.
pub struct SpellingCache<T> {
    spellings: Arc<Strings>,
    known: Vec<Option<T>>,
}

impl<T> Default for SpellingCache<T> {
    fn default() -> Self {
        Self { spellings: Arc::default(), known: Vec::new() }
    }
}

impl<T: Copy> SpellingCache<T> {
    /// What `work_out` makes of the spelling of each event.
    pub fn map(
        &mut self,
        events: &Events,
        mut work_out: impl FnMut(&str) -> T,
    ) -> impl Iterator<Item = T> {
        if !Arc::ptr_eq(&self.spellings, &events.spellings) {
            self.spellings = events.spellings.clone();
            self.known.clear();
            self.known.resize(self.spellings.len(), None);
        }
        events.letters.iter().map(move |&letter| {
            let letter = letter as usize;
            *self.known[letter].get_or_insert_with(|| work_out(events.spellings.get(letter)))
        })
    }
}

impl Original {
    /// Pairs each token with the event that it stands in or, if it is inserted, beside.
    pub fn beside<'a>(
        &self,
        tokens: impl Iterator<Item = Token<'a>>,
    ) -> impl Iterator<Item = (Token<'a>, &str)> {
        tokens.scan(0, |place, token| {
            *place = token.place.unwrap_or(*place);
            Some((token, self.events.get(*place)))
        })
    }
}
