//! What a module needs from its hardware, and what it reports.

use serde::{Deserialize, Serialize};

use crate::textbook::drivers::channels::{Drive, Wires, Word};
use crate::textbook::platform::{EventLog, Variables};

/// One module's connection to the rest of its node. No method may wait.
pub trait Backplane: Variables + EventLog<VotingEvent> {
    /// This module's number, from 0 to 3.
    fn module_number(&self) -> u8;

    /// What is on the channels now.
    fn read_channels(&mut self) -> Wires;

    /// Sets what this module puts on the channels.
    fn write_channels(&mut self, drive: Drive);

    /// Feeds the module's watchdog. It is called at the end of each frame.
    fn show_alive(&mut self);
}

/// What a module is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// Off line, and running its diagnosis.
    #[default]
    Testing,
    /// Off line, and sound.
    Spare,
    /// Sound, in a node that has stopped.
    Restarting,
    /// It checks the master.
    Slave,
    /// Its values are the node's.
    Master,
}

/// Why a module has changed its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reason {
    /// No other module agreed with it.
    Outvoted,
    /// Its own wires do not show what it drives.
    BadWires,
    /// Both slaves disagreed with the master.
    Takeover,
    /// Its diagnosis has found nothing wrong.
    Passed,
    /// It has been given the filter's state.
    Reloaded,
    /// No two modules vote alike.
    NodeStopped,
    /// The node is running again.
    NodeStarted,
}

/// Something that happened in a voting node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum VotingEvent {
    /// The module has a new role.
    Became(Role, Reason),
    /// One frame of its diagnosis has found a fault.
    DiagnosisFailed,
    /// Seen from outside: its status wires changed.
    Status(u8),
    /// Seen from outside: its assignment wires changed.
    Assignment(u8),
    /// Seen from outside: it put this on the master channel.
    Offered(Word),
    /// Seen from outside: the hardware let its value out.
    Output(i32),
}
