//! Running the real program in a folder of its own.

#![allow(dead_code, reason = "each test program uses a part")]

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;

/// The program, or a script that runs it in the emulator that the tests run in.
pub const KUNIV: &str = match option_env!("KUNIV_EMULATED") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_kuniv"),
};

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        heed_interrupts();
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| fs::write(folder.path(name), bytes).unwrap());
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.start(Command::new(KUNIV).args(arguments.split_whitespace()))
    }

    /// For arguments that have spaces in them.
    pub fn run_with(&self, arguments: &[&str]) -> Run {
        self.start(Command::new(KUNIV).args(arguments))
    }

    /// Runs a shell script in which `$0` is the program.
    pub fn shell(&self, script: &str) -> Run {
        self.start(Command::new("sh").args(["-c", script, KUNIV]))
    }

    fn start(&self, command: &mut Command) -> Run {
        let output = command.current_dir(self.0.path()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8_lossy(&b).into());
        Run { status: output.status.code().expect("it ends by itself"), out, err }
    }
}

/// Tests that run in the background inherit an ignored Ctrl-C, and would pass that on to the
/// program. A handler is not passed on, and this one does what the signal does by default.
fn heed_interrupts() {
    #[cfg(unix)]
    {
        use signal_hook::{consts::SIGINT, flag::register_conditional_default};
        use std::sync::{Arc, Once};
        static HEEDED: Once = Once::new();
        HEEDED.call_once(|| _ = register_conditional_default(SIGINT, Arc::new(true.into())));
    }
}

/// Runs the program with `input` on a pipe.
pub fn pipe(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Folder::with(&[])
        .start(Command::new(KUNIV).args(arguments.split_whitespace()).write_stdin(input.as_ref()))
}

impl Run {
    /// The rows of a TSV report that ended well, with spaces for tabs.
    #[track_caller]
    pub fn rows(&self) -> Vec<String> {
        assert_eq!(self.status, 0, "{self:?}");
        self.out.lines().skip(1).map(|row| row.trim_end_matches('\t').replace('\t', " ")).collect()
    }

    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|row| serde_json::from_str(row).unwrap()).collect()
    }

    #[track_caller]
    pub fn fails_with(&self, message: &str) {
        assert!(self.status == 2 && self.err.contains(message), "{message:?} is not in {self:?}");
    }
}

/// The words that an input holds, as JSON.
#[track_caller]
pub fn words(flags: &str, input: impl AsRef<[u8]>) -> String {
    let run = pipe(&format!("nearest -k 0 --at-least --json {flags}"), input);
    assert_eq!(run.status, 0, "{run:?}");
    Value::from_iter(run.json().iter().map(|row| row["word"].clone())).to_string().replace('"', "'")
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn dna(len: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)]).collect()
}
