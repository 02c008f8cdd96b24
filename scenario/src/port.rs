//! How a node is joined to a link that has no shared clock.

use ticklab_core::Nanos;

/// What a node uses its port for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortKind {
    /// None, a shared clock's, or a plain CAN controller.
    #[default]
    Plain,
    /// A UART on a terminal link.
    Serial {
        /// How many received bytes it can hold.
        fifo: u8,
        /// How long one takes on the line.
        character: Nanos,
    },
    /// A voting module's three channels, and the common real-time interrupt.
    Voting,
    /// A CAN controller that accepts only what is for its CANopen id.
    CanOpenSlave {
        /// Whether its life time is given, as opposed to worked out by its master's method.
        has_own_life_time: bool,
    },
    /// The CANopen master's.
    CanOpenMaster(Guarding),
}

impl PortKind {
    /// How it guards its slaves, if it is a CANopen master's.
    pub fn guarding(self) -> Option<Guarding> {
        match self {
            PortKind::CanOpenMaster(guarding) => Some(guarding),
            _ => None,
        }
    }
}

/// How a CANopen master's guard threads are set up, after Armenis and Smith.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guarding {
    /// 1 and 2 give each thread its own priority, and 1 and 3 each slave its own life time.
    pub method: u8,
    /// C: the time that a guard thread takes.
    pub takes: Nanos,
    /// D: the longest that more urgent threads keep the processor.
    pub hold_up: Nanos,
    /// n: how many slaves there are.
    pub slaves: u64,
}

impl Guarding {
    /// Whether all the guard threads have one priority.
    pub fn shares_priority(self) -> bool {
        self.method >= 3
    }

    /// nC: the time to guard every slave once.
    pub fn round(self) -> Nanos {
        self.slaves * self.takes
    }

    /// The life time that the paper holds to be enough for the thread in this place, from 1.
    pub fn claimed_life_time(self, place: u64) -> Nanos {
        match self.method {
            1 => self.hold_up + (self.slaves + place - 1) * self.takes,
            2 => self.hold_up + (2 * self.slaves - 1) * self.takes,
            3 => self.hold_up + self.round(),
            _ => self.round(),
        }
    }

    /// That, as a formula.
    pub fn claim(self) -> &'static str {
        ["D + (n + p − 1)C", "D + (2n − 1)C", "D + nC", "nC"]
            [usize::from(self.method.clamp(1, 4)) - 1]
    }
}
