//! Memory that some of the course's tasks share, and that changes too often to trace.

use core::fmt::{self, Write};

use heapless::Deque;
use serde::{Deserialize, Serialize};

use crate::textbook::protocols::canopen::Stack;
use crate::textbook::protocols::monitor::Request;

/// A node has this only if one of its tasks uses it.
// It is empty at boot, so nothing of it is ever stored.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shared {
    /// Filled by one task, and read by the motor's controller.
    #[serde(skip)]
    pub pulses: PulseCounter,
    /// Filled by any task, and emptied by the one that sends on the serial link.
    #[serde(skip)]
    pub outbox: Outbox,
    /// Filled on every tick, and emptied by the car.
    #[serde(skip)]
    pub throttle: Mean,
    /// Commands that wait for the monitor's console to send them.
    #[serde(skip)]
    pub typed: Deque<Request, 8>,
    /// The memory of the CANopen tasks.
    #[serde(skip)]
    pub canopen: Stack,
}

/// Counts the edges of the encoder's pulses, by looking at its pin often enough to miss none.
#[derive(Clone, Debug, Default)]
pub struct PulseCounter {
    pub(super) was_high: bool,
    pub(super) edges: u16,
    pub(super) looks: u16,
}

impl PulseCounter {
    /// The speed since the last call. Full speed is an edge at every look.
    pub(super) fn take_speed(&mut self) -> i32 {
        let speed = 256 * i32::from(self.edges) / i32::from(self.looks.max(1));
        (self.edges, self.looks) = (0, 0);
        speed.min(255)
    }
}

/// The mean of a value over one sample.
#[derive(Clone, Debug, Default)]
pub struct Mean {
    pub(super) sum: f64,
    pub(super) count: u32,
}

impl Mean {
    /// Gives the mean, and begins a new sample.
    pub(super) fn take(&mut self) -> Option<f64> {
        let Mean { sum, count } = core::mem::take(self);
        (count > 0).then(|| sum / f64::from(count))
    }
}

/// Bytes that are waiting to be sent.
#[derive(Clone, Debug, Default)]
pub struct Outbox(pub(super) Deque<u8, 32>);

impl Write for Outbox {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes()
            .try_for_each(|byte| self.0.push_back(byte))
            .map_err(|_| fmt::Error)
    }
}
