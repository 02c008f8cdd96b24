//! The timer that makes a node's ticks.

use ticklab_core::Nanos;
use ticklab_core::node::Node;
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Heap, NodeSpec, Port, TimerSpec};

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
    pub fn start(now: Nanos, clock: Clock) -> Self {
        TickTimer {
            clock,
            since: now,
            counted: 0,
            next: now,
        }
    }

    /// The real-time interrupt of a voting node comes from outside, and no reset moves it.
    pub fn common(now: Nanos, tick: Nanos) -> Self {
        TickTimer::start(now.next_multiple_of(tick), Clock { drift_ppm: 0 })
    }

    /// Reloads the timer. The register and the temperature, as they are now, fix the next tick.
    pub fn overflow(&mut self, spec: &NodeSpec, node: &Node<Heap>, heat_ppm: i32) {
        if spec.port == Port::Voting {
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
