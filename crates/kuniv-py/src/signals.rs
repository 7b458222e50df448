//! What ends work that has released the GIL: Python's signals, an exception, or a lack of memory.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::memory;

/// The time between two looks at the signals.
pub const PATIENCE: Duration = Duration::from_millis(50);

/// Work that asks less often than this is over too soon to repay a look at the clock.
const FIRST_LOOK: usize = 16;

/// Keeps an exception while the work, which knows nothing of Python, unwinds.
#[derive(Default)]
pub struct Signals {
    /// How often the work has asked.
    questions: AtomicUsize,
    last_look: Mutex<Option<Instant>>,
    is_stopped: AtomicBool,
    failure: Mutex<Option<PyErr>>,
}

impl Signals {
    /// Tells whether the work should end. On a thread of Python's it runs the signal handlers.
    pub fn has_failed(&self) -> bool {
        memory::check().unwrap_or_else(|error| self.fail(error));
        if self.questions.fetch_add(1, Relaxed) >= FIRST_LOOK
            && is_python_thread()
            && let Ok(mut last_look) = self.last_look.try_lock()
            && last_look.get_or_insert_with(Instant::now).elapsed() > PATIENCE
        {
            Python::attach(|py| py.check_signals()).unwrap_or_else(|error| self.fail(error));
            *last_look = None;
        }
        self.is_stopped.load(Relaxed)
    }

    /// The answer to a progress hook.
    pub fn verdict(&self) -> ControlFlow<()> {
        if self.has_failed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn fail(&self, error: PyErr) {
        self.failure().get_or_insert(error);
        self.stop();
    }

    pub fn take_failure(&self) -> Option<PyErr> {
        self.is_stopped.load(Relaxed).then(|| self.failure().take())?
    }

    fn failure(&self) -> MutexGuard<'_, Option<PyErr>> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether Python knows the present thread. The allocator asks, so this may not take the GIL.
#[allow(unsafe_code)]
pub fn is_python_thread() -> bool {
    // SAFETY: the call only reads a thread-local value, and needs no GIL.
    !unsafe { pyo3::ffi::PyGILState_GetThisThreadState() }.is_null()
}
