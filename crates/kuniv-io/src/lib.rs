//! Files to records, and records to files, for the `kuniv` command and the Python package.
//!
//! A [`Reader`] decompresses and decodes a [`Source`], tells its format, and yields a [`Record`] for
//! each word. The [`write`](mod@write) module puts words back in the format that they came in.
//!
//! This crate is a part of those two programs and is released in step with them. It is no interface
//! for others, so its items are hidden; for the algorithms as a library, see the `kuniv` crate.

#![doc(hidden)]

mod beside;
mod bytes;
pub mod escape;
mod formats;
mod input;
pub mod memory;
pub mod models;
mod notes;
mod options;
pub mod question;
mod reader;
mod records;
mod strings;
pub mod write;

pub use bytes::output::destination::{is_same_output, refuse_overwriting};
pub use bytes::output::file::{OutputFile, cannot_write};
pub use bytes::output::unix::Interrupt;
pub use bytes::source::{Source, extension};
pub use formats::detect::is_fasta_extension;
pub use notes::{Listener, Notes, Topic};
pub use options::{Encoding, Format, Letters, Named, Options, Per};
pub use reader::Reader;
pub use records::alphabet::{listed, named_alphabet};
pub use records::events::SpellingCache;
pub use records::letters::{Case, Letter, Scheme, Token, Unit, byte_letter, letter_bytes};
pub use records::record::{Body, Origin, Record, Records};
pub use records::scan::{Need, Scan};
