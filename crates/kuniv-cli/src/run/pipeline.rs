//! Records in parallel, results in order, in bounded memory.
//!
//! Each thread in turn takes a batch from the reader and answers it into a buffer. Buffers are
//! written in the order of their batches. One that grows large waits for its turn and streams.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::{Error, Result};
use kuniv_io::{Notes, Topic};

use crate::output::sink::Sink;
use crate::progress::Progress;

/// A batch is cheap to hand over at this size, and still small enough to share the work evenly.
const BATCH_LETTERS: usize = 1 << 15;
const LETTERS_A_RECORD: usize = 32;

/// No more is read while batches of this many letters are unwritten, however many threads wait.
const MOST_LETTERS: usize = 1 << 27;

const LARGEST_BUFFER: usize = 1 << 20;

/// How a run ended that did all its work.
#[derive(PartialEq)]
pub enum Outcome {
    Passed,
    /// A word is out of reach, or a check has failed.
    Failed,
}

pub struct Pipeline<'a> {
    notes: &'a Notes,
    progress: &'a Progress,
    threads: usize,
    queue: Mutex<Queue>,
    moved: Condvar,
    stopped: AtomicBool,
    out_of_reach: AtomicBool,
}

struct Queue {
    sink: Sink,
    /// The number of the batch that is to be written next, and of the one to be read next.
    turn: usize,
    issued: usize,
    unwritten_letters: usize,
    finished: BTreeMap<usize, (Batch, Buffer)>,
    failure: Option<Error>,
}

/// What is known of some items that were read together.
struct Batch {
    number: usize,
    letters: usize,
    /// The error that ended their reading, or their answers.
    result: Result<()>,
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    /// Notes, and warnings without a topic.
    remarks: Vec<(Option<Topic>, String)>,
}

impl<'a> Pipeline<'a> {
    pub fn new(sink: Sink, threads: usize, notes: &'a Notes, progress: &'a Progress) -> Self {
        let (finished, failure) = (BTreeMap::new(), None);
        let queue =
            Mutex::new(Queue { sink, turn: 0, issued: 0, unwritten_letters: 0, finished, failure });
        let (moved, stopped, out_of_reach) = Default::default();
        Self { notes, progress, threads, queue, moved, stopped, out_of_reach }
    }

    /// Goes on after the reader of the output has left, for work that has another result too.
    pub fn outlast_reader(&mut self) {
        self.lock().sink.needs_reader = false;
    }

    /// Answers every item, and hands the sink back to be finished.
    pub fn run<T>(
        self,
        items: impl Iterator<Item = Result<T>> + Send,
        size: impl Fn(&T) -> usize + Sync,
        answer: impl Fn(&T, &mut BatchOutput<'_>) -> Result<()> + Sync,
    ) -> Result<(Sink, Outcome)> {
        let items = Mutex::new(Some(items));
        let work = || {
            let _guard = StopOnPanic(&self);
            let mut taken = Vec::new();
            while let Some(Batch { number, letters, result }) = self.take(&items, &size, &mut taken)
            {
                let (threads, buffer) = (self.threads_for(letters), Buffer::default());
                let mut out = BatchOutput { pipeline: &self, number, threads, buffer, reported: 0 };
                let answered = taken.iter().try_for_each(|item| answer(item, &mut out));
                // Records share a count of references with the reader, so they go in one burst.
                taken.clear();
                self.progress.letters_done(letters.saturating_sub(out.reported));
                self.finish(Batch { number, letters, result: answered.and(result) }, out.buffer);
            }
        };
        thread::scope(|scope| {
            // Fewer threads give the same result, so one that cannot start is no error.
            (1..self.threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        let queue = self.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        match queue.failure {
            Some(failure) => Err(failure),
            None if self.out_of_reach.into_inner() => Ok((queue.sink, Outcome::Failed)),
            None => Ok((queue.sink, Outcome::Passed)),
        }
    }

    /// Fills `taken` with the next batch.
    fn take<T>(
        &self,
        items: &Mutex<Option<impl Iterator<Item = Result<T>>>>,
        size: impl Fn(&T) -> usize,
        taken: &mut Vec<T>,
    ) -> Option<Batch> {
        let mut items = items.lock().ok()?;
        let has_room = |queue: &Queue| {
            queue.issued - queue.turn < 4 * self.threads && queue.unwritten_letters < MOST_LETTERS
        };
        // In a long run they grow, so that threads wait for the reader less often.
        let wanted = BATCH_LETTERS * (1 + self.wait(has_room)?.issued / (32 * self.threads)).min(6);
        let (mut letters, mut read) = (0, Ok(()));
        while letters + LETTERS_A_RECORD * taken.len() < wanted {
            match items.as_mut()?.next() {
                Some(Ok(item)) => {
                    letters += size(&item);
                    taken.push(item);
                }
                end => {
                    (*items, read) = (None, end.transpose().map(drop));
                    break;
                }
            }
        }
        self.progress.letters_read(letters);
        let mut queue = self.lock();
        (queue.issued, queue.unwritten_letters) =
            (queue.issued + 1, queue.unwritten_letters + letters);
        Some(Batch { number: queue.issued - 1, letters, result: read })
    }

    /// A batch's share of the threads, which is its share of the letters that are in work.
    fn threads_for(&self, letters: usize) -> usize {
        let share = (self.threads * letters).div_ceil(self.lock().unwritten_letters.max(1));
        // The last long word would otherwise end alone on one core.
        share.max(2).min(self.threads)
    }

    fn finish(&self, batch: Batch, buffer: Buffer) {
        let queue = &mut *self.lock();
        queue.finished.insert(batch.number, (batch, buffer));
        while !self.stopped.load(Relaxed)
            && let Some((Batch { letters, result, .. }, mut buffer)) =
                queue.finished.remove(&queue.turn)
        {
            (queue.turn, queue.unwritten_letters) =
                (queue.turn + 1, queue.unwritten_letters - letters);
            if let Err(failure) = result.and(self.write(queue, &mut buffer).map_err(Error::from)) {
                queue.failure = Some(failure);
                self.stopped.store(true, Relaxed);
            }
        }
        self.moved.notify_all();
    }

    fn write(&self, queue: &mut Queue, buffer: &mut Buffer) -> io::Result<()> {
        for (topic, remark) in buffer.remarks.drain(..) {
            match topic {
                Some(topic) => self.notes.give(topic, &remark),
                None => self.progress.warn(&remark),
            }
        }
        let bytes = buffer.bytes.drain(..);
        self.progress.aside(|| queue.sink.write(bytes.as_slice()))
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until the queue `is_ready`, unless the run stops first.
    fn wait(&self, is_ready: impl Fn(&Queue) -> bool) -> Option<MutexGuard<'_, Queue>> {
        let queue = self
            .moved
            .wait_while(self.lock(), |queue| !self.stopped.load(Relaxed) && !is_ready(queue));
        queue.ok().filter(|_| !self.stopped.load(Relaxed))
    }
}

/// Keeps the other threads from waiting for ever on one that has panicked.
struct StopOnPanic<'p, 'a>(&'p Pipeline<'a>);

impl Drop for StopOnPanic<'_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            let _queue = self.0.lock();
            self.0.stopped.store(true, Relaxed);
            self.0.moved.notify_all();
        }
    }
}

/// Where the answers of one batch go.
pub struct BatchOutput<'a> {
    pipeline: &'a Pipeline<'a>,
    number: usize,
    /// How many a long word may use.
    pub threads: usize,
    buffer: Buffer,
    /// Letters that the progress bar already counts as done.
    reported: usize,
}

