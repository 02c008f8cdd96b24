//! What several protocols need from the program that they run in. No method may wait.

use crate::{Nanos, SignalId};

/// A source of the time.
pub trait Clock {
    /// The time since the last reset.
    fn time(&mut self) -> Nanos;
}

/// Numbered variables, through which a protocol and the application's tasks exchange values.
pub trait Variables {
    /// The value of a variable.
    fn get(&mut self, variable: SignalId) -> i32;

    /// Gives a variable a new value.
    fn set(&mut self, variable: SignalId, value: i32);
}

/// A serial port that carries bytes.
pub trait SerialPort {
    /// Begins to send some bytes.
    fn write_bytes(&mut self, bytes: &[u8]);

    /// Takes the oldest byte that has arrived.
    fn next_byte(&mut self) -> Option<u8>;
}

/// Somewhere to tell the application what has happened. Each protocol has its own type of event.
pub trait EventLog<Event> {
    /// Records an event. An application that has no use for it may do nothing.
    fn log(&mut self, event: Event);
}
