//! CAN frames, and what a controller says of its health.
//!
//! On a CAN bus a 0 is *dominant*: if any node sends one, the bus shows it. Nodes that start to send
//! together each watch the bus while they send their identifier. One that sends a 1 and sees a 0 has
//! lost, and tries again later. So the frame with the lowest identifier goes through undamaged, and
//! no time is lost to the collision. The controller chip does all that. A program sees only frames.
//!
//! ```
//! use embedded_can::{Frame as _, StandardId};
//! use ticklab_core::textbook::protocols::can::{Frame, worst_case_bits};
//!
//! let frame = Frame::new(StandardId::new(0x123).unwrap(), &[1, 2]).unwrap();
//! assert_eq!((frame.raw_id(), frame.data()), (0x123, &[1, 2][..]));
//!
//! // The longest frame takes 160 bit times, so one in every millisecond needs 160 kbit/s.
//! assert_eq!(worst_case_bits(true, 8), 160);
//! ```

use core::fmt;

use embedded_can::{ExtendedId, Id, StandardId};
use serde::{Deserialize, Serialize};

/// A data or remote frame, with a standard or an extended id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    /// The id, with `EXTENDED` and `REMOTE` above it.
    header: u32,
    length: u8,
    data: [u8; 8],
}

const EXTENDED: u32 = 1 << 29;
const REMOTE: u32 = 1 << 30;

impl Frame {
    /// The id as a number, of 11 or 29 bits.
    pub fn raw_id(&self) -> u32 {
        // Masked, like the length, because a damaged trace can hold any value.
        match self.header & EXTENDED {
            0 => self.header & u32::from(StandardId::MAX.as_raw()),
            _ => self.header & ExtendedId::MAX.as_raw(),
        }
    }

    fn blank(id: Id, kind: u32, length: usize) -> Option<Self> {
        let id = match id {
            Id::Standard(id) => id.as_raw().into(),
            Id::Extended(id) => id.as_raw() | EXTENDED,
        };
        (length <= 8).then_some(Frame {
            header: id | kind,
            length: length as u8,
            data: [0; 8],
        })
    }
}

impl embedded_can::Frame for Frame {
    fn new(id: impl Into<Id>, data: &[u8]) -> Option<Self> {
        let mut frame = Frame::blank(id.into(), 0, data.len())?;
        frame.data[..data.len()].copy_from_slice(data);
        Some(frame)
    }

    fn new_remote(id: impl Into<Id>, dlc: usize) -> Option<Self> {
        Frame::blank(id.into(), REMOTE, dlc)
    }

    fn is_extended(&self) -> bool {
        self.header & EXTENDED != 0
    }

    fn is_remote_frame(&self) -> bool {
        self.header & REMOTE != 0
    }

    fn id(&self) -> Id {
        let id = self.raw_id();
        if self.is_extended() {
            Id::Extended(ExtendedId::new(id).unwrap_or(ExtendedId::MAX))
        } else {
            Id::Standard(StandardId::new(id as u16).unwrap_or(StandardId::MAX))
        }
    }

    fn dlc(&self) -> usize {
        self.length.min(8).into()
    }

    fn data(&self) -> &[u8] {
        if self.is_remote_frame() {
            &[]
        } else {
            &self.data[..self.dlc()]
        }
    }
}

/// The most bit times that a frame can take, with its stuff bits and the gap after it.
pub fn worst_case_bits(extended: bool, data_bytes: u32) -> u32 {
    10 * data_bytes + if extended { 80 } else { 55 }
}

/// What a controller found wrong on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BusError {
    /// It sent one level and saw the other.
    Bit,
    /// Six equal bits came where stuffing allows five.
    Stuff,
    /// The CRC did not match the frame.
    Crc,
    /// A bit of fixed value had the other.
    Form,
    /// Nobody acknowledged its frame.
    Ack,
}

impl fmt::Display for BusError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            BusError::Bit => "the bus did not show the bit that was sent",
            BusError::Stuff => "six equal bits came in a row",
            BusError::Crc => "the CRC did not match the frame",
            BusError::Form => "a bit of fixed value was wrong",
            BusError::Ack => "no node acknowledged the frame",
        })
    }
}

impl core::error::Error for BusError {}

/// How far a controller's error counters let it take part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FaultState {
    /// It destroys any frame in which it sees an error.
    Active,
    /// Its error flags are recessive, and it waits longer between its frames.
    Passive,
    /// It drives nothing.
    BusOff,
}

/// What a CAN controller has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum CanEvent {
    /// Its frame crossed the bus, and was acknowledged.
    Sent(Frame),
    /// It took in a frame with this identifier.
    Accepted(u32),
    /// It let a sound frame with this identifier go by.
    Ignored(u32),
    /// It sent a recessive bit of its identifier, and read a dominant one.
    LostArbitration,
    /// It found an error.
    Error(BusError),
    /// Its error counters changed.
    Counters {
        /// For sending.
        tec: u16,
        /// For receiving.
        rec: u16,
        /// What they make it.
        state: FaultState,
    },
}
