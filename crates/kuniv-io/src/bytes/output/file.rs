//! An output goes where the shell's `>` would put it, but only once it is whole.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::attributes;
use super::compress::Encoder;
use super::destination::Destination;
use super::unix::{self, Cleanup};

/// Dropping it unfinished leaves a regular file as it was.
pub struct OutputFile {
    name: String,
    encoder: Encoder,
    delivery: Delivery,
}

/// How what was written gets to its place.
enum Delivery {
    /// It is there already: in a descriptor, a device or a pipe.
    Direct,
    /// A temporary file takes the target's name.
    Rename { temporary: TempPath, target: PathBuf, _cleanup: Cleanup },
    /// A temporary file is copied into one that no new file can stand in for.
    Copy(PathBuf),
}

impl OutputFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::with(path, |file| Encoder::new(file, path))
    }

    /// A file that takes rows of CSV, and holds them as an xlsx workbook.
    pub fn create_workbook(path: &Path) -> io::Result<Self> {
        Self::with(path, |file| Ok(Encoder::Workbook(file, Vec::new())))
    }

    fn with(path: &Path, encoder: impl Fn(File) -> io::Result<Encoder>) -> io::Result<Self> {
        let name = path.display().to_string();
        let open = || {
            let (file, delivery) = open(path)?;
            Ok((encoder(file)?, delivery))
        };
        let (encoder, delivery) = open().map_err(|error| cannot_write(&name, error))?;
        Ok(Self { name, encoder, delivery })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.encoder.writer().write_all(bytes).map_err(|error| cannot_write(&self.name, error))
    }

    pub fn finish(self) -> io::Result<()> {
        let Self { name, encoder, delivery } = self;
        let delivered = encoder.finish().and_then(|file| deliver(file, delivery));
        delivered.map_err(|error| cannot_write(&name, error))
    }
}

pub fn cannot_write(name: &str, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {name}: {error}"))
}

fn open(path: &Path) -> io::Result<(File, Delivery)> {
    // Windows makes such a path of a name like NUL or CON. It lies in no folder.
    if cfg!(windows) && std::path::absolute(path)?.to_string_lossy().starts_with(r"\\.\") {
        return Ok((File::options().write(true).open(path)?, Delivery::Direct));
    }
    let target = match Destination::of(path)? {
        Destination::Descriptor(number) => return Ok((unix::duplicate(number)?, Delivery::Direct)),
        Destination::Path(target) => target,
    };
    let Ok(old) = fs::metadata(path) else { return temporary_beside(target) };
    if !old.is_file() {
        return Ok((File::create(path)?, Delivery::Direct));
    }
    // Renaming asks only the folder for permission, so ask the file too.
    let existing = File::options().write(true).open(path)?;
    match temporary_beside(target) {
        Ok((file, delivery))
            if unix::pass_for(&file, &old) && attributes::copy(&existing, &file) =>
        {
            file.set_permissions(old.permissions())?;
            Ok((file, delivery))
        }
        // The folder is closed to us, or the file has another owner, other names or attributes
        // that we may not set.
        _ => Ok((tempfile::tempfile()?, Delivery::Copy(path.into()))),
    }
}

fn temporary_beside(target: PathBuf) -> io::Result<(File, Delivery)> {
    // Made by `File`, so that it gets the permissions of any new file.
    let make = |path: &Path| Ok((Cleanup::new(path)?, File::create_new(path)?));
    let folder = target.parent().unwrap_or(Path::new(""));
    let made = tempfile::Builder::new().prefix(".kuniv-").make_in(folder, make)?;
    let ((_cleanup, file), temporary) = made.into_parts();
    Ok((file, Delivery::Rename { temporary, target, _cleanup }))
}

fn deliver(file: File, delivery: Delivery) -> io::Result<()> {
    match delivery {
        Delivery::Direct => Ok(()),
        Delivery::Copy(target) => copy(file, &target),
        Delivery::Rename { temporary, target, _cleanup } => {
            // A network disk may report that it is full only now.
            file.sync_data()?;
            match temporary.persist(&target) {
                // A file that is mounted into a container cannot be replaced.
                Err(failure) if failure.error.kind() == io::ErrorKind::ResourceBusy => {
                    copy(file, &target)
                }
                renamed => renamed.map_err(|failure| failure.error),
            }
        }
    }
}

fn copy(mut file: File, target: &Path) -> io::Result<()> {
    file.rewind()?;
    let mut target = File::create(target)?;
    io::copy(&mut file, &mut target)?;
    target.sync_data()
}
