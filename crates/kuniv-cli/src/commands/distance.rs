use anyhow::Result;
use clap::Args;
use kuniv::{Error, Natural};
use kuniv_io::question::{Goal, Kept};
use kuniv_io::{Letter, Need, Record};

use crate::flags::OutputFormat;
use crate::output::rows::Value;
use crate::run::each_word::{self, WordCommand};
use crate::run::goal::{GoalFlags, Goals, kept_value};
use crate::run::pipeline::{BatchOutput, Outcome};
use crate::run::prepared::{PreparedWord, Presentation};
use crate::run::solving::reached;
use crate::run::start::Run;

/// The fewest edits that bring each word to index k, or make it obey rules
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv distance --word bananaban -k 4
  kuniv distance reads.fq.gz -k 20 --ops substitute --at-least --alphabet dna
  kuniv distance log.xes --require invoice,pay --forbid ship,pay")]
pub struct DistanceCommand {
    #[command(flatten)]
    goal: GoalFlags,
}

struct Distances<'a> {
    goals: Goals<'a>,
}

impl DistanceCommand {
    pub fn run(&self) -> Result<Outcome> {
        let (run, goals) = self.goal.settle()?;
        each_word::run(&run, &Distances { goals })
    }
}

impl WordCommand for Distances<'_> {
    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        ["k", "distance"].into_iter().chain(self.goals.kept_column()).chain(["reason"]).collect()
    }

    fn need(&self) -> Need {
        if self.goals.is_plain() { self.goals.solving.need() } else { Need::Letters }
    }

    fn prepare<'a>(
        &self,
        record: &'a Record,
        presentation: &'a Presentation,
        out: &mut BatchOutput<'_>,
    ) -> Result<PreparedWord<'a>> {
        self.goals.prepare(record, presentation, out)
    }

    fn conclude(&self, run: &Run<'_>) -> Result<()> {
        self.goals.conclude(run)
    }

    fn suggests_coverage(&self) -> bool {
        self.goals.is_plain()
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let goal = self.goals.of(input, out)?;
        if let (Goal::Index(target), Some(scan)) = (&goal, input.insertion_scan()) {
            return self.row(input, scan.distance(target.clone()).map(|found| (found, None)), out);
        }
        self.goals
            .solving
            .solve(input, out, |solver, out| self.row(input, goal.distance(solver), out))
    }
}

impl Distances<'_> {
    fn row<'a>(
        &self,
        input: &PreparedWord<'_>,
        answer: Result<(Natural, Kept<'a, Letter<'a>>), Error>,
        out: &mut BatchOutput<'_>,
    ) -> Result<()> {
        let k = self.goals.k_value();
        match reached(answer, out)? {
            Ok((distance, kept)) => match kept_value(input, kept) {
                Some(kept) => input.row(out, &[k, Value::Number(&distance), kept, Value::Omitted]),
                None => input.row(out, &[k, Value::Number(&distance), Value::Omitted]),
            },
            Err(reason) => {
                let mut values = vec![k, Value::Null];
                values.extend(self.goals.kept_column().map(|_| Value::Null));
                values.push(Value::Text(reason.into()));
                input.row(out, &values)
            }
        }
    }
}
