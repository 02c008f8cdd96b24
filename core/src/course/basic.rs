//! Lamps, buttons and a motor.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::SignalId;
use crate::textbook::drivers::watchdog::ResetCause;
use crate::textbook::error::Error;

/// Flips a pin. Two runs make one blink.
pub fn toggle(pin: SignalId, io: &mut impl Io) {
    let was_on = io.is_on(pin);
    io.switch(pin, !was_on);
}

/// Adds one to a variable.
pub fn count(variable: SignalId, io: &mut (impl Io + ?Sized)) {
    let so_far = io.read(variable);
    io.write(variable, so_far.saturating_add(1));
}

/// Stops the motor if the button is down. Nothing but a reset starts it again.
pub fn emergency_stop(button: SignalId, motor: SignalId, io: &mut impl Io) {
    if io.is_on(button) {
        io.switch(motor, false);
    }
}

/// Lights a lamp if it was the watchdog that restarted the processor.
pub fn show_reset_cause(lamp: SignalId, io: &mut impl Io) {
    let bitten = io.reset_cause() == ResetCause::Watchdog;
    io.switch(lamp, bitten);
}

/// A polled push button.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Button {
    pin: SignalId,
    was_down: bool,
}

impl Button {
    /// A button on this input.
    pub fn new(pin: SignalId) -> Self {
        let was_down = false;
        Button { pin, was_down }
    }

    /// Reads the pin, and remembers its level. Returns true once for each press, however long the
    /// button is held.
    pub fn poll(&mut self, io: &mut impl Io) -> bool {
        let is_down = io.is_on(self.pin);
        let pressed = is_down && !self.was_down;
        self.was_down = is_down;
        pressed
    }
}

/// A wait for a device that may never answer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wait {
    ready: SignalId,
    patience_us: SignalId,
    waited_us: i32,
}

impl Wait {
    /// The time from one look at the pin to the next.
    pub const LOOK_EVERY_US: i32 = 100;

    /// Takes the device's ready pin, and the variable that holds the time-out. 0 is none.
    pub fn new(ready: SignalId, patience_us: SignalId) -> Self {
        Wait {
            ready,
            patience_us,
            waited_us: 0,
        }
    }

    /// Takes one look at the pin. Returns true when the device is ready, or the time has run out.
    pub fn poll(&mut self, io: &mut impl Io) -> bool {
        let patience_us = io.read(self.patience_us);
        let ready = io.is_on(self.ready);
        let timed_out = patience_us > 0 && self.waited_us >= patience_us;
        if !ready && !timed_out {
            self.waited_us = self.waited_us.saturating_add(Self::LOOK_EVERY_US);
            return false;
        }
        if !ready {
            io.report(Error::TimedOut);
        }
        self.waited_us = 0;
        true
    }
}
