//! Signals and descriptors.
//!
//! This needs `unsafe` code. No safe interface tells whether a signal is ignored, runs code before
//! an abort ends the process, ends it without allocating, or copies a descriptor by its number.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int};
use std::fs::{File, Metadata};
use std::io;
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;
use std::ptr::{null, null_mut};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

use libc::{SIGABRT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ, STDERR_FILENO};

/// The names of the temporary files that a fatal signal must remove. A run has at most two.
static UNFINISHED: [AtomicPtr<c_char>; 8] = [const { AtomicPtr::new(null_mut()) }; 8];

static INTERRUPT_IS_CAUGHT: AtomicBool = AtomicBool::new(false);

/// While this lives, a signal that ends the process removes a file first.
pub struct Cleanup(Option<&'static AtomicPtr<c_char>>);

impl Cleanup {
    pub fn new(path: &Path) -> io::Result<Self> {
        listen();
        // The name is never freed, since a handler on another thread may be reading it.
        let name = CString::new(path.as_os_str().as_bytes())?.into_raw();
        let take =
            |slot: &&AtomicPtr<_>| slot.compare_exchange(null_mut(), name, SeqCst, SeqCst).is_ok();
        Ok(Self(UNFINISHED.iter().find(take)))
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        self.0.inspect(|slot| slot.store(null_mut(), SeqCst));
    }
}

/// While this lives, the first Ctrl-C only asks the work to stop. A second ends the process.
pub struct Interrupt(());

impl Interrupt {
    pub fn catch() -> Self {
        listen();
        INTERRUPT_IS_CAUGHT.store(true, SeqCst);
        Self(())
    }

    pub fn has_come(&self) -> bool {
        !INTERRUPT_IS_CAUGHT.load(SeqCst)
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        INTERRUPT_IS_CAUGHT.store(false, SeqCst);
    }
}

/// Handles the signals that end a process, but for those that its parent set to be ignored, as
/// `nohup` and a shell's `&` do. An abort ends it even so.
fn listen() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        for signal in [SIGABRT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ] {
            if signal == SIGABRT || !is_ignored(signal) {
                // SAFETY: `handle` uses only atomics and calls that are safe in a signal handler.
                _ = unsafe { signal_hook::low_level::register(signal, move || handle(signal)) };
            }
        }
    });
}

fn handle(signal: c_int) {
    if signal == SIGINT && INTERRUPT_IS_CAUGHT.swap(false, SeqCst) {
        return;
    }
    remove_unfinished();
    _ = signal_hook::low_level::emulate_default_handler(signal);
}

fn remove_unfinished() {
    for name in UNFINISHED.iter().map(|slot| slot.load(SeqCst)).filter(|name| !name.is_null()) {
        // SAFETY: a slot that is not null holds a C string that is never freed.
        unsafe { libc::unlink(name) };
    }
}

/// Removes the temporary files, says `message` and ends the process, with no allocation or lock.
pub fn exit_at_once(message: &[u8], status: u8) -> ! {
    const ERASE_PROGRESS_BAR: &[u8] = b"\r\x1b[K";
    remove_unfinished();
    // SAFETY: each call reads only the bytes of a slice.
    unsafe {
        if libc::isatty(STDERR_FILENO) == 1 {
            libc::write(
                STDERR_FILENO,
                ERASE_PROGRESS_BAR.as_ptr().cast(),
                ERASE_PROGRESS_BAR.len(),
            );
        }
        libc::write(STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(status.into())
    }
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// A copy of an open descriptor. Unlike opening its name again, it shares the position and the
/// append mode.
pub fn duplicate(descriptor: c_int) -> io::Result<File> {
    // SAFETY: the call fails for a number that is not open, and else gives one that nobody owns.
    unsafe {
        match libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3) {
            -1 => Err(io::Error::last_os_error()),
            copy => Ok(OwnedFd::from_raw_fd(copy).into()),
        }
    }
}

/// Gives `new` the owner of `old`. Returns whether it can then take its place unnoticed, which it
/// cannot if `old` has other names too.
pub fn pass_for(new: &File, old: &Metadata) -> bool {
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}
