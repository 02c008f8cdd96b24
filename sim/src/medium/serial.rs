//! A pair of wires that carry UART words or plain pulses: one from the master, and one back.
//!
//! A sender times its bits by its own oscillator, and a receiver samples them by its own. Nothing
//! here knows of a baud rate that is too low or a clock that is too far off; such things just fail.

use std::collections::VecDeque;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_scenario::duration::SECOND;
use ticklab_scenario::kinds::{LinkTraits, Signalling};
use ticklab_scenario::{LinkSpec, NodeSpec};

use super::line::{CONFLICT, Line};
use super::{Arrival, Effect, Effects, Request, happens};
use crate::agenda::Stage;
use crate::clock::Clock;

#[derive(Clone, Debug)]
struct Transmission {
    member: usize,
    /// The changes that are still to come.
    edges: VecDeque<(Nanos, bool)>,
    high: bool,
    since: Nanos,
    until: Nanos,
    fate: Delivery,
}

#[derive(Clone, Debug)]
struct Member {
    /// The wire that it sends on: 0 for the master, and 1 for a slave. It hears the other.
    wire: usize,
    clock: Clock,
    driver_on: bool,
    halted: bool,
    /// When its cable was last out. The end is `Nanos::MAX` while it is.
    unplugged: (Nanos, Nanos),
    /// The falling edge of what it is receiving, and when it will have had all of that.
    hearing: Option<(Nanos, Nanos)>,
    /// A word that is whole, and when its stop bit ends.
    ready: Option<(Nanos, u16)>,
}

/// All that decides what a member samples: the falling edge, its wire, its clock, and whether it is there.
type Listener = (Nanos, usize, Clock, bool, (Nanos, Nanos));

impl Member {
    fn is_connected_at(&self, time: Nanos) -> bool {
        !self.halted && !(self.unplugged.0..self.unplugged.1).contains(&time)
    }

    /// How long this many half bits take by its own oscillator.
    fn half_bits(&self, count: u64, baud: u32) -> Nanos {
        self.clock
            .true_time((count * SECOND).div_ceil(2 * u64::from(baud)))
    }
}

#[derive(Clone, Debug)]
pub struct Serial {
    traits: &'static LinkTraits,
    baud: u32,
    /// A start bit, eight or nine of data, and a stop bit.
    word_bits: u64,
    lines: [Line; 2],
    members: Vec<Member>,
    sending: Vec<Transmission>,
    /// The earliest time at which a receiver has something to do.
    next_reception: Option<Nanos>,
    /// Code has changed something at this instant, which the wires do not show yet.
    is_stale: bool,
    now: Nanos,
}

impl Serial {
    pub fn new(link: &LinkSpec, nodes: &[&NodeSpec]) -> Self {
        let traits = link.kind.traits();
        let member = |(place, node): (usize, &&NodeSpec)| Member {
            wire: if traits.carries_shared_clock {
                usize::from(node.config.ticks_from_link())
            } else {
                place
            },
            clock: Clock {
                drift_ppm: node.drift_ppm,
            },
            // With no pin to switch it, a transceiver's driver is wired on.
            driver_on: node.config.driver_enable.is_none(),
            halted: false,
            unplugged: (0, 0),
            hearing: None,
            ready: None,
        };
        Serial {
            traits,
            baud: link.baud,
            lines: [Line::new(), Line::new()],
            word_bits: if traits.signalling == Signalling::EightBitUart {
                10
            } else {
                11
            },
            members: nodes.iter().enumerate().map(member).collect(),
            sending: Vec::new(),
            next_reception: None,
            is_stale: false,
            now: 0,
        }
    }

    fn bit(&self) -> Nanos {
        SECOND.div_ceil(self.baud.into())
    }

