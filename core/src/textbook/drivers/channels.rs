//! The wires between the modules of a voting node, and the small circuit that counts votes on them.
//!
//! - The *master* channel is a bus on which the master offers a [`Word`].
//! - The *status* channel has three wires from each module, on which slaves agree or disagree.
//! - The *assignment* channel has three more, on which modules say what they are and vote for a master.
//!
//! A set of modules is a byte, with bit 0 for module 0, bit 1 for module 1, and so on.

use serde::{Deserialize, Serialize};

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
pub(crate) fn showing(symbols: [u8; MODULES], wanted: u8) -> u8 {
    let mut modules = 0;
    for (module, symbol) in symbols.into_iter().enumerate() {
        if symbol == wanted {
            modules |= 1 << module;
        }
    }
    modules
}

impl Wires {
    /// A bit for each module that votes for this one.
    pub fn voters(&self, module: u8) -> u8 {
        showing(self.assignment, assignment::vote_for(module))
    }

    /// The one module that has its own vote and at least one other.
    pub fn master(&self) -> Option<u8> {
        let mut winner = None;
        for module in 0..MODULES as u8 {
            let voters = self.voters(module);
            if voters & (1 << module) != 0 && voters.count_ones() >= 2 {
                if winner.is_some() {
                    return None;
                }
                winner = Some(module);
            }
        }
        winner
    }

    /// A bit for each other module that votes for this one and agrees with it.
    pub fn seconds(&self, master: u8) -> u8 {
        self.voters(master) & showing(self.status, status::AGREE) & !(1 << master)
    }
}
