//! A task's view of its node.

use super::shared::Shared;
use crate::textbook::drivers::watchdog::ResetCause;
use crate::textbook::error::Error;
use crate::textbook::platform::Variables;
use crate::textbook::protocols::can::Frame;
use crate::{Nanos, SignalId, TaskId};

/// All that a task can reach. Every call but `pause` returns at once.
pub trait Io {
    /// The value of a variable, or 0 or 1 for a pin.
    fn read(&mut self, signal: SignalId) -> i32;

    /// Sets a variable, an output (high unless 0), or the duty of a hardware PWM pin.
    fn write(&mut self, signal: SignalId, value: i32);

    /// Feeds the watchdog, if the node has one.
    fn feed_watchdog(&mut self);

    /// Why the processor last started.
    fn reset_cause(&self) -> ResetCause;

    /// Puts a task in the table. A failure shows on the error port.
    fn add_task(&mut self, task: TaskId);

    /// Takes a task out of the table. A failure shows on the error port.
    fn delete_task(&mut self, task: TaskId);

    /// Shows an error on the error port.
    fn report(&mut self, error: Error);

    /// Masks or unmasks the interrupts.
    fn mask_interrupts(&mut self, masked: bool);

    /// See [`crate::textbook::drivers::watchdog::force_reset`].
    fn force_reset(&mut self);

    /// The time between runs of the running task, or 0 if it has no period.
    fn period(&self) -> Nanos;

    /// Memory that tasks share.
    fn shared(&mut self) -> &mut Shared;

    /// Hands one byte to the serial port.
    fn transmit(&mut self, byte: u8);

    /// Waits for a few microseconds at most, to time the edges on a bus.
    fn pause(&mut self, nanos: u32);

    /// Starts the on-chip ADC.
    fn start_conversion(&mut self);

    /// The on-chip ADC's result, once it has one.
    fn conversion(&mut self) -> Option<u16>;

    /// Hands a frame to the CAN controller.
    fn send_frame(&mut self, frame: Frame);

    /// The oldest frame that the CAN controller has accepted.
    fn take_frame(&mut self) -> Option<Frame>;

    /// Whether a pin is high, or a button down.
    fn is_on(&mut self, pin: SignalId) -> bool {
        self.read(pin) != 0
    }

    /// Drives a pin high or low.
    fn switch(&mut self, pin: SignalId, on: bool) {
        self.write(pin, i32::from(on));
    }
}

impl<T: Io> Variables for T {
    fn get(&mut self, variable: SignalId) -> i32 {
        self.read(variable)
    }

    fn set(&mut self, variable: SignalId, value: i32) {
        self.write(variable, value);
    }
}
