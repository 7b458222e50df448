//! What every kind of log shares: choosing events, gathering them into cases, and sorting them.

pub mod cases;
mod date;
pub mod filter;
pub mod joined;
mod key;
pub mod list;
mod number;
pub mod order;
mod time;
