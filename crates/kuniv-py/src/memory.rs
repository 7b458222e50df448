//! Memory on Python's own threads, where the allocator cannot hold back a request that is too
//! large. All other work goes through `work`, and needs nothing from here.

use std::hint::black_box;

use kuniv_io::memory::{OutOfMemory, guest};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::from_memory;

/// The allocator's reserve has room for a list of this many bytes.
const SMALL: usize = 1 << 18;

/// What Python takes for an integer or a short string, and its place in a list.
pub const OBJECT: usize = 72;

/// Raises `MemoryError` if the allocator has found that room is short.
pub fn check() -> PyResult<()> {
    guest::check().map_err(from_memory)
}

/// Checks that `count` items of `bytes_each` could be had.
pub fn ensure(count: usize, bytes_each: usize) -> PyResult<()> {
    list::<u8>(count.saturating_mul(bytes_each)).map(|trial| drop(black_box(trial)))
}

/// Collects items, of which there are at most `most`.
pub fn collect<T>(most: usize, items: impl IntoIterator<Item = T>) -> PyResult<Vec<T>> {
    let mut list = list(most)?;
    list.extend(items);
    Ok(list)
}

/// An empty vector with room for `capacity` items.
pub fn list<T>(capacity: usize) -> PyResult<Vec<T>> {
    let bytes = capacity.saturating_mul(size_of::<T>());
    if bytes < SMALL { check() } else { guest::check_room(bytes).map_err(from_memory) }?;
    let mut list = Vec::new();
    list.try_reserve_exact(capacity).map_err(|_| from_memory(OutOfMemory(bytes)))?;
    Ok(list)
}

/// A copy for Python. `PyBytes::new` would panic where there is no room for it.
pub fn bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    let copy = |room: &mut [u8]| {
        room.copy_from_slice(bytes);
        Ok(())
    };
    PyBytes::new_with(py, bytes.len(), copy).map(Bound::into_any)
}
