//! Jobs that run ahead of whoever reads their results.
//!
//! The library's pool returns when all its work is done. A reader hands out its words one at a time
//! and may be dropped at any of them, so its helpers must outlive each call.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// More would outrun the one thread that takes the results.
const MOST_THREADS: usize = 32;

type Job = Box<dyn FnOnce() + Send>;

/// Gives the results in the order of their jobs. The thread that waits for one works too.
pub struct InOrder<R> {
    queue: Arc<Queue>,
    results: VecDeque<Receiver<R>>,
    threads: usize,
    helpers: usize,
}

struct Queue {
    /// Those that nobody has begun, until no more results are wanted.
    jobs: Mutex<Option<VecDeque<Job>>>,
    changed: Condvar,
}

impl<R: Send + 'static> InOrder<R> {
    pub fn new(threads: usize) -> Self {
        let queue = Queue { jobs: Mutex::new(Some(VecDeque::new())), changed: Condvar::new() };
        let threads = threads.clamp(1, MOST_THREADS);
        Self { queue: queue.into(), results: VecDeque::new(), threads, helpers: 0 }
    }

    /// Whether fewer jobs are out than one for the caller and `each` for each helper.
    pub fn has_room(&self, each: usize) -> bool {
        self.results.len() <= each * (self.threads - 1)
    }

    pub fn push(&mut self, job: impl FnOnce() -> R + Send + 'static) {
        let (sender, result) = mpsc::sync_channel(1);
        let job: Job = Box::new(move || _ = sender.send(job()));
        self.queue.jobs().get_or_insert_default().push_back(job);
        self.queue.changed.notify_one();
        self.results.push_back(result);
        if self.helpers + 1 < self.threads.min(self.results.len()) {
            self.helpers += 1;
            let queue = self.queue.clone();
            // If the system refuses a thread, the others do its work.
            _ = thread::Builder::new().spawn(move || queue.serve());
        }
    }

    pub fn pop(&mut self) -> Option<R> {
        let result = self.results.pop_front()?;
        loop {
            if let Ok(result) = result.try_recv() {
                return Some(result);
            }
            let job = self.queue.jobs().as_mut().and_then(VecDeque::pop_front);
            match job {
                Some(job) => job(),
                None => return Some(result.recv().expect("no helper panics")),
            }
        }
    }
}

impl<R> Drop for InOrder<R> {
    fn drop(&mut self) {
        *self.queue.jobs() = None;
        self.queue.changed.notify_all();
    }
}

impl Queue {
    fn jobs(&self) -> MutexGuard<'_, Option<VecDeque<Job>>> {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self) {
        let is_idle =
            |jobs: &mut Option<VecDeque<Job>>| jobs.as_ref().is_some_and(VecDeque::is_empty);
        let next = || self.changed.wait_while(self.jobs(), is_idle).ok()?.as_mut()?.pop_front();
        std::iter::from_fn(next).for_each(|job| job());
    }
}
