//! What Parquet and xlsx share: they are read out of order, by crates, and may unpack to any size.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Once};

use anyhow::{Context, Result, anyhow, ensure};

use super::block::{Blocks, Recipe, RowKind};
use super::rows::Rows;
use crate::bytes::in_order::InOrder;
use crate::bytes::source::{Source, Stream};

/// The most that is copied from a pipe or a compressed file.
const LARGEST_COPY: u64 = 16 << 30;

/// A file with the bytes of `stream`, which came from `source` and starts with `head`.
pub fn file(source: &Source, head: &[u8], stream: Stream) -> Result<File> {
    if let (Source::File(path), Some(_)) = (source, source.size()) {
        let (mut file, mut start) = (File::open(path)?, Vec::new());
        file.by_ref().take(head.len() as u64).read_to_end(&mut start)?;
        if start == head {
            return Ok(file.rewind().map(|()| file)?);
        }
    }
    let mut file = tempfile::tempfile().context("cannot keep a temporary copy")?;
    let size = io::copy(&mut stream.take(LARGEST_COPY), &mut file)?;
    ensure!(
        size < LARGEST_COPY,
        "past {} GB it must be a plain file, not a pipe or a compressed one",
        LARGEST_COPY >> 30
    );
    Ok(file.rewind().map(|()| file)?)
}

/// What the cells that are read from a file may come to. One text can be shared by any number of them.
pub struct Allowance {
    total: u64,
    /// By all the threads that share it, and by this one since it last told them.
    spent: Arc<AtomicU64>,
    untold: u64,
}

impl Allowance {
    const LEAST: u64 = 1 << 30;
    const TIMES_THE_FILE: u64 = 1000;

    /// What a cell counts for, beside its text.
    pub const CELL: u64 = 16;

    pub fn of(file: &File) -> Result<Self> {
        let total = file.metadata()?.len().saturating_mul(Self::TIMES_THE_FILE).max(Self::LEAST);
        Ok(Self { total, spent: Arc::default(), untold: 0 })
    }

    /// For another thread.
    pub fn share(&self) -> Self {
        Self { total: self.total, spent: self.spent.clone(), untold: 0 }
    }

    /// Refuses at once what cannot fit.
    pub fn check(&self, bytes: u64) -> Result<()> {
        ensure!(
            bytes.saturating_add(self.spent.load(Relaxed)) <= self.total,
            "its cells unpack to more than {} MB, and the limit is {} times the file or 1 GB; convert it to CSV",
            self.total >> 20,
            Self::TIMES_THE_FILE
        );
        Ok(())
    }

    /// For a cell or a row with this much text.
    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        const WORTH_TELLING: u64 = 1 << 16;
        self.untold += Self::CELL + bytes as u64;
        if self.untold < WORTH_TELLING {
            return Ok(());
        }
        self.spent.fetch_add(std::mem::take(&mut self.untold), Relaxed);
        self.check(0)
    }
}

/// The blocks of a table whose `parts` can each be read on a thread of its own.
pub fn blocks<R: Rows + Send + 'static>(
    mut parts: impl Iterator<Item = R> + Send + 'static,
    recipe: Arc<Recipe>,
) -> Blocks {
    // An event takes a few bytes, and a word that waits takes hundreds.
    let most = if matches!(recipe.row_kind, RowKind::Event) { 1 << 21 } else { 1 << 12 };
    let (mut ahead, mut unfinished) = (InOrder::new(recipe.threads), None::<R>);
    Box::new(std::iter::from_fn(move || {
        while ahead.has_room(2)
            && unfinished.is_none()
            && let Some(mut part) = parts.next()
        {
            let recipe = recipe.clone();
            ahead.push(move || (recipe.block(&mut part, most), part));
        }
        let (block, part) = match unfinished.take() {
            Some(mut part) => (recipe.block(&mut part, most), part),
            None => ahead.pop()?,
        };
        unfinished = block.is_full.then_some(part);
        // This gives whoever listens a chance to end the reading.
        Some(recipe.origin.notes.listener.bytes_read(0).map(|()| block).map_err(Into::into))
    }))
}

/// Runs a crate's reader, for which a damaged file can be a reason to panic.
pub fn guarded<T, E: ToString>(format: &str, read: impl FnOnce() -> Result<T, E>) -> Result<T> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static QUIETENED: Once = Once::new();
    QUIETENED.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                report(panic);
            }
        }));
    });
    IS_GUARDED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(false);
    let result = result.map_or_else(
        |_| Err("its parts do not fit together".into()),
        |read| read.map_err(|error| error.to_string()),
    );
    result.map_err(|cause| {
        anyhow!("this is no {format} file, or it is damaged or cut short ({cause})")
    })
}
