//! The files of `--plot` and `--report`.

use anyhow::Result;
use kuniv_draw::{Report, Subject, coverage_svg};
use kuniv_io::{OutputFile, Source};

use super::exposure::Exposure;
use super::measure::Measurement;
use super::rows::missing;
use crate::run::whole_set::WordSet;

pub fn write(
    plot: Option<OutputFile>,
    page: Option<OutputFile>,
    found: &Measurement,
    exposure: Option<&Exposure>,
    words: &WordSet,
) -> Result<()> {
    let subject = |results| Subject {
        results,
        pairs: found.pairs.as_ref(),
        names: words.lexicon.names(),
        terms: words.terms,
        log_terms: words.log_terms(),
    };
    let (lengths, mut files) = (found.all_lengths(), Vec::new());
    if let Some(file) = plot {
        files.push((file, coverage_svg(&subject(&found.results))?));
    }
    if let Some(file) = page {
        // This has the clearer message, if the shorter orderings were past the limit.
        drop(missing(&lengths[0], true)?);
        let report = Report {
            subject: subject(&lengths),
            input: &name(&words.sources),
            log: &words.log.as_ref().map(|log| name(&log.sources)).unwrap_or_default(),
            exposed: exposure.map_or(&[], |exposure| &exposure.by_length),
            rules: &words.rule_names(),
        };
        files.push((file, report.html()?));
    }
    for (mut file, text) in files {
        file.write(text.as_bytes())?;
        file.finish()?;
    }
    Ok(())
}

/// A page may be mailed, so it names no folders.
fn name(sources: &[Source]) -> String {
    let name = |source: &Source| match source {
        Source::File(path) | Source::Folder(path) => {
            path.file_name().unwrap_or_default().display().to_string()
        }
        _ => String::new(),
    };
    match sources {
        [first @ Source::File(_), _, ..] => {
            format!("{} and {} more", name(first), sources.len() - 1)
        }
        _ => sources.first().map(name).unwrap_or_default(),
    }
}
