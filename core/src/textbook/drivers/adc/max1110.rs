//! The MAX1110: an 8-bit converter on an SPI bus.

use core::task::Poll;

use embedded_hal::spi::SpiDevice;
use serde::{Deserialize, Serialize};

use super::Error;
use super::tries::Tries;

/// The bits in a code.
pub const BITS: u32 = 8;
/// The chip's own reference.
pub const FULL_SCALE_MILLIVOLTS: u16 = 2048;

/// From the top: start (1), channel 0 (000), unipolar (1), single-ended (1), stay awake (1)
/// and convert in step with the bus clock (1).
const CONTROL: u8 = 0x8F;

/// How far a sample has got.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Max1110 {
    tries: Tries,
}

impl Max1110 {
    /// Each call is a try: one whole conversion of channel 0.
    pub fn poll(
        &mut self,
        spi: &mut impl SpiDevice,
        tries_allowed: u16,
    ) -> Poll<Result<u16, Error>> {
        self.tries.count(convert(spi), tries_allowed)
    }
}

fn convert(spi: &mut impl SpiDevice) -> Option<u16> {
    // The two zero bytes are sent only to keep the clock running for the reply.
    let mut bytes = [CONTROL, 0, 0];
    spi.transfer_in_place(&mut bytes).ok()?;
    let [_, first, second] = bytes;

    // SPI has no ack. But a live chip puts zeros around its code, and a dead one reads all ones.
    if first & 0b1100_0000 != 0 || second & 0b0011_1111 != 0 {
        return None;
    }
    Some(u16::from((first << 2) | (second >> 6)))
}
