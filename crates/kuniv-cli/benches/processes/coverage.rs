//! Coverage of logs, and the sizes of suites.

use anyhow::Result;

use crate::data::{self, DNA, Folder};
use crate::measure::Input;
use crate::report::{GOAL_COLUMNS, goal_row, heading, md5sums_row};
use crate::samples::Samples;

pub fn goals(samples: &Samples) -> Result<()> {
    let Samples { folder, log, .. } = samples;
    heading(GOAL_COLUMNS);
    for (k, goal) in [(4, 1.3), (6, 10.0)] {
        let job = format!("coverage -k {k}");
        md5sums_row(&format!("`{job}` on the log"), log.time(&job)?, log, goal)?;
    }

    for (k, goal) in [(3, "1.2"), (4, "2")] {
        let (plain, job) =
            (log.time(&format!("coverage -k {k}"))?, format!("coverage -k {k} --rarest 20"));
        let counted = log.time(&job)?;
        let ratio = format!("{:.2} times the plain coverage", counted.seconds / plain.seconds);
        goal_row(&format!("`{job}` on the log"), counted, &ratio, goal);
    }

    let job = "coverage -k 4";
    let few = traces(folder, 100_000, 24)?.time(job)?;
    let million = traces(folder, 1_000_000, 24)?;
    let many = million.time(job)?;
    let page = folder.0.path().join("report.html");
    let paged = million.time(&format!("coverage --report {}", page.display()))?;
    goal_row(&format!("`{job}` on 100,000 traces"), few, "", "");
    let ratio = format!("{:.1} times as long", many.seconds / few.seconds);
    goal_row("the same on a million", many, &ratio, "10");
    let size = format!("a page of {:.2} MB", page.metadata()?.len() as f64 / 1e6);
    goal_row("`coverage --report` on the million", paged, &size, "a few");
    let wide = traces(folder, 20_000, 500)?.time(job)?;
    goal_row("`coverage -k 4` on 20,000 traces of 500 activities", wide, "", "");

    let reads = Input::new(folder.reads(20, 30)?, "")?.time("coverage -k 16")?;
    goal_row("`coverage -k 16` on 20 reads of 30 letters: 2³² orderings", reads, "", "");
    let word = Input::new(folder.fasta("word", data::random(DNA).take(5_000))?, "")?;
    goal_row("`coverage -k 2000` on one word of 5,000", word.time("coverage -k 2000")?, "", "");
    Ok(())
}

/// Traces of 4 to 16 events. Nearly all differ, and each ends in the activity that no other event
/// has, so the coverage is never complete and no trace can be skipped.
fn traces(folder: &Folder, count: usize, activities: usize) -> Result<Input> {
    let mut numbers = data::uniform(activities - 1);
    let path = folder.write("traces", |file| {
        (0..count).try_for_each(|trace| {
            numbers.by_ref().take(3 + trace % 13).try_for_each(|n| write!(file, "a{n} "))?;
            writeln!(file, "end")
        })
    })?;
    Input::new(path, "--letters words")
}
