//! A test as its source has it, bug and all, for students to hunt. Copy nothing from here.
//!
//! The page shows this without its doc comments, so only those may give the bug away.

use super::{Bus, Finding, RAM, Test, are_one_byte};

/// Twelve lines reach only 4 KiB, so the top two of a 16 KiB RAM go untested.
pub fn test_address_lines(bus: &mut impl Bus) -> Finding {
    for line in 0..=11 {
        if are_one_byte(RAM.start, RAM.start + (1 << line), bus) {
            return Finding::BadLine(line);
        }
    }
    Finding::Passed(Test::AddressLines)
}
