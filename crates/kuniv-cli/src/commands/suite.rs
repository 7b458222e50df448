mod report;

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::Once;

use anyhow::{Result, bail};
use clap::Args;
use kuniv::{Numbering, Orderings, SearchProgress, Suite};
use kuniv_io::{Interrupt, Need, Record, Topic};

use self::report::Task;
use crate::flags::{Common, OutputFormat, positive};
use crate::output::Words;
use crate::output::new_words::Form;
use crate::output::rows::Report;
use crate::progress::Progress;
use crate::run::pipeline::Outcome;
use crate::run::start::{Plan, Run};
use crate::run::whole_set::{self, ALPHABET_HELP, ScopeFlags, WordSet};

/// Few tests that together cover every ordering of k letters
#[derive(Args)]
#[command(next_help_heading = "Orderings")]
#[command(mut_arg("alphabet", |flag| flag.help(ALPHABET_HELP)))]
#[command(mut_arg("shared_alphabet", |flag| flag.hide(true)))]
#[command(mut_arg("paths", |flag| flag.help("The tests that exist; \"-\" reads standard input, and none reads nothing")))]
#[command(before_help = "Examples:
  kuniv suite --alphabet open,read,write,lock,close -k 3 --distinct -o plan.csv
  kuniv suite --model machine.dot -k 3 --length 20 -o plan.csv
  kuniv suite tests.csv --wide -k 3 --distinct --rule 'Precedence[open, read]'
  kuniv suite log.xes -k 3 --select -o few.xes")]
#[command(
    after_help = "Without INPUT, letters are names if --alphabet has a comma or a model gives them, and characters otherwise. \
The number of tests comes from a search; Ctrl-C ends it and gives the best complete suite so far. \
-o FILE.csv has one test a row, which --wide reads back."
)]
pub struct SuiteCommand {
    /// The length of an ordering
    #[arg(short, value_parser = positive, allow_negative_numbers = true)]
    k: NonZero<usize>,
    #[command(flatten)]
    scope: ScopeFlags,
    /// The most letters of a new test
    #[arg(long, help_heading = "Search", value_name = "L", allow_negative_numbers = true)]
    length: Option<usize>,
    /// Make no new tests: pick a few words of INPUT that cover all that it covers
    #[arg(long, help_heading = "Search", conflicts_with = "length")]
    select: bool,
    /// The same seed and effort give the same suite on any machine
    #[arg(
        long,
        help_heading = "Search",
        value_name = "N",
        default_value = "0",
        allow_negative_numbers = true
    )]
    seed: u64,
    /// The most steps of the search [default: by the size of the task, up to a few seconds' worth]
    #[arg(long, help_heading = "Search", value_name = "N", allow_negative_numbers = true)]
    effort: Option<u64>,
    #[command(flatten)]
    common: Common,
}

impl SuiteCommand {
    pub fn run(&self) -> Result<Outcome> {
        let (task, sources) = (self.task()?, self.common.given_sources());
        let name = self.common.output_kind();
        let is_stated = self.common.output.output_format.is_some() || self.common.output.json;
        let format = match self.common.output_format(Words::ByDefault)? {
            OutputFormat::Csv if !is_stated => OutputFormat::Words,
            format => format,
        };
        let writes_back = self.select && format == OutputFormat::Words && name != "csv";
        let mut report = Report::new(format, vec!["id", "length", "word", "gain"]);
        report.abridges = self.select;
        let need = if writes_back { Need::Original } else { Need::Letters };

        let run = Run::of(&self.common, sources, self.scope.rules.files())?;
        let plan = Plan { report: &report, draws: false, rereads: false };
        whole_set::run(&run, &self.scope, plan, need, |words, out| {
            let form = (format == OutputFormat::Words && !writes_back)
                .then(|| Form::new(&self.common, words.scheme.unit))
                .transpose()?;
            let orderings = words.scope.orderings(self.k.get());
            if self.select && form.is_some() && !self.common.input.table.group.is_empty() {
                let note = "the output has one test a row, which --wide reads; under a name that does not end in .csv, the picked cases keep their rows";
                words.notes.give(Topic::ReadBack, note);
            }
            let (existing, records) = self.read(words)?;
            let interrupt = Interrupt::catch();
            let found = self.search(&orderings, existing, &interrupt, &out.progress);
            let found = found.map_err(|error| words.explain(error))?;
            if writes_back {
                report::originals(&self.common, &found, records, words, out)?;
            } else {
                report::tests(&found, &records, form, words, out)?;
            }
            out.flush()?;
            words.notes.give(Topic::Work, &report::verdict(task, &found));
            Ok(Outcome::Passed)
        })
    }

    fn task(&self) -> Result<Task> {
        let input = &self.common.input;
        let has_alphabet = input.alphabet.is_some()
            || input.alphabet_file.is_some()
            || self.scope.rules.has_model();
        match (self.common.given_sources().is_empty(), self.select) {
            (false, true) => Ok(Task::Select),
            (false, false) => Ok(Task::Complete),
            (true, false) if has_alphabet => Ok(Task::Make),
            (true, false) => bail!(
                "list the letters with --alphabet, give a --model, or name a file of tests, or \"-\" for standard input"
            ),
            (true, true) => bail!(
                "--select picks among the words of INPUT: name a file, or \"-\" for standard input"
            ),
        }
    }

    /// The different words of the input and, for a selection, the first record of each.
    fn read(&self, words: &mut WordSet) -> Result<(Vec<Vec<u32>>, Vec<Record>)> {
        let (mut different, mut records, mut word) = (Numbering::default(), Vec::new(), Vec::new());
        while let Some(record) = words.next(&mut word)? {
            let is_new = different.number_borrowed(&word[..]) as usize == records.len();
            records.extend((self.select && is_new).then_some(record));
        }
        Ok((different.into_letters(), records))
    }

    fn search(
        &self,
        orderings: &Orderings<u32>,
        existing: Vec<Vec<u32>>,
        interrupt: &Interrupt,
        progress: &Progress,
    ) -> Result<Suite<u32>, kuniv::CoverageError> {
        let warning = Once::new();
        let hook = |now: SearchProgress| {
            let message = match now.best {
                Some(_) if interrupt.has_come() => return ControlFlow::Break(()),
                Some(best) => format!("best so far: {best} tests; Ctrl-C takes them"),
                None => "making a first complete suite".into(),
            };
            if now.best.is_none() && interrupt.has_come() {
                let text = "stopping at the first complete suite; Ctrl-C again gives up";
                warning.call_once(|| progress.warn(text));
            }
            progress.set_stage(Some((now.done, message)));
            ControlFlow::Continue(())
        };
        let mut search = orderings.search().seed(self.seed).progress(&hook);
        if let Some(length) = self.length {
            search = search.length(length);
        }
        if let Some(steps) = self.effort {
            search = search.effort(steps);
        }
        if self.select { search.select(existing) } else { search.complete(existing) }
    }
}
