//! I²C made from two open-drain port pins, at 100 kHz, for a bus with one master.
//!
//! Setting a pin high only lets go of its wire, which a chip may still hold low. That is how
//! a chip answers on SDA, and how it asks for more time on SCL.

use core::convert::Infallible;
use core::fmt;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::i2c::{self, ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};

use super::pin::{is_high, set, set_high, set_low};

/// For how long in all a chip may hold the clock low during one transfer.
pub const PATIENCE_MICROS: u32 = 100;

const HALF_CYCLE_NANOS: u32 = 5000;
/// The longest that the pull-up may take to raise a wire.
const RISE_NANOS: u32 = 1000;

/// Why a transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError {
    /// No chip answered to the address.
    AddressRefused,
    /// The chip did not ack a byte.
    DataRefused,
    /// SCL stayed low for longer than [`PATIENCE_MICROS`].
    ClockHeldLow,
    /// SDA stayed low, so no START could be made.
    DataHeldLow,
}

impl fmt::Display for BusError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            BusError::AddressRefused => "no chip answered to the address",
            BusError::DataRefused => "the chip did not acknowledge a byte",
            BusError::ClockHeldLow => "SCL is held low",
            BusError::DataHeldLow => "SDA is held low",
        })
    }
}

impl core::error::Error for BusError {}

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self {
            BusError::AddressRefused => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            BusError::DataRefused => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            BusError::ClockHeldLow | BusError::DataHeldLow => ErrorKind::Bus,
        }
    }
}

/// The two wires of a bus.
#[derive(Debug)]
pub struct SoftI2c<P, D> {
    scl: P,
    sda: P,
    delay: D,
    waited_micros: u32,
}

impl<P, D> SoftI2c<P, D>
where
    P: InputPin<Error = Infallible> + OutputPin,
    D: DelayNs,
{
    /// Leaves the pins as they are until the first transfer.
    pub fn new(scl: P, sda: P, delay: D) -> Self {
        SoftI2c {
            scl,
            sda,
            delay,
            waited_micros: 0,
        }
    }

    fn raise_clock(&mut self) -> Result<(), BusError> {
        set_high(&mut self.scl);
        self.delay.delay_ns(RISE_NANOS);
        while !is_high(&mut self.scl) {
            if self.waited_micros == PATIENCE_MICROS {
                return Err(BusError::ClockHeldLow);
            }
            self.waited_micros += 1;
            self.delay.delay_us(1);
        }
        self.delay.delay_ns(HALF_CYCLE_NANOS - RISE_NANOS);
        Ok(())
    }

    /// Sends a bit, and gives what was really on the wire. To listen, send a one.
    fn clock(&mut self, bit: bool) -> Result<bool, BusError> {
        set_low(&mut self.scl);
        self.delay.delay_ns(HALF_CYCLE_NANOS / 2);
        set(&mut self.sda, bit);
        self.delay.delay_ns(HALF_CYCLE_NANOS / 2);
        self.raise_clock()?;
        Ok(is_high(&mut self.sda))
    }

    /// A chip that was cut off in mid-byte may still hold SDA. Nine clocks see any byte out.
    fn free_bus(&mut self) -> Result<(), BusError> {
        set_high(&mut self.sda);
        self.raise_clock()?;
        if is_high(&mut self.sda) {
            return Ok(());
        }
        for _ in 0..9 {
            if self.clock(true)? {
                return Ok(());
            }
        }
        Err(BusError::DataHeldLow)
    }

    /// SDA falls while SCL is high, which no data bit does.
    fn start(&mut self) {
        set_low(&mut self.sda);
        self.delay.delay_ns(HALF_CYCLE_NANOS);
    }

    /// SDA rises while SCL is high. Both wires are let go, even if the clock is stuck.
    fn stop(&mut self) -> Result<(), BusError> {
        let clocked = self.clock(false);
        set_high(&mut self.sda);
        clocked?;
        Ok(())
    }

    fn write_byte(&mut self, byte: u8, refusal: BusError) -> Result<(), BusError> {
        for bit in (0..8).rev() {
            self.clock(byte & (1 << bit) != 0)?;
        }
        let acked = !self.clock(true)?;
        if acked { Ok(()) } else { Err(refusal) }
    }

    fn read_byte(&mut self, ack: bool) -> Result<u8, BusError> {
        let mut byte = 0;
        for bit in (0..8).rev() {
            byte |= u8::from(self.clock(true)?) << bit;
        }
        self.clock(!ack)?;
        Ok(byte)
    }

    /// Operations that all go the same way share one START and one address.
    fn message(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        let reading = operations.iter().any(is_read);
        let mut unread: usize = operations.iter().map(bytes_to_read).sum();
        self.start();
        self.write_byte((address << 1) | u8::from(reading), BusError::AddressRefused)?;
        for operation in operations {
            match operation {
                Operation::Write(bytes) => {
                    for &byte in bytes.iter() {
                        self.write_byte(byte, BusError::DataRefused)?;
                    }
                }
                Operation::Read(bytes) => {
                    for byte in bytes.iter_mut() {
                        // The last byte gets no ack, which tells the chip to let go of SDA.
                        unread -= 1;
                        *byte = self.read_byte(unread > 0)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn messages(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        let messages = operations.chunk_by_mut(|a, b| is_read(a) == is_read(b));
        for (index, message) in messages.enumerate() {
            if index > 0 {
                // Both wires must be high again for a repeated START.
                self.clock(true)?;
            }
            self.message(address, message)?;
        }
        Ok(())
    }
}

fn is_read(operation: &Operation<'_>) -> bool {
    matches!(operation, Operation::Read(_))
}

fn bytes_to_read(operation: &Operation<'_>) -> usize {
    match operation {
        Operation::Read(bytes) => bytes.len(),
        Operation::Write(_) => 0,
    }
}

impl<P, D> ErrorType for SoftI2c<P, D> {
    type Error = BusError;
}

impl<P, D> I2c for SoftI2c<P, D>
where
    P: InputPin<Error = Infallible> + OutputPin,
    D: DelayNs,
{
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.waited_micros = 0;
        self.free_bus()?;
        let sent = self.messages(address, operations);
        // Even after a failure, so that the bus is left idle.
        let stopped = self.stop();
        sent.and(stopped)
    }
}
