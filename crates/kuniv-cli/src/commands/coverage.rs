mod counting;
mod each_k;
mod exposure;
mod measure;
mod pictures;
mod rows;
mod summary;
mod threshold;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use kuniv::{Audit, Tally};
use kuniv_io::{Need, Topic};

use self::counting::Counting;
use self::exposure::Exposure;
use self::measure::{Keep, Measurement, Wants, measure};
use self::rows::List;
use self::threshold::Threshold;
use crate::flags::{Common, OutputFormat, positive};
use crate::output::Words;
use crate::output::new_words::Form;
use crate::output::rows::Report;
use crate::run::pipeline::Outcome;
use crate::run::prepared::PreparedWord;
use crate::run::start::{Plan, Run};
use crate::run::whole_set::{self, ALPHABET_HELP, Output, ScopeFlags, WordSet};

/// Up to this k, a person is shown the minimal missing orderings without asking for them.
const LONGEST_EXPLAINED: usize = 8;

/// Which orderings of k letters occur in at least one word, and which in none
#[derive(Args)]
#[command(next_help_heading = "Orderings")]
#[command(mut_arg("alphabet", |flag| flag.help(ALPHABET_HELP)))]
#[command(mut_arg("shared_alphabet", |flag| flag.hide(true)))]
#[command(before_help = "Examples:
  kuniv coverage log.xes --report log.html
  kuniv coverage log.xes -k 2 --rarest 20
  kuniv coverage tests.csv --wide --against log.xes --missing 20 --minimal
  kuniv coverage tests.csv --wide -k 3 --model rules.decl --fail-under 90")]
#[command(after_help = "An ordering is a word of length k. \
A word, such as a trace or a test, covers it if it has those letters in that order, \
next to each other or not. All the input is one set of words, over one alphabet.")]
pub struct CoverageCommand {
    /// The length of an ordering [default: 1, 2 and 3]
    #[arg(short, value_parser = positive, allow_negative_numbers = true)]
    k: Option<NonZero<usize>>,
    /// Only what this log covers is possible; may be repeated. With --wide, named columns are the log's
    #[arg(long, value_name = "FILE")]
    against: Vec<PathBuf>,
    #[command(flatten)]
    scope: ScopeFlags,
    /// A row for each word: what it covers, what it adds to those before it, and what it alone covers
    #[arg(long, help_heading = "Report", group = "rows")]
    each: bool,
    /// List the first N missing orderings: in the alphabet's order, or the log's commonest first
    #[arg(long, help_heading = "Report", value_name = "N", value_parser = positive, group = "rows")]
    missing: Option<NonZero<usize>>,
    /// With --missing: only those whose shorter subsequences are all covered
    #[arg(long, help_heading = "Report", requires = "missing", conflicts_with_all = ["each", "rarest"])]
    minimal: bool,
    /// List the N covered orderings that the fewest words hold, and the first word that does
    #[arg(long, help_heading = "Report", value_name = "N", value_parser = positive, group = "rows")]
    rarest: Option<NonZero<usize>>,
    /// End with status 1 if a share is lower, or a word is invalid
    #[arg(long, help_heading = "Report", value_name = "PERCENT", allow_negative_numbers = true)]
    fail_under: Option<Threshold>,
    /// Also draw how coverage grows, and a map of how many words hold each pair
    #[arg(long, help_heading = "Report", value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Also write one page to explore and to mail, with nothing outside it
    #[arg(long, help_heading = "Report", value_name = "FILE.html")]
    report: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

impl CoverageCommand {
    pub fn run(&self) -> Result<Outcome> {
        let offer = if self.lists() { Words::OnRequest } else { Words::None };
        let report = Report::new(self.common.output_format(offer)?, self.columns());
        let run = Run::new(&self.common, self.scope.rules.files())?.against(&self.against)?;
        let open = |flag, path: &Option<PathBuf>, kind| {
            path.as_deref().map(|path| run.second_output(flag, path, kind)).transpose()
        };
        let (plot, page) =
            (open("--plot", &self.plot, "svg")?, open("--report", &self.report, "html")?);
        let plan = Plan { report: &report, draws: false, rereads: self.each };
        whole_set::run(&run, &self.scope, plan, Need::Letters, |words, out| {
            out.sink.needs_reader = plot.is_none() && page.is_none() && self.fail_under.is_none();
            let summarises = report.format == OutputFormat::Table && !self.each && !self.lists();
            let found = self.write_rows(self.wants(summarises), words, out)?;
            let tells_exposure = summarises || page.is_some() || words.notes.wants(Topic::Coverage);
            let exposure =
                (words.log.is_some() && tells_exposure).then(|| Exposure::of(&found, words));
            let exposure = exposure.transpose()?;
            if summarises {
                summary::explain(&found, exposure.as_ref(), words, out)?;
            }
            out.flush()?;
            if let Some(exposure) = exposure.as_ref().filter(|_| !summarises) {
                words.notes.give(Topic::Coverage, &exposure.sentence(words));
            }
            pictures::write(plot, page, &found, exposure.as_ref(), words)?;
            let judge = |least: &Threshold| least.judge(&found.results, words, &out.progress);
            Ok(self.fail_under.as_ref().map_or(Outcome::Passed, judge))
        })
    }

