//! The flags of the commands that edit, and what they make of a solver's errors.

use std::io::Write;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use indicatif::HumanDuration;
use kuniv::{Algorithm, Error, Ops, Solver};
use kuniv_io::question::is_out_of_reach;
use kuniv_io::{Letter, Need, Topic};

use super::pipeline::BatchOutput;
use super::prepared::PreparedWord;
use crate::flags::named;

#[derive(Args)]
#[command(next_help_heading = "Edits")]
pub struct Solving {
    /// The edits that may be used [default: edit, which is all three; indel is insert and delete]
    #[arg(long = "ops", value_name = "OPS", value_parser = named::<Ops>())]
    pub chosen_ops: Option<Ops>,
    /// "paper" runs the O(nk) algorithms of the paper, which give the same distances
    #[arg(long, default_value = "auto", value_parser = named::<Algorithm>())]
    pub algorithm: Algorithm,
}

impl Solving {
    pub fn ops(&self) -> Ops {
        self.chosen_ops.unwrap_or_default()
    }

    fn is_paper(&self) -> bool {
        self.algorithm == Algorithm::Paper
    }

    /// What distances need of a word.
    pub fn need(&self) -> Need {
        let streams = self.ops() == Ops::Insert && !self.is_paper();
        if streams { Need::Insertions } else { Need::Letters }
    }

    /// Says so before the paper's algorithms start long work on indexes up to `k`.
    pub fn announce(
        &self,
        input: &PreparedWord<'_>,
        k: Option<usize>,
        out: &mut BatchOutput<'_>,
    ) -> Result<()> {
        const SECONDS_A_CELL: f64 = 15e-9;
        let highest = match self.ops() {
            Ops::Delete => input.index,
            Ops::Substitute => input.length / input.alphabet_size.max(1),
            _ => input.length,
        };
        let k = k.unwrap_or(usize::MAX).min(highest);
        let seconds = input.length as f64 * k as f64 * SECONDS_A_CELL;
        if self.is_paper() && seconds > 30.0 {
            let (place, time) =
                (input.record.place(), HumanDuration(Duration::from_secs_f64(seconds)));
            out.note(Topic::Work, || Some(format!(
                "{place}: --algorithm paper fills {} × {k} cells, which may take {time}; the default gives the same distances far sooner",
                input.length
            )));
            out.flush()?;
        }
        Ok(())
    }

    /// Puts a question to a solver that reports its progress.
    pub fn solve<R>(
        &self,
        input: &PreparedWord<'_>,
        out: &mut BatchOutput<'_>,
        ask: impl for<'a> FnOnce(&Solver<'a, Letter<'a>>, &mut BatchOutput<'_>) -> R,
    ) -> R {
        self.solve_part(input, self.ops(), 1.0, out, ask)
    }

    /// As [`Self::solve`], for a question that is `share` of the work on its word.
    pub fn solve_part<R>(
        &self,
        input: &PreparedWord<'_>,
        ops: Ops,
        share: f64,
        out: &mut BatchOutput<'_>,
        ask: impl for<'a> FnOnce(&Solver<'a, Letter<'a>>, &mut BatchOutput<'_>) -> R,
    ) -> R {
        let hook = out.hook((share * input.record.size() as f64) as usize);
        ask(&input.word.by(ops).algorithm(self.algorithm).threads(out.threads).progress(&hook), out)
    }
}

/// Sets apart the errors that do not stop the run: their reason is the inner error.
pub fn reached<T>(result: Result<T, Error>, out: &BatchOutput<'_>) -> Result<Result<T, String>> {
    match result {
        Err(why) if is_out_of_reach(&why) => {
            out.mark_out_of_reach();
            Ok(Err(why.to_string()))
        }
        result => Ok(Ok(result?)),
    }
}
