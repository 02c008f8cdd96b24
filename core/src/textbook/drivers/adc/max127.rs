//! The MAX127: a 12-bit converter on an I²C bus.

use core::task::Poll;

use embedded_hal::i2c::I2c;
use serde::{Deserialize, Serialize};

use super::Error;
use super::tries::Tries;

/// The bits in a code.
pub const BITS: u32 = 12;
/// The top of the range that the driver chooses.
pub const FULL_SCALE_MILLIVOLTS: u16 = 5000;

/// With the chip's three address pins tied low.
const ADDRESS: u8 = 0x28;
/// From the top: start (1), channel 0 (000), 5 V (0), unipolar (0) and stay awake (00).
const CONTROL: u8 = 0x80;

/// How far a sample has got.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Max127 {
    tries: Tries,
}

impl Max127 {
    /// Each call is a try: one whole conversion of channel 0. A dead chip does not ack.
    pub fn poll(&mut self, i2c: &mut impl I2c, tries_allowed: u16) -> Poll<Result<u16, Error>> {
        self.tries.count(convert(i2c), tries_allowed)
    }
}

fn convert(i2c: &mut impl I2c) -> Option<u16> {
    // Two transfers, because it is the STOP after the first that starts the conversion.
    i2c.write(ADDRESS, &[CONTROL]).ok()?;
    let mut reply = [0; 2];
    i2c.read(ADDRESS, &mut reply).ok()?;

    // Four zeros follow the code, unless the chip died after its ack.
    if reply[1] & 0b0000_1111 != 0 {
        return None;
    }
    Some(u16::from_be_bytes(reply) >> 4)
}
