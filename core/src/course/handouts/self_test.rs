//! The test of the address lines, as its source has it.

use crate::textbook::drivers::bus::Bus;
use crate::textbook::drivers::self_test::{Finding, Pair, RAM, Test, probe_pair};

/// Twelve lines reach only 4 KiB, so the top two of a 16 KiB RAM go untested.
pub fn test_address_lines(bus: &mut impl Bus) -> Finding {
    for line in 0..=11 {
        if probe_pair(RAM.start, RAM.start + (1 << line), bus) == Pair::OneByte {
            return Finding::BadLine(line);
        }
    }
    Finding::Passed(Test::AddressLines)
}
