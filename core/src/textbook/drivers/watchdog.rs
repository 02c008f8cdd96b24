//! The watchdog: a timer that resets the processor unless it is fed in time.
//!
//! Feed it from a task, and not from the tick interrupt. Ticks go on while a task hangs, so only a
//! feed from a task proves that the dispatcher is still getting round its table.

use serde::{Deserialize, Serialize};

use crate::Nanos;

/// A chip's watchdog timer. No method may wait.
pub trait WatchdogTimer {
    /// From now on, resets the processor once `timeout` has passed without a feed.
    fn start_count(&mut self, timeout: Nanos);

    /// Gives the timer its whole time-out again.
    fn restart_count(&mut self);

    /// As [`Self::start_count`], for a program that means to let the time run out.
    fn start_final_count(&mut self, timeout: Nanos) {
        self.start_count(timeout);
    }
}

/// Why the processor is starting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ResetCause {
    /// The supply came on.
    PowerOn,
    /// The watchdog was not fed in time.
    Watchdog,
    /// Someone pressed the reset button.
    Button,
    /// The oscillator ran again after it had stopped.
    ClockRestart,
}

/// The shortest time-out that the watchdog can be set to.
pub const FAST_TIMEOUT: Nanos = 300_000;

/// What a program does when it finds that the watchdog reset it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Recovery {
    /// Starts as usual, and hopes that the fault has gone.
    Reset,
    /// Puts its outputs in the safe state, and stops.
    FailSilent,
    /// Runs a simpler program, in a super loop.
    LimpHome,
}

/// Brings the reset on quickly, for a program that knows that it is in trouble.
/// The caller must then spin, so that nothing feeds the watchdog.
pub fn force_reset(timer: &mut impl WatchdogTimer) {
    timer.start_final_count(FAST_TIMEOUT);
}

/// How a node uses its watchdog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Watchdog {
    /// How long it waits for a feed.
    pub timeout: Nanos,
    /// Whether the tick interrupt feeds it too. The watchdog then cannot notice a task that hangs.
    pub fed_by_interrupt: bool,
}

impl Watchdog {
    /// Starts the count. Only a reset stops it again.
    pub fn start(&self, timer: &mut impl WatchdogTimer) {
        timer.start_count(self.timeout);
    }

    /// Puts the count back to the whole time-out.
    pub fn feed(&self, timer: &mut impl WatchdogTimer) {
        timer.restart_count();
    }
}
