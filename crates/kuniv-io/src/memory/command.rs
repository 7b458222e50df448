//! A process of our own ends at the first refusal, with a message and no temporary file.

use std::io::{Cursor, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{panic, thread};

use super::limits::{Limits, Usage, limit_data, other_threads};
use super::{OutOfMemory, container, heaps};
use crate::bytes::output::unix::exit_at_once;

const STATUS: u8 = 2;

/// The part of a thread's stack that counts as data and is never used.
const UNUSED_STACK: u64 = 15 << 17;

/// A panic with less room than this has the lack of it as its cause.
const NO_ROOM: u64 = 1 << 20;

static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);

/// What a container allows, and the data limit that the process came with.
static CONTAINED: OnceLock<[u64; 2]> = OnceLock::new();

/// From now on, the process ends cleanly if it runs out of memory.
pub fn exit_when_refused() {
    if OWNS_PROCESS.swap(true, Relaxed) {
        return;
    }
    // A container grants any amount, and kills the process when it is used.
    if let Some(limit) = container::own_limit() {
        CONTAINED.get_or_init(|| [limit, Limits::now().data.unwrap_or(u64::MAX)]);
        fit_container();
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

/// Sets the data limit for the threads that there are now, and tells whether there is a container.
#[cold]
pub(super) fn fit_container() -> bool {
    let Some(&[container, given]) = CONTAINED.get() else { return false };
    limit_data(given.min(container + other_threads().unwrap_or(0) * UNUSED_STACK));
    true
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
