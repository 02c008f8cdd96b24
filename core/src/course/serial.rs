//! A buffered serial link. A byte takes about 1 ms at 9600 baud, which is too long to wait for.
//! So tasks write into a buffer, and another task sends one byte on each run.

use core::fmt::{self, Write};

use super::io::Io;
use crate::textbook::error::Error;

/// Returns at once. What does not fit is dropped, and reported.
pub fn print(text: fmt::Arguments, io: &mut impl Io) {
    if io.shared().outbox.write_fmt(text).is_err() {
        io.report(Error::BufferFull);
    }
}

/// Sends the oldest byte, if there is one.
pub fn send_next(io: &mut impl Io) {
    if let Some(byte) = io.shared().outbox.0.pop_front() {
        io.transmit(byte);
    }
}
