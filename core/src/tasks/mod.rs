//! Task code: plain functions over their own state and an [`Io`].

pub mod basic;
pub mod cruise;
pub mod lights;
pub mod lock;
pub mod mistakes;
pub mod motor;
pub mod own;
pub mod plant;
pub mod pwm;
pub mod registry;
pub mod sampler;
pub mod serial;
pub mod station;
mod system;

pub use system::{MOST_BYTES, System};

use crate::can::Frame;
use crate::error::Error;
use crate::hardware::ResetCause;
use crate::{Nanos, SignalId, TaskId};

/// Memory that tasks share, and that changes too often to trace.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Shared {
    /// Filled by one task, and read by the motor's controller.
    pub pulses: motor::PulseCounter,
    /// Filled by any task, and emptied by [`serial::send_next`].
    pub outbox: serial::Outbox,
    /// Filled by [`cruise::feel_throttle`], and emptied by the car.
    pub throttle: cruise::Mean,
    /// Commands that wait for the monitor's console to send them.
    pub typed: heapless::Deque<crate::self_test::monitor::Request, 8>,
    /// See [`crate::canopen::Stack`].
    pub canopen: crate::canopen::Stack,
}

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

    /// See [`crate::watchdog::force_reset`].
    fn force_reset(&mut self);

    /// The time between runs of the running task, or 0 if it has no period.
    fn period(&self) -> Nanos;

    /// Memory that tasks share.
    fn shared(&mut self) -> &mut Shared;

    /// Hands one byte to the serial port.
    fn transmit(&mut self, byte: u8);

    /// See [`crate::hardware::Hardware::pause`].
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
