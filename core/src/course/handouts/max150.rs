//! The driver of the MAX150, as a handout has it.

use core::convert::Infallible;
use core::task::Poll;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use serde::{Deserialize, Serialize};

use crate::textbook::drivers::adc::Error;
use crate::textbook::drivers::adc::max150::Pins;

/// How far a sample has got.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Max150 {
    started: bool,
    tries: u16,
}

impl Max150 {
    /// Like [`crate::textbook::drivers::adc::max150::Max150::poll`], but a try is counted only once the wait is over, so
    /// with a dead chip it is `Pending` for ever. In C, a stray semicolon after `while (...)`
    /// does the same.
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
        if busy && self.tries < tries_allowed {
            return Poll::Pending;
        }
        self.tries = self.tries.saturating_add(1);
        self.started = false;
        if busy {
            return Poll::Ready(Err(Error::TimedOut));
        }
        Poll::Ready(Ok(pins.read_code()))
    }
}
