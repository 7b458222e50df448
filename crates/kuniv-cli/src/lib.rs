//! The `kuniv` command. For the algorithms as a library, see the `kuniv` crate.

mod cli;
mod commands;
mod flags;
mod manual;
mod output;
mod progress;
mod run;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::Parser;
use kuniv_io::{escape, memory};

use crate::run::pipeline::Outcome;

/// Runs the command line and returns its exit status. The Python package calls this; it is not
/// for other programs.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    memory::command::exit_when_refused();
    let cli = match cli::Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(usage) => {
            _ = usage.print();
            return if usage.use_stderr() { 2 } else { 0 };
        }
    };
    match cli::run(cli.command) {
        Ok(Outcome::Passed) => 0,
        Ok(Outcome::Failed) => 1,
        Err(error) if is_broken_pipe(&error) => 0,
        Err(error) => {
            _ = writeln!(io::stderr(), "kuniv: {}", escape::visible(&format!("{error:#}")));
            2
        }
    }
}

/// Whether the reader of our output has left, as `head` does.
fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
