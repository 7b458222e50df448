//! What stands for `unix.rs` elsewhere: an interrupt ends the process and cleans nothing up.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

pub struct Cleanup(());

impl Cleanup {
    pub fn new(_: &Path) -> io::Result<Self> {
        Ok(Self(()))
    }
}

pub struct Interrupt(());

impl Interrupt {
    pub fn catch() -> Self {
        Self(())
    }

    pub fn has_come(&self) -> bool {
        false
    }
}

pub fn exit_at_once(message: &[u8], status: u8) -> ! {
    _ = io::stderr().write_all(message);
    std::process::exit(status.into())
}

pub fn duplicate(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn pass_for(_: &File, _: &Metadata) -> bool {
    true
}
