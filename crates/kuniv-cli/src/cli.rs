//! The list of commands, and what runs each.

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{
    absent, arches, check, compare, coverage, distance, index, nearest, normal_form, profile,
    reach, suite,
};
use crate::manual;
use crate::run::each_word::run_alone;
use crate::run::pipeline::Outcome;

/// Which orderings do your sequences hold, and what would it take to hold them all?
///
/// A word is k-universal when every word of length k over its alphabet is a subsequence of it.
/// The largest such k is its index. kuniv finds the fewest edits that bring a word to a given
/// index, or make it a valid word of a model. For a set of words, such as an event log or a test
/// suite, it counts the orderings that they cover, and makes tests for the rest.
#[derive(Parser)]
#[command(
    name = "kuniv",
    bin_name = "kuniv",
    version,
    propagate_version = true,
    max_term_width = 100
)]
#[command(after_help = "Examples:
  kuniv arches --word bananaban
  kuniv nearest genome.fa.gz -k 1000 --ops delete -o nearest.fa
  kuniv coverage log.xes -k 2 --missing 10
  kuniv suite --model machine.dot -k 3 --length 20 -o plan.csv
  kuniv nearest log.xes --model rules.decl --changed

Exit status: 0 done; 1 done, but a word could not reach its target, or a check failed; 2 bad usage or input.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Index(index::IndexCommand),
    Arches(arches::ArchesCommand),
    Distance(distance::DistanceCommand),
    Nearest(nearest::NearestCommand),
    Profile(profile::ProfileCommand),
    Reach(reach::ReachCommand),
    Absent(absent::AbsentCommand),
    NormalForm(normal_form::NormalFormCommand),
    Compare(compare::CompareCommand),
    Coverage(coverage::CoverageCommand),
    Suite(suite::SuiteCommand),
    Check(check::CheckCommand),
    /// Print a shell's completion script
    #[command(after_help = "Examples:
  kuniv completions bash > ~/.local/share/bash-completion/completions/kuniv")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Examples:
  kuniv man | man -l -")]
    Man,
}

pub fn run(command: Command) -> Result<Outcome> {
    match command {
        Command::Index(index) => run_alone(&index.common, &index),
        Command::Arches(arches) => run_alone(&arches.common, &arches),
        Command::Distance(distance) => distance.run(),
        Command::Nearest(nearest) => nearest.run(),
        Command::Profile(profile) => profile.run(),
        Command::Reach(reach) => run_alone(&reach.common, &reach),
        Command::Absent(absent) => run_alone(&absent.common, &absent),
        Command::NormalForm(normal_form) => run_alone(&normal_form.common, &normal_form),
        Command::Compare(compare) => compare.run(),
        Command::Coverage(coverage) => coverage.run(),
        Command::Suite(suite) => suite.run(),
        Command::Check(check) => check.run(),
        Command::Completions { shell } => {
            manual::print(&manual::completions(shell, Cli::command()))
        }
        Command::Man => manual::print(&manual::page(Cli::command())?),
    }
}