    pub fn request(&mut self, now: Nanos, index: usize, request: Request, effects: &mut Effects) {
        self.now = now;
        let (bit, baud, member) = (self.bit(), self.baud, &mut self.members[index]);
        let (wire, word_bits) = (member.wire, self.word_bits);
        let is_from_code = matches!(request, Request::Words(_) | Request::Driver(_));
        match request {
            Request::Words(words) => {
                let word_time = member.half_bits(2 * word_bits, baud);
                let framed = (0..).zip(&words).map(|(place, word)| {
                    (now + place * word_time, (word << 1) | 1 << (word_bits - 1))
                });
                let bits = |(start, bits): (Nanos, u16)| {
                    (0..word_bits).map(move |place| (start, place, bits >> place & 1 == 1))
                };
                let edges = framed
                    .flat_map(bits)
                    .map(|(start, place, high)| (start + member.half_bits(2 * place, baud), high));
                let mut edges: Vec<_> = edges.collect();
                edges.dedup_by_key(|edge| edge.1);
                self.begin(
                    index,
                    edges.into(),
                    now + words.len() as u64 * word_time,
                    effects,
                );
            }
            Request::Pulse(width) => {
                let until = member.clock.after(now, width);
                self.begin(index, [(now, false), (until, true)].into(), until, effects);
            }
            Request::Driver(on) => member.driver_on = on,
            Request::Cable(false) => member.unplugged = (now, Nanos::MAX),
            Request::Cable(true) => member.unplugged.1 = now,
            Request::Reset | Request::Halt => {
                (member.halted, member.hearing, member.ready) =
                    (matches!(request, Request::Halt), None, None);
                for cut in self
                    .sending
                    .iter_mut()
                    .filter(|sending| sending.member == index)
                {
                    (cut.until, cut.fate, cut.high) = (now, Delivery::Cut, true);
                    cut.edges.clear();
                }
            }
            Request::Drift(drift_ppm) => member.clock = Clock { drift_ppm },
            Request::Flip => self.lines[wire].flip(now, bit),
            Request::Noise(length) => self.lines[wire].add_noise(now, length),
            Request::Frame(_) | Request::Drive(_) | Request::Babble(_) => {}
        }
        // One slave lets go of the wire as the next takes it, in whichever order their code runs.
        if is_from_code {
            self.is_stale = true;
        } else {
            self.drive(wire, effects);
            // From now on only later interference is looked for, on the other wire too.
            if self.lines[1 - wire].next_disturbance(now.saturating_sub(1)) == Some(now) {
                self.drive(1 - wire, effects);
            }
        }
    }

    fn begin(
        &mut self,
        member: usize,
        edges: VecDeque<(Nanos, bool)>,
        until: Nanos,
        effects: &mut Effects,
    ) {
        // One that ends at this very instant is out of the way in time.
        let is_own = |sending: &Transmission| sending.member == member;
        if self.sending.iter().any(is_own) {
            self.drive(self.members[member].wire, effects);
        }
        if self.sending.iter().any(is_own) {
            return effects.push((
                self.now,
                member,
                Effect::Trace(Event::FrameEnd(Delivery::Overrun)),
            ));
        }
        self.sending.push(Transmission {
            member,
            edges,
            high: true,
            since: self.now,
            until,
            fate: Delivery::Delivered,
        });
    }

    pub fn next(&self) -> Option<(Nanos, Stage)> {
        let edges = self
            .sending
            .iter()
            .filter(|sending| !self.is_stale || sending.since < self.now)
            .map(|sending| sending.edges.front().map_or(sending.until, |edge| edge.0));
        let disturbances = self
            .lines
            .iter()
            .filter_map(|line| line.next_disturbance(self.now));
        let times = edges.chain(disturbances).chain(self.next_reception);
        let refresh = self.is_stale.then_some((self.now, Stage::Bit));
        times.map(|time| (time, Stage::Wire)).chain(refresh).min()
    }

    pub fn step(&mut self, now: Nanos, effects: &mut Effects) {
        (self.now, self.is_stale) = (now, false);
        (0..2).for_each(|wire| self.drive(wire, effects));
        if self.next_reception.is_some_and(|next| next <= now) {
            let mut heard = None;
            (0..self.members.len()).for_each(|member| self.receive(member, &mut heard, effects));
            let times = |member: &Member| {
                member
                    .hearing
                    .map(|word| word.1)
                    .into_iter()
                    .chain(member.ready.map(|word| word.0))
            };
            self.next_reception = self
                .members
                .iter()
                .flat_map(times)
                .filter(|time| *time < Nanos::MAX)
                .min();
        }
    }

