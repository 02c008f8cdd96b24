//! Runs a cruise control whose controller is made slow and unsteady, and measures what that costs.

use std::sync::Arc;

use ticklab_core::node::event::Event;
use ticklab_core::node::step::Step;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::{Path, Problem, Scenario, edit};
use ticklab_sim::Engine;
use ticklab_trace::Record;
use ticklab_trace::waveform::Waveform;

/// Some 3 s in a browser. A lesson's run takes a twentieth of that.
const MAX_STEPS: usize = 2_000_000;

/// What one run showed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The mean time from a sample of the speed to the next change of the throttle, as a share of the sample interval.
    pub delay: f64,
    /// The root mean square of the speed's error in the second half of the run, in its own unit.
    pub error: f64,
}

/// A scenario's controller and car.
#[derive(Clone, Debug)]
pub struct ControlLoop {
    text: String,
    controller: Path,
    interval: Nanos,
    set_speed: f64,
    car: usize,
    speed: SignalId,
    throttle: SignalId,
}

impl ControlLoop {
    /// Needs a periodic task with the step `cruise`, and one with `car`.
    pub fn find(text: &str) -> Result<ControlLoop, Problem> {
        let scenario = Scenario::parse(text)?;
        let steps = || {
            scenario.nodes.iter().enumerate().flat_map(|(node, spec)| {
                spec.config
                    .tasks
                    .iter()
                    .enumerate()
                    .flat_map(move |(task, own)| {
                        let steps = spec.config.steps_of(own);
                        steps.iter().map(move |step| (node, task, step))
                    })
            })
        };
        let car = steps().find_map(|(node, _, step)| match step {
            Step::Car(car) => Some((node, car)),
            _ => None,
        });
        let found = car.and_then(|(car_node, car)| {
            steps().find_map(|(node, task, step)| {
                let (Step::Cruise(cruise), spec) = (step, &scenario.nodes[node]) else {
                    return None;
                };
                let wanted = spec.config.signals[usize::from(cruise.set_speed)].starts;
                Some(ControlLoop {
                    text: text.to_owned(),
                    controller: Path::task(node, task),
                    interval: Some(Nanos::from(spec.config.tasks[task].period) * spec.config.tick)
                        .filter(|interval| *interval > 0)?,
                    set_speed: spec.signal(cruise.set_speed).notation.quantity(wanted),
                    car: car_node,
                    speed: car.speed,
                    throttle: car.throttle,
                })
            })
        });
        found.ok_or_else(|| {
            Problem::new(
                "There is no control loop to sweep.",
                "Give one periodic task the step `cruise`, and another `car`.",
            )
        })
    }

    /// The time from one sample to the next.
    pub fn interval(&self) -> Nanos {
        self.interval
    }

    /// Each run of the controller takes between `least` and `least + jitter`.
    pub fn run(&self, least: Nanos, jitter: Nanos) -> Result<Point, Problem> {
        let takes = format!("{least}ns..{}ns", least + jitter);
        let scenario = Arc::new(Scenario::parse(&edit::set(
            &self.text,
            &self.controller.key("takes"),
            &takes,
        )?)?);
        let (mut engine, mut records) = (Engine::new(scenario.clone()), Vec::new());
        for _ in 0..MAX_STEPS {
            if engine.next_time().is_none() {
                return self.measure(&scenario, &records);
            }
            engine.step(|record| {
                records.extend(Some(record).filter(|record| record.node == self.car))
            });
        }
        Err(Problem::new(
            "This run is too long to sweep.",
            "Shorten it, or lengthen the tick.",
        ))
    }

    fn measure(&self, scenario: &Scenario, records: &[Record]) -> Result<Point, Problem> {
        let is_sample = |record: &&Record| matches!(record.event, Event::Signal { signal, .. } if signal == self.speed);
        let samples: Vec<Nanos> = records
            .iter()
            .filter(is_sample)
            .map(|record| record.time)
            .collect();
        let [speed, throttle] =
            [self.speed, self.throttle].map(|signal| Waveform::of(records, self.car, signal));
        // A throttle that stays at its limit does not answer every sample.
        let answers = samples.windows(2).filter_map(|pair| {
            let answered = throttle.after(pair[0]).first()?.0;
            (answered < pair[1]).then(|| (answered - pair[0]) as f64 / self.interval as f64)
        });
        let notation = &scenario.nodes[self.car].signal(self.speed).notation;
        let late = samples
            .iter()
            .filter(|time| **time >= scenario.duration / 2);
        let squares =
            late.map(|time| (notation.quantity(speed.value_at(*time)) - self.set_speed).powi(2));
        let point = mean(answers)
            .zip(mean(squares))
            .map(|(delay, square)| Point {
                delay,
                error: square.sqrt(),
            });
        point.ok_or_else(|| {
            Problem::new(
                "The throttle never answers a sample in this run.",
                "Lengthen the run, or give the car a gust.",
            )
        })
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0u32), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}
