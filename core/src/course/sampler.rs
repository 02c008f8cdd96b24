//! The task that reads an ADC: it joins a driver from [`crate::textbook::drivers::adc`] to a node's pins.

use core::cell::RefCell;
use core::convert::Infallible;
use core::task::Poll;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use serde::{Deserialize, Serialize};

use super::handouts;
use super::io::Io;
use crate::textbook::drivers::adc::soft_i2c::SoftI2c;
use crate::textbook::drivers::adc::soft_spi::SoftSpi;
use crate::textbook::drivers::adc::{self, current_loop, max127, max150, max1110, on_chip};
use crate::textbook::error::Error;
use crate::{Nanos, SignalId};

/// The pause between one try and the next.
pub const PAUSE: Nanos = 50_000;

/// A driver, with how far its sample has got.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Driver {
    /// It has no wires.
    OnChip(on_chip::OnChip),
    /// Its wires are WR, RD, INT, and D0 to D7.
    Max150(max150::Max150),
    /// Its wires are CS, SCLK, MOSI and MISO.
    Max1110(max1110::Max1110),
    /// Its wires are SCL and SDA.
    Max127(max127::Max127),
    /// As `Max150`, with a bug to hunt.
    HandoutMax150(handouts::max150::Max150),
}

/// A driver, and the signals that it works on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sampler {
    /// For the converter that is fitted.
    pub driver: Driver,
    /// The first of its wires. The others follow it.
    pub first_wire: SignalId,
    /// Where the converter's own number goes.
    pub code: SignalId,
    /// Where the voltage that it stands for goes.
    pub millivolts: SignalId,
    /// The time-out.
    pub tries: SignalId,
}

impl Sampler {
    /// Makes one try. Returns true when the sample has been taken, or the tries have run out.
    pub fn try_sample(&mut self, io: &mut impl Io) -> bool {
        let tries = io.read(self.tries).clamp(1, u16::MAX.into()) as u16;
        let (poll, bits, full_scale) = self.poll(&RefCell::new(&mut *io), tries);
        match poll {
            Poll::Pending => return false,
            // The last good reading stays, and the error port says that it is old.
            Poll::Ready(Err(_)) => io.report(Error::TimedOut),
            Poll::Ready(Ok(code)) => {
                io.write(self.code, code.into());
                io.write(
                    self.millivolts,
                    adc::millivolts(code, bits, full_scale).into(),
                );
            }
        }
        true
    }

    /// Also gives the converter's bits, and its full scale in millivolts.
    fn poll<I: Io>(
        &mut self,
        io: &RefCell<&mut I>,
        tries: u16,
    ) -> (Poll<Result<u16, adc::Error>>, u32, u16) {
        let first = self.first_wire;
        let wire = |offset: usize| Wire {
            io,
            signal: first + offset as SignalId,
        };
        let mut parallel = max150::Pins {
            wr: wire(0),
            rd: wire(1),
            int: wire(2),
            data: core::array::from_fn(|bit| wire(3 + bit)),
            delay: Chip(io),
        };
        match &mut self.driver {
            Driver::OnChip(driver) => (
                driver.poll(&mut Chip(io), tries),
                on_chip::BITS,
                on_chip::FULL_SCALE_MILLIVOLTS,
            ),
            Driver::Max150(driver) => (
                driver.poll(&mut parallel, tries),
                max150::BITS,
                max150::FULL_SCALE_MILLIVOLTS,
            ),
            Driver::HandoutMax150(driver) => (
                driver.poll(&mut parallel, tries),
                max150::BITS,
                max150::FULL_SCALE_MILLIVOLTS,
            ),
            Driver::Max1110(driver) => {
                let mut spi = SoftSpi::new(wire(0), wire(1), wire(2), wire(3), Chip(io));
                (
                    driver.poll(&mut spi, tries),
                    max1110::BITS,
                    max1110::FULL_SCALE_MILLIVOLTS,
                )
            }
            Driver::Max127(driver) => {
                let mut i2c = SoftI2c::new(wire(0), wire(1), Chip(io));
                (
                    driver.poll(&mut i2c, tries),
                    max127::BITS,
                    max127::FULL_SCALE_MILLIVOLTS,
                )
            }
        }
    }
}

/// Turns the voltage across a 4–20 mA loop's resistor into tenths of a per cent of its span.
pub fn scale_loop(millivolts: SignalId, level: SignalId, io: &mut impl Io) {
    let millivolts = io.read(millivolts).clamp(0, u16::MAX.into()) as u16;
    match current_loop::tenths_of_percent(millivolts) {
        Ok(tenths) => io.write(level, tenths.into()),
        Err(_) => io.report(Error::BrokenLoop),
    }
}

/// One signal as an `embedded-hal` pin. A driver holds several at once, hence the cell.
struct Wire<'a, 'io, I> {
    io: &'a RefCell<&'io mut I>,
    signal: SignalId,
}

impl<I> ErrorType for Wire<'_, '_, I> {
    type Error = Infallible;
}

impl<I: Io> OutputPin for Wire<'_, '_, I> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.io.borrow_mut().switch(self.signal, false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.io.borrow_mut().switch(self.signal, true);
        Ok(())
    }
}

impl<I: Io> InputPin for Wire<'_, '_, I> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.io.borrow_mut().is_on(self.signal))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

/// The processor's own delay loop and converter.
struct Chip<'a, 'io, I>(&'a RefCell<&'io mut I>);

impl<I: Io> DelayNs for Chip<'_, '_, I> {
    fn delay_ns(&mut self, nanos: u32) {
        self.0.borrow_mut().pause(nanos);
    }
}

impl<I: Io> on_chip::Converter for Chip<'_, '_, I> {
    fn start(&mut self) {
        self.0.borrow_mut().start_conversion();
    }

    fn result(&mut self) -> Option<u16> {
        self.0.borrow_mut().conversion()
    }
}
