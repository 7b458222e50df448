//! The sizes of suites, and the time that they take.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::data::{self, Folder};
use crate::measure::Input;
use crate::report::{GOAL_COLUMNS, goal_row, heading};
use crate::samples::Samples;

/// k, the events, the size from NIST's generator, and the goal.
const CASES: [[usize; 4]; 8] = [
    [3, 10, 16, 9],
    [3, 20, 22, 11],
    [3, 30, 28, 12],
    [3, 80, 42, 17],
    [4, 7, 44, 32],
    [4, 10, 64, 48],
    [4, 20, 120, 76],
    [4, 30, 156, 95],
];

/// k, the events, and the size that is known to be least.
const KNOWN: [[usize; 3]; 3] = [[2, 5000, 2], [5, 6, 120], [6, 7, 720]];

/// A file of the folder of models, its flags at k = 3, and the goal.
const MODELS: [[&str; 3]; 14] = [
    ["login.csv", "--length=20", "2"],
    ["login.csv", "", "1 of 25 events"],
    ["petclinic.csv", "--length=30", "5"],
    ["petclinic.csv", "", "1 of 48 events"],
    ["tls.dot", "--length=20", "14"],
    ["mqtt.dot", "--length=40", "56"],
    ["mqtt.dot", "", "1 of 131 events"],
    ["tcp.dot", "--length=30", "55"],
    ["sepsis-mined.decl", "--length=30", "10"],
    ["receipt-mined.decl", "--length=40", "8"],
    ["bpic2012-mined.decl", "--length=50", "12"],
    ["laptop.decl", "--distinct", "9"],
    ["order-30.decl", "--distinct", "15"],
    ["order-80.decl", "--distinct", "26"],
];

const COLUMNS: &str = "k | events | NIST's generator | tests | goal | seconds";

pub fn default_effort(Samples { folder, .. }: &Samples) -> Result<()> {
    heading(COLUMNS);
    for [k, events, nist, goal] in CASES {
        let Found { tests, seconds, .. } = search(&distinct(k, events), None)?;
        println!("| {k} | {events} | {nist} | {tests} | {goal} in 10 s | {seconds:.1} |");
    }
    for [k, events, least] in KNOWN {
        let Found { tests, seconds, .. } = search(&distinct(k, events), None)?;
        println!("| {k} | {events} | | {tests} | {least} in 1 s | {seconds:.1} |");
    }
    let mut flags = distinct(3, 25);
    flags.push(format!("--forbid-file={}", classes(folder, 25, 4)?.display()));
    let Found { tests, seconds, .. } = search(&flags, None)?;
    println!("| 3 | 25, in classes of 4 that stay together | | {tests} | 10 s | {seconds:.1} |");
    Ok(())
}

pub fn under_models(Samples { models, .. }: &Samples) -> Result<()> {
    let Some(models) = models else {
        println!("\nSuites under models are skipped: give --models.");
        return Ok(());
    };
    heading("model | flags | tests | events | goal, in 10 s | seconds");
    for [file, flag, goal] in MODELS {
        let mut flags = vec!["-k3".into(), format!("--model={}", models.join(file).display())];
        flags.extend(flag.split_whitespace().map(String::from));
        let Found { tests, letters, seconds } = search(&flags, None)?;
        println!("| {file} | {flag} | {tests} | {letters} | {goal} | {seconds:.1} |");
    }
    Ok(())
}

pub fn selections(Samples { folder, .. }: &Samples) -> Result<()> {
    heading(GOAL_COLUMNS);
    let mut numbers = data::uniform(200);
    let lengths = (0..20_000).map(|trace| 15 + trace % 11);
    let log = traces(folder, lengths.map(|len| numbers.by_ref().take(len).collect()))?;
    let (coverage, cost) = (log.time("coverage -k 4")?, log.time("suite --select -k 4")?);
    let (time, memory) = (cost.seconds / coverage.seconds, cost.bytes / coverage.bytes);
    let measured = format!("{time:.1} × `coverage`, in {memory:.1} × its memory");
    goal_row("`--select -k 4`, 20,000 traces of 200 activities", cost, &measured, "3, in 1.5");

    // No trace alone holds an ordering, since its twin only has its last event once more.
    let mut numbers = data::uniform(500);
    let twins = (0..240).flat_map(|_| {
        let trace = Vec::from_iter(numbers.by_ref().take(60));
        [3, 4].map(|more| [trace.clone(), vec![trace[59]; more]].concat())
    });
    let cost = traces(folder, twins)?.time("suite --select -k 3")?;
    goal_row("`--select -k 3`, 240 pairs of twins of 500 activities", cost, "", "1 s, 200 MB");
    Ok(())
}

fn traces(folder: &Folder, mut traces: impl Iterator<Item = Vec<usize>>) -> Result<Input> {
    let path = folder.write("traces", |file| {
        traces.try_for_each(|trace| {
            trace.iter().try_for_each(|number| write!(file, "a{number} "))?;
            writeln!(file)
        })
    })?;
    Input::new(path, "--letters words")
}

/// The forbidden triples that keep other events from between two of one class.
fn classes(folder: &Folder, events: usize, size: usize) -> Result<PathBuf> {
    folder.write("classes.txt", |file| {
        let class = |event: usize| (event - 1) / size;
        let pairs = (1..=events).flat_map(|first| (1..=events).map(move |last| (first, last)));
        for (first, last) in
            pairs.filter(|&(first, last)| first != last && class(first) == class(last))
        {
            let mut others = (1..=events).filter(|&other| class(other) != class(first));
            others.try_for_each(|other| writeln!(file, "e{first},e{other},e{last}"))?;
        }
        Ok(())
    })
}

pub fn one_minute(_: &Samples) -> Result<()> {
    // In the background Ctrl-C is ignored, and the searches would inherit that and never end.
    #[cfg(unix)]
    signal_hook::flag::register_conditional_default(
        signal_hook::consts::SIGINT,
        std::sync::Arc::new(true.into()),
    )?;
    heading(COLUMNS);
    for [k, events, nist, goal] in CASES {
        let Found { tests, seconds, .. } =
            search(&distinct(k, events), Some(Duration::from_secs(60)))?;
        println!("| {k} | {events} | {nist} | {tests} | {goal} | {seconds:.1} |");
    }
    Ok(())
}

fn distinct(k: usize, events: usize) -> Vec<String> {
    let alphabet = Vec::from_iter((1..=events).map(|event| format!("e{event}"))).join(",");
    vec![format!("-k{k}"), "--distinct".into(), format!("--alphabet={alphabet}")]
}

struct Found {
    tests: usize,
    letters: usize,
    seconds: f64,
}

/// Searches at the default effort, or until a Ctrl-C.
fn search(flags: &[String], patience: Option<Duration>) -> Result<Found> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kuniv"));
    command.args(["suite", "--quiet"]).args(flags);
    command.args(patience.map(|_| format!("--effort={}", u64::MAX)));
    let (start, mut child) = (Instant::now(), command.stdout(Stdio::piped()).spawn()?);
    if let Some(patience) = patience {
        sleep(patience);
        Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status()?;
    }
    let (mut tests, mut letters) = (0, 0);
    for row in BufReader::new(child.stdout.take().context("no pipe")?).lines().skip(1) {
        letters += row?.split('\t').nth(1).context("no length")?.parse::<usize>()?;
        tests += 1;
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(Found { tests, letters, seconds: start.elapsed().as_secs_f64() })
}
