//! A lock round a critical section, one line at a time, so that a switch can fall between any two.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::{Nanos, SignalId};

/// Far slower than a real instruction, so that each line can be seen on a timeline.
pub const LINE_TIME: Nanos = 100_000;

/// One line of the usual way to take a lock, use what it guards, and give it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Line {
    /// Gives up this run if the lock is taken.
    Check,
    /// Takes the lock.
    Lock,
    /// Counts one more task inside the critical section.
    Enter,
    /// Counts one fewer.
    Leave,
    /// Gives the lock back.
    Unlock,
}

/// Runs a line on the lock, or on the count of tasks inside. Returns whether the task goes on.
pub fn run(line: Line, variable: SignalId, io: &mut impl Io) -> bool {
    let value = io.read(variable);
    match line {
        Line::Check => return value == 0,
        Line::Lock => io.write(variable, 1),
        Line::Enter => io.write(variable, value.saturating_add(1)),
        Line::Leave => io.write(variable, value.saturating_sub(1)),
        Line::Unlock => io.write(variable, 0),
    }
    true
}
