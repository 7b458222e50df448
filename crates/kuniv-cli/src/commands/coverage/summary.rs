//! What a person sees below the totals.

use std::io::Write;

use anyhow::Result;
use kuniv_draw::count;
use kuniv_io::escape;

use super::exposure::Exposure;
use super::measure::{Measured, Measurement};
use super::rows::{first_id, missing};
use crate::run::whole_set::{Output, WordSet};

/// How many missing orderings a person sees of one length, and of how many lengths.
const SHOWN: usize = 5;
const LENGTHS_SHOWN: usize = 3;

/// Among more orderings than this, the search for minimal ones might keep a person waiting.
const MOST_SEARCHED: usize = 1 << 24;

pub fn explain(
    found: &Measurement,
    exposure: Option<&Exposure>,
    words: &WordSet,
    out: &mut Output<'_>,
) -> Result<()> {
    // The table's columns must not widen for the lines below it.
    out.flush()?;
    if let Some(exposure) = exposure {
        writeln!(out.bytes, "\n{}.", exposure.sentence(words))?;
    }
    if found.results.iter().all(|result| result.covered() == result.possible()) {
        return Ok(());
    }
    // The shortest missing orderings tell the most, since they explain many longer ones.
    let lengths = found.all_lengths();
    let mut incomplete = lengths.iter().filter(|result| result.covered() != result.possible());
    let mut is_cut = false;
    if let Some(shortest) = incomplete.next() {
        is_cut |= show(shortest, false, words, out)?;
    }
    for longer in incomplete.take(LENGTHS_SHOWN - 1).filter(|it| *it.possible() <= MOST_SEARCHED) {
        is_cut |= show(longer, true, words, out)?;
    }
    if is_cut {
        let minimal = if lengths[0].k() == 1 { " --minimal" } else { "" };
        writeln!(
            out.bytes,
            "\n--missing N{minimal} lists more, and --report FILE.html shows the rare ones too."
        )?;
    }
    Ok(())
}

/// Lists the first missing orderings, or the first minimal ones. Returns whether there are more.
fn show(result: &Measured, minimal: bool, words: &WordSet, out: &mut Output<'_>) -> Result<bool> {
    let (k, log, mut rest) = (result.k(), result.log(), missing(result, minimal)?);
    let first = Vec::from_iter(rest.by_ref().take(SHOWN));
    if first.is_empty() {
        return Ok(false);
    }
    let (all, which) = match minimal {
        true => ((first.len() + rest.count()).into(), ", though all their parts occur"),
        false => (result.possible() - result.covered(), ""),
    };
    writeln!(out.bytes, "\nMissing at k = {k}{which}:")?;
    for ordering in &first {
        let letters = Vec::from_iter(ordering.iter().map(|&&number| words.lexicon.name(number)));
        let mut line = letters.join(if words.scheme.unit.is_token() { " → " } else { "" });
        line = escape::shortened(&line, 240).into();
        if let Some(log) = &log
            && let Some(held) = log.count(ordering.clone())?
        {
            let (traces, id) = (words.log_terms().counted(held.words), first_id(&held));
            line += &format!("  ({traces}, first {})", escape::shortened(id, 64));
        }
        writeln!(out.bytes, "  {}", escape::visible(&line))?;
    }
    let is_cut = all > first.len();
    if is_cut {
        writeln!(out.bytes, "  … and {} more", count(&(all - first.len())))?;
    }
    Ok(is_cut)
}
