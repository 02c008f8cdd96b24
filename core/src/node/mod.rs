//! Ticklab's own machinery: a whole program that is described by data, and run one step at a time.
//!
//! A [`config::Config`] names an executive and a list of tasks, each made of [`step::Step`]s. A
//! [`Node`] runs that on any [`hardware::Hardware`], and reports all that it does as
//! [`event::Event`]s. The simulator and the firmware both work this way. You need none of it to use
//! the textbook in a program of your own.

mod adapters;
pub mod config;
pub mod event;
pub mod fault;
pub mod flash;
pub mod footprint;
pub mod hardware;
pub mod peripherals;
pub mod plan;
mod program;
pub mod step;
pub mod stream;
pub mod system;

pub use program::{Job, Next, Node};
