//! Throws a node's program counter at random addresses, and times each recovery on the engine.

use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::work::Work;
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Scenario, Stimulus, limits};
use ticklab_sim::Engine;

/// Far more than a slide through all of memory needs, unless other nodes are very busy.
const MAX_STEPS: usize = 20_000;

/// What came of one corrupted program counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Throw {
    /// Where it landed.
    pub address: u16,
    /// The time from then to the reset, if it was caught.
    pub recovery: Option<Nanos>,
}

/// An endless, seeded series of throws, each from the same moment of a run with no other faults.
#[derive(Clone, Debug)]
pub struct Throws {
    engine: Engine,
    node: usize,
    at: Nanos,
    addresses: Work,
}

impl Throws {
    /// The moment is the middle of the node's second tick.
    pub fn new(scenario: &Scenario, node: usize, seed: u32) -> Self {
        let at = scenario.nodes[node].config.tick / 2 * 3;
        let mut healthy = scenario.clone();
        healthy.actions.clear();
        healthy.duration = limits::TIME;
        let mut engine = Engine::new(Arc::new(healthy));
        for _ in 0..MAX_STEPS {
            if engine.next_time().is_none_or(|next| next > at) {
                break;
            }
            engine.step(|_| {});
        }
        Throws {
            at: at.min(engine.next_time().unwrap_or(at)),
            engine,
            node,
            addresses: Work::new(0, Nanos::from(u16::MAX) * MICROSECOND, seed),
        }
    }

    /// One throw at a chosen address.
    pub fn at(&self, address: u16) -> Throw {
        let (mut engine, mut caught, mut recovery) = (self.engine.clone(), false, None);
        engine.inject(self.at, self.node, Stimulus::Jump(address), |record| {
            caught |= matches!(record.event, Event::Jump { caught: true, .. });
        });
        for _ in 0..MAX_STEPS {
            if !caught || recovery.is_some() {
                break;
            }
            engine.step(|record| {
                if record.node == self.node && matches!(record.event, Event::Boot(_)) {
                    recovery = Some(record.time - self.at);
                }
            });
        }
        Throw { address, recovery }
    }
}

impl Iterator for Throws {
    type Item = Throw;

    fn next(&mut self) -> Option<Throw> {
        let address = self.addresses.next_duration() / MICROSECOND;
        Some(self.at(address as u16))
    }
}
