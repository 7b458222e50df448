//! A process of our own ends at the first refusal, with a message and no temporary file.

use std::io::{Cursor, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{panic, thread};

use super::limits::{Limits, Usage, limit_data};
use super::{OutOfMemory, container, heaps};
use crate::bytes::output::unix::exit_at_once;

const STATUS: u8 = 2;

/// The stack of a thread counts as data in full, though little of it is ever used.
const STACKS_A_CORE: u64 = 4 << 20;

/// A panic with less room than this has the lack of it as its cause.
const NO_ROOM: u64 = 1 << 20;

static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);

/// From now on, the process ends cleanly if it runs out of memory.
pub fn exit_when_refused() {
    if OWNS_PROCESS.swap(true, Relaxed) {
        return;
    }
    // A container grants any amount, and kills the process when it is used.
    if let Some(limit) = container::own_limit() {
        let cores = thread::available_parallelism().map_or(1, usize::from) as u64;
        limit_data(limit + cores * STACKS_A_CORE);
    }
    Limits::now().addresses.inspect(|&addresses| heaps::fit_into(addresses));
    // The start of a thread, and libraries in C, get memory elsewhere and panic without it.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if Usage::now().is_some_and(|usage| Limits::now().room(usage) < NO_ROOM) {
            after_refusal(NO_ROOM as usize);
        }
        report(panic);
    }));
}

pub(super) fn owns_process() -> bool {
    OWNS_PROCESS.load(Relaxed)
}

/// Does not return, if the process is ours.
#[cold]
pub(super) fn after_refusal(bytes: usize) {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if !owns_process() {
        return;
    }
    // Only one thread gives the message.
    while IS_ENDING.swap(true, Relaxed) {
        thread::sleep(Duration::MAX);
    }
    let mut message = Cursor::new([0; 128]);
    _ = writeln!(message, "kuniv: {}", OutOfMemory(bytes));
    exit_at_once(&message.get_ref()[..message.position() as usize], STATUS)
}
