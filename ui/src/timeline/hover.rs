//! The numbers behind whatever is under the pointer.

use ticklab_core::textbook::error::port_value;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::duration::show;
use ticklab_scenario::{LinkSpec, NodeSpec};
use ticklab_trace::decode::Bus;
use ticklab_trace::timeline::{NodeLanes, Span, Spans, TaskLane};
use ticklab_trace::{protocol_events, words};

use super::rows::Lane;

/// The pointer, in time.
pub struct Probe<'a> {
    pub node: &'a NodeSpec,
    pub lanes: &'a NodeLanes,
    pub buses: &'a [Bus],
    pub link: Option<&'a LinkSpec>,
    pub time: Nanos,
    /// How far off something thin may be and still count as pointed at.
    pub reach: Nanos,
    /// Nothing after this may be told.
    pub known_until: Nanos,
}

impl Probe<'_> {
    /// A line for each fact. There are none where the lane is empty.
    pub fn describe(&self, lane: Lane) -> Vec<String> {
        let lanes = self.lanes;
        let reset = self.near(&lanes.resets).map(|reset| {
            format!(
                "Reset by the {} at {}",
                words::cause(reset.what),
                show(reset.from)
            )
        });
        let facts = match lane {
            Lane::Bus(bus) => self
                .buses
                .get(bus)
                .map_or(Vec::new(), |bus| self.named(&bus.spans, String::clone)),
            Lane::Serial => self.named(&lanes.bytes, |byte| format!("{:?}", char::from(*byte))),
            Lane::Mode | Lane::Heading if self.near(&lanes.modes).is_some() => {
                self.named(&lanes.modes, |mode| (*mode).to_owned())
            }
            Lane::Heading if !lanes.roles.all().is_empty() => {
                self.named(&lanes.roles, |role| (*role).to_owned())
            }
            Lane::Switches => self.named(&lanes.switches, |task| {
                format!("Switch to {}", self.node.task(*task).name)
            }),
            Lane::Symbols => self.named(&lanes.symbols, |symbol| {
                format!("{symbol:03b}: {}", protocol_events::status_symbol(*symbol))
            }),
            Lane::ProtocolEvents => self.named(&lanes.news, |event| {
                protocol_events::label(self.node, *event)
            }),
            Lane::Mode | Lane::Heading => {
                self.named(&lanes.network, |state| words::network(*state).to_owned())
            }
            Lane::Ticks => self.named(&lanes.ticks, |number| format!("Tick {number}")),
            Lane::Task(task) => self.task(&lanes.tasks[usize::from(task)]),
            Lane::Pin(signal) | Lane::Variable(signal) => self.signal(signal),
            Lane::Lights(pins) => {
                let is_lit =
                    |pin: &SignalId| lanes.signals[usize::from(*pin)].value_at(self.time) != 0;
                pins.into_iter()
                    .filter(is_lit)
                    .flat_map(|pin| self.signal(pin))
                    .collect()
            }
            Lane::Watchdog => self.named(&lanes.watchdog, |_| "Without a feed".to_owned()),
            Lane::ErrorPort => self.named(&lanes.errors, |error| {
                format!(
                    "Error {}, {}: the port shows {}",
                    error.code(),
                    words::error(Some(*error)),
                    port_value(Some(*error))
                )
            }),
            Lane::Mishaps => self.named(&lanes.mishaps, |mishap| (*mishap).to_owned()),
            Lane::Frames => self.named(&lanes.frames, |(message, delivery)| {
                format!(
                    "{}: {}, {}",
                    words::message_kind(self.node, *message),
                    words::message_bytes(self.node, *message),
                    words::delivery(*delivery)
                )
            }),
            Lane::Line(wire) | Lane::Decoded(wire) => self.link.map_or(Vec::new(), |link| {
                let fields = crate::wire_fields::wire_fields(
                    link,
                    &lanes.lines[wire],
                    self.time,
                    self.time,
                    self.known_until,
                );
                self.named(&fields, |field| match field.stuffed.count_ones() {
                    0 => field.label.clone(),
                    stuffed => format!("{} (stuff bits: {stuffed})", field.label),
                })
            }),
            Lane::Drive | Lane::Crowd => Vec::new(),
        };
        reset.into_iter().chain(facts).collect()
    }

    fn near<'s, T>(&self, spans: &'s Spans<T>) -> Option<&'s Span<T>> {
        let around = spans.between(
            self.time.saturating_sub(self.reach),
            (self.time + self.reach).min(self.known_until),
        );
        around
            .iter()
            .min_by_key(|span| self.time.abs_diff(self.time.clamp(span.from, span.to)))
    }

    fn stretch(&self, from: Nanos, to: Nanos) -> String {
        match to {
            _ if to == from => format!("at {}", show(from)),
            _ if to > self.known_until => format!("from {} on", show(from)),
            _ => format!("{} to {} ({})", show(from), show(to), show(to - from)),
        }
    }

    fn named<T>(&self, spans: &Spans<T>, name: impl Fn(&T) -> String) -> Vec<String> {
        self.near(spans).map_or(Vec::new(), |span| {
            vec![name(&span.what), self.stretch(span.from, span.to)]
        })
    }

    fn task(&self, lane: &TaskLane) -> Vec<String> {
        let mut facts = Vec::new();
        let mut tell = |what: &str, spans: &Spans| {
            facts.extend(
                self.near(spans)
                    .map(|span| format!("{what} {}", self.stretch(span.from, span.to))),
            );
        };
        tell("Missed a deadline, or lost a run,", &lane.misses);
        tell("Hung", &lane.hung);
        tell("Held back by its jitter", &lane.held_back);
        tell("Pre-empted", &lane.preempted);
        let Some(run) = self.near(&lane.runs) else {
            tell(
                if self.node.config.has_table() {
                    "Waiting, with RunMe above 0"
                } else {
                    "Unfinished"
                },
                &lane.due,
            );
            return facts;
        };
        facts.push(format!("Runs {}", self.stretch(run.from, run.to)));
        if let Some(job) = run.what {
            let waited = job.started.unwrap_or(run.from) - job.released;
            facts.push(format!(
                "Released at {}, waited {}",
                show(job.released),
                show(waited)
            ));
        }
        facts
    }

    fn signal(&self, signal: SignalId) -> Vec<String> {
        let wave = &self.lanes.signals[usize::from(signal)];
        let later = wave.after(self.time);
        let since = wave
            .changes()
            .iter()
            .rev()
            .nth(later.len())
            .map_or(0, |change| change.0);
        let until = later.first().map_or(Nanos::MAX, |change| change.0);
        vec![
            format!(
                "{} = {}",
                self.node.signal(signal).name,
                self.node
                    .signal(signal)
                    .notation
                    .show(wave.value_at(self.time))
            ),
            self.stretch(since, until),
        ]
    }
}
