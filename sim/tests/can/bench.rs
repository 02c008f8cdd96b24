//! A bus with a record of all that happens on it.

use embedded_can::{ExtendedId, Frame as _, StandardId};
use ticklab_core::textbook::protocols::can::{BusError, Frame};
use ticklab_sim::can::{Bus, ControllerEvent, Setup, Version};

pub const PLAIN: Setup = Setup {
    version: Version::B,
    filter: None,
};
/// Bits of `example`, which takes 81 with the gap.
pub const ACK_SLOT: usize = 69;
pub const LAST_EOF_BIT: usize = 77;

pub fn standard(id: u16, data: &[u8]) -> Frame {
    Frame::new(StandardId::new(id).unwrap(), data).unwrap()
}

pub fn extended(id: u32, data: &[u8]) -> Frame {
    Frame::new(ExtendedId::new(id).unwrap(), data).unwrap()
}

pub fn example() -> Frame {
    standard(0x123, &[0xDE, 0xAD, 0xBE, 0xEF])
}

pub struct Seeded(pub u64);

impl Seeded {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    /// Rich in the bytes that need most stuffing.
    pub fn frame(&mut self) -> Frame {
        let data: Vec<u8> = (0..self.below(9))
            .map(|_| [0, 0xFF, 0x3C, self.below(256) as u8][self.below(4)])
            .collect();
        let frame = match self.below(2) {
            0 => standard(self.below(1 << 11) as u16, &data),
            _ => extended(self.below(1 << 29) as u32, &data),
        };
        match self.below(8) {
            0 => Frame::new_remote(frame.id(), data.len()).unwrap(),
            _ => frame,
        }
    }
}

pub struct Bench {
    pub bus: Bus,
    pub wire: String,
    pub events: Vec<(usize, usize, ControllerEvent)>,
}

impl Bench {
    /// Controller 0 is about to send `frame`.
    pub fn sending(setups: &[Setup], frame: Frame) -> Self {
        let mut bus = Bus::new(setups);
        assert!(bus.submit(0, frame));
        Bench {
            bus,
            wire: String::new(),
            events: Vec::new(),
        }
    }

    pub fn step(&mut self, disturbed: bool) {
        let bit = self.wire.len();
        let level = self.bus.step(disturbed, &mut |who, events| {
            self.events.push((bit, who, events))
        });
        self.wire.push(if level { '1' } else { '0' });
    }

    pub fn run(&mut self, bits: usize) {
        (0..bits).for_each(|_| self.step(false));
    }

    pub fn disturb(&mut self, bit: usize) {
        self.run(bit - self.wire.len());
        self.step(true);
    }

    pub fn settle(&mut self) {
        while !self.bus.is_idle() {
            assert!(self.wire.len() < 20_000, "the bus never settles");
            self.step(false);
        }
    }

    pub fn of(&self, controller: usize) -> impl Iterator<Item = (usize, ControllerEvent)> {
        self.events
            .iter()
            .filter(move |events| events.1 == controller)
            .map(|events| (events.0, events.2))
    }

    pub fn when(&self, controller: usize, wanted: ControllerEvent) -> Vec<usize> {
        self.of(controller)
            .filter(|events| events.1 == wanted)
            .map(|events| events.0)
            .collect()
    }

    pub fn received(&self, controller: usize) -> Vec<Frame> {
        let frame = |(_, events)| match events {
            ControllerEvent::Received(frame) => Some(frame),
            _ => None,
        };
        self.of(controller).filter_map(frame).collect()
    }

    pub fn first_error(&self, controller: usize) -> Option<(usize, BusError)> {
        self.of(controller).find_map(|(bit, events)| match events {
            ControllerEvent::Error(error) => Some((bit, error)),
            _ => None,
        })
    }
}
