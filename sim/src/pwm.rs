//! A node's hardware PWM units, which switch their pins with no help from the processor.

use ticklab_core::node::config::SignalKind;
use ticklab_core::textbook::drivers::pwm::FULL_DUTY;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::NodeSpec;

use crate::clock::Clock;

#[derive(Clone, Debug)]
struct Unit {
    pin: SignalId,
    period: Nanos,
    duty: u32,
    /// How many cycles have begun since the last reset.
    next_cycle: u64,
    /// When the pin goes low, if it is still to do so in this cycle.
    falls_at: Option<Nanos>,
}

impl Unit {
    /// The true time that lies `offset` into the next cycle. Cycles are counted from the reset, so
    /// that rounding does not pile up.
    fn time_in_next_cycle(&self, offset: Nanos, clock: Clock, booted_at: Nanos) -> Nanos {
        clock.after(booted_at, self.next_cycle * self.period + offset)
    }
}

/// One unit for each pin that has a `pwm_period`.
#[derive(Clone, Debug)]
pub struct PwmUnits(Vec<Unit>);

impl PwmUnits {
    pub fn new(node: &NodeSpec) -> Self {
        let units = (0..)
            .zip(&node.config.signals)
            .filter_map(|(pin, signal)| match signal.kind {
                SignalKind::Pwm { period } => Some(Unit {
                    pin,
                    period,
                    duty: 0,
                    next_cycle: 0,
                    falls_at: None,
                }),
                _ => None,
            });
        PwmUnits(units.collect())
    }

    pub fn reset(&mut self) {
        for unit in &mut self.0 {
            (unit.next_cycle, unit.falls_at) = (0, None);
        }
    }

    pub fn set_duty(&mut self, pin: SignalId, duty: u32) {
        if let Some(unit) = self.0.iter_mut().find(|unit| unit.pin == pin) {
            unit.duty = duty;
        }
    }

    /// When a unit next acts, and which one.
    #[inline(always)]
    pub fn next_edge(&self, clock: Clock, booted_at: Nanos) -> Option<(Nanos, usize)> {
        // The engine asks at nearly every step, and most nodes have no units.
        if self.0.is_empty() {
            return None;
        }
        let edge = |unit: &Unit| {
            unit.falls_at
                .unwrap_or_else(|| unit.time_in_next_cycle(0, clock, booted_at))
        };
        self.0.iter().map(edge).zip(0..).min()
    }

    /// Makes the edge that [`Self::next_edge`] named, and gives the unit's pin and its new level.
    /// A unit reads its duty once, at the start of each cycle.
    pub fn make_edge(&mut self, unit: usize, clock: Clock, booted_at: Nanos) -> (SignalId, bool) {
        let unit = &mut self.0[unit];
        if unit.falls_at.take().is_some() {
            return (unit.pin, false);
        }
        let high_for =
            (u128::from(unit.period) * u128::from(unit.duty) / u128::from(FULL_DUTY)) as Nanos;
        // At no duty and at full duty the pin stays as it is for the whole cycle.
        if (1..unit.period).contains(&high_for) {
            unit.falls_at = Some(unit.time_in_next_cycle(high_for, clock, booted_at));
        }
        unit.next_cycle += 1;
        (unit.pin, high_for > 0)
    }
}
