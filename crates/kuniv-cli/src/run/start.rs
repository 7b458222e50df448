//! One run: from the shared flags to a reader, a report and a sink.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use kuniv_io::question::Terms;
use kuniv_io::{
    Notes, Origin, OutputFile, Reader, Source, extension, is_same_output, refuse_overwriting,
};

use super::log::{Reading, share_flags};
use super::pipeline::Outcome;
use crate::flags::{Common, OutputFormat};
use crate::output::rows::Report;
use crate::output::sink::Sink;
use crate::progress::Progress;

pub struct Run<'a> {
    pub common: &'a Common,
    pub progress: Progress,
    pub notes: Notes,
    /// The inputs that hold words.
    pub input: Reading,
    /// The log that they are measured against.
    pub log: Option<Reading>,
    /// Those and all the other files that are read. No output may replace one.
    files: Vec<Source>,
}

/// What a command wants of a run.
pub struct Plan<'a> {
    pub report: &'a Report,
    /// Whether pictures take the place of the report.
    pub draws: bool,
    /// Whether the words are read a second time.
    pub rereads: bool,
}

/// What it gets.
pub struct Opened {
    pub reader: Reader,
    pub sources: Vec<Source>,
    pub sink: Sink,
}

impl<'a> Run<'a> {
    /// Reads the inputs that the command line names, or else standard input.
    pub fn new(common: &'a Common, other_files: Vec<Source>) -> Result<Self> {
        let sources = common.given_sources();
        if sources.is_empty() && io::stdin().is_terminal() {
            bail!("no input: name a file, give --word TEXT, or pipe something in");
        }
        Self::of(
            common,
            if sources.is_empty() { vec![Source::Stdin] } else { sources },
            other_files,
        )
    }

    pub fn of(common: &'a Common, sources: Vec<Source>, other_files: Vec<Source>) -> Result<Self> {
        let mut files = [sources.clone(), other_files].concat();
        files.extend(common.input.alphabet_file.as_deref().map(Source::from_path));
        check_files(common, &files)?;
        let progress = Progress::default();
        let notes = Notes::new(progress.clone(), common.output.quiet);
        let input = Reading { sources, options: common.reading() };
        Ok(Self { common, progress, notes, input, log: None, files })
    }

    /// Adds the files of `--against`, if there are any.
    pub fn against(mut self, paths: &[PathBuf]) -> Result<Self> {
        if !paths.is_empty() {
            self.files.extend(paths.iter().flat_map(|path| Source::matching(path)));
            check_files(self.common, &self.files)?;
            self.log = Some(share_flags(&mut self.input, paths, &self.notes)?);
        }
        Ok(self)
    }

    /// What to call the words of an input.
    pub fn terms(&self, origin: &Origin) -> Terms {
        // What is measured against a log are its tests.
        if self.log.is_some() && origin.terms == Terms::Traces {
            Terms::Tests
        } else {
            origin.terms
        }
    }

    /// Opens the file of a `flag` such as `--plot`, whose name must have the extension `kind`.
    pub fn second_output(&self, flag: &str, path: &Path, kind: &str) -> Result<OutputFile> {
        if extension(path) != kind {
            let format = kind.to_uppercase();
            bail!("{flag} writes {format}, so the name must end in .{kind}: {}", path.display());
        } else if is_same_output(path, self.common.output_file()) {
            bail!("{flag} and the output name the same file: {}", path.display());
        }
        refuse_overwriting(Some(path), &self.files)?;
        Ok(OutputFile::create(path)?)
    }

    /// Does `work` under the progress bar, and puts the sink that it hands back in place.
    pub fn start(
        &self,
        Plan { report, draws, rereads }: Plan<'_>,
        work: impl FnOnce(Opened) -> Result<(Option<Sink>, Outcome)>,
    ) -> Result<Outcome> {
        let common = self.common;
        let reader = Reader::new(self.input.options.clone(), self.notes.clone())?;
        common.note_misleading_name(report.format, &self.notes);
        let header = if draws { Vec::new() } else { report.header() };
        let aligns = report.format == OutputFormat::Table && !draws;
        let create = if common.writes_workbook(report.format) {
            OutputFile::create_workbook
        } else {
            OutputFile::create
        };
        let sink = Sink::new(common.output_file().map(create).transpose()?, header, aligns);
        let mut sources = self.input.sources.clone();
        if rereads {
            sources = sources.into_iter().map(Source::rereadable).collect::<Result<_>>()?;
        }
        let passes = 1 + u64::from(rereads);
        // A log is read once more, to count its words that hold something untested.
        let logs = self.log.iter().flat_map(|log| &log.sources).map(|log| Some(2 * log.size()?));
        let total_bytes = sources.iter().map(|it| Some(passes * it.size()?)).chain(logs).sum();
        let run = || {
            let (sink, outcome) = work(Opened { reader, sources, sink })?;
            self.progress.aside(|| sink.map_or(Ok(()), Sink::finish))?;
            Ok(outcome)
        };
        if io::stderr().is_terminal() && !common.output.quiet {
            self.progress.show(total_bytes, run)
        } else {
            run()
        }
    }
}

fn check_files(common: &Common, files: &[Source]) -> Result<()> {
    if files.iter().filter(|file| matches!(file, Source::Stdin)).count() > 1 {
        bail!("standard input can be read only once");
    }
    refuse_overwriting(common.output_file(), files)
}

impl Common {
    /// The inputs that the command line names.
    pub fn given_sources(&self) -> Vec<Source> {
        let input = &self.input;
        let words =
            input.word.iter().zip(1..).map(|(text, number)| Source::Word(text.clone(), number));
        words.chain(input.paths.iter().flat_map(|path| Source::matching(path))).collect()
    }
}
