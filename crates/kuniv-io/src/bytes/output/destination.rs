//! Where the name of an output leads, and whether two names lead to one file.

use std::path::{Path, PathBuf};
use std::{fs, io, process};

use anyhow::{Result, bail};
use same_file::Handle;

use crate::bytes::source::Source;

/// Linux follows no more.
const MOST_LINKS: usize = 40;

#[derive(PartialEq)]
pub enum Destination {
    /// One that this process has open, as `/dev/stdout` names.
    Descriptor(i32),
    /// A file that need not exist yet, with no link left in its path.
    Path(PathBuf),
}

impl Destination {
    /// Follows links one at a time, since the last may dangle or stand for a descriptor.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
            let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), is_folder)
            else {
                return Err(io::ErrorKind::IsADirectory.into());
            };
            let folder = fs::canonicalize(folder)?;
            if lists_descriptors(&folder)
                && let Ok(number) = name.to_string_lossy().parse()
            {
                return Ok(Self::Descriptor(number));
            }
            match fs::read_link(folder.join(name)) {
                Ok(target) => path = folder.join(target),
                Err(_) => return Ok(Self::Path(folder.join(name))),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

fn lists_descriptors(folder: &Path) -> bool {
    let is_ours = folder.starts_with(format!("/proc/{}", process::id()));
    folder == Path::new("/dev/fd") || (is_ours && folder.ends_with("fd"))
}

/// The regular file that an output is now: a named one, or else standard output.
fn existing(output: Option<&Path>) -> Option<Handle> {
    match output {
        // Opening a named pipe would disturb it.
        Some(path) => path.is_file().then(|| Handle::from_path(path).ok()).flatten(),
        None => regular(Handle::stdout()),
    }
}

fn regular(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}

/// Whether `path` and an output, a file or else standard output, are one file under any names.
pub fn is_same_output(path: &Path, output: Option<&Path>) -> bool {
    let destination = |path| Destination::of(path).ok();
    let other = output.map_or(Some(Destination::Descriptor(1)), destination);
    (other.is_some() && other == destination(path))
        || existing(output).is_some_and(|other| existing(Some(path)) == Some(other))
}

/// Refuses an output, a file or else standard output, that is one of the inputs under any name.
pub fn refuse_overwriting(output: Option<&Path>, inputs: &[Source]) -> Result<()> {
    let Some(output) = existing(output) else { return Ok(()) };
    for input in &inputs.iter().map(Source::parts).collect::<Result<Vec<_>>>()?.concat() {
        let handle = match input {
            Source::File(path) => existing(Some(path)),
            Source::Stdin => regular(Handle::stdin()),
            _ => None,
        };
        if handle.as_ref() == Some(&output) {
            bail!(
                "{} is an input, and the output would overwrite it; write to another file",
                input.name()
            );
        }
    }
    Ok(())
}
