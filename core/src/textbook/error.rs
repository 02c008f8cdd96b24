//! Error codes, and the port of eight LEDs that shows them.

use core::fmt;

use serde::{Deserialize, Serialize};

/// Something that went wrong in a scheduler or its network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Error {
    /// A task was added while every slot was taken.
    TooManyTasks = 1,
    /// A task was deleted that is not in the table.
    CannotDeleteTask = 2,
    /// The master has not yet started all its slaves.
    WaitingForSlaves = 3,
    /// The slave has had no start message.
    WaitingForMaster = 4,
    /// A slave did not answer its start message.
    SlaveDidNotStart = 5,
    /// A slave did not answer its tick message.
    LostSlave = 6,
    /// A task fell due while its RunMe was already at the limit.
    RunMeOverflow = 7,
    /// A delay or a period is more ticks than the table can count.
    TooManyTicks = 8,
    /// A task gave up waiting for a device.
    TimedOut = 9,
    /// The watchdog reset the processor, which now stays silent or limps home.
    WatchdogReset = 10,
    /// There was no room in the serial link's buffer.
    BufferFull = 11,
    /// A 4–20 mA loop carries too little current to be whole.
    BrokenLoop = 12,
    /// A primitive named a task that is not active.
    TaskNotActive = 13,
}

impl Error {
    /// The error's number. Zero stands for no error.
    pub const fn code(self) -> u8 {
        self as u8
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Error::TooManyTasks => "the task table is full",
            Error::CannotDeleteTask => "the task to delete is not in the table",
            Error::WaitingForSlaves => "the master has not started all its slaves",
            Error::WaitingForMaster => "the slave has had no start message",
            Error::SlaveDidNotStart => "a slave did not answer its start message",
            Error::LostSlave => "a slave did not answer its tick message",
            Error::RunMeOverflow => "a task fell due with 255 runs already waiting",
            Error::TooManyTicks => "a delay or a period is too long for the task table",
            Error::TimedOut => "a device did not answer in time",
            Error::WatchdogReset => "the watchdog reset the processor",
            Error::BufferFull => "the serial buffer is full",
            Error::BrokenLoop => "the current loop is broken",
            Error::TaskNotActive => "the task is not active",
        })
    }
}

impl core::error::Error for Error {}

/// The byte on the error port. An LED lights when its pin is low, hence the inversion.
pub fn port_value(error: Option<Error>) -> u8 {
    255 - error.map_or(0, Error::code)
}

/// Keeps the latest error on show for long enough that someone can read it.
#[derive(Clone, Debug, Default)]
pub struct ErrorPort {
    showing: Option<Error>,
    ticks_left: u16,
}

impl ErrorPort {
    /// How long an error stays on show: a minute, with a 1 ms tick.
    pub const TICKS_ON_SHOW: u16 = 60_000;

    /// The error on show, if any.
    pub fn showing(&self) -> Option<Error> {
        self.showing
    }

    /// Shows an error, or with `None` clears the port. Returns whether the port changed.
    pub fn show(&mut self, error: Option<Error>) -> bool {
        let changed = self.showing != error;
        self.showing = error;
        self.ticks_left = Self::TICKS_ON_SHOW;
        changed
    }

    /// Counts one tick. Returns whether an old error has just been cleared.
    pub fn tick(&mut self) -> bool {
        if self.showing.is_none() {
            return false;
        }
        self.ticks_left -= 1;
        if self.ticks_left > 0 {
            return false;
        }
        self.showing = None;
        true
    }
}
