//! What a node needs from the chip that it runs on.

use crate::node::event::Event;
use crate::textbook::drivers::channels::{Drive, Wires};
use crate::textbook::protocols::can::Frame;
use crate::{Nanos, SignalId};

/// A chip's ways of talking to other nodes. One that lacks a port sends nothing on it, and
/// hears nothing. No method may wait.
pub trait Ports {
    /// See [`crate::textbook::protocols::shared_clock::links::Uart`].
    fn write_words(&mut self, _words: &[u16]) {}

    /// See [`crate::textbook::protocols::shared_clock::links::Uart`].
    fn read_word(&mut self) -> Option<u16> {
        None
    }

    /// See [`crate::textbook::protocols::shared_clock::links::Pulses`].
    fn pulse(&mut self, _width: Nanos) {}

    /// See [`crate::textbook::protocols::shared_clock::links::Pulses`].
    fn take_pulse(&mut self) -> Option<Nanos> {
        None
    }

    /// Hands a frame to the CAN controller. One that is still busy drops it.
    fn send_frame(&mut self, _frame: Frame) {}

    /// The oldest frame that the CAN controller has accepted.
    fn take_frame(&mut self) -> Option<Frame> {
        None
    }

    /// Whether the CAN controller would take a frame now.
    fn can_send_frame(&mut self) -> bool {
        true
    }

    /// What is on a voting node's channels.
    fn channels(&mut self) -> Wires {
        Wires::default()
    }

    /// Sets what this module puts on them.
    fn drive_channels(&mut self, _drive: Drive) {}
}

/// A board, real or simulated. No method but `pause` may wait: some are called inside the tick interrupt.
pub trait Hardware: Ports {
    /// Whether an input is active: a button held down, a switch closed.
    fn read_pin(&mut self, pin: SignalId) -> bool;

    /// Drives an output high or low.
    fn write_pin(&mut self, pin: SignalId, high: bool);

    /// Sets a PWM unit's duty, out of [`FULL_DUTY`](crate::textbook::drivers::pwm::FULL_DUTY), from the start of its next cycle.
    fn set_duty(&mut self, pin: SignalId, duty: u32);

    /// From now on, resets the processor once `timeout` has passed without a feed.
    fn start_watchdog(&mut self, timeout: Nanos);

    /// Gives a started watchdog its whole time-out again.
    fn feed_watchdog(&mut self);

    /// Waits for a few microseconds at most, to time the edges on a [`SignalKind::Wire`].
    /// Hardware with no such wires need not.
    ///
    /// [`SignalKind::Wire`]: crate::node::config::SignalKind::Wire
    fn pause(&mut self, _nanos: u32) {}

    /// Starts the on-chip ADC, if there is one.
    fn start_conversion(&mut self) {}

    /// The on-chip ADC's result. With no ADC it never comes, and the driver times out.
    fn conversion(&mut self) -> Option<u16> {
        None
    }

    /// The time since the last reset, by the node's own clock. A tick scheduler needs none.
    fn now(&mut self) -> Nanos {
        0
    }

    /// Reads the external bus of [`crate::textbook::drivers::self_test`]. With nothing on it, its lines float high.
    fn read_memory(&mut self, _address: u16) -> u8 {
        0xFF
    }

    /// Writes to that bus.
    fn write_memory(&mut self, _address: u16, _byte: u8) {}

    /// Records that something has just happened.
    fn trace(&mut self, event: Event);
}
