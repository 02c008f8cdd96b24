//! A measuring station, and the PC that polls it over a serial line.
//!
//! A request is 11 bytes: 0x02, a serial number, eight bytes of command, and a checksum. The
//! reply is 0x06, the same number, the latest reading, and a checksum.

use heapless::Vec;
use serde::{Deserialize, Serialize};

use super::basic::count;
use super::io::Io;
use crate::textbook::drivers::adc::on_chip;
use crate::textbook::platform::{Clock, EventLog, SerialPort};
use crate::{Nanos, SignalId};

/// The length of a request.
pub const REQUEST_BYTES: usize = 11;
const REPLY_BYTES: usize = 4;
const START: u8 = 0x02;
const ACK: u8 = 0x06;
/// The PC gives up on a try after this many character times.
const PATIENCE: Nanos = 32;

/// What a station or its PC has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum StationEvent {
    /// The station has a whole request, and answers it.
    Received,
    /// The station has only this many bytes of one, or its checksum is wrong.
    Lost(u8),
    /// The station's converter is at one end of its range.
    Saturated(u8),
    /// The PC has had no reply, and asks again.
    Retry,
    /// The PC has run out of tries, so its record has a gap.
    Gap,
    /// The PC has filled a gap with this value.
    Interpolated(u8),
}

/// All that these tasks need from their node.
pub trait StationIo: Io + Clock + SerialPort + EventLog<StationEvent> {}

impl<T: Io + Clock + SerialPort + EventLog<StationEvent>> StationIo for T {}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

fn is_sound(message: &[u8], first: u8, length: usize) -> bool {
    message.len() == length
        && message[0] == first
        && message[length - 1] == sum(&message[..length - 1])
}

/// The station's receive task. It keeps the processor from a message's first byte to its last.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Receiver {
    reading: SignalId,
    lost: SignalId,
    character: Nanos,
    message: Vec<u8, REQUEST_BYTES>,
    /// When it will stop waiting for another byte.
    gives_up_at: Option<Nanos>,
}

impl Receiver {
    /// Takes the variables for the reading and for the count of losses, and a character's time.
    pub fn new(reading: SignalId, lost: SignalId, character: Nanos) -> Self {
        Receiver {
            reading,
            lost,
            character,
            message: Vec::new(),
            gives_up_at: None,
        }
    }

    /// The variable that counts lost messages.
    pub fn lost(&self) -> SignalId {
        self.lost
    }

    /// Takes one look at the port. Gives the time until the next, if the message is not over.
    pub fn look(&mut self, io: &mut impl StationIo) -> Option<Nanos> {
        let now = io.time();
        // The port holds one byte. One that arrives before that has been read is lost.
        if let Some(byte) = io.next_byte() {
            let _ = self.message.push(byte);
            self.gives_up_at = None;
        }
        let gives_up_at = *self.gives_up_at.get_or_insert(now + self.character * 3 / 2);
        if !self.message.is_full() && now < gives_up_at {
            return Some(self.character / 4);
        }
        if is_sound(&self.message, START, REQUEST_BYTES) {
            io.log(StationEvent::Received);
            let reply = [ACK, self.message[1], io.read(self.reading) as u8];
            io.write_bytes(&[reply[0], reply[1], reply[2], sum(&reply)]);
        } else {
            io.log(StationEvent::Lost(self.message.len() as u8));
            count(self.lost, io);
        }
        (self.message, self.gives_up_at) = (Vec::new(), None);
        None
    }
}

/// Keeps the top eight bits of a code. The input stage is trimmed so that a sound signal never
/// gives 0x00 or 0xFF, so either means a broken or shorted sensor.
pub fn test_saturation([code, reading, fault]: [SignalId; 3], io: &mut impl StationIo) {
    let byte = (io.read(code) >> (on_chip::BITS - 8)) as u8;
    let saturated = byte == 0x00 || byte == 0xFF;
    if !saturated {
        io.write(reading, byte.into());
    } else if !io.is_on(fault) {
        io.log(StationEvent::Saturated(byte));
    }
    io.switch(fault, saturated);
}

/// The PC's task: one poll, with its retries.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Poller {
    value: SignalId,
    retries: SignalId,
    gaps: SignalId,
    character: Nanos,
    serial_number: u8,
    tries: i32,
    /// Polls in a row that have had no reply.
    unanswered: i32,
    gives_up_at: Nanos,
    reply: Vec<u8, REPLY_BYTES>,
}

impl Poller {
    /// Takes the variables for the reading, the retries allowed and the count of gaps.
    pub fn new([value, retries, gaps]: [SignalId; 3], character: Nanos) -> Self {
        Poller {
            value,
            retries,
            gaps,
            character,
            serial_number: 0,
            tries: 0,
            unanswered: 0,
            gives_up_at: 0,
            reply: Vec::new(),
        }
    }

    /// Asks, or looks for the reply. Gives the time until the next look, if the poll is not over.
    pub fn poll(&mut self, io: &mut impl StationIo) -> Option<Nanos> {
        while let Some(byte) = io.next_byte() {
            let _ = self.reply.push(byte);
        }
        if self.tries > 0
            && is_sound(&self.reply, ACK, REPLY_BYTES)
            && self.reply[1] == self.serial_number
        {
            self.record(self.reply[2].into(), io);
        } else if self.tries > 0 && io.time() < self.gives_up_at {
            return Some(4 * self.character);
        } else if self.tries == 0 || self.tries <= io.read(self.retries) {
            self.ask(io);
            return Some((REQUEST_BYTES + REPLY_BYTES + 1) as Nanos * self.character);
        } else {
            io.log(StationEvent::Gap);
            count(self.gaps, io);
            self.unanswered = self.unanswered.saturating_add(1);
        }
        self.tries = 0;
        None
    }

    fn ask(&mut self, io: &mut impl StationIo) {
        if self.tries > 0 {
            io.log(StationEvent::Retry);
        }
        self.tries += 1;
        self.serial_number = self.serial_number.wrapping_add(1);
        self.reply.clear();
        self.gives_up_at = io.time() + PATIENCE * self.character;
        let mut request = *b"\x02#READ ALL?";
        request[1] = self.serial_number;
        request[REQUEST_BYTES - 1] = sum(&request[..REQUEST_BYTES - 1]);
        io.write_bytes(&request);
    }

    /// Fills any gap with points on the straight line from the last reading to this one.
    fn record(&mut self, reading: i32, io: &mut impl StationIo) {
        let (before, steps) = (io.read(self.value) & 0xFF, self.unanswered.min(255) + 1);
        for step in 1..steps {
            let guess = before + (reading - before) * step / steps;
            io.log(StationEvent::Interpolated(guess as u8));
        }
        self.unanswered = 0;
        io.write(self.value, reading);
    }
}
