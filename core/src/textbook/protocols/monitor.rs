//! The monitor: a PC reads and writes a running processor's memory over its serial port.
//!
//! The PC sends a [`Request`], and the processor's receive interrupt carries it out and replies. So
//! a board can be inspected, and even repaired, with no debugger, and while its main loop hangs.
//!
//! A frame is a header byte, its length, an id, one or two 16-bit words and a checksum. A write can
//! do real harm, so a request that is not exactly right is ignored, and the PC times out.
//!
//! ```
//! use ticklab_core::textbook::drivers::bus::Bus;
//! use ticklab_core::textbook::protocols::monitor::Request;
//!
//! struct Memory([u8; 16]);
//!
//! impl Bus for Memory {
//!     fn read_byte(&mut self, address: u16) -> u8 { self.0[address as usize] }
//!     fn write_byte(&mut self, address: u16, byte: u8) { self.0[address as usize] = byte }
//! }
//!
//! let mut memory = Memory([0; 16]);
//! let mut bytes = Request::Write(4, 0x1234).encode();
//! Request::decode(&bytes).unwrap().carry_out(&mut memory);
//! assert_eq!(memory.0[4..6], [0x34, 0x12]);
//!
//! bytes[5] ^= 1; // Noise on the line changes one bit of the data.
//! assert_eq!(Request::decode(&bytes), None);
//! ```

use heapless::Vec;
use serde::{Deserialize, Serialize};

use crate::Nanos;
use crate::textbook::drivers::bus::Bus;
use crate::textbook::platform::{Clock, EventLog, SerialPort};

const HEADER: u8 = 0x39;
const IS_REPLY: u8 = 0x80;
/// How long the PC waits for a reply.
pub const TIME_OUT: Nanos = 2_000_000_000;
/// After this much silence, the bytes of an unfinished request are thrown away.
const LONGEST_GAP: Nanos = 500_000_000;

/// The bytes of a request or of a reply.
pub type Bytes = Vec<u8, 8>;

/// What the PC asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Request {
    /// The word at an address.
    Read(u16),
    /// The byte at an address.
    ReadByte(u16),
    /// An address, and a word to put there.
    Write(u16, u16),
    /// An address, and a byte to put there.
    WriteByte(u16, u8),
}

/// What the PC has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum MonitorEvent {
    /// The PC sends this request.
    Asked(Request),
    /// The reply has come, with this data.
    Answered(Request, u16),
    /// No sound reply has come in time.
    TimedOut,
}

/// The PC that a [`Console`] runs on.
pub trait Terminal: Clock + SerialPort + EventLog<MonitorEvent> {
    /// Takes the oldest command that has been typed.
    fn next_command(&mut self) -> Option<Request>;
}

/// Puts the header, the length and the checksum round an id and one or two words.
fn framed(id: u8, words: &[u16]) -> Bytes {
    let mut bytes = Bytes::new();
    bytes.extend([HEADER, 3 + 2 * words.len() as u8, id]);
    for word in words {
        bytes.extend(word.to_le_bytes());
    }
    // The checksum covers the data too, or a damaged write would be carried out.
    let mut checksum = 0u8;
    for byte in &bytes[1..] {
        checksum = checksum.wrapping_add(*byte);
    }
    bytes.extend([checksum]);
    bytes
}

/// The 16-bit word at a place in a frame, if the frame is that long.
fn word_at(bytes: &[u8], place: usize) -> Option<u16> {
    let (low, high) = (*bytes.get(place)?, *bytes.get(place + 1)?);
    Some(u16::from_le_bytes([low, high]))
}

impl Request {
    /// Its bytes on the line.
    pub fn encode(self) -> Bytes {
        match self {
            Request::Read(address) => framed(1, &[address]),
            Request::ReadByte(address) => framed(2, &[address]),
            Request::Write(address, word) => framed(3, &[address, word]),
            Request::WriteByte(address, byte) => framed(4, &[address, byte.into()]),
        }
    }

    /// The request in a frame. `None` unless every byte, with the length and the checksum, is right.
    pub fn decode(bytes: &[u8]) -> Option<Request> {
        let address = word_at(bytes, 3)?;
        let request = match bytes[2] {
            1 => Request::Read(address),
            2 => Request::ReadByte(address),
            3 => Request::Write(address, word_at(bytes, 5)?),
            4 => Request::WriteByte(address, *bytes.get(5)?),
            _ => return None,
        };
        (request.encode() == bytes).then_some(request)
    }

    /// The reply that carries this data.
    pub fn reply(self, data: u16) -> Bytes {
        framed(self.encode()[2] + IS_REPLY, &[data])
    }

    /// Does what it asks, and gives the data for the reply.
    pub fn carry_out(self, bus: &mut impl Bus) -> u16 {
        match self {
            Request::Read(address) => bus.read_word(address),
            Request::ReadByte(address) => bus.read_byte(address).into(),
            Request::Write(address, word) => {
                bus.write_word(address, word);
                word
            }
            Request::WriteByte(address, byte) => {
                bus.write_byte(address, byte);
                byte.into()
            }
        }
    }
}

/// The module's end: the handler of its receive interrupt.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Server {
    received: Bytes,
    /// When the latest byte came.
    latest: Nanos,
}

impl Server {
    /// Takes one byte, and answers if that completes a request.
    pub fn on_byte(&mut self, io: &mut (impl Clock + SerialPort + Bus)) {
        let Some(byte) = io.next_byte() else {
            return;
        };
        let now = io.time();
        if now - self.latest > LONGEST_GAP {
            self.received.clear();
        }
        self.latest = now;
        if self.received.is_empty() && byte != HEADER {
            return;
        }
        self.received.extend([byte]);
        if let Some(request) = Request::decode(&self.received) {
            let data = request.carry_out(io);
            io.write_bytes(&request.reply(data));
            self.received.clear();
        } else if self.received.is_full() {
            self.received.clear();
        }
    }
}

/// The PC's end.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Console {
    /// The request that is out, and when it was sent.
    waiting: Option<(Request, Nanos)>,
    reply: Bytes,
}

impl Console {
    /// Looks for the reply, or sends the next command that has been typed.
    pub fn poll(&mut self, io: &mut impl Terminal) {
        while let Some(byte) = io.next_byte() {
            let _ = self.reply.push(byte);
        }
        if let Some((request, since)) = self.waiting {
            match word_at(&self.reply, 3) {
                Some(data) if request.reply(data) == self.reply => {
                    io.log(MonitorEvent::Answered(request, data))
                }
                _ if io.time() - since >= TIME_OUT => io.log(MonitorEvent::TimedOut),
                _ => return,
            }
            self.waiting = None;
        }
        // Whatever came before a request is no part of its reply.
        self.reply.clear();
        if let Some(request) = io.next_command() {
            self.waiting = Some((request, io.time()));
            io.log(MonitorEvent::Asked(request));
            io.write_bytes(&request.encode());
        }
    }
}
