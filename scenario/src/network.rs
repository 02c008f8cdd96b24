//! Links, and what joins nodes to them.

use ticklab_core::{Nanos, SignalId};

use crate::duration::SECOND;
use crate::kinds::LinkKind;

/// The wires between some nodes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkSpec {
    /// Unique in the scenario.
    pub name: String,
    /// What sort of wires they are.
    pub kind: LinkKind,
    /// Bits a second. On a tick wire, a bit is as long as a tick's pulse.
    pub baud: u32,
    /// The nodes on it, in the scenario's order.
    pub members: Vec<usize>,
    /// On a voting link, the node and the variable that take the output.
    pub output: Option<(usize, SignalId)>,
}

impl LinkSpec {
    /// How long one message is on the wire, at worst.
    pub fn message_time(&self) -> Nanos {
        (self.kind.bits_a_message() * SECOND).div_ceil(self.baud.into())
    }

    /// The least baud rate at which a message and its ack both fit in a tick.
    pub fn needed_baud(&self, tick: Nanos) -> u64 {
        (2 * self.kind.bits_a_message() * SECOND).div_ceil(tick.max(1))
    }

    /// The length of one bit, in nanoseconds.
    pub fn bit_nanos(&self) -> f64 {
        SECOND as f64 / f64::from(self.baud)
    }
}

/// A node's CAN controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanController {
    /// What it makes of a 29-bit identifier.
    pub version: CanVersion,
    /// An identifier and a mask. It accepts a frame that matches wherever the mask has a 1.
    pub filter: Option<(u32, u32)>,
}

/// Which part of the CAN 2.0 specification a controller follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CanVersion {
    /// It takes a 29-bit identifier for an error.
    A,
    /// It lets one pass, and ignores it.
    BPassive,
    /// It sends and receives them.
    #[default]
    B,
}

/// A rod or a shaft: one node's signal sets another node's variable, with no delay and no link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coupling {
    /// A node, and one of its signals.
    pub from: (usize, SignalId),
    /// A node, and one of its variables.
    pub to: (usize, SignalId),
}
