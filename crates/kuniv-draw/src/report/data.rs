//! All that a report shows. Letters and cases are places in lists of their names.

use std::cmp::Reverse;

use anyhow::Result;
use kuniv::{Breach, Coverage, Held, Holder, Numbering, Pair};
use kuniv_io::escape;
use plotters::style::RGBColor;
use serde_json::{Value, json};

use super::Report;
use crate::coverage::{axis_top, curve};
use crate::page::{count, label, percent};
use crate::pairs::{MISSING, Pairs};

/// These keep a page to a few megabytes, and quick in a browser. The lists are for each k.
const MOST_MISSING: usize = 10_000;
const MOST_RARE: usize = 2_000;
const MOST_MAPPED: usize = 128;
const LONGEST_TEXT: usize = 120;

pub(super) fn of(report: &Report<'_>) -> Result<Value> {
    let subject = &report.subject;
    let (first, top) = (&subject.results[0], axis_top(subject.results));
    let mut data =
        Data { names: subject.names, letters: Numbering::default(), cases: Numbering::default() };
    let mut lengths = Vec::new();
    for (at, result) in subject.results.iter().enumerate() {
        let (missing, rare) = (data.minimal(result)?, data.rarest(result)?);
        lengths.push(json!({
            "k": result.k(),
            "possible": count(result.possible()),
            "covered": count(result.covered()),
            "missing": count(&(result.possible() - result.covered())),
            "share": result.share(),
            "percent": if *result.possible() == 0 { "–".into() } else { percent(result.share()) },
            "exposed": report.exposed.get(at),
            "curve": Vec::from_iter(curve(result, top).into_iter().map(|(x, y)| (x, y as f32))),
            "minimalIsCut": missing.len() > MOST_MISSING,
            "minimal": missing[..missing.len().min(MOST_MISSING)],
            "rarestIsCut": *result.covered() > rare.len(),
            "rarest": rare,
        }));
    }
    let log = |log: Coverage<u32>| json!({ "name": text(report.log), "words": log.words(), "word": subject.log_terms.word() });
    let map = Pairs::new(subject).map(|pairs| data.map(report, pairs)).transpose()?;
    let broken = first.invalid().map(|_| data.broken(report.rules, first.breaches()));
    let name = |&letter: &u32| label(&data.names[letter as usize], LONGEST_TEXT);
    Ok(json!({
        "name": text(report.input),
        "words": first.words(),
        "word": subject.terms.word(),
        "letter": subject.terms.letter(),
        "alphabetSize": first.alphabet().len(),
        "log": first.log().map(log),
        "top": top,
        "lengths": lengths,
        "map": map,
        "invalid": first.invalid(),
        "broken": broken,
        "letters": Vec::from_iter(data.letters.letters().iter().map(name)),
        "cases": data.cases.letters(),
    }))
}

struct Data<'a> {
    names: &'a [String],
    /// Those that the page mentions.
    letters: Numbering<u32>,
    cases: Numbering<String>,
}

impl Data<'_> {
    fn ordering(&mut self, letters: &[&u32]) -> Vec<u32> {
        self.letters.number_all(letters.iter().map(|&&letter| letter))
    }

    /// A number of words, and then some of them.
    fn holders(&mut self, words: usize, holders: &[Holder]) -> Vec<usize> {
        let name = |it: &Holder| it.id().map_or_else(|| format!("#{}", it.number), text);
        let cases = holders.iter().map(|holder| self.cases.number(name(holder)) as usize);
        [words].into_iter().chain(cases).collect()
    }

    fn held(&mut self, held: Option<Held<'_, u32>>) -> Vec<usize> {
        held.map_or(vec![0], |held| self.holders(held.words, &held.holders))
    }

    /// Each row is an ordering, its holders among the words, and those in the log.
    fn row(
        &mut self,
        letters: &[&u32],
        own: Vec<usize>,
        log: Option<&Coverage<u32>>,
    ) -> Result<Value> {
        let ordering = self.ordering(letters);
        Ok(match log {
            Some(log) => json!([ordering, own, self.held(log.count(letters.iter().copied())?)]),
            None => json!([ordering, own]),
        })
    }

    fn minimal(&mut self, result: &Coverage<u32>) -> Result<Vec<Value>> {
        let (log, minimal) = (result.log(), result.minimal()?.take(MOST_MISSING + 1));
        minimal.map(|ordering| self.row(&ordering, vec![0], log.as_ref())).collect()
    }

    fn rarest(&mut self, result: &Coverage<u32>) -> Result<Vec<Value>> {
        let log = result.log();
        let row = |held: Held<'_, u32>| {
            let own = self.holders(held.words, &held.holders);
            self.row(&held.ordering, own, log.as_ref())
        };
        result.rarest()?.take(MOST_RARE).map(row).collect()
    }

    /// Each row is a rule, and the words that break it. Those that most do come first.
    fn broken(&mut self, rules: &[String], breaches: &[Breach]) -> Vec<Value> {
        let mut broken = Vec::from_iter(rules.iter().zip(breaches).filter(|(_, it)| it.words > 0));
        broken.sort_by_key(|(_, breach)| Reverse(breach.words));
        let row = |(rule, breach): (&String, &Breach)| {
            json!([label(rule, 3 * LONGEST_TEXT), self.holders(breach.words, &breach.first)])
        };
        broken.into_iter().map(row).collect()
    }

    /// A cell is its shade or state, and then holders as in a row, if there are counts.
    fn map(&mut self, report: &Report<'_>, mut pairs: Pairs) -> Result<Value> {
        let counted = report.subject.pairs.filter(|_| pairs.has_counts);
        let log = counted.and_then(Coverage::log);
        pairs.keep_busiest(MOST_MAPPED);
        if !report.subject.results[0].is_declared() {
            pairs.put_early_letters_first();
        }
        let mut cells = Vec::new();
        for (row, first) in pairs.letters.iter().enumerate() {
            for (column, second) in pairs.letters.iter().enumerate() {
                let mut cell = vec![match pairs.states[row][column] {
                    Pair::Covered => json!(pairs.shade(row, column)),
                    Pair::Missing => json!("m"),
                    _ => json!("i"),
                }];
                for result in counted.into_iter().chain(&log) {
                    cell.push(json!(self.held(result.count([first, second])?)));
                }
                cells.push(cell);
            }
        }
        let shades = pairs.shades.iter().map(|shade| (css(shade.colour), &shade.label));
        Ok(json!({
            "letters": self.ordering(&Vec::from_iter(&pairs.letters)),
            "cells": cells,
            "shades": Vec::from_iter(shades),
            "missing": css(MISSING),
            "hasCounts": pairs.has_counts,
        }))
    }
}

fn text(text: &str) -> String {
    escape::visible(&escape::shortened(text, LONGEST_TEXT)).into()
}

fn css(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
