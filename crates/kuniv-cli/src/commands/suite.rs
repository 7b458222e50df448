mod report;

use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Once;

use anyhow::{Result, bail};
use clap::Args;
use kuniv::{Numbering, Orderings, SearchProgress, Suite};
use kuniv_io::question::{Dialect, Scope};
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
  kuniv suite --alphabet edit,save,print,share,rename -k 3 --distinct -o plan.csv
  kuniv suite --model machine.dot -k 3 --length 20 -o plan.csv
  kuniv suite tests.csv --wide -k 3 --distinct --rule 'Precedence[open, read]'
  kuniv suite log.xes -k 3 --select -o few.xes
  kuniv suite tests.csv --wide -k 2 --against log.xes -o more.csv")]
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
    /// Make no new tests: pick a few words of this log that add what INPUT lacks; may be repeated
    #[arg(long, help_heading = "Search", value_name = "FILE", conflicts_with_all = ["length", "select"])]
    against: Vec<PathBuf>,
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
        let writes_back = task.picks() && format == OutputFormat::Words && name != "csv";
        let mut report = Report::new(format, vec!["id", "length", "word", "gain"]);
        report.abridges = task.picks();
        let need = if writes_back { Need::Original } else { Need::Letters };

        let run =
            Run::of(&self.common, sources, self.scope.rules.files())?.against(&self.against)?;
        let picked_from = &run.log.as_ref().unwrap_or(&run.input).options;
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
            let given = read(task, words)?;
            let interrupt = Interrupt::catch();
            let found = self.search(task, &orderings, &given, &interrupt, &out.progress);
            let found = found.map_err(|error| words.explain(error))?;
            if writes_back {
                report::originals(
                    picked_from,
                    self.common.output_file(),
                    &found,
                    given.records,
                    words,
                    out,
                )?;
            } else {
                report::tests(&found, &given.records, form, words, out)?;
            }
            out.flush()?;
            if let Some(omission) = &found.omission {
                let name = |letter| words.lexicon.name(letter).into();
                words
                    .notes
                    .give(Topic::Omission, &Scope::omission_note(omission, Dialect::Flags, name));
            }
            words.notes.give(Topic::Work, &report::verdict(task, &found, words));
            Ok(Outcome::Passed)
        })
    }

    fn task(&self) -> Result<Task> {
        let input = &self.common.input;
        let has_alphabet = input.alphabet.is_some()
            || input.alphabet_file.is_some()
            || self.scope.rules.has_model();
        match (self.common.given_sources().is_empty(), self.select) {
            (false, _) if !self.against.is_empty() => Ok(Task::Borrow),
            (true, _) if !self.against.is_empty() => bail!(
                "--against adds to the tests of INPUT: name them, or give the log as INPUT with --select"
            ),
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

    fn search(
        &self,
        task: Task,
        orderings: &Orderings<u32>,
        given: &Given,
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
        let mut search = orderings
            .search()
            .seed(self.seed)
            .threads(self.common.output.threads())
            .progress(&hook);
        if let Some(length) = self.length {
            search = search.length(length);
        }
        if let Some(steps) = self.effort {
            search = search.effort(steps);
        }
        let [existing, candidates] = [&given.existing, &given.candidates]
            .map(|words| words.letters().iter().map(|word| word.iter().copied()));
        if task.picks() {
            search.complete_from(existing, candidates)
        } else {
            search.complete(existing)
        }
    }
}

/// The different words that are tests already, and those to pick among.
#[derive(Default)]
struct Given {
    existing: Numbering<Vec<u32>>,
    candidates: Numbering<Vec<u32>>,
    /// The first record of each candidate.
    records: Vec<Record>,
}

fn read(task: Task, words: &mut WordSet) -> Result<Given> {
    let (mut given, mut word) = (Given::default(), Vec::new());
    while task != Task::Select && words.next(&mut word)?.is_some() {
        given.existing.number_borrowed(&word[..]);
    }
    let next = if task == Task::Select { WordSet::next } else { WordSet::next_in_log };
    while let Some(record) = next(words, &mut word)? {
        let is_new = given.candidates.number_borrowed(&word[..]) as usize == given.records.len();
        given.records.extend(is_new.then_some(record));
    }
    Ok(given)
}
