//! Work that leaves the interpreter free, and that Ctrl-C stops.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, mpsc};
use std::thread;

use kuniv::Word;
use pyo3::prelude::*;

use crate::input::{Input, Plain};
use crate::memory;
use crate::signals::{PATIENCE, Signals};
use crate::spelling::Spelling;

/// What work gets from its caller.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Breaks after Ctrl-C.
    pub hook: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync),
    /// Whether the work is worth more threads, and there is room for one at least.
    may_spawn: bool,
}

impl Context<'_> {
    pub fn threads(self, wanted: Option<usize>, size: usize) -> usize {
        if self.may_spawn { affordable_threads(wanted, size) } else { 1 }
    }
}

/// How many threads may work on `size` letters each: as many as are `wanted`, or as there are
/// cores, if there is memory for them.
pub fn affordable_threads(wanted: Option<usize>, size: usize) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));
    let mut threads = wanted.unwrap_or(*CORES);
    while threads > 1 && !has_room_for(threads, size) {
        threads /= 2;
    }
    threads
}

/// Work on this many letters is mostly over before a thread could start.
pub const QUICK: usize = 2000;

/// Whether `threads` new threads could each work on `size` letters. Threads that ask for memory at
/// once may all be promised the same, so they run only where there is plenty.
fn has_room_for(threads: usize, size: usize) -> bool {
    // The C library reserves up to 128 MB of addresses for the heap of each thread.
    memory::has_room(size.saturating_mul(32).saturating_add(132 << 20).saturating_mul(threads))
}

/// Puts a question to a word. Its answer may have `extra` letters more than the word.
pub fn ask<'py, R: Send + 'static>(
    word: &Plain<'py>,
    extra: usize,
    question: impl FnOnce(&Word<u32>, Context<'_>) -> PyResult<R> + Send + 'static,
) -> PyResult<(R, Spelling<'py>)> {
    let (input, spelling) = Input::new(word)?;
    let size = input.size().saturating_add(extra);
    Ok((run(word.py(), size, move |context| question(&input.word()?, context))?, spelling))
}

/// Runs `work` of about `size` letters without the GIL.
pub fn run<R: Send + 'static>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce(Context<'_>) -> PyResult<R> + Send + 'static,
) -> PyResult<R> {
    if size > QUICK && has_room_for(1, size) {
        on_a_new_thread(py, work)
    } else {
        on_this_thread(py, work)
    }
}

/// Only the main thread hears signals, so the work gets a thread while this one listens.
fn on_a_new_thread<R: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Context<'_>) -> PyResult<R> + Send + 'static,
) -> PyResult<R> {
    let (running, ended) = mpsc::channel::<()>();
    let (ended, stop) = (Mutex::new(ended), Arc::new(AtomicBool::new(false)));
    let stopped = stop.clone();
    let worker = thread::Builder::new().spawn(move || {
        let _running = running;
        let hook = |_| {
            if stopped.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        work(Context { hook: &hook, may_spawn: true })
    })?;
    let is_running = || {
        ended
            .lock()
            .is_ok_and(|ended| ended.recv_timeout(PATIENCE) == Err(mpsc::RecvTimeoutError::Timeout))
    };
    while py.detach(is_running) {
        py.check_signals().inspect_err(|_| stop.store(true, Relaxed))?;
    }
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The work looks for signals itself whenever it reports progress.
fn on_this_thread<R: Send>(
    py: Python<'_>,
    work: impl FnOnce(Context<'_>) -> PyResult<R> + Send,
) -> PyResult<R> {
    let signals = Signals::default();
    let hook = |_| signals.verdict();
    let result = py.detach(|| work(Context { hook: &hook, may_spawn: false }));
    signals.take_failure().map_or(result, Err)
}
