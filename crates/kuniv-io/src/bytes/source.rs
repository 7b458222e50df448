//! Where bytes come from.

use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};

use super::folder;
use crate::notes::Notes;

pub type Stream = Box<dyn Read + Send>;

#[derive(Clone)]
pub enum Source {
    File(PathBuf),
    /// One table in parts.
    Folder(PathBuf),
    Stdin,
    /// The text of a `--word`, and its place among them from 1.
    Word(String, usize),
    /// A stream with a name, until it is opened.
    Stream(String, Arc<Mutex<Option<Stream>>>),
    /// A pipe, kept so that it can be read twice.
    Spooled(Box<Source>, Arc<File>),
}

impl Source {
    pub fn from_path(path: &Path) -> Self {
        match path {
            _ if path.as_os_str() == "-" => Self::Stdin,
            _ if path.is_dir() => Self::Folder(path.into()),
            _ => Self::File(path.into()),
        }
    }

    /// The files that a pattern with `*` or `?` matches, since the shells of Windows leave that to
    /// the program. A name that exists, or matches nothing, stands for itself.
    pub fn matching(path: &Path) -> Vec<Self> {
        let pattern = path.to_str().filter(|name| name.contains(['*', '?']) && !path.exists());
        let options = glob::MatchOptions {
            case_sensitive: !cfg!(windows),
            require_literal_leading_dot: true,
            ..Default::default()
        };
        let matches =
            pattern.and_then(|name| glob::glob_with(&name.replace('[', "[[]"), options).ok());
        let found = Vec::from_iter(
            matches.into_iter().flatten().flatten().map(|path| Self::from_path(&path)),
        );
        if found.is_empty() { vec![Self::from_path(path)] } else { found }
    }

    /// The files of a folder; otherwise itself.
    pub(crate) fn parts(&self) -> Result<Vec<Self>> {
        let Self::Folder(path) = self else { return Ok(vec![self.clone()]) };
        Ok(folder::files(path).with_context(|| self.name())?.into_iter().map(Self::File).collect())
    }

    /// A source that can be read once.
    pub fn from_stream(name: String, stream: impl Read + Send + 'static) -> Self {
        Self::Stream(name, Arc::new(Mutex::new(Some(Box::new(stream)))))
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) | Self::Folder(path) => path.display().to_string(),
            Self::Stdin => "stdin".into(),
            Self::Word(..) => "--word".into(),
            Self::Stream(name, _) => name.clone(),
            Self::Spooled(pipe, _) => pipe.name(),
        }
    }

    /// The size in bytes, unless it is a pipe.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::File(path) => fs::metadata(path).ok().filter(|m| m.is_file()).map(|m| m.len()),
            Self::Folder(_) => {
                Some(self.parts().unwrap_or_default().iter().filter_map(Self::size).sum())
            }
            Self::Stdin | Self::Stream(..) => None,
            Self::Word(text, _) => Some(text.len() as u64),
            Self::Spooled(_, file) => file.metadata().ok().map(|m| m.len()),
        }
    }

    pub(crate) fn open(&self, notes: &Notes) -> Result<Stream> {
        Ok(Box::new(Counted(self.stream()?, notes.clone())))
    }

    fn stream(&self) -> Result<Stream> {
        let open = || -> io::Result<Stream> {
            Ok(match self {
                Self::File(path) if !path.exists() && path.extension().is_none() => {
                    return Err(io::Error::new(
                        io::ErrorKind::NotFound,
                        "no such file; to give a word directly, use --word",
                    ));
                }
                Self::File(path) => Box::new(File::open(path)?),
                Self::Folder(_) => return Err(io::ErrorKind::IsADirectory.into()),
                Self::Stdin => Box::new(io::stdin()),
                Self::Word(text, _) => Box::new(Cursor::new(text.clone())),
                Self::Stream(_, stream) => {
                    let stream = stream.lock().unwrap_or_else(PoisonError::into_inner).take();
                    stream.ok_or_else(|| io::Error::other("it can be read only once"))?
                }
                Self::Spooled(_, file) => {
                    file.as_ref().rewind()?;
                    Box::new(file.clone())
                }
            })
        };
        Ok(open()?)
    }

    /// The same bytes, from a source that can be opened again.
    pub fn rereadable(self) -> Result<Self> {
        if self.size().is_some() {
            return Ok(self);
        }
        let mut pipe = self.stream().with_context(|| self.name())?;
        let mut copy = || {
            let mut file = tempfile::tempfile()?;
            io::copy(&mut pipe, &mut file).map(|_| file)
        };
        let file =
            copy().with_context(|| format!("{}: cannot keep a temporary copy", self.name()))?;
        Ok(Self::Spooled(Box::new(self), file.into()))
    }
}

/// The extension in lower case, under any that only names a compression.
pub fn extension(path: &Path) -> String {
    let last = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match last.as_str() {
        "gz" | "bgz" | "bgzf" | "zst" | "bz2" | "xz" => extension(&path.with_extension("")),
        _ => last,
    }
}

/// The first `len` bytes or so, and a stream that still starts with them. An error after the first
/// byte waits its turn in that stream, where its line is known.
pub fn peek(mut stream: Stream, len: u64) -> io::Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    match stream.by_ref().take(len).read_to_end(&mut head) {
        Err(error) if head.is_empty() => return Err(error),
        Err(error) => stream = Box::new(Failed(Some(error))),
        // A terminal would wait for a second end of input.
        Ok(count) if (count as u64) < len => stream = Box::new(io::empty()),
        Ok(_) => {}
    }
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

struct Failed(Option<io::Error>);

impl Read for Failed {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.take().unwrap_or_else(|| io::ErrorKind::Other.into()))
    }
}

struct Counted(Stream, Notes);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.listener.bytes_read(count).map(|()| count)
    }
}
