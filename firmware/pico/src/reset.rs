//! Why the chip started.
//!
//! The boot ROM also uses the watchdog, to restart the chip after a UF2 file has been copied to it,
//! and that restart must count as power-on. The boot ROM clears scratch register 4 when it does
//! this. So the firmware leaves a mark in that register, and a watchdog reset is the node's own
//! only if the mark is still there.

use rp2040_hal::pac::{VREG_AND_CHIP_RESET, WATCHDOG};
use rp2040_hal::watchdog::{ScratchRegister, Watchdog};
use ticklab_core::textbook::drivers::watchdog::ResetCause;

/// Any value will do, except 0 and the magic number that makes the boot ROM jump to the address in
/// scratch register 7.
const MARK: u32 = u32::from_le_bytes(*b"TKLB");

pub fn cause(watchdog: &WATCHDOG, chip: &VREG_AND_CHIP_RESET) -> ResetCause {
    if watchdog.reason().read().timer().bit_is_set() {
        let marked = watchdog.scratch4().read().bits() == MARK;
        // An emulator may lose the scratch registers at a reset. If it has no boot ROM either, the
        // reset can only have been the node's own.
        return if marked || !has_boot_rom() {
            ResetCause::Watchdog
        } else {
            ResetCause::PowerOn
        };
    }
    let last = chip.chip_reset().read();
    if last.had_run().bit_is_set() && last.had_por().bit_is_clear() {
        ResetCause::Button
    } else {
        ResetCause::PowerOn
    }
}

/// Leaves the mark that [`cause`] looks for. Call this before starting the node's watchdog.
pub fn leave_mark(watchdog: &mut Watchdog) {
    watchdog.write_scratch(ScratchRegister::Scratch4, MARK);
}

fn has_boot_rom() -> bool {
    const SIGNATURE: *const [u8; 2] = 0x10 as _;
    // SAFETY: the ROM is always mapped.
    unsafe { SIGNATURE.read_volatile() == *b"Mu" }
}
