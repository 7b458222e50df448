use std::collections::BTreeMap;
use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, bail};
use clap::Args;
use kuniv::{LARGEST_JOINED, Ops, Span};
use kuniv_draw::Panel;
use kuniv_io::{Need, OutputFile, Topic};

use crate::flags::{Common, OutputFormat, positive};
use crate::output::rows::Value;
use crate::run::each_word::{self, WordCommand};
use crate::run::pipeline::{BatchOutput, Outcome};
use crate::run::prepared::PreparedWord;
use crate::run::solving::{Solving, reached};
use crate::run::start::Run;

const PLOT_POINTS: usize = 50;
const MOST_PANELS: usize = 12;

/// Lowering takes near-linear time up to [`LARGEST_JOINED`] letters. Past it, so many rows are slow.
const MANY_ROWS: usize = 200_000;

/// A plot may ask for so many points, and draws as many as a screen can tell apart.
const MOST_POINTS: usize = 10_000_000;
const MOST_DRAWN: usize = 2000;

/// The distance for a range of k, one row for each
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv profile --word bananaban --to 6
  kuniv profile genome.fa.gz --ops insert --points 1000
  kuniv profile genome.fa.gz --plot profile.svg")]
pub struct ProfileCommand {
    /// The first k [default: the lowest in reach]
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    from: Option<usize>,
    /// The last k [default: the highest in reach, up to the word's length]
    #[arg(long, value_name = "B", allow_negative_numbers = true)]
    to: Option<usize>,
    /// Take only this many k, evenly spaced
    #[arg(long, value_name = "N", value_parser = positive)]
    points: Option<NonZero<usize>>,
    /// Also draw each operation's profile, or that of --ops; takes 50 points up to length / alphabet size
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    common: Common,
}

struct Profiles<'a> {
    flags: &'a ProfileCommand,
    drawing: Mutex<Option<Drawing>>,
}

/// The file of `--plot`, and a panel for each of the first words.
struct Drawing {
    file: OutputFile,
    panels: BTreeMap<usize, Panel>,
}

impl ProfileCommand {
    pub fn run(&self) -> Result<Outcome> {
        if let (Some(from), Some(to)) = (self.from, self.to)
            && from > to
        {
            bail!("--from {from} is past --to {to}");
        } else if self.plot.is_some()
            && self.points.is_some_and(|points| points.get() > MOST_POINTS)
        {
            bail!("--plot takes {MOST_POINTS} --points at most");
        }
        let run = Run::new(&self.common, Vec::new())?;
        let file = self
            .plot
            .as_deref()
            .map(|path| run.second_output("--plot", path, "svg"))
            .transpose()?;
        let drawing = file.map(|file| Drawing { file, panels: BTreeMap::new() }).into();
        each_word::run(&run, &Profiles { flags: self, drawing })
    }
}

impl WordCommand for Profiles<'_> {
    fn columns(&self, _: OutputFormat) -> Vec<&'static str> {
        vec!["k", "distance", "reason"]
    }

    fn need(&self) -> Need {
        self.flags.solving.need()
    }

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let (span, ops) = (self.span(input), self.flags.solving.ops());
        self.flags.solving.announce(input, self.flags.to, out)?;
        let lowered = input.index.min(self.flags.to.unwrap_or(usize::MAX));
        let takes_all = self.flags.points.is_none()
            && self.flags.plot.is_none()
            && self.flags.from.unwrap_or(0) < lowered;
        let is_slow = input.alphabet_size > LARGEST_JOINED && lowered > MANY_ROWS;
        if takes_all && ops != Ops::Insert && is_slow {
            let note = "over so large an alphabet, the whole profile below the index takes quadratic time; --points N is far quicker";
            out.note(Topic::Work, || Some(format!("{}: {note}", input.record.place())));
            out.flush()?;
        }
        let draws_all = self.flags.plot.is_some() && self.flags.solving.chosen_ops.is_none();
        let profile = match input.insertion_scan() {
            Some(scan) => scan.profile(span),
            None => {
                let share = if draws_all { 0.8 } else { 1.0 };
                self.flags
                    .solving
                    .solve_part(input, ops, share, out, |solver, _| solver.profile(span))
            }
        }?;
        if self.flags.plot.is_some() {
            self.draw(input, &profile, out)?;
        }
        profile.iter().try_for_each(|(k, distance)| match reached(distance, out)? {
            Ok(found) => input.row(out, &[Value::Count(k), Value::Number(&found), Value::Omitted]),
            Err(why) => input.row(out, &[Value::Count(k), Value::Null, Value::Text(why.into())]),
        })
    }

    fn outlasts_reader(&self) -> bool {
        self.flags.plot.is_some()
    }

    fn conclude(&self, _: &Run<'_>) -> Result<()> {
        let Some(Drawing { mut file, panels }) = self.drawing().take() else { return Ok(()) };
        file.write(kuniv_draw::profiles(&Vec::from_iter(panels.into_values()))?.as_bytes())?;
        Ok(file.finish()?)
    }
}

