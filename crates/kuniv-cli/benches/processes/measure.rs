//! Timing whole processes.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

const KUNIV: &str = env!("CARGO_BIN_EXE_kuniv");

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

impl Cost {
    pub fn worst(self, other: Self) -> Self {
        Self { seconds: self.seconds.max(other.seconds), bytes: self.bytes.max(other.bytes) }
    }
}

/// A file, the flags that read it, and what its first word is like.
pub struct Input {
    pub path: PathBuf,
    flags: &'static str,
    pub length: usize,
    pub sigma: usize,
    pub index: usize,
}

impl Input {
    pub fn new(path: PathBuf, flags: &'static str) -> Result<Self> {
        let mut input = Self { path, flags, length: 0, sigma: 0, index: 0 };
        let row = input.numbers("index", 1)?.pop().context("the input has no words")?;
        (input.length, input.sigma, input.index) = (row[0], row[1], row[2]);
        Ok(input)
    }

    fn command(&self, job: &str) -> Command {
        let mut command = Command::new(KUNIV);
        command.args(job.split_whitespace()).args(self.flags.split_whitespace()).arg("--quiet");
        command
    }

    /// The numbers in the first rows of a job's report.
    pub fn numbers(&self, job: &str, rows: usize) -> Result<Vec<Vec<usize>>> {
        use std::io::{BufRead, BufReader};
        let mut child = self.command(job).arg(&self.path).stdout(Stdio::piped()).spawn()?;
        let lines = BufReader::new(child.stdout.take().context("no pipe")?).lines();
        let numbers =
            |line: String| line.split('\t').skip(1).filter_map(|cell| cell.parse().ok()).collect();
        let rows =
            lines.skip(1).take(rows).map(|line| line.map(numbers)).collect::<Result<_, _>>()?;
        child.wait()?;
        Ok(rows)
    }

    pub fn time(&self, job: &str) -> Result<Cost> {
        fastest(|| once(self.command(job).arg(&self.path))).with_context(|| job.to_owned())
    }

    /// The most time and the most memory that any of the jobs takes.
    pub fn worst(&self, jobs: impl IntoIterator<Item = String>) -> Result<Cost> {
        jobs.into_iter().try_fold(Cost::default(), |worst, job| Ok(worst.worst(self.time(&job)?)))
    }

    pub fn worst_over_ks(&self, job: &str, ks: impl IntoIterator<Item = usize>) -> Result<Cost> {
        self.worst(ks.into_iter().map(|k| format!("{job} -k {k}")))
    }

    pub fn time_from_pipe(&self, job: &str) -> Result<Cost> {
        fastest(|| {
            let mut cat = Command::new("cat").arg(&self.path).stdout(Stdio::piped()).spawn()?;
            let cost = once(self.command(job).stdin(cat.stdout.take().context("no pipe")?));
            cat.wait()?;
            cost
        })
    }

    pub fn md5sum(&self) -> Result<f64> {
        Ok(fastest(|| once(Command::new("md5sum").stdin(File::open(&self.path)?)))?.seconds)
    }

    /// Times another program on the file, if it is installed.
    pub fn peer(&self, program: &str, arguments: &str) -> Result<Option<Cost>> {
        if Command::new(program).arg("--help").output().is_err() {
            return Ok(None);
        }
        fastest(|| once(Command::new(program).args(arguments.split(' ')).arg(&self.path))).map(Some)
    }
}

/// The fastest of three runs, or of those that start within three seconds.
pub fn fastest(mut run: impl FnMut() -> Result<Cost>) -> Result<Cost> {
    let (start, mut best) = (Instant::now(), run()?);
    for _ in 1..3 {
        if start.elapsed().as_secs() < 3 {
            let cost = run()?;
            best = Cost { seconds: best.seconds.min(cost.seconds), ..best.worst(cost) };
        }
    }
    Ok(best)
}

fn once(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let end = command.stdout(Stdio::null()).spawn()?.wait4()?;
    let is_verdict = command.get_args().any(|word| word == "check") && end.status.code() == Some(1);
    ensure!(end.status.success() || is_verdict, "{command:?} ended with {}", end.status);
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), bytes: end.rusage.maxrss as f64 })
}
