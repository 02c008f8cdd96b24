//! Tests that a processor runs on its own memory at power-on, before it trusts that memory.
//!
//! Each finds one kind of fault: a cell that cannot hold a value, a stuck address line, or a ROM
//! whose contents have changed. The addresses here are those of the board that the course uses.

use core::ops::Range;

use serde::{Deserialize, Serialize};

use super::bus::Bus;
use crate::Nanos;

/// The processor's own RAM, which begins with the vector table.
pub const INTERNAL_RAM: Range<u16> = 0x0100..0x0400;
/// The EEPROM. Its last word holds the sum of all its other bytes.
pub const ROM: Range<u16> = 0x2000..0x4000;
/// The external RAM.
pub const RAM: Range<u16> = 0xA000..0xE000;
/// 16 KiB takes this many address lines.
pub const ADDRESS_LINES: u8 = (RAM.end - RAM.start).ilog2() as u8;
/// A 1 written here lights the red LED.
pub const RED_LED: u16 = 0xF000;
/// A 1 written here lights the green LED.
pub const GREEN_LED: u16 = 0xF100;

/// The RAM is tested this many bytes at a time, so that its progress can be watched.
pub const BLOCK: u16 = 512;
/// How long a block takes.
pub const BLOCK_TIME: Nanos = 4_000_000;

/// One of the built-in tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Test {
    /// See [`test_cells`].
    Ram,
    /// See [`test_address_lines`].
    AddressLines,
    /// See [`test_rom`].
    Rom,
}

/// How a test ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Finding {
    /// It found nothing wrong.
    Passed(Test),
    /// A byte did not keep what was written to it.
    BadCell {
        /// Where.
        address: u16,
        /// The pattern.
        wrote: u8,
        /// What came back.
        read: u8,
    },
    /// Two addresses that differ only in this line are the same byte.
    BadLine(u8),
    /// The ROM does not add up.
    BadSum {
        /// The sum that it holds.
        stored: u16,
        /// The sum of its bytes.
        found: u16,
    },
}

impl Finding {
    /// The test that it comes from.
    pub fn test(self) -> Test {
        match self {
            Finding::Passed(test) => test,
            Finding::BadCell { .. } => Test::Ram,
            Finding::BadLine(_) => Test::AddressLines,
            Finding::BadSum { .. } => Test::Rom,
        }
    }
}

/// Writes two patterns to each byte, so that every bit must hold both a 0 and a 1. It then puts
/// back what was there.
pub fn test_cells(addresses: Range<u16>, bus: &mut impl Bus) -> Finding {
    for address in addresses {
        let saved = bus.read_byte(address);
        for wrote in [0x55, 0xAA] {
            bus.write_byte(address, wrote);
            let read = bus.read_byte(address);
            if read != wrote {
                bus.write_byte(address, saved);
                return Finding::BadCell {
                    address,
                    wrote,
                    read,
                };
            }
        }
        bus.write_byte(address, saved);
    }
    Finding::Passed(Test::Ram)
}

/// If a line is stuck, high or low, two addresses that differ only in it lead to one byte.
pub fn test_address_lines(bus: &mut impl Bus) -> Finding {
    for line in 0..ADDRESS_LINES {
        if probe_pair(RAM.start, RAM.start + (1 << line), bus) == Pair::OneByte {
            return Finding::BadLine(line);
        }
    }
    Finding::Passed(Test::AddressLines)
}

/// What two addresses turn out to be.
#[derive(PartialEq, Eq)]
pub(crate) enum Pair {
    OneByte,
    TwoBytes,
}

/// Writes to each address while it watches the other, and then puts back what was in both.
pub(crate) fn probe_pair(first: u16, second: u16, bus: &mut impl Bus) -> Pair {
    let saved = [bus.read_byte(first), bus.read_byte(second)];
    let mut found = Pair::TwoBytes;
    for (written, watched) in [(first, second), (second, first)] {
        bus.write_byte(watched, 0);
        bus.write_byte(written, 0x5A);
        if bus.read_byte(watched) == 0x5A {
            found = Pair::OneByte;
            break;
        }
    }
    bus.write_byte(first, saved[0]);
    bus.write_byte(second, saved[1]);
    found
}

/// Adds up the ROM's bytes, in 16 bits, and compares that with the sum that was burned in.
pub fn test_rom(bus: &mut impl Bus) -> Finding {
    let mut found = 0u16;
    for address in ROM.start..ROM.end - 2 {
        found = found.wrapping_add(bus.read_byte(address).into());
    }
    match bus.read_word(ROM.end - 2) {
        stored if stored == found => Finding::Passed(Test::Rom),
        stored => Finding::BadSum { stored, found },
    }
}
