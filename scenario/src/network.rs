//! Links, and what joins nodes to them.

use ticklab_core::shared_clock::links::{CAN_BYTES, Medium, TICK_PULSE};
use ticklab_core::{Nanos, SignalId, can};

use crate::duration::SECOND;

/// The wires between some nodes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkSpec {
    /// Unique in the scenario.
    pub name: String,
    /// What sort of wires they are.
    pub kind: LinkKind,
    /// Bits a second. On a tick wire, a bit is as long as a tick's pulse.
    pub baud: u32,
    /// The nodes on it, in the scenario's order.
    pub members: Vec<usize>,
    /// On a voting link, the node and the variable that take the output.
    pub output: Option<(usize, SignalId)>,
}

impl LinkSpec {
    /// How long one message is on the wire, at worst.
    pub fn message_time(&self) -> Nanos {
        (self.kind.bits_a_message() * SECOND).div_ceil(self.baud.into())
    }

    /// The least baud rate at which a message and its ack both fit in a tick.
    pub fn needed_baud(&self, tick: Nanos) -> u64 {
        (2 * self.kind.bits_a_message() * SECOND).div_ceil(tick.max(1))
    }

    /// The length of one bit, in nanoseconds.
    pub fn bit_nanos(&self) -> f64 {
        SECOND as f64 / f64::from(self.baud)
    }
}

/// A sort of link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl LinkKind {
    /// Each kind's name in a file.
    pub const NAMES: &[(&str, LinkKind)] = &[
        ("serial", LinkKind::Serial),
        ("uart", LinkKind::Uart),
        ("rs232", LinkKind::Rs232),
        ("rs485", LinkKind::Rs485),
        ("wire", LinkKind::Wire),
        ("can", LinkKind::Can),
        ("terminal", LinkKind::Terminal),
        ("voting", LinkKind::Channels),
    ];

    /// Its name in a file.
    pub fn name(self) -> &'static str {
        Self::NAMES
            .iter()
            .find(|(_, kind)| *kind == self)
            .map_or("", |(name, _)| name)
    }

    /// A tick wire has no baud rate of its own.
    pub(crate) const WIRE_BAUD: u32 = (SECOND / TICK_PULSE) as u32;

    /// How a node puts messages on it.
    pub fn medium(self) -> Medium {
        match self {
            LinkKind::Serial | LinkKind::Terminal | LinkKind::Channels => Medium::TwoBytes,
            LinkKind::Uart | LinkKind::Rs232 | LinkKind::Rs485 => Medium::NineBit,
            LinkKind::Wire => Medium::TickWire,
            LinkKind::Can => Medium::Can,
        }
    }

    /// Its wires, in the order of their numbers in a trace.
    pub fn wire_names(self) -> &'static [&'static str] {
        match self {
            LinkKind::Can => &["can"],
            LinkKind::Terminal => &["out", "back"],
            LinkKind::Channels => &[],
            _ => &["ticks", "acks"],
        }
    }

    /// The most bit times that one tick's message can take, with any gap after it. On a terminal
    /// link, those of one byte.
    pub fn bits_a_message(self) -> u64 {
        match self.medium() {
            _ if self == LinkKind::Terminal => 10,
            Medium::TwoBytes => 22,
            Medium::NineBit => 11,
            Medium::Can => can::worst_case_bits(true, CAN_BYTES as u32).into(),
            _ => 1,
        }
    }

    /// How many ticks one slave's turn takes.
    pub fn ticks_a_turn(self) -> u64 {
        if self.medium() == Medium::NineBit {
            2
        } else {
            1
        }
    }
}

/// A node's CAN controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanController {
    /// What it makes of a 29-bit identifier.
    pub version: CanVersion,
    /// An identifier and a mask. It accepts a frame that matches wherever the mask has a 1.
    pub filter: Option<(u32, u32)>,
}

/// Which part of the CAN 2.0 specification a controller follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CanVersion {
    /// It takes a 29-bit identifier for an error.
    A,
    /// It lets one pass, and ignores it.
    BPassive,
    /// It sends and receives them.
    #[default]
    B,
}

/// A rod or a shaft: one node's signal sets another node's variable, with no delay and no link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coupling {
    /// A node, and one of its signals.
    pub from: (usize, SignalId),
    /// A node, and one of its variables.
    pub to: (usize, SignalId),
}
