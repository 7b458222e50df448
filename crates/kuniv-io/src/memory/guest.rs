//! A process that is not ours must live on, so the work has to end before memory does.
//!
//! The allocator looks at the limits once for each megabyte that it hands out. When room is
//! getting short it says so, and the work, which polls [`check`], ends and frees what it holds.
//! A request that cannot be met comes too late for that, as an allocator may not unwind. The
//! worker that made it is then *stranded*: it sleeps for good and keeps what it holds, while the
//! thread that waits for it reports the error.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::thread;
use std::time::Duration;

use super::limits::{Limits, Usage};
use super::{OutOfMemory, command, container, heaps};

/// The bytes that a thread takes between two looks at the limits.
const STRIDE: usize = 1 << 20;

/// With less room than this, the work is asked to end.
const LOW: usize = 16 << 20;

/// Workers leave this much to the host, and to threads that are starting.
const FLOOR: usize = 4 << 20;

/// Held back for the host's own threads, which cannot be stranded.
const RESERVE: usize = 2 << 20;

struct Host {
    is_own_thread: fn() -> bool,
    container_limit: Option<u64>,
    reserve: Mutex<Vec<u8>>,
}

static HOST: OnceLock<Host> = OnceLock::new();

/// The room that the work needs to go on, if a look has found less; else 0.
static LACKING: AtomicUsize = AtomicUsize::new(0);

/// How many workers were ever stranded, and what the last one asked for.
static STRANDED: AtomicUsize = AtomicUsize::new(0);
static REFUSED: AtomicUsize = AtomicUsize::new(0);

/// What the host has been granted and has not written. What a worker is granted will be written
/// soon, and so it counts against a container's limit at once.
static HOSTS_UNTOUCHED: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static TAKEN_SINCE_LOOK: Cell<usize> = const { Cell::new(0) };
    static LAST_LARGE_BLOCK: Cell<usize> = const { Cell::new(0) };
}

/// Starts to watch the limits. `is_own_thread` tells whether the host needs the present thread.
pub fn move_in(is_own_thread: fn() -> bool) {
    let container_limit = container::own_limit();
    let reserve = Mutex::new(Vec::with_capacity(RESERVE));
    _ = HOST.set(Host { is_own_thread, container_limit, reserve });
}

/// Fails if the allocator has found room short, and it still is. This is cheap enough for any loop.
#[inline]
pub fn check() -> Result<(), OutOfMemory> {
    if LACKING.load(Relaxed) == 0 { Ok(()) } else { recover() }
}

#[cold]
fn recover() -> Result<(), OutOfMemory> {
    let wanted = LACKING.swap(0, Relaxed);
    let mut reserve = HOST.get().and_then(|host| host.reserve.lock().ok());
    let is_spent = reserve.as_ref().is_some_and(|reserve| reserve.capacity() == 0);
    if let Err(error) = check_room(wanted.saturating_sub(LOW)) {
        LACKING.fetch_max(if is_spent { LOW } else { 0 }, Relaxed);
        return Err(error);
    }
    if let Some(reserve) = reserve.as_mut().filter(|_| is_spent) {
        reserve.reserve_exact(RESERVE);
    }
    Ok(())
}

/// Fails unless `bytes` could be had with room to spare. This is for the host's own threads, before
/// a single large request, and for memory that the host allocates.
pub fn check_room(bytes: usize) -> Result<(), OutOfMemory> {
    let wanted = bytes.saturating_add(LOW);
    match wanted.saturating_sub(room_towards(wanted)) {
        0 => Ok(()),
        lacking => Err(OutOfMemory(lacking)),
    }
}

/// Whether anything but the size of the machine limits the memory.
pub fn is_limited() -> bool {
    HOST.get().is_some_and(|host| host.container_limit.is_some()) || Limits::now().exist()
}

/// The bytes that may still be taken. If they seem fewer than `wanted`, this takes the time to
/// count what has been freed too.
fn room_towards(wanted: usize) -> usize {
    let room = |freed| {
        let usage = is_limited().then(Usage::now)??.less(freed);
        let promised = usage.data.saturating_sub(HOSTS_UNTOUCHED.load(Relaxed));
        let held = if is_worker() { usage.touched.max(promised) } else { usage.touched };
        let container_limit = HOST.get()?.container_limit.unwrap_or(u64::MAX);
        usize::try_from(Limits::now().room(usage).min(container_limit.saturating_sub(held))).ok()
    };
    match room(0) {
        Some(at_once) if at_once < wanted => room(heaps::tidy()).unwrap_or(at_once),
        at_once => at_once.unwrap_or(usize::MAX),
    }
}

