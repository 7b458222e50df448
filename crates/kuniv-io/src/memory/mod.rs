//! What happens when memory runs out, where Rust would abort.
//!
//! Every allocation of the two programs passes through the allocator here, so no other code needs
//! to ask before it allocates. The [`command`] owns its process, and ends it with a message. The
//! Python package is a [`guest`] in a process that must live on.

mod allocator;
pub mod command;
mod container;
pub mod guest;
mod heaps;
mod limits;

/// The error for a job that the system's limits leave no room for.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("not enough memory: this needs at least {} MB more", .0.div_ceil(1_000_000))]
pub struct OutOfMemory(pub usize);
