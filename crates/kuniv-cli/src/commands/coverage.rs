mod counting;
mod each_k;
mod report;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use kuniv::{Audit, Tally};
use kuniv_io::Need;

use self::counting::Counting;
use self::each_k::EachK;
use self::report::Measured;
use crate::flags::{Common, OutputFormat, positive};
use crate::output::Words;
use crate::output::new_words::Form;
use crate::output::rows::Report;
use crate::run::pipeline::Outcome;
use crate::run::prepared::PreparedWord;
use crate::run::start::{Plan, Run};
use crate::run::whole_set::{self, ALPHABET_HELP, Output, ScopeFlags, WordSet};

/// Which orderings of k letters occur in at least one word, and which in none
#[derive(Args)]
#[command(next_help_heading = "Orderings")]
#[command(mut_arg("alphabet", |flag| flag.help(ALPHABET_HELP)))]
#[command(mut_arg("shared_alphabet", |flag| flag.hide(true)))]
#[command(before_help = "Examples:
  kuniv coverage log.xes
  kuniv coverage log.xes -k 2 --distinct --missing 20 --plot coverage.svg
  kuniv coverage tests.csv --wide -k 3 --forbid close,read --each")]
#[command(after_help = "An ordering is a word of length k. \
A word covers it if it has those letters in that order, next to each other or not. \
All the input is one set of words, over one alphabet.")]
pub struct CoverageCommand {
    /// The length of an ordering [default: 1, 2 and 3]
    #[arg(short, value_parser = positive, allow_negative_numbers = true)]
    k: Option<NonZero<usize>>,
    #[command(flatten)]
    scope: ScopeFlags,
    /// A row for each word: what it covers, what it adds to those before it, and what it alone covers
    #[arg(long, help_heading = "Report", conflicts_with = "missing")]
    each: bool,
    /// List the first N missing orderings, in the alphabet's order
    #[arg(long, help_heading = "Report", value_name = "N", value_parser = positive)]
    missing: Option<NonZero<usize>>,
    /// Also draw how coverage grows word by word, and the pairs that never occur
    #[arg(long, help_heading = "Report", value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

impl CoverageCommand {
    pub fn run(&self) -> Result<Outcome> {
        let offer = if self.missing.is_some() { Words::OnRequest } else { Words::None };
        let columns = match self.missing {
            Some(_) => vec!["k", "missing"],
            None if self.each => [PreparedWord::COLUMNS, ["k", "covered", "gain", "only"]].concat(),
            None => vec!["words", "alphabet_size", "k", "possible", "covered", "share"],
        };
        let report = Report::new(self.common.output_format(offer)?, columns);
        let run = Run::new(&self.common, self.scope.rules.files())?;
        let plot = self
            .plot
            .as_deref()
            .map(|path| run.second_output("--plot", path, "svg"))
            .transpose()?;
        let plan = Plan { report: &report, draws: false, rereads: self.each };
        whole_set::run(&run, &self.scope, plan, Need::Letters, |words, out| {
            out.sink.needs_reader = plot.is_none();
            let results = if self.each { self.audit(words, out)? } else { self.tally(words, out)? };
            if let Some(mut file) = plot {
                let named = |result: Measured| result.map(|number| words.lexicon.name(number));
                let results = Vec::from_iter(results.into_iter().map(named));
                file.write(kuniv_draw::coverages_svg(&results)?.as_bytes())?;
                file.finish()?;
            }
            Ok(Outcome::Passed)
        })
    }

    /// Reports on the words as a whole.
    fn tally(&self, words: &mut WordSet, out: &mut Output<'_>) -> Result<Vec<Measured>> {
        let form = (out.report.format == OutputFormat::Words)
            .then(|| Form::new(&self.common, words.scheme.unit))
            .transpose()?;
        let counting = Counting::new(&out.progress);
        let mut tallies =
            EachK::new(self.k, words, |k, orderings| orderings.tally().progress(counting.hook(k)));
        tallies.feed(words, |tally, word| tally.add(word.iter().copied()))?;
        let results = counting.show(|| tallies.finish(words, Tally::finish))?;
        let results = Vec::from_iter(results.into_iter().map(|result| in_order(result, words)));
        match self.missing {
            Some(most) => report::missing(&results, most.get(), form, words, out)?,
            None => report::summary(&results, words, out)?,
        }
        Ok(results)
    }

    /// Reports on each word. What it alone covers is known only after the last word, so this
    /// reads them twice.
    fn audit(&self, words: &mut WordSet, out: &mut Output<'_>) -> Result<Vec<Measured>> {
        let counting = Counting::new(&out.progress);
        let mut audits =
            EachK::new(self.k, words, |k, orderings| orderings.audit().progress(counting.hook(k)));
        audits.feed(words, |audit, word| audit.add(word.iter().copied()))?;
        let mut second_pass = counting.show(|| audits.finish(words, Audit::finish))?;
        words.rewind();
        report::each(&mut second_pass, words, out)?;
        let plotted = second_pass.iter().filter(|_| self.plot.is_some());
        Ok(plotted.map(|all| in_order(all.coverage().clone(), words)).collect())
    }
}

/// An alphabet that nobody declared is sorted, as in the other commands.
fn in_order(result: Measured, words: &WordSet) -> Measured {
    let name = |number: &u32| words.lexicon.name(*number);
    if result.is_declared() { result } else { result.sorted_by(|a, b| name(a).cmp(name(b))) }
}
