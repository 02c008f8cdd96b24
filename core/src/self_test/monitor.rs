//! The monitor: a PC reads and writes a module's memory over its serial port.
//!
//! A frame is a header, its length, an id, one or two words and a checksum. `docs/executives.md`
//! has each byte. A request that is not sound gets no reply.

use heapless::Vec;
use serde::{Deserialize, Serialize};

use super::Bus;
use crate::Nanos;
use crate::event::Event;
use crate::tasks::System;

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
pub enum News {
    /// It sends this.
    Asked(Request),
    /// The reply has come, with this data.
    Answered(Request, u16),
    /// No sound reply has come in time.
    TimedOut,
}

fn framed(id: u8, words: &[u16]) -> Bytes {
    let head = [HEADER, 3 + 2 * words.len() as u8, id];
    let mut bytes: Bytes = head
        .into_iter()
        .chain(words.iter().flat_map(|word| word.to_le_bytes()))
        .collect();
    // The checksum covers the data too, or a damaged write would be carried out.
    let checksum = bytes[1..]
        .iter()
        .fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    bytes.extend([checksum]);
    bytes
}

fn word_at(bytes: &[u8], place: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(place..)?.first_chunk()?))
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

    /// The request that these are exactly the bytes of, if there is one.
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
    latest: Nanos,
}

impl Server {
    /// Takes one byte, and answers if that completes a request.
    pub fn on_byte(&mut self, io: &mut impl System) {
        let Some(byte) = io.take_byte() else {
            return;
        };
        if io.now() - core::mem::replace(&mut self.latest, io.now()) > LONGEST_GAP {
            self.received.clear();
        }
        if self.received.is_empty() && byte != HEADER {
            return;
        }
        self.received.extend([byte]);
        if let Some(request) = Request::decode(&self.received) {
            let data = request.carry_out(io);
            io.send_bytes(&request.reply(data));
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
    pub fn poll(&mut self, io: &mut impl System) {
        while let Some(byte) = io.take_byte() {
            let _ = self.reply.push(byte);
        }
        if let Some((request, since)) = self.waiting {
            let news =
                match word_at(&self.reply, 3).filter(|data| request.reply(*data) == self.reply) {
                    Some(data) => News::Answered(request, data),
                    None if io.now() - since >= TIME_OUT => News::TimedOut,
                    None => return,
                };
            io.note(Event::Monitor(news));
        }
        // Whatever came before a request is no part of its reply.
        self.reply.clear();
        self.waiting = io
            .shared()
            .typed
            .pop_front()
            .map(|request| (request, io.now()));
        if let Some((request, _)) = self.waiting {
            io.note(Event::Monitor(News::Asked(request)));
            io.send_bytes(&request.encode());
        }
    }
}
