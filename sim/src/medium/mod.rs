//! The wires between nodes, bit by bit.
//!
//! A node's port makes [`Request`]s, and a medium answers with [`Effect`]s. Nodes are known here
//! by their place among the link's members.

mod can;
mod channels;
mod line;
mod serial;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::node::fault::Channel;
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_core::textbook::protocols::voting::{Drive, Wires};
use ticklab_scenario::Scenario;
use ticklab_scenario::kinds::Signalling;

use crate::agenda::Stage;

/// What a node, or something done to it, asks of its link.
#[derive(Clone, Debug)]
pub enum Request {
    Words(Vec<u16>),
    Pulse(Nanos),
    Frame(Frame),
    /// The level of its RS-485 transceiver's enable pin.
    Driver(bool),
    Cable(bool),
    /// Its port starts afresh.
    Reset,
    /// Its port does nothing until the next reset.
    Halt,
    /// Its oscillator's error, in parts per million.
    Drift(i32),
    /// The wire that it sends on is inverted for one bit time.
    Flip,
    /// For this long, about one bit in eight on that wire is inverted.
    Noise(Nanos),
    /// What a voting module puts on its channels.
    Drive(Drive),
    /// It babbles on this channel too, or with `None` on none.
    Babble(Option<Channel>),
}

#[derive(Clone, Copy, Debug)]
pub enum Arrival {
    Word(u16),
    Pulse(Nanos),
    Frame(Frame),
    Wires(Wires),
}

#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Trace(Event),
    Deliver(Arrival),
    /// The link has a new value for the variable that its `output` names.
    Output(i32),
}

/// Effects in order of time, each with its time and the member that it concerns.
pub type Effects = Vec<(Nanos, usize, Effect)>;

#[derive(Clone, Debug)]
pub enum Medium {
    Serial(serial::Serial),
    Can(can::CanBus),
    Channels(channels::Channels),
}

impl Medium {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn new(scenario: &Scenario, link: usize, effects: &mut Effects) -> Self {
        let spec = &scenario.links[link];
        let members: Vec<_> = spec
            .members
            .iter()
            .map(|node| &scenario.nodes[*node])
            .collect();
        if !members.is_empty() {
            let idle = |wire| (0, 0, Effect::Trace(Event::Line { wire, level: 1 }));
            effects.extend((0..spec.kind.wire_names().len() as u8).map(idle));
        }
        match spec.kind.traits().signalling {
            Signalling::NineBitUart | Signalling::EightBitUart | Signalling::Pulses => {
                Medium::Serial(serial::Serial::new(spec, &members))
            }
            Signalling::Can => Medium::Can(can::CanBus::new(spec, &members)),
            Signalling::VotingLevels => Medium::Channels(channels::Channels::new(members.len())),
            _ => unreachable!(),
        }
    }

    pub fn request(&mut self, now: Nanos, member: usize, request: Request, effects: &mut Effects) {
        match self {
            Medium::Serial(serial) => serial.request(now, member, request, effects),
            Medium::Can(bus) => bus.request(now, member, request, effects),
            Medium::Channels(channels) => channels.request(now, member, request, effects),
        }
    }

    pub fn next(&self) -> Option<(Nanos, Stage)> {
        match self {
            Medium::Serial(serial) => serial.next(),
            Medium::Can(bus) => bus.next(),
            Medium::Channels(channels) => channels.next(),
        }
    }

    /// Does what [`Self::next`] named, and may go on while nothing else can happen, which is
    /// before `horizon`. Gives the time that it has reached.
    pub fn step(&mut self, now: Nanos, horizon: Nanos, effects: &mut Effects) -> Nanos {
        match self {
            Medium::Serial(serial) => {
                serial.step(now, effects);
                now
            }
            Medium::Can(bus) => bus.step(now, horizon, effects),
            Medium::Channels(channels) => {
                channels.step(now, effects);
                now
            }
        }
    }
}

/// True about once in `odds` times. It depends only on `time`, so a replay gives the same answer.
fn happens(time: Nanos, odds: u64) -> bool {
    scrambled(time).is_multiple_of(odds)
}

/// Hashes a seed into 24 pseudo-random bits.
fn scrambled(seed: u64) -> u64 {
    let mixed = (seed ^ (seed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed ^ (mixed >> 32)).wrapping_mul(0x94D0_49BB_1331_11EB) >> 40
}

/// In noise, one bit in this many is inverted.
const NOISE_ODDS: u64 = 8;
