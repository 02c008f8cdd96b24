//! The kinds of link that can join nodes, and how each carries its bits.

use ticklab_core::textbook::protocols::can;
use ticklab_core::textbook::protocols::shared_clock::links::{CAN_BYTES, Medium, TICK_PULSE};
use ticklab_core::textbook::protocols::voting::MODULES;

use crate::duration::SECOND;

/// A sort of link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(serde::Deserialize))]
#[non_exhaustive]
pub enum LinkKind {
    /// UARTs that send an address and a data byte on every tick.
    Serial,
    /// UARTs wired pin to pin, which send one byte a tick.
    Uart,
    /// The same through RS-232 transceivers, which allow one slave.
    Rs232,
    /// The same through four-wire RS-485 transceivers, whose drivers push both ways.
    Rs485,
    /// A tick wire, and an ack wire from the one slave.
    Wire,
    /// A CAN bus.
    Can,
    /// A line each way between a PC and one node, with bytes of eight bits and no parity.
    Terminal,
    /// The master, status and assignment channels between voting modules.
    Channels,
}

/// What happens on a link's wires. This chooses the simulator's model and the timeline's decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signalling {
    /// UART words of a start bit, nine data bits and a stop bit.
    NineBitUart,
    /// UART words of a start bit, eight data bits and a stop bit.
    EightBitUart,
    /// Low pulses, whose width is all that they say.
    Pulses,
    /// CAN frames.
    Can,
    /// The levels that voting modules hold on their channels.
    VotingLevels,
}

/// What a link's `baud` key may be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Baud {
    /// It must be given, within these limits. The example goes in the hint when it is missing.
    Needed {
        least: u32,
        most: u32,
        example: &'static str,
    },
    /// It must be left out, for this reason.
    Refused(&'static str),
}

/// What the reader, the simulator and the site must know of a kind of link.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LinkTraits {
    /// Its name in a file.
    pub name: &'static str,
    /// How a node puts the messages of a shared clock on it.
    pub medium: Medium,
    /// What happens on its wires.
    pub signalling: Signalling,
    /// Its wires, in the order of their numbers in a trace.
    pub wire_names: &'static [&'static str],
    /// Whether it can join a master to its slaves.
    pub carries_shared_clock: bool,
    /// Whether a master can have only one slave on it.
    pub has_one_slave: bool,
    /// How many nodes it has room for, if it carries no shared clock.
    pub max_nodes: Option<usize>,
    /// Whether a sender drives the wire high as well as low. If so, two senders at once fight, and
    /// each slave needs a pin that switches its driver off.
    pub drives_both_levels: bool,
    /// The unit in which its speed is given, or `None` if it has no speed of its own.
    pub speed_unit: Option<&'static str>,
    pub(crate) baud: Baud,
}

/// The other links between UARTs are described by how they differ from this one.
const UART: LinkTraits = LinkTraits {
    name: "uart",
    medium: Medium::NineBit,
    signalling: Signalling::NineBitUart,
    wire_names: &["ticks", "acks"],
    carries_shared_clock: true,
    has_one_slave: false,
    max_nodes: None,
    drives_both_levels: false,
    speed_unit: Some("baud"),
    baud: Baud::Needed {
        least: 50,
        most: 10_000_000,
        example: "9600",
    },
};

impl LinkKind {
    /// Every kind.
    pub const ALL: &[LinkKind] = &[
        LinkKind::Serial,
        LinkKind::Uart,
        LinkKind::Rs232,
        LinkKind::Rs485,
        LinkKind::Wire,
        LinkKind::Can,
        LinkKind::Terminal,
        LinkKind::Channels,
    ];

    /// Each kind's name in a file.
    pub const NAMES: &[(&str, LinkKind)] = &{
        // A constant cannot use an iterator, so the list is filled by index.
        let mut names = [("", LinkKind::Serial); LinkKind::ALL.len()];
        let mut index = 0;
        while index < names.len() {
            let kind = LinkKind::ALL[index];
            names[index] = (kind.traits().name, kind);
            index += 1;
        }
        names
    };

    /// The rate that stands in for a link which has none of its own: one bit is one tick's pulse.
    pub(crate) const WIRE_BAUD: u32 = (SECOND / TICK_PULSE) as u32;

    /// What it is like.
    pub const fn traits(self) -> &'static LinkTraits {
        match self {
            LinkKind::Serial => &LinkTraits {
                name: "serial",
                medium: Medium::TwoBytes,
                ..UART
            },
            LinkKind::Uart => &UART,
            LinkKind::Rs232 => &LinkTraits {
                name: "rs232",
                has_one_slave: true,
                ..UART
            },
            LinkKind::Rs485 => &LinkTraits {
                name: "rs485",
                drives_both_levels: true,
                ..UART
            },
            LinkKind::Wire => &LinkTraits {
                name: "wire",
                medium: Medium::TickWire,
                signalling: Signalling::Pulses,
                wire_names: &["ticks", "acks"],
                carries_shared_clock: true,
                has_one_slave: true,
                max_nodes: None,
                drives_both_levels: false,
                speed_unit: None,
                baud: Baud::Refused("A tick wire carries pulses, and has no baud rate."),
            },
            LinkKind::Can => &LinkTraits {
                name: "can",
                medium: Medium::Can,
                signalling: Signalling::Can,
                wire_names: &["can"],
                carries_shared_clock: true,
                has_one_slave: false,
                max_nodes: None,
                drives_both_levels: false,
                speed_unit: Some("bit/s"),
                baud: Baud::Needed {
                    least: 1000,
                    most: 1_000_000,
                    example: "500000",
                },
            },
            LinkKind::Terminal => &LinkTraits {
                name: "terminal",
                medium: Medium::TwoBytes,
                signalling: Signalling::EightBitUart,
                wire_names: &["out", "back"],
                carries_shared_clock: false,
                max_nodes: Some(2),
                ..UART
            },
            LinkKind::Channels => &LinkTraits {
                name: "voting",
                medium: Medium::TwoBytes,
                signalling: Signalling::VotingLevels,
                wire_names: &[],
                carries_shared_clock: false,
                has_one_slave: false,
                max_nodes: Some(MODULES),
                drives_both_levels: false,
                speed_unit: None,
                baud: Baud::Refused(
                    "A voting link's wires hold their levels, and have no baud rate.",
                ),
            },
        }
    }

    /// Its name in a file.
    pub fn name(self) -> &'static str {
        self.traits().name
    }

    /// How a node puts messages on it.
    pub fn medium(self) -> Medium {
        self.traits().medium
    }

    /// Its wires, in the order of their numbers in a trace.
    pub fn wire_names(self) -> &'static [&'static str] {
        self.traits().wire_names
    }

    /// The most bit times that one tick's message can take, with any gap after it. On a terminal
    /// link, this is the length of one byte.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn bits_a_message(self) -> u64 {
        if self.traits().signalling == Signalling::EightBitUart {
            return 10;
        }
        match self.medium() {
            Medium::TwoBytes => 22,
            Medium::NineBit => 11,
            Medium::Can => can::worst_case_bits(true, CAN_BYTES as u32).into(),
            Medium::TickWire => 1,
            _ => unreachable!(),
        }
    }

    /// How many ticks one slave's turn takes.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn ticks_a_turn(self) -> u64 {
        match self.medium() {
            // The address goes on one tick, and the data on the next.
            Medium::NineBit => 2,
            Medium::TwoBytes | Medium::TickWire | Medium::Can => 1,
            _ => unreachable!(),
        }
    }
}
