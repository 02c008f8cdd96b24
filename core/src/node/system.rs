//! What a task can reach beyond pins and variables.

use crate::course::basic;
use crate::course::io::Io;
use crate::node::event::Event;
use crate::textbook::drivers::bus::Bus;
use crate::textbook::drivers::channels::{Drive, Wires};
use crate::textbook::executives::frames::Primitive;
use crate::textbook::protocols::canopen::LifeTime;
use crate::{Nanos, TaskId};

/// The longest message that [`System::send_bytes`] takes.
pub const MAX_BYTES: usize = 16;

/// The clock, the executive and the node's ports. A call to an executive that the node does not
/// run does nothing. No call waits.
pub trait System: Io + Bus {
    /// The time since the last reset.
    fn now(&mut self) -> Nanos;
    /// Puts an event in the trace.
    fn note(&mut self, event: Event);
    /// Stops a priority kernel from pre-empting the running job, or lets it again.
    fn lock_scheduler(&mut self, locked: bool);
    /// Sets a task's bit in the status register.
    fn raise(&mut self, task: TaskId);
    /// Calls the foreground/background executive. A failure shows on the error port.
    fn call(&mut self, primitive: Primitive);
    /// Begins to send a message on the serial port.
    fn send_bytes(&mut self, bytes: &[u8]);
    /// The oldest byte that the serial port holds.
    fn take_byte(&mut self) -> Option<u8>;
    /// Whether the CAN controller has room for a frame.
    fn can_send_frame(&mut self) -> bool;
    /// What is on a voting node's channels.
    fn channels(&mut self) -> Wires;
    /// Sets what this module puts on them.
    fn drive_channels(&mut self, drive: Drive);
    /// The node's number among voting modules, or its CANopen id.
    fn address(&self) -> u8;
    /// How long this CANopen slave may go unguarded.
    fn life_time(&self) -> LifeTime;

    /// Adds one to a variable.
    fn count(&mut self, variable: crate::SignalId) {
        basic::count(variable, self);
    }
}
