//! What every kind of log shares: choosing events, gathering them into cases, and ordering them.

pub mod cases;
pub mod chronology;
mod date;
pub mod filter;
mod iso;
pub mod joined;
pub mod key;
pub mod lifecycle;
pub mod list;
mod number;
pub mod order;
pub mod run;
mod sort_column;
pub mod stamps;
mod time;
pub mod time_format;
