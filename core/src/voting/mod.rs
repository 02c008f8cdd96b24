//! A node of four modules that no single fault can make give a wrong output.
//!
//! A master and two slaves run the same program on a common real-time interrupt, and a spare
//! waits. A module learns of the others only through three channels:
//!
//! - the *master* channel, a bus on which the master offers a [`Word`];
//! - the *status* channel, three wires from each module, on which slaves agree or disagree;
//! - the *assignment* channel, three more, on which modules say what they are and vote for a master.
//!
//! Hardware lets only a module with two votes drive the bus, and lets an output out only when a
//! second module agrees with it. It counts with [`Wires::master`] and [`Wires::seconds`].

mod filter;
mod module;
mod off_line;

use serde::{Deserialize, Serialize};

pub use filter::{DECIMALS, Filter, Referee};
pub use module::{FRAME_TIME, Module, PHASE_TIME};

/// How many modules a node has at most.
pub const MODULES: usize = 4;
/// How many of them work at once.
pub const ACTIVE: u32 = 3;

/// The symbols on the status channel. Any two differ on two wires.
pub mod status {
    /// Nothing to say.
    pub const NULL: u8 = 0b000;
    /// A slave has the master's value.
    pub const AGREE: u8 = 0b011;
    /// A slave has another value, or has heard nothing in time.
    pub const DISAGREE: u8 = 0b110;
    /// The master has put a value on the bus.
    pub const COMPARE: u8 = 0b101;
    /// A module that is testing itself tries its wires with this.
    pub const WIRE_TEST: u8 = 0b111;
}

/// The symbols on the assignment channel.
pub mod assignment {
    /// Testing itself, or without power.
    pub const TESTING: u8 = 0b000;
    /// Sound, and waiting to be needed.
    pub const SPARE: u8 = 0b001;
    /// Sound, and asking for the node to be started again.
    pub const RESTART: u8 = 0b010;

    /// On line, with a vote for this module as master.
    pub const fn vote_for(module: u8) -> u8 {
        0b100 | module
    }
}

/// What a word on the master channel stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Subject {
    /// The master's reading of the input.
    Input,
    /// Its result.
    Output,
    /// The filter's last input, for a spare to load.
    LastInput,
    /// The filter's last output, likewise.
    LastOutput,
    /// A bit for each module that is to be on line.
    Roster,
}

/// What the master channel carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    /// What it stands for.
    pub subject: Subject,
    /// The number.
    pub value: i32,
}

/// What one module puts on the channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Drive {
    /// A [`status`] symbol.
    pub status: u8,
    /// An [`assignment`] symbol.
    pub assignment: u8,
    /// It reaches the bus only while the module has two votes.
    pub word: Option<Word>,
}

/// What every module sees of the channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wires {
    /// Each module's [`status`] symbol.
    pub status: [u8; MODULES],
    /// Each module's [`assignment`] symbol.
    pub assignment: [u8; MODULES],
    /// What is on the bus.
    pub word: Option<Word>,
}

/// A bit for each module that shows a symbol.
fn showing(symbols: [u8; MODULES], wanted: u8) -> u8 {
    (0..MODULES)
        .map(|module| u8::from(symbols[module] == wanted) << module)
        .sum()
}

impl Wires {
    /// A bit for each module that votes for this one.
    pub fn voters(&self, module: u8) -> u8 {
        showing(self.assignment, assignment::vote_for(module))
    }

    /// The one module that has its own vote and at least one other.
    pub fn master(&self) -> Option<u8> {
        let wins = |module: &u8| {
            self.voters(*module) & (1 << module) != 0 && self.voters(*module).count_ones() >= 2
        };
        let mut winners = (0..MODULES as u8).filter(wins);
        winners.next().filter(|_| winners.next().is_none())
    }

    /// A bit for each other module that votes for this one and agrees with it.
    pub fn seconds(&self, master: u8) -> u8 {
        self.voters(master) & showing(self.status, status::AGREE) & !(1 << master)
    }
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
pub enum News {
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
