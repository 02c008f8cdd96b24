//! A trace is a list of [`Record`]s in order of time. Everything here is worked out from one,
//! with the scenario supplying only names and settings, so it serves a board as it does the
//! simulator.

pub mod battery;
pub mod clock;
pub mod decode;
pub mod export;
pub mod jobs;
pub mod narration;
pub mod overview;
pub mod protocol_events;
mod released;
pub mod response;
pub mod stats;
pub mod status;
pub mod timeline;
pub mod waveform;
pub mod words;

pub use released::*;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;

/// An event, with when and where it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    /// Time since the run began.
    pub time: Nanos,
    /// The node's place in the scenario.
    pub node: usize,
    /// What happened.
    pub event: Event,
}
