//! Work that leaves the interpreter free, and that Ctrl-C or a lack of memory stops.
//!
//! All but the quickest work gets a [`Worker`].

use std::convert::Infallible;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::LazyLock;
use std::thread;

use kuniv::Word;
use pyo3::prelude::*;

use crate::input::{Input, Plain};
use crate::memory;
use crate::signals::Signals;
use crate::spelling::Spelling;
use crate::worker::{Caller, Worker};

/// Work on this many letters is mostly over before a thread could start.
pub const QUICK: usize = 2000;

/// The size of work that may take long, however few letters it has.
pub const LONG: usize = QUICK + 1;

/// What work gets from its caller.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Breaks after Ctrl-C, and when memory runs short.
    pub hook: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync),
    is_quick: bool,
}

impl Context<'_> {
    pub fn threads(self, wanted: Option<usize>) -> usize {
        if self.is_quick { 1 } else { threads_or_cores(wanted) }
    }
}

pub fn threads_or_cores(wanted: Option<usize>) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));
    wanted.unwrap_or_else(|| *CORES)
}

/// Puts a question to a word. Its answer may have `extra` letters more than the word.
pub fn ask<'py, R: Send + 'static>(
    word: &Plain<'py>,
    extra: usize,
    question: impl FnOnce(&Word<u32>, Context<'_>) -> PyResult<R> + Send + 'static,
) -> PyResult<(R, Spelling<'py>)> {
    let (input, spelling) = Input::new(word)?;
    let size = input.size().saturating_add(extra);
    Ok((run_on(word.py(), input, size, question)?, spelling))
}

/// As [`run`], on the word of `input`.
pub fn run_on<R: Send + 'static>(
    py: Python<'_>,
    input: Input,
    size: usize,
    question: impl FnOnce(&Word<u32>, Context<'_>) -> PyResult<R> + Send + 'static,
) -> PyResult<R> {
    // The input comes back: letting go of a Python string without the GIL takes a lock.
    let (answer, _input) =
        run(py, size, move |context| Ok((question(&input.word(), context)?, input)))?;
    Ok(answer)
}

/// Runs `work` of about `size` letters without the GIL.
pub fn run<R: Send + 'static>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce(Context<'_>) -> PyResult<R> + Send + 'static,
) -> PyResult<R> {
    if size > QUICK {
        let worker = Worker::start(|caller: Caller<Infallible, ()>| {
            work(Context { hook: &|_| caller.signals.verdict(), is_quick: false })
        });
        return worker?.serve(py, |never| match never {})?;
    }
    memory::check()?;
    let signals = Signals::default();
    let result = py.detach(|| work(Context { hook: &|_| signals.verdict(), is_quick: true }));
    signals.take_failure().map_or(result, Err)
}
