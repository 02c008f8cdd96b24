//! Clocks a [`Bus`] while it has something to do, and turns what it reports into events.

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_core::textbook::protocols::canopen;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_scenario::duration::SECOND;
use ticklab_scenario::{CanVersion, LinkSpec, NodeSpec, PortKind};

use super::{Arrival, Effect, Effects, NOISE_ODDS, Request, happens};
use crate::agenda::Stage;
use crate::can::{Bus, ControllerEvent, Filter, Setup, Version};

/// So that a caller who runs in slices is never kept long.
const MAX_BITS_A_STEP: usize = 256;
/// On a larger bus, every node's part in every ack would swamp the trace.
const MAX_TRACED_DRIVERS: usize = 4;

#[derive(Clone, Debug)]
pub struct CanBus {
    bus: Bus,
    baud: u64,
    /// While it is being clocked: when that began, and how many bits have begun since.
    clocked: Option<(Nanos, u64)>,
    /// What the bit on the wire has decided, to be told as that bit ends.
    events: Vec<(usize, ControllerEvent)>,
    recessive: bool,
    /// Whether each member drives the wire, on a bus that is small enough to show it.
    drivers: Vec<bool>,
    has_frame: Vec<bool>,
    /// For each CANopen slave, the identifiers in its controller's bank of filters.
    banks: Vec<Option<[u16; 4]>>,
    flip_next: bool,
    noise_until: Nanos,
}

impl CanBus {
    pub fn new(link: &LinkSpec, nodes: &[&NodeSpec]) -> Self {
        let setup = |node: &&NodeSpec| Setup {
            version: match node.can.version {
                CanVersion::A => Version::A,
                CanVersion::BPassive => Version::BPassive,
                _ => Version::B,
            },
            filter: node.can.filter.map(|(id, mask)| Filter { id, mask }),
        };
        let mut bus = Bus::new(&nodes.iter().map(setup).collect::<Vec<_>>());
        nodes
            .iter()
            .enumerate()
            .for_each(|(member, node)| bus.set_drift_ppm(member, node.drift_ppm));
        CanBus {
            bus,
            baud: link.baud.into(),
            clocked: None,
            events: Vec::new(),
            recessive: true,
            drivers: vec![
                false;
                if nodes.len() <= MAX_TRACED_DRIVERS {
                    nodes.len()
                } else {
                    0
                }
            ],
            has_frame: vec![false; nodes.len()],
            banks: nodes
                .iter()
                .map(|node| {
                    matches!(node.port, PortKind::CanOpenSlave { .. })
                        .then(|| canopen::wanted_by(node.config.plan.address))
                })
                .collect(),
            flip_next: false,
            noise_until: 0,
        }
    }

    pub fn request(&mut self, now: Nanos, member: usize, request: Request, effects: &mut Effects) {
        let mut end_frame =
            |fate| effects.push((now, member, Effect::Trace(Event::FrameEnd(fate))));
        match request {
            Request::Frame(frame) if self.bus.submit(member, frame) => {
                self.has_frame[member] = true
            }
            Request::Frame(_) => end_frame(Delivery::Overrun),
            Request::Cable(plugged) => self.bus.set_connected(member, plugged),
            Request::Reset | Request::Halt => {
                if std::mem::take(&mut self.has_frame[member]) {
                    end_frame(Delivery::Cut);
                }
                self.events.retain(|(about, _)| *about != member);
                self.bus
                    .set_powered(member, matches!(request, Request::Reset));
                self.bus.reset(member);
            }
            Request::Drift(ppm) => self.bus.set_drift_ppm(member, ppm),
            Request::Flip => self.flip_next = true,
            Request::Noise(length) => self.noise_until = self.noise_until.max(now + length),
            _ => {}
        }
        if self.clocked.is_none() && !self.is_at_rest(now) {
            self.clocked = Some((now, 0));
        }
    }

    fn is_at_rest(&self, now: Nanos) -> bool {
        self.recessive && self.bus.is_idle() && !self.flip_next && now >= self.noise_until
    }

    fn next_bit(&self) -> Option<Nanos> {
        let (since, bits) = self.clocked?;
        Some(since + bits / self.baud * SECOND + bits % self.baud * SECOND / self.baud)
    }

    /// A bit begins after all the code of its instant, so that frames which are ready at once contend.
    pub fn next(&self) -> Option<(Nanos, Stage)> {
        Some((
            self.next_bit()?,
            if self.events.is_empty() {
                Stage::Bit
            } else {
                Stage::Wire
            },
        ))
    }

    pub fn step(&mut self, now: Nanos, horizon: Nanos, effects: &mut Effects) -> Nanos {
        if !self.events.is_empty() {
            self.tell(now, effects);
            return now;
        }
        let mut reached = now;
        for _ in 0..MAX_BITS_A_STEP {
            if self.is_at_rest(reached) {
                self.clocked = None;
                break;
            }
            self.run_bit(reached, effects);
            match self.next_bit() {
                Some(next) if next < horizon && self.events.is_empty() => reached = next,
                _ => return reached,
            }
        }
        reached
    }

    fn run_bit(&mut self, now: Nanos, effects: &mut Effects) {
        let disturbed = std::mem::take(&mut self.flip_next)
            || (now < self.noise_until && happens(now, NOISE_ODDS));
        let recessive = self.bus.step(disturbed, &mut |member, events| {
            self.events.push((member, events))
        });
        self.clocked = self.clocked.map(|(since, bits)| (since, bits + 1));
        for (member, drove) in self.drivers.iter_mut().enumerate() {
            let drives = self.bus.drives_dominant(member);
            if std::mem::replace(drove, drives) != drives {
                effects.push((now, member, Effect::Trace(Event::Drive(drives))));
            }
        }
        if std::mem::replace(&mut self.recessive, recessive) != recessive {
            effects.push((
                now,
                0,
                Effect::Trace(Event::Line {
                    wire: 0,
                    level: recessive.into(),
                }),
            ));
        }
    }

    fn tell(&mut self, now: Nanos, effects: &mut Effects) {
        let is_small = !self.drivers.is_empty();
        for (member, events) in self.events.drain(..) {
            let mut trace = |event| effects.push((now, member, Effect::Trace(event)));
            let is_wanted = |id: u32| {
                self.banks[member].is_none_or(|bank| bank.iter().any(|own| u32::from(*own) == id))
            };
            let events = match events {
                ControllerEvent::Received(frame) if !is_wanted(frame.raw_id()) => {
                    ControllerEvent::Ignored(frame)
                }
                other => other,
            };
            match events {
                ControllerEvent::LostArbitration => trace(Event::Can(CanEvent::LostArbitration)),
                ControllerEvent::Error(error) => trace(Event::Can(CanEvent::Error(error))),
                ControllerEvent::Counters { tec, rec, state } => {
                    trace(Event::Can(CanEvent::Counters { tec, rec, state }))
                }
                ControllerEvent::Ignored(frame) if is_small => {
                    trace(Event::Can(CanEvent::Ignored(frame.raw_id())))
                }
                ControllerEvent::Sent(frame) => {
                    self.has_frame[member] = false;
                    trace(Event::Can(CanEvent::Sent(frame)));
                    trace(Event::FrameEnd(Delivery::Delivered));
                }
                ControllerEvent::Received(frame) => {
                    if is_small {
                        trace(Event::Can(CanEvent::Accepted(frame.raw_id())));
                    }
                    effects.push((now, member, Effect::Deliver(Arrival::Frame(frame))));
                }
                _ => {}
            }
        }
    }
}
