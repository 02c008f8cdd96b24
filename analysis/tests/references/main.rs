//! Compares Ticklab with programs by other people. Each module has a Python script beside it.

mod canopen;
#[path = "../common/mod.rs"]
mod common;
mod python;
mod response_time_analysis;
mod simso;
