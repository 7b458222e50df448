use std::io::{self, Write};

use anyhow::Result;
use clap::Args;

use super::solving::{Goal, Solving, reached};
use super::{Question, Subject};
use crate::args::{Common, OutputFormat};
use crate::input::letters::{Letter, letter_bytes};
use crate::input::record::{Body, Token};
use crate::memory;
use crate::notes::Topic;
use crate::output::rows::Value;
use crate::output::{Words, words};
use crate::pipeline::Out;
use kuniv::{Op, Ops};

/// A nearest word of index k, and the edits that make it
#[derive(Args)]
#[command(after_help = "Examples:
  kuniv nearest --word bananaban -k 3
  kuniv nearest genome.fa.gz -k 1000 --ops delete -o nearest.fa
  kuniv nearest log.csv --column activity --group case -k 2 --at-least --json")]
pub struct Nearest {
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    common: Common,
}

type Found<'a> = kuniv::Nearest<'a, Letter<'a>>;

impl Question for Nearest {
    const WORDS: Words = Words::ByDefault;
    const DRAWS: bool = true;

    fn common(&self) -> &Common {
        &self.common
    }

    fn columns(&self, format: OutputFormat) -> Vec<&'static str> {
        let edits = (format == OutputFormat::Json).then_some("edits");
        ["k", "distance", "word", "cigar"].into_iter().chain(edits).chain(["reason"]).collect()
    }

    fn answer(&self, subject: &Subject<'_>, out: &mut Out<'_>) -> Result<()> {
        self.solving.solve(subject, out, |solver, out| {
            match reached(solver.nearest(self.goal.target()), out)? {
                Ok(found) => self.show(subject, &found, out),
                Err(reason) => self.excuse(subject, reason, out),
            }
        })
    }
}

impl Nearest {
    fn show(&self, subject: &Subject<'_>, found: &Found<'_>, out: &mut Out<'_>) -> Result<()> {
        let (record, k, distance) = (subject.record, &self.goal.k, found.distance());
        if let Some(canvas) = &subject.view.canvas {
            let letters = record.tokens().map(|token| token.text);
            let picture = canvas.edits(record.unit(), letters, subject.length, found.edits());
            return Ok(write!(
                out,
                "{}; distance {distance} to k = {k}\n{picture}",
                subject.caption()
            )?);
        }
        memory::ensure(
            (subject.length + distance) * if record.unit().is_token() { 48 } else { 6 },
        )?;
        let tokens = found.apply(record.tokens(), |letter| Token::new(letter));
        if subject.format() == OutputFormat::Words {
            let lacks_a_letter =
                if distance > 0 { *k == 0 } else { subject.index == 0 && subject.length > 0 };
            let note = "a word of index 0 lacks a letter, so it reads back with index 0 only under --alphabet";
            out.note(Topic::ReadBack, || {
                (lacks_a_letter && !subject.view.is_declared).then(|| note.into())
            });
            let Body::Bytes(bytes) = &record.body else {
                return words::write(out, record, tokens, self.solving.ops() == Ops::Substitute);
            };
            // For a genome, going through tokens is measurably slower.
            let byte = |letter: &Letter<'_>| letter_bytes(letter).next().unwrap_or_default();
            return words::write_bytes(
                out,
                record,
                &Vec::from_iter(found.apply(bytes.iter().copied(), byte)),
            );
        }
        let word = Value::word(record.unit(), tokens.map(|token| token.text));
        let edits = Value::Json(&|out| write_edits(subject, found, out));
        let cigar = Value::Text(found.cigar().into());
        // Outside JSON the edits take the place of the reason, and both are empty.
        subject.row(
            out,
            &[Value::Number(k), Value::Count(distance), word, cigar, edits, Value::Omitted],
        )
    }

    fn excuse(&self, subject: &Subject<'_>, reason: String, out: &mut Out<'_>) -> Result<()> {
        let k = &self.goal.k;
        match subject.format() {
            OutputFormat::Table => {
                writeln!(out, "{}; k = {k} is out of reach: {reason}", subject.caption())?
            }
            OutputFormat::Words => out.warn(format!(
                "{}: left out, since k = {k} is out of reach: {reason}",
                subject.record.place()
            )),
            format => {
                let mut values = vec![Value::Number(k)];
                values.resize_with(self.columns(format).len() - 1, || Value::Null);
                values.push(Value::Text(reason.into()));
                subject.row(out, &values)?;
            }
        }
        Ok(())
    }
}

fn write_edits(subject: &Subject<'_>, found: &Found<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (mut input, mut passed) = (subject.record.tokens(), 0);
    out.write_all(b"[")?;
    for (number, edit) in found.edits().enumerate() {
        let mut letter = edit.letter.as_ref();
        if edit.op == Op::Delete {
            letter = input.nth(edit.at - passed).map_or(letter, |spelled| spelled.text);
            passed = edit.at + 1;
        }
        let (comma, op, at) = (if number > 0 { "," } else { "" }, edit.op.name(), edit.at);
        write!(out, r#"{comma}{{"op":"{op}","at":{at},"letter":"#)?;
        serde_json::to_writer(&mut *out, letter)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"]")
}
