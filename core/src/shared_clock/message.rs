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
    /// The second half.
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

    /// Whether it drives the schedulers. An address may be only the start of some slave, so
    /// every node begins to count at the first message with data, and is `in_step` from then on.
    pub(super) fn is_tick(self, in_step: &mut bool) -> bool {
        *in_step |= self.data().is_some();
        *in_step
            && !matches!(
                self,
                Message::Start(_) | Message::Other(_) | Message::Bytes(_)
            )
    }
}
