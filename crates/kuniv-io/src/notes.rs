//! Remarks about input that may not mean what its owner thinks.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Whoever has asked for the reading: a terminal, or Python.
pub trait Listener: Send + Sync {
    fn note(&self, note: &str);

    /// Hears of each piece that is read from a source. An error ends the reading.
    fn bytes_read(&self, count: usize) -> io::Result<()>;
}

/// Each topic gets one note in a run.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    OddLetters,
    Blanks,
    Alphabet,
    Unseen,
    UnseenInRules,
    NotInMachine,
    Invalid,
    Model,
    States,
    Format,
    SkippedRows,
    Quotes,
    Times,
    MixedDates,
    Wrapping,
    Disorder,
    Ties,
    Spans,
    Headings,
    Hidden,
    Totals,
    Filter,
    Groups,
    Lists,
    Sheets,
    Lifecycle,
    NoWords,
    ReadBack,
    Coverage,
    Omission,
    /// What a command says of its own work.
    Work,
}

/// Passes the first note on each topic to a listener. Clones share what was said.
#[derive(Clone)]
pub struct Notes {
    /// A bit for each topic that needs no more notes.
    given: Arc<AtomicU64>,
    pub(crate) listener: Arc<dyn Listener>,
}

impl Notes {
    pub fn new(listener: impl Listener + 'static, quiet: bool) -> Self {
        let given = AtomicU64::new(if quiet { u64::MAX } else { 0 });
        Self { given: given.into(), listener: Arc::new(listener) }
    }

    /// The same listener, without notes.
    pub(crate) fn silenced(&self) -> Self {
        Self { given: AtomicU64::new(u64::MAX).into(), listener: self.listener.clone() }
    }

    #[inline]
    pub fn wants(&self, topic: Topic) -> bool {
        self.given.load(Relaxed) & 1 << topic as u8 == 0
    }

    pub fn give(&self, topic: Topic, note: &str) {
        if self.given.fetch_or(1 << topic as u8, Relaxed) & 1 << topic as u8 == 0 {
            self.listener.note(note);
        }
    }
}
