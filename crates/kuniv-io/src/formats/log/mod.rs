//! What every kind of log shares: choosing events, gathering them into cases, and ordering them.

pub mod batch;
pub mod cases;
mod date;
pub mod filter;
mod iso;
pub mod joined;
pub mod key;
pub mod lifecycle;
pub mod list;
mod number;
pub mod order;
mod sort_column;
pub mod stamps;
pub mod survey;
mod time;
pub mod time_format;
