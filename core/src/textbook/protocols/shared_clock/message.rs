//! What travels on a link in one tick.

use serde::{Deserialize, Serialize};

/// One tick's worth of traffic, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Message {
    /// Starts the slave with this id, which echoes it. It is not a tick.
    Start(u8),
    /// A slave's whole turn.
    Whole {
        /// The slave that it is for or from. No slave has the id 0.
        id: u8,
        /// A link carries as many of the low bytes as it has room for.
        data: u32,
    },
    /// The first half of a turn, on a link that carries one byte a tick. Two in a row start a slave.
    Address(u8),
    /// The second half of such a turn.
    Data(u8),
    /// A CAN frame with this identifier, which is no part of the protocol.
    Other(u32),
    /// This many bytes for a PC or from one, which are no part of the protocol either.
    Bytes(u8),
}

impl Message {
    /// Whether `reply` is the ack or the echo that this message calls for.
    pub fn is_answered_by(self, reply: Message) -> bool {
        match (self, reply) {
            (Message::Whole { id, .. }, Message::Whole { id: from, .. }) => id == from,
            (Message::Data(_), Message::Data(_)) => true,
            _ => self == reply,
        }
    }

    /// The data that it carries, if any.
    pub fn data(self) -> Option<u32> {
        match self {
            Message::Whole { data, .. } => Some(data),
            Message::Data(byte) => Some(byte.into()),
            _ => None,
        }
    }

    /// The two numbers that stand for it on a link that carries whole turns. A start has the id 0.
    pub(super) fn as_id_and_data(self) -> Option<(u8, u32)> {
        match self {
            Message::Start(id) => Some((0, id.into())),
            Message::Whole { id, data } => Some((id, data)),
            _ => None,
        }
    }

    pub(super) fn from_id_and_data(id: u8, data: u32) -> Message {
        match id {
            0 => Message::Start(data as u8),
            _ => Message::Whole { id, data },
        }
    }

    /// Whether it drives the schedulers, on a node that is or is not yet `in_step`.
    ///
    /// An address may be only part of some slave's start. So a node is in step, and counts ticks,
    /// from the first message that carries data.
    pub(super) fn is_tick(self, in_step: bool) -> bool {
        match self {
            Message::Whole { .. } | Message::Data(_) => true,
            Message::Address(_) => in_step,
            Message::Start(_) | Message::Other(_) | Message::Bytes(_) => false,
        }
    }
}

/// What became of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Delivery {
    /// It crossed the link whole.
    Delivered,
    /// The sender was unplugged, or reset, for some of it.
    Cut,
    /// Another node was sending on the same wire.
    Collided,
    /// It never left, because the sender was still sending the one before.
    Overrun,
    /// Interference changed some of it.
    Damaged,
}
