//! Remarks on standard error about input that may not mean what its owner thinks.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::escape;
use crate::progress::Progress;

/// Each topic gets one note in a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    OddLetters,
    Blanks,
    Alphabet,
    Format,
    SkippedRows,
    NoWords,
    ReadBack,
    Profile,
}

pub struct Notes {
    /// A bit for each topic that needs no more notes.
    given: AtomicU8,
    progress: Progress,
}

impl Notes {
    pub fn new(quiet: bool, progress: Progress) -> Self {
        Self { given: if quiet { u8::MAX } else { 0 }.into(), progress }
    }

    pub fn wants(&self, topic: Topic) -> bool {
        self.given.load(Relaxed) & 1 << topic as u8 == 0
    }

    pub fn give(&self, topic: Topic, note: &str) {
        if self.given.fetch_or(1 << topic as u8, Relaxed) & 1 << topic as u8 == 0 {
            self.warn(&format!("note: {note}"));
        }
    }

    /// Says something that even `--quiet` must not hide.
    pub fn warn(&self, warning: &str) {
        self.progress.aside(|| _ = writeln!(io::stderr(), "kuniv: {}", escape::visible(warning)));
    }
}
