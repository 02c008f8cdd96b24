//! The timer that makes a node's ticks.

use ticklab_core::Nanos;
use ticklab_core::node::Node;
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Heap, NodeSpec, PortKind, TimerSpec};

use crate::clock::Clock;

/// Times are reckoned from the last change of rate, so that rounding does not pile up.
#[derive(Clone, Copy, Debug)]
pub struct TickTimer {
    clock: Clock,
    since: Nanos,
    counted: Nanos,
    pub next: Nanos,
}

impl TickTimer {
    /// The first tick is at once.
    fn start(now: Nanos, clock: Clock) -> Self {
        TickTimer {
            clock,
            since: now,
            counted: 0,
            next: now,
        }
    }

    /// The timer of a node that has just been reset.
    pub fn at_reset(spec: &NodeSpec, now: Nanos, clock: Clock) -> Self {
        if ticks_from_outside(spec) {
            let next_tick = now.next_multiple_of(spec.config.tick);
            return TickTimer::start(next_tick, Clock { drift_ppm: 0 });
        }
        TickTimer::start(now, clock)
    }

    /// Reloads the timer. The register and the temperature, as they are now, fix the next tick.
    pub fn overflow(&mut self, spec: &NodeSpec, node: &Node<Heap>, heat_ppm: i32) {
        if ticks_from_outside(spec) {
            self.next += spec.config.tick;
            return;
        }
        let (mut clock, tick) = match &spec.timer {
            Some(timer) => (warmed(spec, timer, node), reloaded(timer, node)),
            None => (
                Clock {
                    drift_ppm: spec.drift_ppm,
                },
                spec.config.tick,
            ),
        };
        clock.drift_ppm += heat_ppm;
        if clock != self.clock {
            *self = TickTimer::start(self.next, clock);
        }
        self.counted += tick;
        self.next = clock.after(self.since, self.counted);
    }
}

/// Voting modules share one real-time interrupt. It comes from outside, so neither a module's reset
/// nor its oscillator moves it.
#[inline]
fn ticks_from_outside(spec: &NodeSpec) -> bool {
    spec.port == PortKind::Voting
}

fn reloaded(timer: &TimerSpec, node: &Node<Heap>) -> Nanos {
    timer
        .counter
        .tick_for(node.value(timer.register) as u16)
        .max(MICROSECOND)
}

fn warmed(spec: &NodeSpec, timer: &TimerSpec, node: &Node<Heap>) -> Clock {
    let celsius = timer
        .thermometer
        .map_or(TimerSpec::RATED_CELSIUS, |variable| node.value(variable));
    let degrees = celsius.clamp(-100, 200) - TimerSpec::RATED_CELSIUS;
    Clock {
        drift_ppm: spec.drift_ppm + degrees * timer.ppm_a_degree,
    }
}
