//! Your own tasks. Write a function here, and give it a line in [`TASKS`].

use super::entry::{Entry, Memory};
use super::io::Io;
use crate::SignalId;

/// Each task's name, the pins and variables that it takes, and its function.
#[rustfmt::skip]
pub const TASKS: &[Entry] = &[
    Entry::new("heartbeat", &["led"], heartbeat),
];

/// Two short flashes in every ten runs.
fn heartbeat(io: &mut dyn Io, signals: &[SignalId], memory: &mut Memory) {
    let (led, beat) = (signals[0], memory[0]);
    io.switch(led, beat == 0 || beat == 2);
    memory[0] = (beat + 1) % 10;
}
