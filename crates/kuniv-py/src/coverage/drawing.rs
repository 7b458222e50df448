//! A coverage as a picture, and as a page.

use anyhow::Result;
use kuniv::Coverage;
use kuniv_draw::{Report, Subject, coverage_svg};
use kuniv_io::question::Terms;

pub fn svg(coverage: &Coverage<u32>, names: &[String], has_tokens: bool) -> Result<String> {
    let (results, pairs) = (std::slice::from_ref(coverage), coverage.at(2));
    coverage_svg(&subject(results, pairs.as_ref(), names, has_tokens))
}

pub fn html(
    coverage: &Coverage<u32>,
    names: &[String],
    has_tokens: bool,
    title: &str,
    rules: &[String],
) -> Result<String> {
    let mut results = Vec::from_iter((1..=coverage.k()).rev().map_while(|k| coverage.at(k)));
    results.reverse();
    let pairs = coverage.at(2);
    let subject = subject(&results, pairs.as_ref(), names, has_tokens);
    Report { subject, input: title, log: "", exposed: &[], rules }.html()
}

fn subject<'a>(
    results: &'a [Coverage<u32>],
    pairs: Option<&'a Coverage<u32>>,
    names: &'a [String],
    has_tokens: bool,
) -> Subject<'a> {
    let (terms, log_terms) = match results[0].log() {
        _ if !has_tokens => (Terms::Words, Terms::Words),
        Some(_) => (Terms::Tests, Terms::Traces),
        None => (Terms::Traces, Terms::Traces),
    };
    Subject { results, pairs, names, terms, log_terms }
}
