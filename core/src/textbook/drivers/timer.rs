//! A 16-bit timer that counts up, interrupts as it overflows, and starts again from its reload
//! value.

use crate::Nanos;

/// The count at which the timer interrupts.
pub(crate) const OVERFLOW: u64 = 1 << 16;
const SECOND: u128 = 1_000_000_000;

/// How fast a timer counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timer {
    /// The crystal's frequency. Not 0.
    pub clock_hz: u32,
    /// The timer counts once in this many periods of the crystal. Not 0.
    pub clocks_a_count: u16,
}

impl Timer {
    /// The reload value whose tick is nearest to this one, if 16 bits reach that far.
    pub fn reload_for(&self, tick: Nanos) -> Option<u16> {
        let a_count = u128::from(self.clocks_a_count) * SECOND;
        let counts = (u128::from(tick) * u128::from(self.clock_hz) + a_count / 2) / a_count;
        u16::try_from(u128::from(OVERFLOW).checked_sub(counts)?).ok()
    }

    /// The time between overflows, to the nearest nanosecond above.
    pub fn tick_for(&self, reload: u16) -> Nanos {
        let clocks = (OVERFLOW - u64::from(reload)) * u64::from(self.clocks_a_count);
        (u128::from(clocks) * SECOND).div_ceil(self.clock_hz.into()) as Nanos
    }
}
