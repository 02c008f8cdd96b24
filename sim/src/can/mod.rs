//! A CAN 2.0 bus, one bit time at a step.
//!
//! A level is a `bool` with the value of its bit: recessive is `true` and dominant is `false`.

mod bus;
mod controller;
mod counters;
mod decoder;
mod encoding;
mod phase;
mod state;

use ticklab_core::textbook::protocols::can::{BusError, FaultState, Frame};

pub use bus::Bus;
pub use encoding::{Encoded, crc15, encode};

const DOMINANT: bool = false;
const RECESSIVE: bool = true;

/// What a controller makes of extended frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// 2.0A: answers them with an error frame.
    A,
    /// 2.0B passive: checks and acknowledges them, then discards them.
    BPassive,
    /// 2.0B: sends and receives them.
    B,
}

/// Keeps the frames whose id, of either length, equals `id` wherever `mask` has a 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filter {
    /// The id to match.
    pub id: u32,
    /// The bits that must match.
    pub mask: u32,
}

/// How a controller is built and configured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setup {
    /// What it makes of extended frames.
    pub version: Version,
    /// Which frames it keeps. With none, it keeps all.
    pub filter: Option<Filter>,
}

/// The name from the first release.
pub use ControllerEvent as News;

/// What happened to a controller in one bit time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControllerEvent {
    /// This bit is the start of its frame, at the first attempt or a later one.
    Began,
    /// It gave way to another frame, and will try again.
    LostArbitration,
    /// Its frame reached the last bit of EOF, and its mailbox is free.
    Sent(Frame),
    /// Another's frame reached the last bit but one of EOF.
    Received(Frame),
    /// As `Received`, but its filter or its version threw the frame away.
    Ignored(Frame),
    /// It found an error, and starts its flag with the next bit.
    Error(BusError),
    /// Its error counters changed.
    Counters {
        /// The transmit error count.
        tec: u16,
        /// The receive error count.
        rec: u16,
        /// The state that they put it in.
        state: FaultState,
    },
}
