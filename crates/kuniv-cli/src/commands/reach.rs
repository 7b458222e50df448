use anyhow::Result;
use clap::Args;
use kuniv::Natural;
use kuniv_io::Need;

use crate::flags::{Common, OutputFormat};
use crate::output::rows::Value;
use crate::run::each_word::WordCommand;
use crate::run::pipeline::BatchOutput;
use crate::run::prepared::PreparedWord;
use crate::run::solving::Solving;

/// The lowest and highest index within a budget of edits
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv reach --word bananaban --budget 3
  kuniv reach genome.fa --budget 1000 --ops substitute")]
pub struct ReachCommand {
    /// The most edits to spend
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    budget: Natural,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    pub common: Common,
}

impl WordCommand for ReachCommand {
    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        vec!["lowest", "highest"]
    }

    fn need(&self) -> Need {
        self.solving.need()
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let highest = self.budget.to_usize().map(|budget| input.index.saturating_add(budget));
        self.solving.announce(input, highest, out)?;
        let reach = match input.insertion_scan() {
            Some(scan) => scan.reach(self.budget.clone()),
            None => self.solving.solve(input, out, |solver, _| solver.reach(self.budget.clone())),
        }?;
        input.row(out, &[Value::Count(reach.lowest), Value::Number(&reach.highest)])
    }
}
