//! Statements about a trace, which an exercise demands or a step claims.

mod measure;
mod read;

use std::fmt;

use serde::{Deserialize, Serialize};
use ticklab_core::Nanos;
use ticklab_core::course::station;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::voting::{self, Reason, Role};
use ticklab_core::textbook::protocols::{canopen, monitor};
use ticklab_scenario::Scenario;
use ticklab_trace::Record;

use crate::Reading;

/// One statement about a trace.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Check {
    /// What the student is told that it wants, in Markdown.
    pub says: String,
    node: String,
    /// Only events from `after` up to, but not including, `before` count.
    after: Nanos,
    before: Option<Nanos>,
    rule: Rule,
}

/// Subjects are kept by name, since an attempt may have its tasks in another order.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Rule {
    Wait(String, Bounds<Nanos>),
    Gap(String, Bounds<Nanos>),
    Starts(String, Vec<Nanos>, Nanos),
    Runs(String, Bounds<u64>),
    Load(String, Bounds<f64>),
    Asleep(Bounds<f64>),
    Ticks(Bounds<u64>),
    Misses(Bounds<u64>),
    Resets(Bounds<u64>),
    TableBytes(Bounds<u64>),
    Error(u8),
    Becomes(String, i32, Bounds<Nanos>),
    Frequency(String, Bounds<f64>),
    Duty(String, Bounds<f64>),
    Network(String),
    Value(String, Bounds<f64>),
    Highest(String, Bounds<f64>),
    Settling(Reading, Bounds<Nanos>),
    Overshoot(Reading, Bounds<f64>),
    ClockError(Bounds<Nanos>),
    BatteryDays(Bounds<f64>),
    OutOfControl(Bounds<f64>),
    Caught(Bounds<f64>),
    PortErrors(Bounds<u64>),
    Latency(Bounds<Nanos>),
    /// The signal, and the other node.
    BothOn(String, String, Bounds<Nanos>),
    Response(String, Bounds<Nanos>),
    /// One of [`HAPPENINGS`], by its place, and whether on any node.
    Happens(usize, bool, Bounds<u64>),
}

type IsOne = fn(Event) -> bool;

/// What a `happens` check can count: its name in a file, its name in a sentence, and how to know one.
#[rustfmt::skip]
const HAPPENINGS: &[(&str, &str, IsOne)] = &[
    ("abort", "aborted jobs", |event| matches!(event, Event::Abort(_))),
    ("pre-emption", "pre-emptions", |event| matches!(event, Event::Preempt(_))),
    ("overrun", "overruns", |event| event == Event::Overrun),
    ("message", "whole messages", |event| event == Event::Station(station::StationEvent::Received)),
    ("lost-message", "lost messages", |event| matches!(event, Event::Station(station::StationEvent::Lost(_)))),
    ("time-out", "time-outs at the console", |event| event == Event::Monitor(monitor::MonitorEvent::TimedOut)),
    ("takeover", "takeovers", |event| event == Event::Voting(voting::VotingEvent::Became(Role::Master, Reason::Takeover))),
    ("outvoted", "outvoted modules", |event| matches!(event, Event::Voting(voting::VotingEvent::Became(_, Reason::Outvoted)))),
    ("output", "outputs", |event| matches!(event, Event::Voting(voting::VotingEvent::Output(_)))),
    ("life-time-over", "life guarding events", |event| event == Event::CanOpen(canopen::CanOpenEvent::LifeTimeOver)),
    ("lost-node", "lost nodes", |event| matches!(event, Event::CanOpen(canopen::CanOpenEvent::NodeLost(_)))),
];

/// At least one end is given.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Bounds<T> {
    at_least: Option<T>,
    at_most: Option<T>,
}

impl<T: Copy + PartialOrd> Bounds<T> {
    fn too_low(&self, value: T) -> bool {
        self.at_least.is_some_and(|least| value < least)
    }

    fn too_high(&self, value: T) -> bool {
        self.at_most.is_some_and(|most| value > most)
    }

    fn hold(&self, value: T) -> bool {
        !self.too_low(value) && !self.too_high(value)
    }

    fn describe(&self, show: impl Fn(T) -> String) -> String {
        match (self.at_least, self.at_most) {
            (Some(least), Some(most)) if least == most => show(least),
            (Some(least), Some(most)) => format!("{} to {}", show(least), show(most)),
            (Some(least), None) => format!("at least {}", show(least)),
            (None, Some(most)) => format!("at most {}", show(most)),
            (None, None) => "anything".to_owned(),
        }
    }
}

/// What a check found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether the statement holds.
    pub passed: bool,
    /// What it wanted, to follow the word "Expected".
    pub expected: String,
    /// What happened, as a clause.
    pub found: String,
    /// The moment that shows it.
    pub at: Nanos,
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joint = if self.passed { "and" } else { "but" };
        write!(out, "Expected {}, {joint} {}.", self.expected, self.found)
    }
}

impl Check {
    /// Holds the statement against the whole trace of a scenario.
    pub fn apply(&self, scenario: &Scenario, records: &[Record]) -> Outcome {
        let mut outcome =
            measure::apply(self, scenario, records).unwrap_or_else(|missing| Outcome {
                passed: false,
                expected: format!("to find `{missing}`"),
                found: "the scenario no longer has it".to_owned(),
                at: 0,
            });
        // What never came may have been due after the end, where no cursor can go.
        outcome.at = outcome.at.min(scenario.duration);
        outcome
    }
}
