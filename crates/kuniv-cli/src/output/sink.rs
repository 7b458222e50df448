//! The one place that results are written to.

use std::io::{self, Write};

use kuniv_io::{OutputFile, cannot_write};

use super::align::Aligner;

pub struct Sink {
    file: Option<OutputFile>,
    /// Held back until there is a result, so that an early error comes alone.
    header: Vec<u8>,
    aligner: Option<Aligner>,
    /// Whether a closed pipe ends the run.
    pub needs_reader: bool,
}

impl Sink {
    /// Writes to `file` or else to standard output. With `align`, tabs become even columns.
    pub fn new(file: Option<OutputFile>, header: Vec<u8>, align: bool) -> Self {
        Self { file, header, aligner: align.then(Aligner::default), needs_reader: true }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() {
            Ok(())
        } else if self.header.is_empty() {
            self.put(bytes)
        } else {
            let first = [&std::mem::take(&mut self.header), bytes].concat();
            self.put(&first)
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        let header = std::mem::take(&mut self.header);
        self.put(&header)?;
        self.file.map_or(Ok(()), OutputFile::finish)
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        let aligned = self.aligner.as_mut().map(|aligner| aligner.align(bytes));
        let bytes = aligned.as_ref().map_or(bytes, String::as_bytes);
        match &mut self.file {
            Some(file) => file.write(bytes),
            None => {
                let mut stdout = io::stdout().lock();
                match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
                    Err(error)
                        if error.kind() == io::ErrorKind::BrokenPipe && !self.needs_reader =>
                    {
                        Ok(())
                    }
                    written => written.map_err(|error| cannot_write("the output", error)),
                }
            }
        }
    }
}
