//! The steps of a module's start-up.
//!
//! The chip's own vectors are in ROM and cannot change. So each leads to a word in RAM, which
//! holds the address of the real handler, and which a program may overwrite.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::textbook::drivers::bus::Bus;
use crate::textbook::drivers::self_test::{
    self, BLOCK, BLOCK_TIME, Finding, GREEN_LED, INTERNAL_RAM, RAM, RED_LED, Test,
};
use crate::textbook::platform::EventLog;
use crate::{Nanos, SignalId};

/// How many vectors there are.
pub const VECTORS: u8 = 16;
/// The address of the handler that does nothing.
pub const DEFAULT_HANDLER: u16 = 0x2100;
const FLASHES: u8 = 4;
/// Half a cycle at 2 Hz.
const HALF_A_FLASH: Nanos = 250_000_000;

/// Where a vector is in RAM.
pub fn vector_address(vector: u8) -> u16 {
    INTERNAL_RAM.start + 2 * u16::from(vector)
}

/// One step of start-up, with how far it has got.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Boot {
    /// See [`bootstrap`].
    Bootstrap,
    /// Puts a handler's address in a vector.
    SetVector(u8, u16),
    /// Ends the run here, unless this vector holds this handler's address.
    ViaVector(u8, u16),
    /// See [`flash_leds`]. Counts half flashes.
    FlashLeds(u8),
    /// Tests a block at a time, and counts them. The variable becomes 1 for a pass.
    TestRam(SignalId, u16),
    /// See [`self_test::test_address_lines`].
    TestAddressLines(SignalId),
    /// The same, with a bug to hunt.
    HandoutAddressLines(SignalId),
    /// See [`self_test::test_rom`].
    TestRom(SignalId),
    /// See [`show_verdict`].
    ShowVerdict([SignalId; 3]),
}

/// Gives the program a known start: RAM at zero, and every interrupt harmless.
pub fn bootstrap(bus: &mut impl Bus) {
    for address in INTERNAL_RAM.chain(RAM) {
        bus.write_byte(address, 0);
    }
    for vector in 0..VECTORS {
        bus.write_word(vector_address(vector), DEFAULT_HANDLER);
    }
}

/// What a vector in ROM does: it goes to whichever handler the word in RAM names.
pub fn leads_to(vector: u8, handler: u16, bus: &mut impl Bus) -> bool {
    bus.read_word(vector_address(vector)) == handler
}

/// Flashes both LEDs four times, which shows that they work. Gives the time until its next call.
pub fn flash_leds(halves: &mut u8, bus: &mut impl Bus) -> Option<Nanos> {
    if *halves == 2 * FLASHES {
        *halves = 0;
        return None;
    }
    *halves += 1;
    bus.write_byte(RED_LED, *halves % 2);
    bus.write_byte(GREEN_LED, *halves % 2);
    Some(HALF_A_FLASH)
}

/// Tests the next block of RAM. Gives the time until its next call, if there are more.
pub(crate) fn test_block(
    passed: SignalId,
    blocks: &mut u16,
    io: &mut (impl Io + Bus + EventLog<Finding>),
) -> Option<Nanos> {
    let from = RAM.start + *blocks * BLOCK;
    let finding = self_test::test_cells(from..RAM.end.min(from + BLOCK), io);
    if from < RAM.end && finding == Finding::Passed(Test::Ram) {
        *blocks += 1;
        return Some(BLOCK_TIME);
    }
    *blocks = 0;
    record(finding, passed, io);
    None
}

pub(crate) fn record(finding: Finding, passed: SignalId, io: &mut (impl Io + EventLog<Finding>)) {
    io.log(finding);
    io.switch(passed, matches!(finding, Finding::Passed(_)));
}

/// Green if every test has passed, and red if not.
pub fn show_verdict(results: [SignalId; 3], io: &mut (impl Io + Bus)) {
    let healthy = results.iter().all(|passed| io.is_on(*passed));
    io.write_byte(GREEN_LED, healthy.into());
    io.write_byte(RED_LED, (!healthy).into());
}
