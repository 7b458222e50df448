use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use kuniv::{Nearest, Op};
use kuniv_io::question::Kept;
use kuniv_io::{Body, Letter, Record, Topic, escape, letter_bytes};

use crate::flags::OutputFormat;
use crate::output::Words;
use crate::output::rows::Value;
use crate::run::each_word::{self, WordCommand};
use crate::run::goal::{GoalFlags, Goals, broken_value, kept_value};
use crate::run::pipeline::{BatchOutput, Outcome};
use crate::run::prepared::{PreparedWord, Presentation};
use crate::run::solving::reached;
use crate::run::start::Run;

/// A nearest word of index k, or one that obeys rules, and the edits that make it
#[derive(Args)]
#[command(before_help = "Examples:
  kuniv nearest --word bananaban -k 3
  kuniv nearest genome.fa.gz -k 1000 --ops delete -o nearest.fa
  kuniv nearest log.csv --column activity --group case -k 2 --at-least --json
  kuniv nearest log.xes --model rules.decl --ops indel --changed")]
pub struct NearestCommand {
    #[command(flatten)]
    goal: GoalFlags,
}

struct Repairs<'a> {
    goals: Goals<'a>,
}

impl NearestCommand {
    pub fn run(&self) -> Result<Outcome> {
        let (run, goals) = self.goal.settle()?;
        each_word::run(&run, &Repairs { goals })
    }
}

impl WordCommand for Repairs<'_> {
    const WORDS: Words = Words::ByDefault;
    const DRAWS: bool = true;

    fn columns(&self, format: OutputFormat) -> Vec<&'static str> {
        let edits = (format == OutputFormat::Json).then_some("edits");
        let always = ["k", "distance", "word", "cigar"].into_iter();
        always.chain(self.goals.extra_column()).chain(edits).chain(["reason"]).collect()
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

    fn answer(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<()> {
        let word_goal = self.goals.of(input, out)?;
        self.goals.solving.solve(input, out, |solver, out| {
            match reached(word_goal.goal.nearest(solver), out)? {
                Ok((found, _)) if self.goals.changed && found.distance() == 0 => input.leave_out(),
                // The automaton has accepted it, in a fraction of the time that each rule would take.
                Ok((found, kept)) if found.distance() == 0 => {
                    self.show(input, &found, kept, word_goal.none_broken(), out)
                }
                Ok((found, kept)) => self.show(input, &found, kept, word_goal.broken(input)?, out),
                Err(reason) => self.excuse(input, reason, word_goal.broken(input)?, out),
            }
        })
    }
}

impl Repairs<'_> {
    fn show<'a>(
        &self,
        input: &PreparedWord<'_>,
        found: &Nearest<'_, Letter<'_>>,
        kept: Kept<'a, Letter<'a>>,
        broken: Option<Vec<&str>>,
        out: &mut BatchOutput<'_>,
    ) -> Result<()> {
        let (record, distance) = (input.record, found.distance());
        if let Some(canvas) = &input.presentation.canvas {
            let letters = record.tokens().map(|token| token.text);
            let picture = canvas.edits(record.unit(), letters, input.length, found.edits());
            let keeping = match kept {
                None => String::new(),
                Some(kept) if kept.is_empty() => ", keeping none".into(),
                Some(kept) => format!(", keeping {}", escape::visible(&escape::listed(kept, 24))),
            };
            let (caption, target, breaks) =
                (self.goals.caption(input), self.goals.name(), breaks(broken));
            return Ok(write!(
                out,
                "{caption}; distance {distance} to {target}{keeping}\n{breaks}{picture}"
            )?);
        }
        let tokens = record.edited(found.edits());
        if input.format() == OutputFormat::Words {
            let is_index_0 = match distance {
                0 => input.index == 0 && input.length > 0,
                _ => self.goals.k.is_some_and(|k| *k == 0),
            };
            let lacks_a_letter = is_index_0 && self.goals.is_plain();
            let note = "a word of index 0 lacks a letter, so it reads back with index 0 only under --alphabet";
            out.note(Topic::ReadBack, || {
                (lacks_a_letter && !record.origin.is_declared).then(|| note.into())
            });
            let Body::Bytes(bytes) = &record.body else {
                return input.write_word(out, tokens);
            };
            let byte = |letter: &Letter<'_>| letter_bytes(letter).next().unwrap_or_default();
            return input.write_bytes(out, &found.apply_to_slice(bytes, byte));
        }
        let word = Value::word(record.unit(), tokens.map(|token| token.text));
        let edits = Value::Json(&|out| write_edits(input, found, out));
        let cigar = Value::Text(found.cigar().into());
        let mut values = vec![self.goals.k_value(), Value::Count(distance), word, cigar];
        values.extend(kept_value(input, kept).or(broken.map(|rules| broken_value(input, rules))));
        // Outside JSON the edits take the place of the reason, and both are empty.
        values.extend([edits, Value::Omitted]);
        input.row(out, &values)
    }

    fn excuse(
        &self,
        input: &PreparedWord<'_>,
        reason: String,
        broken: Option<Vec<&str>>,
        out: &mut BatchOutput<'_>,
    ) -> Result<()> {
        let verdict = self.goals.out_of_reach();
        match input.format() {
            OutputFormat::Table => write!(
                out,
                "{}; {verdict}: {reason}\n{}",
                self.goals.caption(input),
                breaks(broken)
            )?,
            OutputFormat::Words => {
                out.warn(format!("{}: left out, since {verdict}: {reason}", input.record.place()))
            }
            format => {
                let mut values = vec![self.goals.k_value(), Value::Null, Value::Null, Value::Null];
                values.extend(broken.map(|rules| broken_value(input, rules)));
                values.resize_with(self.columns(format).len() - 1, || Value::Null);
                values.push(Value::Text(reason.into()));
                input.row(out, &values)?;
            }
        }
        Ok(())
    }
}

/// The lines above a picture that name the first broken rules.
fn breaks(broken: Option<Vec<&str>>) -> String {
    const SHOWN: usize = 5;
    let rules = broken.unwrap_or_default();
    let shown =
        rules.iter().take(SHOWN).map(|rule| escape::visible(&escape::shortened(rule, 240)).into());
    let more = (rules.len() > SHOWN)
        .then(|| format!("… and {} more, which --json lists", rules.len() - SHOWN));
    let line = |(at, rule): (usize, String)| {
        format!("  {:9}{rule}\n", if at == 0 { "breaks" } else { "" })
    };
    shown.chain(more).enumerate().map(line).collect()
}

fn write_edits(
    input: &PreparedWord<'_>,
    found: &Nearest<'_, Letter<'_>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut spelled, mut passed) = (input.record.tokens(), 0);
    out.write_all(b"[")?;
    for (number, edit) in found.edits().enumerate() {
        let mut letter = edit.letter.as_ref();
        if edit.op == Op::Delete {
            letter = spelled.nth(edit.at - passed).map_or(letter, |token| token.text);
            passed = edit.at + 1;
        }
        let (comma, op, at) = (if number > 0 { "," } else { "" }, edit.op.name(), edit.at);
        write!(out, r#"{comma}{{"op":"{op}","at":{at},"letter":"#)?;
        serde_json::to_writer(&mut *out, letter)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"]")
}
