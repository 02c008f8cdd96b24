//! The checks on quantities of the world: control, time-keeping, batteries and distance.

use ticklab_core::node::event::Event;
use ticklab_scenario::Notation;
use ticklab_scenario::duration::show;
use ticklab_trace::battery::Drain;
use ticklab_trace::clock;
use ticklab_trace::response::{Ending, Response};
use ticklab_trace::stats::{Stats, metres_driven};
use ticklab_trace::waveform::Waveform;

use super::{Bounds, Nanos, Outcome, Window, outcome, percent, round};

/// A quantity to three places, in its signal's unit.
fn quantity(notation: &Notation) -> impl Fn(f64) -> String {
    move |value| {
        format!("{} {}", (value * 1000.0).round() / 1000.0, notation.unit)
            .trim_end()
            .to_owned()
    }
}

impl Window<'_> {
    /// The signal's value at the start of the window, and each that it takes inside.
    fn values(&self, wave: &Waveform) -> impl Iterator<Item = (Nanos, i32)> {
        [(self.from, wave.value_at(self.from))]
            .into_iter()
            .chain(wave.after(self.from).iter().copied())
    }

    pub fn value(
        &self,
        name: &str,
        wave: &Waveform,
        notation: &Notation,
        bounds: &Bounds<f64>,
    ) -> Outcome {
        let expected = format!(
            "`{name}` to be {}{}",
            bounds.describe(quantity(notation)),
            self.span()
        );
        match self
            .values(wave)
            .find(|(_, value)| !bounds.hold(notation.quantity(*value)))
        {
            Some((at, value)) => outcome(
                false,
                expected,
                format!("it is {} at {}", notation.show(value), show(at)),
                at,
            ),
            None => outcome(true, expected, "it is", self.from),
        }
    }

    pub fn highest(
        &self,
        name: &str,
        wave: &Waveform,
        notation: &Notation,
        bounds: &Bounds<f64>,
    ) -> Outcome {
        let expected = format!("`{name}` to reach {}", bounds.describe(quantity(notation)));
        let (at, value) = self
            .values(wave)
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .unwrap_or_default();
        outcome(
            bounds.hold(notation.quantity(value)),
            expected,
            format!("its highest is {}", notation.show(value)),
            at,
        )
    }

    pub fn response(&self, wave: &Waveform, target: &Waveform, band: i32) -> Response {
        Response::of(wave, target.value_at(self.from), band, self.from, self.to)
    }

    pub fn settling(&self, response: Response, bounds: &Bounds<Nanos>) -> Outcome {
        let expected = format!("a settling time of {}", bounds.describe(show));
        match response.ending {
            Ending::Settles(at) => outcome(
                bounds.hold(at - self.from),
                expected,
                format!("it takes {}", show(at - self.from)),
                at,
            ),
            _ => outcome(false, expected, "it never settles", self.to),
        }
    }

    pub fn overshoot(
        &self,
        response: Response,
        notation: &Notation,
        bounds: &Bounds<f64>,
    ) -> Outcome {
        let expected = format!("an overshoot of {}", bounds.describe(quantity(notation)));
        let found = format!("it overshoots by {}", notation.show(response.overshoot));
        outcome(
            bounds.hold(notation.quantity(response.overshoot)),
            expected,
            found,
            response.overshoot_at,
        )
    }

    pub fn clock_error(&self, bounds: &Bounds<Nanos>) -> Outcome {
        let ticks = self.own().filter_map(|record| match record.event {
            Event::Tick(number) => Some((record.time, number)),
            _ => None,
        });
        let gains =
            clock::gains(ticks, self.spec().config.tick).filter(|(time, _)| *time >= self.from);
        let expected = format!("the clock's worst error to be {}", bounds.describe(show));
        match gains.max_by_key(|(_, gain)| gain.unsigned_abs()) {
            None => outcome(false, expected, "it never ticks", self.to),
            Some((at, gain)) => outcome(
                bounds.hold(gain.unsigned_abs()),
                expected,
                format!("it is {} at {}", clock::describe(gain), show(at)),
                at,
            ),
        }
    }

    pub fn battery_days(&self, bounds: &Bounds<f64>) -> Option<Outcome> {
        let stats = Stats::of(self.scenario, self.records);
        let drain = Drain::of(&self.spec().battery?, &stats.nodes[self.node], self.to);
        let expected = format!(
            "the battery to last {}",
            bounds.describe(|days| format!("{days} days"))
        );
        let found = format!(
            "at {:.3} mA it lasts {:.0} days",
            drain.milliamps, drain.life_days
        );
        Some(outcome(
            bounds.hold(round(drain.life_days)),
            expected,
            found,
            self.to,
        ))
    }

    pub fn metres_out_of_control(&self, bounds: &Bounds<f64>) -> Option<Outcome> {
        let stats = &Stats::of(self.scenario, self.records).nodes[self.node];
        let metres = metres_driven(self.scenario, stats.time_out_of_control(self.to))?;
        let expected = format!(
            "{} out of control",
            bounds.describe(|metres| format!("{metres} m"))
        );
        let lost_at = self
            .times(|event| matches!(event, Event::Hang(_)))
            .first()
            .copied();
        Some(outcome(
            bounds.hold(round(metres)),
            expected,
            // Rounded up, so that a near miss does not read as the limit itself.
            format!(
                "the car goes {:.2} m",
                (round(metres) * 100.0 - 1e-6).ceil().abs() / 100.0
            ),
            lost_at.unwrap_or(self.to),
        ))
    }

    pub fn caught_share(&self, bounds: &Bounds<f64>) -> Option<Outcome> {
        let share = 100.0 * ticklab_sim::memory::caught_share(&self.spec().memory?);
        let expected = format!("{} of all addresses to be caught", bounds.describe(percent));
        let jump_at = self
            .times(|event| matches!(event, Event::Jump { .. }))
            .first()
            .copied();
        Some(outcome(
            bounds.hold(round(share)),
            expected,
            format!("{} are", percent(share)),
            jump_at.unwrap_or(0),
        ))
    }
}
