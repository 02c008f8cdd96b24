//! How messages are put on each kind of link. The master and the slave know of none of this.

use serde::{Deserialize, Serialize};

use super::message::Message;
use super::station::Link;
use crate::Nanos;

#[cfg(feature = "can")]
pub use super::can_link::{ACK_ID, CAN_BYTES, CanLink, TICK_ID};

/// A kind of link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Medium {
    /// See [`TwoBytes`].
    TwoBytes,
    /// See [`NineBit`].
    NineBit,
    /// See [`TickWire`].
    TickWire,
    /// See [`CanLink`].
    Can,
}

/// The ninth bit of a word, which marks it as an address.
pub const ADDRESS_BIT: u16 = 1 << 8;

/// A serial port that carries nine bits in each word. Neither method may wait.
pub trait Uart {
    /// Begins to send. A port that is still busy drops the words.
    fn write_words(&mut self, words: &[u16]);

    /// The oldest word that has arrived whole.
    fn read_word(&mut self) -> Option<u16>;
}

/// One word on each tick. A turn is an address and then a byte of data, so it takes two ticks.
pub struct NineBit<'a, U>(pub &'a mut U);

impl<U: Uart> Link for NineBit<'_, U> {
    fn takes_two_ticks(&self) -> bool {
        true
    }

    fn send(&mut self, message: Message) {
        match message {
            Message::Address(id) => self.0.write_words(&[ADDRESS_BIT | u16::from(id)]),
            Message::Data(byte) => self.0.write_words(&[u16::from(byte)]),
            _ => {}
        }
    }

    fn receive(&mut self) -> Option<Message> {
        let mut word = self.0.read_word()?;
        // If several words have come, only the latest counts.
        while let Some(later) = self.0.read_word() {
            word = later;
        }
        let is_address = word & ADDRESS_BIT != 0;
        Some(if is_address {
            Message::Address(word as u8)
        } else {
            Message::Data(word as u8)
        })
    }
}

/// An address and a byte of data, one straight after the other. A start has the address 0.
pub struct TwoBytes<'a, U> {
    /// The port.
    pub uart: &'a mut U,
    /// An address whose data has not come yet. Keep it from one call to the next.
    pub address: &'a mut Option<u8>,
}

impl<U: Uart> Link for TwoBytes<'_, U> {
    fn send(&mut self, message: Message) {
        if let Some((id, data)) = message.as_id_and_data() {
            self.uart
                .write_words(&[ADDRESS_BIT | u16::from(id), u16::from(data as u8)]);
        }
    }

    fn receive(&mut self) -> Option<Message> {
        let mut latest = None;
        while let Some(word) = self.uart.read_word() {
            if word & ADDRESS_BIT != 0 {
                *self.address = Some(word as u8);
            } else if let Some(id) = *self.address {
                *self.address = None;
                latest = Some(Message::from_id_and_data(id, word.into()));
            }
        }
        latest
    }
}

/// A pin that sends pulses, and one whose interrupt measures them. Neither method may wait.
pub trait Pulses {
    /// Pulls the outgoing wire low for this long.
    fn pulse(&mut self, width: Nanos);

    /// The width of the oldest pulse that has ended on the incoming wire.
    fn take_pulse(&mut self) -> Option<Nanos>;
}

/// The width of a tick on a tick wire, or of its ack.
pub const TICK_PULSE: Nanos = 20_000;
/// The width of a start, or of its echo.
pub const START_PULSE: Nanos = 200_000;

/// One wire each way between a master and its one slave, which carry no data.
pub struct TickWire<'a, P> {
    /// The two pins.
    pub pins: &'a mut P,
    /// The slave's id, which the wire has no need to carry.
    pub id: u8,
}

impl<P: Pulses> Link for TickWire<'_, P> {
    fn send(&mut self, message: Message) {
        let is_start = matches!(message, Message::Start(_));
        self.pins
            .pulse(if is_start { START_PULSE } else { TICK_PULSE });
    }

    fn receive(&mut self) -> Option<Message> {
        let width = self.pins.take_pulse()?;
        let mut extra_pulses = 0;
        while let Some(_width) = self.pins.take_pulse() {
            extra_pulses += 1;
        }
        // A slave cannot tell a glitch from a tick, so only its extra acks show that it is ahead.
        if extra_pulses > 0 {
            return None;
        }
        let is_start = width > START_PULSE / 2;
        Some(if is_start {
            Message::Start(self.id)
        } else {
            Message::Whole {
                id: self.id,
                data: 0,
            }
        })
    }
}