    /// Works out a wire's level from everything that drives it now.
    fn drive(&mut self, wire: usize, effects: &mut Effects) {
        let (now, bit, members) = (self.now, self.bit(), &self.members);
        let drives = |member: &Member| {
            member.wire == wire && member.driver_on && member.is_connected_at(now)
        };
        let (mut talkers, mut pulling_low) = (0, 0);
        for sending in self
            .sending
            .iter_mut()
            .filter(|sending| members[sending.member].wire == wire)
        {
            while let Some(&(_, high)) = sending.edges.front().filter(|edge| edge.0 <= now) {
                sending.high = high;
                sending.edges.pop_front();
            }
            let is_heard = drives(&members[sending.member]);
            talkers += usize::from(is_heard && sending.until > now);
            pulling_low += usize::from(is_heard && !sending.high);
        }
        // An RS-485 driver pushes high as well, where a port pin only pulls low.
        let fights = self.traits.drives_both_levels
            && pulling_low > 0
            && members.iter().filter(|member| drives(member)).count() > pulling_low;
        // Clocks differ, so drivers overlap for a moment at each handover. No receiver samples that.
        let has_fought = self.lines[wire].conflict_time(now) > bit / 2;
        let inverted = self.lines[wire].is_inverted(now, bit);
        self.sending.retain_mut(|sending| {
            if members[sending.member].wire != wire {
                return true;
            }
            if has_fought && sending.fate == Delivery::Delivered {
                sending.fate = Delivery::Collided;
            }
            if sending.until <= now {
                effects.push((
                    now,
                    sending.member,
                    Effect::Trace(Event::FrameEnd(sending.fate)),
                ));
                return false;
            }
            sending.fate = match sending.fate {
                _ if !drives(&members[sending.member]) => Delivery::Cut,
                Delivery::Delivered if talkers > 1 => Delivery::Collided,
                Delivery::Delivered if inverted => Delivery::Damaged,
                fate => fate,
            };
            true
        });
        // Between two drivers the wire hangs near the threshold, and may read either way.
        let high = if fights {
            happens(now, 2)
        } else {
            (pulling_low == 0) != inverted
        };
        let level = if fights { CONFLICT } else { high.into() };
        if self.lines[wire].show(now, level) {
            effects.push((
                now,
                0,
                Effect::Trace(Event::Line {
                    wire: wire as u8,
                    level,
                }),
            ));
        }
        if self.lines[wire].set(now, high) {
            self.notice_edge(wire, high, effects);
        }
    }

    fn notice_edge(&mut self, wire: usize, high: bool, effects: &mut Effects) {
        let (now, baud, hears_pulses) = (
            self.now,
            self.baud,
            self.traits.signalling == Signalling::Pulses,
        );
        let word_bits = self.word_bits;
        let listeners = self
            .members
            .iter_mut()
            .enumerate()
            .filter(|(_, member)| member.wire != wire);
        for (index, member) in listeners {
            match (member.hearing, high) {
                (None, false) if !member.is_connected_at(now) => {}
                (None, false) if hears_pulses => member.hearing = Some((now, Nanos::MAX)),
                (None, false) => {
                    let done = now + member.half_bits(2 * word_bits - 1, baud);
                    member.hearing = Some((now, done));
                    self.next_reception =
                        Some(self.next_reception.map_or(done, |next| next.min(done)));
                }
                (Some((fell, _)), true) if hears_pulses => {
                    member.hearing = None;
                    // A cable that is pulled in mid-pulse ends the pulse there.
                    let rose = if member.is_connected_at(now) {
                        now
                    } else {
                        member.unplugged.0.max(fell)
                    };
                    let width = rose - fell;
                    effects.push((now, index, Effect::Deliver(Arrival::Pulse(width))));
                }
                _ => {}
            }
        }
    }

    /// A receiver looks at the middle of each bit, as it reckons them from the falling edge.
    fn receive(
        &mut self,
        index: usize,
        heard: &mut Option<(Listener, u16)>,
        effects: &mut Effects,
    ) {
        let (now, baud, member) = (self.now, self.baud, &mut self.members[index]);
        let word_bits = self.word_bits;
        if let Some((_, word)) = member.ready.take_if(|word| word.0 <= now) {
            effects.push((now, index, Effect::Deliver(Arrival::Word(word))));
        }
        let Some((fell, _)) = member.hearing.take_if(|word| word.1 <= now) else {
            return;
        };
        let line = &self.lines[1 - member.wire];
        let middle = |place: u64| fell + member.half_bits(2 * place + 1, baud);
        let sample =
            |place: u64| line.level_at(middle(place)) || !member.is_connected_at(middle(place));
        // Hundreds of slaves may hear one word, and all that are alike make the same of it.
        let listener = (
            fell,
            member.wire,
            member.clock,
            member.halted,
            member.unplugged,
        );
        let bits = match *heard {
            Some((other, bits)) if other == listener => bits,
            _ => (0..word_bits)
                .map(|place| u16::from(sample(place)) << place)
                .sum(),
        };
        *heard = Some((listener, bits));
        let is_high = |place: u64| bits >> place & 1 == 1;
        if is_high(0) {
            // A glitch, and no start bit. The receiver was free again from its middle on.
            let again = line
                .first_fall_after(middle(0))
                .filter(|fall| member.is_connected_at(*fall));
            member.hearing = again.map(|fall| {
                (
                    fall,
                    now.max(fall + member.half_bits(2 * word_bits - 1, baud)),
                )
            });
        } else if is_high(word_bits - 1) {
            let word = (bits & !(1 << (word_bits - 1))) >> 1;
            member.ready = Some((now.max(fell + member.half_bits(2 * word_bits, baud)), word));
        } else {
            effects.push((now, index, Effect::Trace(Event::FramingError)));
        }
    }
}
