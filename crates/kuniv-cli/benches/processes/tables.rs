//! The pairs of a large table, beside DuckDB, which `python3` must be able to import.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::measure::{Cost, Input, fastest};
use crate::report::{GOAL_COLUMNS, goal_row, heading};
use crate::samples::Samples;

const JOB: &str = "coverage -k 2";
const FLAGS: &str = "--column act --group case --sort-by time";

pub fn goals(Samples { folder, log, .. }: &Samples) -> Result<()> {
    if !Command::new("python3")
        .args(["-c", "import duckdb"])
        .output()
        .is_ok_and(|it| it.status.success())
    {
        println!("\nDuckDB is not installed, so the table `tables` is left out.");
        return Ok(());
    }
    let [csv, parquet] = ["table.csv", "table.parquet"].map(|name| folder.0.path().join(name));
    duckdb("make", &[&log.path, &csv, &parquet])?;
    heading(GOAL_COLUMNS);
    for (name, path, goal) in [("CSV", csv, "0.5, in 194 MB"), ("Parquet", parquet, "0.7")] {
        let table = Input::new(path, FLAGS)?;
        // The numbers after the first are the alphabet's size, k, possible and covered.
        let covered = table.numbers(JOB, 1)?[0][3];
        let mut pairs = String::new();
        let peer = fastest(|| {
            let printed = duckdb("pairs", &[&table.path])?;
            let (count, seconds) = printed.trim().split_once(' ').context("no answer")?;
            pairs = count.into();
            Ok(Cost { seconds: seconds.parse()?, bytes: 0.0 })
        })?;
        let cost = table.time(JOB)?;
        // DuckDB's query counts events at one time in both orders, so it may find more.
        let measured =
            format!("{:.2} × DuckDB; {covered} and {pairs} pairs", cost.seconds / peer.seconds);
        goal_row(
            &format!("`{JOB} --sort-by time` on 20 copies of the log in {name}"),
            cost,
            &measured,
            goal,
        );
    }
    Ok(())
}

fn duckdb(job: &str, paths: &[&Path]) -> Result<String> {
    let run = Command::new("python3")
        .args(["-c", include_str!("tables.py"), job])
        .args(paths)
        .output()?;
    ensure!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    Ok(String::from_utf8(run.stdout)?)
}