    fn lists(&self) -> bool {
        self.missing.is_some() || self.rarest.is_some()
    }

    fn columns(&self) -> Vec<&'static str> {
        match (self.missing, self.rarest) {
            (Some(_), _) if self.against.is_empty() => vec!["k", "missing"],
            (Some(_), _) => vec!["k", "missing", "words", "first"],
            (_, Some(_)) => vec!["k", "ordering", "words", "first"],
            _ if self.each => [PreparedWord::COLUMNS, ["k", "covered", "gain", "only"]].concat(),
            _ => {
                let totals = ["words", "alphabet_size", "k", "possible", "covered", "share"];
                totals
                    .into_iter()
                    .chain(self.scope.rules.has_model().then_some("invalid"))
                    .collect()
            }
        }
    }

    fn wants(&self, summarises: bool) -> Wants {
        let (has_page, has_plot) = (self.report.is_some(), self.plot.is_some());
        let explains = summarises && self.k.is_none_or(|k| k.get() <= LONGEST_EXPLAINED);
        let shorter = has_page || self.minimal || explains;
        // Against a log, only counts tell which word was the first to hold each ordering.
        let needs_firsts = !self.against.is_empty() && (self.each || has_plot);
        Wants {
            k: self.k,
            own: Keep { counts: has_page || self.rarest.is_some() || needs_firsts, shorter },
            log: Keep { counts: has_page || self.missing.is_some() || summarises, shorter },
            map: has_page || has_plot,
            breaches: has_page,
        }
    }

    fn write_rows(
        &self,
        wants: Wants,
        words: &mut WordSet,
        out: &mut Output<'_>,
    ) -> Result<Measurement> {
        let counting = Counting::new(&out.progress);
        if self.each {
            // What a word alone covers is known only after the last, so they are read twice.
            let (found, mut second_pass) = measure::<Audit<'_, u32>>(&wants, &counting, words)?;
            words.rewind();
            return rows::each(&mut second_pass, words, out).map(|()| found);
        }
        let form = (out.report.format == OutputFormat::Words)
            .then(|| Form::new(&self.common, words.scheme.unit))
            .transpose()?;
        let (found, _) = measure::<Tally<'_, u32>>(&wants, &counting, words)?;
        match (self.missing, self.rarest) {
            (Some(most), _) => {
                List::new(form, words, out).missing(&found.results, most.get(), self.minimal)?
            }
            (_, Some(most)) => List::new(form, words, out).rarest(&found.results, most.get())?,
            _ => rows::totals(&found.results, words, out)?,
        }
        Ok(found)
    }
}
