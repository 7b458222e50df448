//! Work on several threads.

use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Does `work` for each input on up to `threads` threads, and returns the results in order, or the
/// first error. It is public for kuniv's own programs, and no interface for others.
pub fn in_parallel<I: Send, R: Send, E: Send>(
    threads: usize,
    inputs: impl ExactSizeIterator<Item = I> + Send,
    work: impl Fn(I) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let threads = threads.min(inputs.len());
    if threads < 2 {
        return inputs.map(work).collect();
    }
    let queue = Mutex::new(Some(inputs.enumerate()));
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || queue().as_mut()?.next();
    let one = |(at, input)| (at, work(input).inspect_err(|_| *queue() = None));
    let serve = || Vec::from_iter(std::iter::from_fn(next).map(one));
    let mut results = thread::scope(|scope| {
        // If the system refuses a thread, the others do its work.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, serve).ok();
        let others = Vec::from_iter((1..threads).filter_map(spawn));
        let mut results = serve();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}