impl Profiles<'_> {
    fn drawing(&self) -> MutexGuard<'_, Option<Drawing>> {
        self.drawing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn span(&self, input: &PreparedWord<'_>) -> Span {
        let span = Span::all()
            .from(self.flags.from)
            .to(self.flags.to)
            .points(self.flags.points.map(NonZero::get));
        if self.flags.plot.is_none() {
            return span;
        }
        // Further up, insertion is a straight line that would dwarf the rest.
        let is_open = matches!(self.flags.solving.ops(), Ops::Edit | Ops::Insert | Ops::Indel)
            && input.alphabet_size > 0;
        let end = is_open.then(|| {
            (input.length / input.alphabet_size)
                .max(input.index + 3)
                .max(self.flags.from.unwrap_or(0))
        });
        span.to(self.flags.to.or(end)).points(self.flags.points.map_or(PLOT_POINTS, NonZero::get))
    }

    fn draw(
        &self,
        input: &PreparedWord<'_>,
        profile: &kuniv::Profile,
        out: &mut BatchOutput<'_>,
    ) -> Result<()> {
        if input.record.ordinal >= MOST_PANELS {
            let word = input.record.origin.terms.word();
            out.note(Topic::Work, || {
                Some(format!("the plot shows the first {MOST_PANELS} {word}s"))
            });
            return Ok(());
        }
        let (index, mut points) = (input.index, points(profile));
        // Sampling may step over the index, where the curves meet.
        let above = points.partition_point(|point| point.0 < index as f64);
        if above > 0 && points.get(above).is_some_and(|point| point.0 > index as f64) {
            points.insert(above, (index as f64, 0.0));
        }
        let curves = match (self.flags.solving.chosen_ops, points.first(), points.last()) {
            (None, Some(first), Some(last)) => {
                let (from, to) = (index.max(first.0 as usize), last.0 as usize);
                let span = self
                    .span(input)
                    .from(from)
                    .to(to.min(input.length / input.alphabet_size.max(1)));
                let raised = self.flags.solving.solve_part(
                    input,
                    Ops::Substitute,
                    0.2,
                    out,
                    |solver, _| solver.profile(span),
                )?;
                // Lowering costs the same by substitution, if there is another letter to write.
                let mut substituted =
                    if input.alphabet_size > 1 { points[..above].to_vec() } else { Vec::new() };
                substituted.extend(self::points(&raised));
                let deleted =
                    points.iter().copied().filter(|point| point.0 <= index as f64).collect();
                vec![
                    (Ops::Delete, deleted),
                    (Ops::Insert, points[above..].to_vec()),
                    (Ops::Substitute, substituted),
                ]
            }
            _ => vec![(self.flags.solving.ops(), points)],
        };
        let panel = Panel { title: input.caption(), index, curves };
        if let Some(drawing) = &mut *self.drawing() {
            drawing.panels.insert(input.record.ordinal, panel);
        }
        Ok(())
    }
}

/// The points that are in reach, thinned out to those that are drawn.
fn points(profile: &kuniv::Profile) -> Vec<(f64, f64)> {
    let count = profile.iter().size_hint().0;
    let step = count.div_ceil(MOST_DRAWN).max(1);
    let drawn = profile.iter().enumerate().filter(|(at, _)| at % step == 0 || at + 1 == count);
    drawn
        .filter_map(|(_, (k, distance))| Some((k as f64, distance.ok()?.to_string().parse().ok()?)))
        .collect()
}
