//! How a task table stores its numbers: in 16 bits each, or in 8 to save memory.

use serde::{Deserialize, Serialize};

/// `u16` for the usual table, or `u8` for the 255-tick form, which needs less memory.
pub trait Count: Copy + Default + Ord + Into<u16> + TryFrom<u16> {
    /// No ticks.
    const ZERO: Self;

    /// One more, going round to zero.
    fn plus_one(self) -> Self;

    /// One less, going round from zero.
    fn minus_one(self) -> Self;

    /// The value, if it fits.
    fn holding(value: u16) -> Option<Self> {
        Self::try_from(value).ok()
    }
}

impl Count for u16 {
    const ZERO: Self = 0;

    fn plus_one(self) -> Self {
        self.wrapping_add(1)
    }

    fn minus_one(self) -> Self {
        self.wrapping_sub(1)
    }
}

impl Count for u8 {
    const ZERO: Self = 0;

    fn plus_one(self) -> Self {
        self.wrapping_add(1)
    }

    fn minus_one(self) -> Self {
        self.wrapping_sub(1)
    }
}

/// The number of ticks until a task is due, which is at least 1.
///
/// A task with a Delay of 255 is due on the 256th tick, and 256 does not fit in a byte. So this
/// type stores one less than it stands for, and the scheduler need not think about it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Countdown<T>(T);

impl Countdown<u16> {
    /// For a slot with no task in it.
    pub const UNUSED: Self = Countdown(0);
}

impl<T: Count> Countdown<T> {
    /// Lets this many ticks go by, and is due on the next.
    pub fn skipping(ticks: T) -> Self {
        Countdown(ticks)
    }

    pub fn ticks_to_skip(self) -> T {
        self.0
    }

    pub fn get(self) -> u32 {
        u32::from(self.ticks_to_skip().into()) + 1
    }

    /// `ticks` must be at least 1, and no more than an earlier Delay or a Period.
    pub fn of(ticks: u32) -> Self {
        Countdown(T::holding((ticks - 1) as u16).unwrap_or(T::ZERO))
    }
}
