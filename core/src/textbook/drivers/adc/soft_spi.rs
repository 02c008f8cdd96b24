//! SPI made from four port pins, at 100 kHz.
//!
//! This is mode 0: the clock rests low, both ends read as it rises, and both move on to their
//! next bit as it falls. The top bit goes first.

use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

use super::pin::{is_high, set, set_high, set_low};

const HALF_CYCLE_NANOS: u32 = 5000;

/// The wires to one chip.
#[derive(Debug)]
pub struct SoftSpi<O, I, D> {
    cs: O,
    sclk: O,
    mosi: O,
    miso: I,
    delay: D,
}

impl<O, I, D> SoftSpi<O, I, D>
where
    O: OutputPin<Error = Infallible>,
    I: InputPin<Error = Infallible>,
    D: DelayNs,
{
    /// Leaves the pins as they are until the first transfer.
    pub fn new(cs: O, sclk: O, mosi: O, miso: I, delay: D) -> Self {
        SoftSpi {
            cs,
            sclk,
            mosi,
            miso,
            delay,
        }
    }

    fn select(&mut self) {
        // The clock may be high after a reset, and must be at rest before the chip listens.
        set_low(&mut self.sclk);
        self.delay.delay_ns(HALF_CYCLE_NANOS);
        set_low(&mut self.cs);
    }

    fn deselect(&mut self) {
        self.delay.delay_ns(HALF_CYCLE_NANOS);
        set_high(&mut self.cs);
    }

    fn exchange_bit(&mut self, sent: bool) -> bool {
        set(&mut self.mosi, sent);
        self.delay.delay_ns(HALF_CYCLE_NANOS);
        set_high(&mut self.sclk);
        let received = is_high(&mut self.miso);
        self.delay.delay_ns(HALF_CYCLE_NANOS);
        set_low(&mut self.sclk);
        received
    }

    fn exchange_byte(&mut self, sent: u8) -> u8 {
        let mut received = 0;
        for bit in (0..8).rev() {
            let high = self.exchange_bit(sent & (1 << bit) != 0);
            received |= u8::from(high) << bit;
        }
        received
    }

    /// A byte comes in for each that goes out, so zeros are sent, or replies dropped, to fit.
    fn exchange(&mut self, received: &mut [u8], sent: &[u8]) {
        for index in 0..received.len().max(sent.len()) {
            let reply = self.exchange_byte(sent.get(index).copied().unwrap_or(0));
            if let Some(byte) = received.get_mut(index) {
                *byte = reply;
            }
        }
    }

    fn perform(&mut self, operation: &mut Operation<'_, u8>) {
        match operation {
            Operation::Read(received) => self.exchange(received, &[]),
            Operation::Write(sent) => self.exchange(&mut [], sent),
            Operation::Transfer(received, sent) => self.exchange(received, sent),
            Operation::TransferInPlace(bytes) => {
                for byte in bytes.iter_mut() {
                    *byte = self.exchange_byte(*byte);
                }
            }
            Operation::DelayNs(nanos) => self.delay.delay_ns(*nanos),
        }
    }
}

impl<O, I, D> ErrorType for SoftSpi<O, I, D> {
    type Error = Infallible;
}

impl<O, I, D> SpiDevice for SoftSpi<O, I, D>
where
    O: OutputPin<Error = Infallible>,
    I: InputPin<Error = Infallible>,
    D: DelayNs,
{
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        self.select();
        for operation in operations {
            self.perform(operation);
        }
        self.deselect();
        Ok(())
    }
}