/// What the host keeps while it waits for a worker.
pub struct Watch {
    /// How many workers had been stranded when the wait began.
    stranded: usize,
}

impl Watch {
    /// Fails if there is no room for a worker to start in.
    pub fn for_new_worker() -> Result<Self, OutOfMemory> {
        if is_limited() {
            check_room(0)?;
            Limits::now().addresses.inspect(|&addresses| heaps::fit_into(addresses));
        }
        Ok(Self { stranded: STRANDED.load(Relaxed) })
    }

    /// Forgets what has happened while the worker stood still.
    pub fn resume(&mut self) {
        self.stranded = STRANDED.load(Relaxed);
    }

    /// Fails if a worker has been stranded. Nobody knows whose it was, so all work then fails.
    pub fn check(&self) -> Result<(), OutOfMemory> {
        let is_new = STRANDED.load(Relaxed) != self.stranded;
        if is_new { Err(OutOfMemory(REFUSED.load(Relaxed))) } else { Ok(()) }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // What has ended grows no more.
        LACKING.fetch_min(LOW, Relaxed);
    }
}

/// A worker calls this first.
pub fn begin_work() {
    HOSTS_UNTOUCHED.store(untouched(), Relaxed);
}

/// A worker waits in this while the host runs, so that it is not charged for what the host reserves.
pub fn during_hosts_turn<R>(wait: impl FnOnce() -> R) -> R {
    let ours = untouched().saturating_sub(HOSTS_UNTOUCHED.load(Relaxed));
    let result = wait();
    HOSTS_UNTOUCHED.store(untouched().saturating_sub(ours), Relaxed);
    result
}

/// The bytes that are granted and not yet written. Only in a container does that matter.
fn untouched() -> u64 {
    let usage = HOST.get().and_then(|host| host.container_limit).and_then(|_| Usage::now());
    usage.map_or(0, |usage| usage.data.saturating_sub(usage.touched))
}

pub(super) fn could_have(bytes: usize) -> bool {
    HOST.get().is_none() || check_room(bytes).is_ok()
}

#[inline]
pub(super) fn before_taking(bytes: usize, is_growth: bool) {
    if HOST.get().is_some() {
        let taken = TAKEN_SINCE_LOOK.get().saturating_add(bytes);
        TAKEN_SINCE_LOOK.set(if taken < STRIDE { taken } else { 0 });
        if taken >= STRIDE {
            look(bytes, is_growth);
        }
    }
}

#[cold]
fn look(bytes: usize, is_growth: bool) {
    LAST_LARGE_BLOCK.set(bytes);
    // A list that has doubled is likely to do so again, and must be stopped before that.
    let wanted = LOW.saturating_add(if is_growth { bytes.saturating_mul(2) } else { 0 });
    let left = room_towards(wanted.saturating_add(bytes)).saturating_sub(bytes);
    if left < FLOOR {
        strand(bytes);
    }
    if left < wanted {
        LACKING.fetch_max(wanted, Relaxed);
    }
}

/// A hash table grows by moving to a block of twice the size, and so must have room to do it again.
#[inline]
pub(super) fn after_freeing(bytes: usize) {
    if bytes >= STRIDE && HOST.get().is_some() {
        let new = LAST_LARGE_BLOCK.get();
        if new.abs_diff(2 * bytes) < bytes / 64 && check_room(2 * new - bytes).is_err() {
            LACKING.fetch_max(2 * new + LOW, Relaxed);
        }
    }
}

/// Frees the reserve, and strands a worker.
#[cold]
pub(super) fn after_refusal(bytes: usize) {
    if let Some(mut reserve) = HOST.get().and_then(|host| host.reserve.try_lock().ok()) {
        *reserve = Vec::new();
        LACKING.fetch_max(LOW, Relaxed);
    }
    strand(bytes);
}

/// Does not return, if this thread is a worker.
fn strand(bytes: usize) {
    if is_worker() {
        REFUSED.store(bytes, Relaxed);
        STRANDED.fetch_add(1, Relaxed);
        loop {
            thread::sleep(Duration::MAX);
        }
    }
}

fn is_worker() -> bool {
    !command::owns_process() && HOST.get().is_some_and(|host| !(host.is_own_thread)())
}
