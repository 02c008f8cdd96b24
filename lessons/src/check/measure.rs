//! Holds each kind of check against a trace.

mod link;
mod quantity;
mod signal;

use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::duration::show;
use ticklab_scenario::{NodeSpec, Scenario};
use ticklab_trace::jobs::{Change, Ledger};
use ticklab_trace::stats::{NodeStats, Stats};
use ticklab_trace::waveform::Waveform;
use ticklab_trace::{Record, words};

use super::{Bounds, Check, HAPPENINGS, Outcome, Rule};

/// The part of one node's trace that a check looks at.
struct Window<'a> {
    scenario: &'a Scenario,
    node: usize,
    /// From the beginning of the run, since what came earlier decides the state.
    records: &'a [Record],
    from: Nanos,
    to: Nanos,
}

/// Fails with the name of a subject that the scenario lacks.
pub fn apply<'a>(
    check: &'a Check,
    scenario: &Scenario,
    records: &[Record],
) -> Result<Outcome, &'a str> {
    let to = check.before.unwrap_or(Nanos::MAX).min(scenario.duration);
    let window = Window {
        scenario,
        node: position(scenario.node_names(), &check.node)?,
        records: &records[..records.partition_point(|record| record.time < to)],
        from: check.after.min(to),
        to,
    };
    let task = |name| position(window.spec().task_names(), name).map(|index| index as TaskId);
    let wave = |name| position(window.spec().signal_names(), name).map(|index| window.wave(index));
    let notation = |name| {
        position(window.spec().signal_names(), name)
            .map(|index| &window.spec().signals[index].notation)
    };
    Ok(match &check.rule {
        Rule::Wait(name, bounds) => window.wait(task(name)?, bounds),
        Rule::Response(name, bounds) => window.longest_response(task(name)?, bounds),
        Rule::Happens(what, anywhere, bounds) => {
            let (_, things, is_one) = HAPPENINGS[*what];
            let counts = |record: &&Record| {
                (*anywhere || record.node == window.node)
                    && record.time >= window.from
                    && is_one(record.event)
            };
            let times: Vec<Nanos> = window
                .records
                .iter()
                .filter(counts)
                .map(|record| record.time)
                .collect();
            window.tally(&times, bounds, things)
        }
        Rule::Gap(name, bounds) => window.gap(task(name)?, bounds),
        Rule::Starts(name, times, within) => window.starts(task(name)?, times, *within),
        Rule::Runs(name, bounds) => {
            let task = task(name)?;
            window.count(
                |event| event == Event::Finish(task),
                bounds,
                "finished runs",
            )
        }
        Rule::Load(name, bounds) => {
            let task = task(name)?;
            window.share(
                |stats, time| stats.load(task, time),
                bounds,
                ("of the processor", "it takes"),
            )
        }
        Rule::Asleep(bounds) => window.share(
            NodeStats::sleep_share,
            bounds,
            ("of the time asleep", "it sleeps"),
        ),
        Rule::Ticks(bounds) => {
            window.count(|event| matches!(event, Event::Tick(_)), bounds, "ticks")
        }
        Rule::Misses(bounds) => window.count(
            |event| matches!(event, Event::Miss(_) | Event::Overflow(_)),
            bounds,
            "missed deadlines",
        ),
        Rule::Resets(bounds) => window.count(
            |event| event == Event::Boot(ResetCause::Watchdog),
            bounds,
            "watchdog resets",
        ),
        Rule::TableBytes(bounds) => window.table_bytes(bounds),
        Rule::Error(code) => window.error(*code),
        Rule::Becomes(name, value, bounds) => window.becomes(name, &wave(name)?, *value, bounds),
        Rule::Frequency(name, bounds) => window.frequency(&wave(name)?, bounds),
        Rule::Duty(name, bounds) => window.duty(&wave(name)?, bounds),
        Rule::Network(state) => window.network(state),
        Rule::Value(name, bounds) => window.value(name, &wave(name)?, notation(name)?, bounds),
        Rule::Highest(name, bounds) => window.highest(name, &wave(name)?, notation(name)?, bounds),
        Rule::Settling(of, bounds) => window.settling(
            window.response(&wave(&of.signal)?, &wave(&of.target)?, of.band),
            bounds,
        ),
        Rule::Overshoot(of, bounds) => {
            let response = window.response(&wave(&of.signal)?, &wave(&of.target)?, of.band);
            window.overshoot(response, notation(&of.signal)?, bounds)
        }
        Rule::PortErrors(bounds) => window.port_errors(bounds),
        Rule::Latency(bounds) => window.latency(bounds),
        Rule::BothOn(name, other, bounds) => {
            let other = Window {
                node: position(scenario.node_names(), other)?,
                ..window
            };
            let theirs = other.wave(position(other.spec().signal_names(), name)?);
            window.both_on(name, [&wave(name)?, &theirs], bounds)
        }
        Rule::ClockError(bounds) => window.clock_error(bounds),
        Rule::BatteryDays(bounds) => window.battery_days(bounds).ok_or("battery")?,
        Rule::OutOfControl(bounds) => window.metres_out_of_control(bounds).ok_or("car")?,
        Rule::Caught(bounds) => window.caught_share(bounds).ok_or("memory")?,
    })
}