impl<'a> BatchOutput<'a> {
    /// Keeps a note, to be given in its turn so that it names the first word that calls for it.
    pub fn note(&mut self, topic: Topic, note: impl FnOnce() -> Option<String>) {
        let remarks = &mut self.buffer.remarks;
        if self.pipeline.notes.wants(topic) && remarks.iter().all(|(kept, _)| *kept != Some(topic))
        {
            remarks.extend(note().map(|note| (Some(topic), note)));
        }
    }

    pub fn warn(&mut self, warning: String) {
        self.buffer.remarks.push((None, warning));
    }

    pub fn mark_out_of_reach(&self) {
        self.pipeline.out_of_reach.store(true, Relaxed);
    }

    /// Waits for this batch's turn, then writes the buffer and `more`.
    fn spill(&mut self, more: &[u8]) -> io::Result<()> {
        let turn = self.pipeline.wait(|queue| queue.turn == self.number);
        let mut queue = turn.ok_or_else(|| io::Error::other("stopped by an earlier error"))?;
        self.pipeline.write(&mut queue, &mut self.buffer)?;
        self.pipeline.progress.aside(|| queue.sink.write(more))
    }

    /// A progress hook for work that counts as this many letters.
    pub fn hook(&mut self, letters: usize) -> impl Fn(f64) -> ControlFlow<()> + Sync + use<'a> {
        // Short words are counted with their batch.
        let letters = if letters < BATCH_LETTERS / 8 { 0 } else { letters };
        self.reported += letters;
        let share = ProgressShare { progress: self.pipeline.progress, letters, counted: 0.into() };
        let stopped = &self.pipeline.stopped;
        move |done| {
            share.reach(done);
            if stopped.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }
}

impl Write for BatchOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline(always)]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.buffer.bytes.len() + bytes.len() > LARGEST_BUFFER {
            return self.spill(bytes);
        }
        self.buffer.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spill(&[])
    }
}

/// Letters that count as done bit by bit, and all of them in the end.
struct ProgressShare<'a> {
    progress: &'a Progress,
    letters: usize,
    counted: AtomicUsize,
}

impl ProgressShare<'_> {
    fn reach(&self, done: f64) {
        let now = (done * self.letters as f64) as usize;
        if now > 0 {
            self.progress.letters_done(now.saturating_sub(self.counted.fetch_max(now, Relaxed)));
        }
    }
}

impl Drop for ProgressShare<'_> {
    fn drop(&mut self) {
        self.reach(1.0);
    }
}
