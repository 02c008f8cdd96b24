//! A 4-20 mA sensor, read as the voltage across a resistor.
//!
//! The current is the same all round the loop, however long the wires. And since the scale
//! begins at 4 mA, a broken wire cannot pass for a reading of zero.

use super::Error;

/// The resistor, which turns 4-20 mA into 1-5 V.
pub const OHMS: u32 = 250;

const BROKEN_BELOW_MICROAMPS: u32 = 3_600;
const LOWEST_MICROAMPS: u32 = 4_000;
const HIGHEST_MICROAMPS: u32 = 20_000;

/// How far up its span the sensor is, from 0 to 1000. A little beyond an end reads as that end.
pub fn tenths_of_percent(millivolts: u16) -> Result<u16, Error> {
    let microamps = u32::from(millivolts) * 1000 / OHMS;
    if microamps < BROKEN_BELOW_MICROAMPS {
        return Err(Error::BrokenWire);
    }
    let span = HIGHEST_MICROAMPS - LOWEST_MICROAMPS;
    let above = microamps.clamp(LOWEST_MICROAMPS, HIGHEST_MICROAMPS) - LOWEST_MICROAMPS;
    Ok(((above * 1000 + span / 2) / span) as u16)
}
