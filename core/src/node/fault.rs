//! Faults that the world plants in a node. No program causes them, but a trace tells of them.

use serde::{Deserialize, Serialize};

use crate::SignalId;

/// Something that has gone wrong with the hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Fault {
    /// A data line of the RAM is stuck.
    DataBit {
        /// From 0 to 7.
        bit: u8,
        /// The level that it is stuck at.
        high: bool,
        /// The address of the one byte in which it is stuck, if not in all.
        cell: Option<u16>,
    },
    /// An address line of the RAM is stuck.
    AddressLine {
        /// From 0 to 13.
        line: u8,
        /// The level that it is stuck at.
        high: bool,
    },
    /// The lowest bit of the byte at this address in the ROM has changed.
    RomByte(u16),
    /// One bit of a variable changes.
    Corrupt {
        /// The variable.
        variable: SignalId,
        /// Whether the bit then sticks, through writes and resets.
        permanent: bool,
    },
    /// A voting module puts nonsense on a channel.
    Babble(Channel),
    /// All the node's planted faults end.
    Mend,
}

/// The bit that [`Fault::Corrupt`] changes. In a voting module it is worth about a third.
pub const CORRUPTED_BIT: i32 = 1 << 25;

/// The wires between voting modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Channel {
    /// The bus on which the master offers values.
    Master,
    /// Three wires from each module, for agreeing.
    Status,
    /// Three wires from each module, for choosing the master.
    Assignment,
    /// All of them.
    All,
}
