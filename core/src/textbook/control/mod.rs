//! Calculations that a periodic task makes on each sample.

pub mod filter;
pub mod pid;
