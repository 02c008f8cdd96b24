//! The MAX150: an 8-bit converter with a wire for every bit, in its write-read mode.

use core::convert::Infallible;
use core::task::Poll;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use serde::{Deserialize, Serialize};

use super::Error;
use super::pin::{is_high, set_high, set_low};

/// The bits in a code.
pub const BITS: u32 = 8;
/// The chip's own reference.
pub const FULL_SCALE_MILLIVOLTS: u16 = 2500;

/// Long enough for the chip to follow its input, or to drive the data wires.
const PULSE_NANOS: u32 = 1000;

/// The wires to the chip, whose chip select is tied low.
#[derive(Debug)]
pub struct Pins<O, I, D> {
    /// A low pulse starts a conversion.
    pub wr: O,
    /// While this is low, the chip drives the data wires.
    pub rd: O,
    /// The chip pulls this low when it has a result.
    pub int: I,
    /// The result, lowest bit first.
    pub data: [I; 8],
    /// Times the pulses.
    pub delay: D,
}

impl<O, I, D> Pins<O, I, D>
where
    O: OutputPin<Error = Infallible>,
    I: InputPin<Error = Infallible>,
    D: DelayNs,
{
    pub(crate) fn start_conversion(&mut self) {
        set_high(&mut self.rd);
        set_low(&mut self.wr);
        self.delay.delay_ns(PULSE_NANOS);
        // The chip follows its input while WR is low, and cannot finish until WR rises.
        set_high(&mut self.wr);
    }

    pub(crate) fn is_busy(&mut self) -> bool {
        is_high(&mut self.int)
    }

    pub(crate) fn read_code(&mut self) -> u16 {
        set_low(&mut self.rd);
        self.delay.delay_ns(PULSE_NANOS);
        let mut code = 0;
        for (bit, pin) in self.data.iter_mut().enumerate() {
            code |= u16::from(is_high(pin)) << bit;
        }
        set_high(&mut self.rd);
        code
    }
}

/// How far a sample has got.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Max150 {
    started: bool,
    tries: u16,
}

impl Max150 {
    /// The first call starts a conversion. Each later one is a try: one look at INT.
    pub fn poll<O, I, D>(
        &mut self,
        pins: &mut Pins<O, I, D>,
        tries_allowed: u16,
    ) -> Poll<Result<u16, Error>>
    where
        O: OutputPin<Error = Infallible>,
        I: InputPin<Error = Infallible>,
        D: DelayNs,
    {
        if !self.started {
            pins.start_conversion();
            self.started = true;
            self.tries = 0;
            return Poll::Pending;
        }
        let busy = pins.is_busy();
        self.tries = self.tries.saturating_add(1);
        if busy && self.tries < tries_allowed {
            return Poll::Pending;
        }
        self.started = false;
        if busy {
            return Poll::Ready(Err(Error::TimedOut));
        }
        Poll::Ready(Ok(pins.read_code()))
    }
}
