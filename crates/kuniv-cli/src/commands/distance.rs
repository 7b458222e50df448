use anyhow::Result;
use clap::Args;
use kuniv::{Error, Natural};
use kuniv_io::question::{Goal, Kept};
use kuniv_io::{Letter, Need, Record};

use crate::flags::OutputFormat;
use crate::output::rows::Value;
use crate::run::each_word::{self, WordCommand};
use crate::run::goal::{GoalFlags, Goals, broken_value, kept_value};
use crate::run::pipeline::{BatchOutput, Outcome};
use crate::run::prepared::{PreparedWord, Presentation};
use crate::run::solving::reached;
use crate::run::start::Run;

/// The fewest edits that bring each word to index k, or make it obey rules
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv distance --word bananaban -k 4
  kuniv distance reads.fq.gz -k 20 --ops substitute --at-least --alphabet dna
  kuniv distance log.xes --require invoice,pay --forbid ship,pay
  kuniv distance log.xes --model rules.decl --ops indel --changed")]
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
        ["k", "distance"].into_iter().chain(self.goals.extra_column()).chain(["reason"]).collect()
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
        let word_goal = self.goals.of(input, out)?;
        let (goal, broken) = (&word_goal.goal, word_goal.broken(input)?);
        match (goal, input.insertion_scan()) {
            _ if broken.as_ref().is_some_and(Vec::is_empty) => {
                self.row(input, Ok((0.into(), None)), broken, out)
            }
            (Goal::Index(target), Some(scan)) => {
                self.row(input, scan.distance(target.clone()).map(|found| (found, None)), None, out)
            }
            _ => self.goals.solving.solve(input, out, |solver, out| {
                self.row(input, goal.distance(solver), broken, out)
            }),
        }
    }
}

impl Distances<'_> {
    fn row<'a>(
        &self,
        input: &PreparedWord<'_>,
        answer: Result<(Natural, Kept<'a, Letter<'a>>), Error>,
        broken: Option<Vec<&str>>,
        out: &mut BatchOutput<'_>,
    ) -> Result<()> {
        let (k, broken) = (self.goals.k_value(), broken.map(|rules| broken_value(input, rules)));
        match reached(answer, out)? {
            Ok((distance, _)) if self.goals.changed && distance == 0 => input.leave_out(),
            Ok((distance, kept)) => match kept_value(input, kept).or(broken) {
                Some(extra) => {
                    input.row(out, &[k, Value::Number(&distance), extra, Value::Omitted])
                }
                None => input.row(out, &[k, Value::Number(&distance), Value::Omitted]),
            },
            Err(reason) => {
                let mut values = vec![k, Value::Null];
                values.extend(self.goals.extra_column().map(|_| broken.unwrap_or(Value::Null)));
                values.push(Value::Text(reason.into()));
                input.row(out, &values)
            }
        }
    }
}
