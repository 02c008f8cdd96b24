//! One-shot analogue-to-digital conversion, on the chip and over three kinds of bus.
//!
//! No driver waits for its converter, since a dead one would then stop every task. Each has a
//! `poll` that does a little and returns. Call it again, after a short pause, for as long as
//! it is `Pending`. Once it is `Ready`, the next call begins a new sample.

pub mod current_loop;
pub mod max1110;
pub mod max127;
pub mod max150;
pub mod on_chip;
mod pin;
pub mod soft_i2c;
pub mod soft_spi;
mod tries;

use core::fmt;

/// Why there is no reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The converter gave no result in the tries allowed.
    TimedOut,
    /// Less current flows in a loop than any working sensor sends.
    BrokenWire,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Error::TimedOut => "the converter gave no result in time",
            Error::BrokenWire => "the current loop is broken",
        })
    }
}

impl core::error::Error for Error {}

/// The voltage that `code` stands for, to the nearest millivolt. `bits` is at most 16.
pub fn millivolts(code: u16, bits: u32, full_scale_millivolts: u16) -> u16 {
    let steps = 1 << bits;
    let scaled = u32::from(code) * u32::from(full_scale_millivolts);
    ((scaled + steps / 2) / steps) as u16
}