fn position<'a, 'n>(
    mut names: impl Iterator<Item = &'n str>,
    wanted: &'a str,
) -> Result<usize, &'a str> {
    names.position(|name| name == wanted).ok_or(wanted)
}

fn outcome(passed: bool, expected: String, found: impl Into<String>, at: Nanos) -> Outcome {
    let found = found.into();
    Outcome {
        passed,
        expected,
        found,
        at,
    }
}

fn percent(value: f64) -> String {
    // Fine enough that a near miss does not read the same as its bound.
    format!("{} %", (value * 1000.0).round() / 1000.0)
}

impl Window<'_> {
    fn spec(&self) -> &NodeSpec {
        &self.scenario.nodes[self.node]
    }

    fn own(&self) -> impl Iterator<Item = &Record> {
        self.records
            .iter()
            .filter(|record| record.node == self.node)
    }

    fn times(&self, wanted: impl Fn(Event) -> bool) -> Vec<Nanos> {
        let inside = self
            .own()
            .filter(|record| record.time >= self.from && wanted(record.event));
        inside.map(|record| record.time).collect()
    }

    fn wave(&self, index: usize) -> Waveform {
        let (mut wave, spec) = (Waveform::default(), self.spec().config.signals[index]);
        for record in self.own() {
            match record.event {
                // No event carries a sampled variable's start.
                Event::Boot(_) if spec.sampled => wave.push(record.time, spec.starts),
                Event::Signal { signal, value } if usize::from(signal) == index => {
                    wave.push(record.time, value)
                }
                _ => {}
            }
        }
        wave
    }

    fn span(&self) -> String {
        match (self.from > 0, self.to < self.scenario.duration) {
            (false, false) => String::new(),
            (true, false) => format!(" after {}", show(self.from)),
            (false, true) => format!(" before {}", show(self.to)),
            (true, true) => format!(" between {} and {}", show(self.from), show(self.to)),
        }
    }

    /// A job that never starts has waited until it was dropped, or until the end.
    fn wait(&self, task: TaskId, bounds: &Bounds<Nanos>) -> Outcome {
        let mut jobs = Ledger::new(self.spec().tasks.len());
        let mut waits = Vec::new();
        for record in self.own() {
            jobs.observe(record.time, record.event, |change, job| {
                let ends_wait = change == Change::Started
                    || (change == Change::Abandoned && job.started.is_none());
                if job.task == task && ends_wait {
                    waits.push((job.released, record.time));
                }
            });
        }
        let unstarted = jobs
            .unfinished(task)
            .iter()
            .filter(|job| job.started.is_none());
        waits.extend(unstarted.map(|job| (job.released, self.to)));
        waits.retain(|(released, _)| *released >= self.from);
        let expected = format!("a longest wait of {}", bounds.describe(show));
        match waits
            .into_iter()
            .rev()
            .max_by_key(|(released, ended)| ended - released)
        {
            None => outcome(false, expected, "it is never released", self.from),
            Some((released, ended)) => {
                let found = format!(
                    "the run released at {} waits {}",
                    show(released),
                    show(ended - released)
                );
                outcome(bounds.hold(ended - released), expected, found, ended)
            }
        }
    }

    /// A job that never finishes has taken at least until it was dropped, or until the end.
    fn longest_response(&self, task: TaskId, bounds: &Bounds<Nanos>) -> Outcome {
        let (mut jobs, mut lives) = (Ledger::new(self.spec().tasks.len()), Vec::new());
        for record in self.own() {
            jobs.observe(record.time, record.event, |change, job| {
                let has_ended = matches!(change, Change::Finished | Change::Abandoned);
                lives
                    .extend((job.task == task && has_ended).then_some((job.released, record.time)));
            });
        }
        lives.extend(
            jobs.unfinished(task)
                .iter()
                .map(|job| (job.released, self.to)),
        );
        let expected = format!("a longest response of {}", bounds.describe(show));
        match lives
            .into_iter()
            .filter(|life| life.0 >= self.from)
            .rev()
            .max_by_key(|(released, ended)| ended - released)
        {
            None => outcome(false, expected, "it is never released", self.from),
            Some((released, ended)) => {
                let found = format!(
                    "the job released at {} takes {}",
                    show(released),
                    show(ended - released)
                );
                outcome(bounds.hold(ended - released), expected, found, ended)
            }
        }
    }

    fn gap(&self, task: TaskId, bounds: &Bounds<Nanos>) -> Outcome {
        let starts = self.times(|event| event == Event::Start(task));
        let expected = format!("{} between starts", bounds.describe(show));
        let gaps = || starts.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
        let (Some(shortest), Some(longest), Some(&last)) =
            (gaps().min(), gaps().max(), starts.last())
        else {
            return outcome(false, expected, "it does not start twice", self.to);
        };
        if let Some((gap, at)) = gaps().find(|(gap, _)| !bounds.hold(*gap)) {
            return outcome(
                false,
                expected,
                format!(
                    "the start at {} comes {} after the one before",
                    show(at),
                    show(gap)
                ),
                at,
            );
        }
        if bounds.too_high(self.to - last) {
            return outcome(
                false,
                expected,
                format!("it never starts again after {}", show(last)),
                last,
            );
        }
        outcome(
            true,
            expected,
            format!("the gaps are {} to {}", show(shortest.0), show(longest.0)),
            longest.1,
        )
    }

    fn starts(&self, task: TaskId, wanted: &[Nanos], within: Nanos) -> Outcome {
        let starts = self.times(|event| event == Event::Start(task));
        for (index, &due) in wanted.iter().enumerate() {
            let expected = format!("start {} at {}", index + 1, show(due));
            match starts.get(index) {
                Some(&start) if (due..=due + within).contains(&start) => {}
                Some(&start) => {
                    return outcome(
                        false,
                        expected,
                        format!("it comes at {}", show(start)),
                        start,
                    );
                }
                None => return outcome(false, expected, "it never comes", due),
            }
        }
        let expected = format!("{} starts", wanted.len());
        match starts.get(wanted.len()) {
            Some(&extra) => outcome(
                false,
                expected,
                format!("there is another at {}", show(extra)),
                extra,
            ),
            None => outcome(
                true,
                expected,
                "each is on time",
                starts.last().copied().unwrap_or(self.from),
            ),
        }
    }

    fn count(&self, wanted: impl Fn(Event) -> bool, bounds: &Bounds<u64>, things: &str) -> Outcome {
        self.tally(&self.times(wanted), bounds, things)
    }

    fn tally(&self, times: &[Nanos], bounds: &Bounds<u64>, things: &str) -> Outcome {
        let amount = if bounds.at_most == Some(0) {
            "no".to_owned()
        } else {
            bounds.describe(|n| n.to_string())
        };
        let things = if amount.split(' ').next_back() == Some("1") {
            things.trim_end_matches('s')
        } else {
            things
        };
        let expected = format!("{amount} {things}{}", self.span());
        let found = match times {
            [] => "there are none".to_owned(),
            [only] => format!("there is one, at {}", show(*only)),
            [first, ..] => format!("there are {}, the first at {}", times.len(), show(*first)),
        };
        let one_too_many = bounds.at_most.and_then(|most| times.get(most as usize));
        outcome(
            bounds.hold(times.len() as u64),
            expected,
            found,
            one_too_many.copied().unwrap_or(self.to),
        )
    }

    /// `share_until` gives a share of the time since the run began.
    fn share(
        &self,
        share_until: impl Fn(&NodeStats, Nanos) -> f64,
        bounds: &Bounds<f64>,
        (of_what, verb): (&str, &str),
    ) -> Outcome {
        let busy_until = |time: Nanos| {
            let earlier =
                &self.records[..self.records.partition_point(|record| record.time < time)];
            share_until(&Stats::of(self.scenario, earlier).nodes[self.node], time) * time as f64
        };
        let load = 100.0 * (busy_until(self.to) - busy_until(self.from))
            / (self.to - self.from).max(1) as f64;
        let expected = format!("{} {of_what}", bounds.describe(percent));
        outcome(
            bounds.hold(round(load)),
            expected,
            format!("{verb} {}", percent(load)),
            self.to,
        )
    }

    fn table_bytes(&self, bounds: &Bounds<u64>) -> Outcome {
        let (slots, bytes) = (
            self.spec().config.slots,
            self.spec().config.table_bytes() as u64,
        );
        let expected = format!("a table of {} bytes", bounds.describe(|n| n.to_string()));
        let found = format!("its {slots} slots take {bytes}");
        outcome(bounds.hold(bytes), expected, found, 0)
    }

    /// The first error in the window must be `code`, or with 0 there must be none.
    fn error(&self, code: u8) -> Outcome {
        let first = self
            .own()
            .filter(|record| record.time >= self.from)
            .find_map(|record| match record.event {
                Event::Error(error) => Some((error?, record.time)),
                _ => None,
            });
        let expected = if code == 0 {
            format!("no error{}", self.span())
        } else {
            format!("error {code}{}", self.span())
        };
        match first {
            None => outcome(code == 0, expected, "there is none", self.to),
            Some((error, at)) => {
                let found = format!(
                    "error {} ({}) comes at {}",
                    error.code(),
                    words::error(Some(error)),
                    show(at)
                );
                outcome(error.code() == code, expected, found, at)
            }
        }
    }

    /// The node must be in this state throughout the window.
    fn network(&self, wanted: &str) -> Outcome {
        let states = self.own().filter_map(|record| match record.event {
            Event::Network(state) => Some((record.time, words::network(state))),
            _ => None,
        });
        let (earlier, inside): (Vec<_>, Vec<_>) = states.partition(|(time, _)| *time <= self.from);
        let opening = earlier.last().copied().unwrap_or((0, "on no network"));
        let expected = format!("`{}` to be {wanted}{}", self.spec().name, self.span());
        match [opening]
            .into_iter()
            .chain(inside)
            .find(|(_, state)| *state != wanted)
        {
            None => outcome(true, expected, "it is", self.from),
            Some((at, state)) => outcome(
                false,
                expected,
                format!("it is {state} from {}", show(at)),
                at,
            ),
        }
    }
}

/// So that a figure that is exactly on its bound is not failed by the last binary digit.
fn round(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
