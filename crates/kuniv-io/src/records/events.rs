//! A word of named events: a case of a log, or a test.

use std::io::Write;
use std::sync::Arc;

use anyhow::Result;

use super::letters::Token;
use crate::strings::Strings;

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
