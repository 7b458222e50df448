//! A log against models, beside the time that `index` takes on it.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use anyhow::Result;

use crate::data::{self, Folder};
use crate::measure::Input;
use crate::report::{GOAL_COLUMNS, goal_row, heading};
use crate::samples::Samples;

const WITH_LIFECYCLE: &str = "--column concept:name --column lifecycle:transition";

pub fn goals(Samples { folder, log, models, .. }: &Samples) -> Result<()> {
    heading(GOAL_COLUMNS);
    let activities = activities(log)?;
    if let Some(models) = models {
        let model = |name| format!("--model {}", models.join(name).display());
        rows(log, "its 1,152 mined rules", "", &model("bpic2012-mined.decl"), "2")?;
        rows(log, "the AAAI-17 model", WITH_LIFECYCLE, &model("bpic2012-aaai17.decl"), "3")?;
    } else {
        let rule = |pair: &[&str]| format!("Precedence[{}]", pair.join(", "));
        let model = random_rules(folder, "seeded.decl", &activities, 8, 2, rule)?;
        rows(log, "8 seeded precedences", "", &format!("--model {}", model.display()), "")?;
    }
    for (len, name) in [(2, "100 forbidden pairs"), (3, "100 forbidden triples")] {
        let words =
            random_rules(folder, "never.txt", &activities, 100, len, |word| word.join(","))?;
        rows(log, name, "", &format!("--forbid-file {}", words.display()), "10")?;
    }
    Ok(())
}

fn rows(log: &Input, name: &str, reading: &str, rules: &str, goal: &str) -> Result<()> {
    let index = log.time(&format!("index {reading}"))?.seconds;
    for command in ["check", "nearest --ops indel"] {
        let cost = log.time(&format!("{command} {reading} {rules}"))?;
        let measured = format!("{:.2} × `index`", cost.seconds / index);
        goal_row(&format!("log, {name}: `{command}`"), cost, &measured, goal);
    }
    Ok(())
}

/// A file of `count` lines, each a `rule` on `len` different activities.
fn random_rules(
    folder: &Folder,
    name: &str,
    activities: &[String],
    count: usize,
    len: usize,
    rule: impl Fn(&[&str]) -> String,
) -> Result<PathBuf> {
    let mut picks = data::uniform(activities.len()).map(|at| &*activities[at]);
    let words = std::iter::repeat_with(|| Vec::from_iter(picks.by_ref().take(len)));
    let words = words.filter(|word| BTreeSet::from_iter(word).len() == len);
    folder.write(name, |file| {
        words.take(count).try_for_each(|word| writeln!(file, "{}", rule(&word)))
    })
}

/// The names of the log's events. Unlike those of its traces, they have an underscore.
fn activities(log: &Input) -> Result<Vec<String>> {
    let mut names = BTreeSet::new();
    for line in BufReader::new(File::open(&log.path)?).lines() {
        let name = line?
            .split_once(r#""concept:name" value=""#)
            .and_then(|(_, rest)| Some(rest.split_once('"')?.0.to_owned()));
        names.extend(name.filter(|name| name.get(1..2) == Some("_")));
    }
    Ok(names.into_iter().collect())
}
