//! The state at the cursor, and what in it most deserves to be spoken of.

use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::config::{Executive, SignalKind};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::executives::frames::FRAMES;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_core::textbook::protocols::canopen;
use ticklab_core::textbook::protocols::voting::{self, Role};
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Device, LinkKind, Scenario};
use ticklab_sim::{Cursor, Moment};
use ticklab_trace::Record;
use ticklab_trace::narration::Narrator;
use ticklab_trace::status::Activity;

use super::Run;
use crate::wire_fields::wire_fields;

pub struct Now {
    pub scenario: Arc<Scenario>,
    pub moment: Moment,
    /// The part of a long run in which `moment` counts its events.
    stretch: Option<(Nanos, Nanos)>,
    /// The node that the sentence and the code panel are about.
    pub node: usize,
    /// The event that they are about, if the cursor is on one.
    pub event: Option<Event>,
    /// The state just after that event, where others follow it in the same instant.
    at_event: Option<Moment>,
    /// What the bits on a CAN bus mean just now.
    field: Option<String>,
}

impl Now {
    /// A cursor that was `stepped` is about its latest event. One that jumped to an instant is
    /// about the most telling event there.
    pub fn at(run: &Run, cursor: Cursor, stepped: bool, earlier: Option<&Now>) -> Now {
        let (scenario, records) = (run.scenario(), &run.recording.records()[..cursor.events]);
        let stretch = run.survey.as_ref().map(|_| run.recorded());
        let earlier = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.scenario, scenario) && earlier.stretch == stretch
        });
        // A link gives its time to a microsecond, and bits end between those.
        let reach = if stepped || scenario.links.is_empty() {
            0
        } else {
            MICROSECOND
        };
        let mut instant =
            records.partition_point(|record| record.time + reach < cursor.time)..records.len();
        let focus = match stepped {
            true => instant.next_back(),
            // All that a boot sets up says less than what the processor then does.
            false if cursor.time == 0 => None,
            false => instant
                .rev()
                // The wires change all the time, and say less than what the nodes are doing.
                .filter(|&index| {
                    !matches!(records[index].event, Event::Line { .. } | Event::Drive(_))
                })
                .max_by_key(|&index| interest(scenario, &records[index])),
        };
        let followed = focus.filter(|index| index + 1 < records.len());
        let earlier = || earlier.map(|earlier| earlier.moment.clone());
        let at_event = followed.map(|index| {
            run.recording
                .visit(run.recording.after_events(index + 1), earlier())
        });
        let moment = run
            .recording
            .visit(cursor, at_event.clone().or_else(earlier));
        Now {
            node: focus.map_or_else(|| busiest_node(&moment), |index| records[index].node),
            event: focus.map(|index| records[index].event),
            at_event,
            field: field_on_the_bus(run, cursor.time),
            scenario: scenario.clone(),
            moment,
            stretch,
        }
    }

    pub fn cursor(&self) -> Cursor {
        self.moment.cursor()
    }

    /// The state that the sentence and the code panel describe.
    pub fn described(&self) -> &Moment {
        self.at_event.as_ref().unwrap_or(&self.moment)
    }

    /// Which node and tick the sentence is about.
    pub fn heading(&self) -> String {
        let name = &self.scenario.nodes[self.node].name;
        let has_frames =
            self.scenario.nodes[self.node].config.executive == Executive::ForegroundBackground;
        match (
            self.scenario.nodes.len(),
            self.described().stats().nodes[self.node].status.tick,
        ) {
            (1, None) => String::new(),
            (1, Some(tick)) if has_frames => format!("Frame {}. ", tick % FRAMES),
            (1, Some(tick)) => format!("Tick {tick}. "),
            (_, None) => format!("{name}. "),
            (_, Some(tick)) => format!("{name}, tick {tick}. "),
        }
    }

    pub fn sentence(&self) -> String {
        let stats = &self.described().stats().nodes[self.node];
        let narrator = Narrator::new(&self.scenario.nodes[self.node], stats, self.cursor().time);
        match (self.event, &self.field) {
            (Some(event), _) => narrator.event(event),
            (None, Some(field)) => format!("{} On the bus now: {field}.", narrator.situation()),
            (None, None) => narrator.situation(),
        }
    }
}

fn field_on_the_bus(run: &Run, time: Nanos) -> Option<String> {
    let link = run
        .scenario()
        .links
        .first()
        .filter(|link| link.kind == LinkKind::Can)?;
    let line = &run.timeline.nodes[*link.members.first()?].lines[0];
    let fields = wire_fields(link, line, time, time, run.recording.end());
    Some(fields.between(time, time).last()?.what.label.clone())
}

fn interest(scenario: &Scenario, record: &Record) -> u8 {
    match record.event {
        Event::Recover(_)
        | Event::Overrun
        | Event::SelfTest(_)
        | Event::Monitor(_)
        | Event::Station(_)
        | Event::Abort(_) => 10,
        Event::Voting(voting::VotingEvent::Became(Role::Master, _))
        | Event::CanOpen(
            canopen::CanOpenEvent::LifeTimeOver | canopen::CanOpenEvent::NodeLost(_),
        ) => 11,
        Event::Voting(voting::VotingEvent::Became(..) | voting::VotingEvent::Output(_))
        | Event::Fault(_) => 10,
        Event::Voting(voting::VotingEvent::Status(voting::status::DISAGREE)) => 11,
        Event::Voting(voting::VotingEvent::Offered(_)) => 9,
        Event::Voting(_) | Event::CanOpen(_) | Event::Call(_) => 7,
        Event::Miss(_) if scenario.nodes[record.node].config.thread(0).is_some() => 6,
        Event::Resume(_) | Event::Switch(_) | Event::Ready(_)
            if !scenario.nodes[record.node].config.has_table() =>
        {
            3
        }
        Event::Signal { signal, .. }
            if scenario.nodes[record.node].signal(signal).device == Device::Knob =>
        {
            8
        }
        Event::Boot(_) => 9,
        // A waiting slave toggles this on every tick.
        Event::Signal { signal, .. }
            if scenario.nodes[record.node].config.watchdog_pin == Some(signal) =>
        {
            2
        }
        // The step that takes a controller into a worse state.
        Event::Can(CanEvent::Counters { tec, rec, .. }) if matches!(tec.max(rec), 128..136 | 256..) => {
            9
        }
        Event::Tick(_) if scenario.nodes[record.node].config.ticks_from_link() => 6,
        Event::Hang(_)
        | Event::Forget { .. }
        | Event::Jump { .. }
        | Event::ForceReset
        | Event::Held
        | Event::ClockStop
        | Event::Cable(_)
        | Event::PowerOff
        | Event::Heat(_)
        | Event::Interference
        | Event::FramingError
        | Event::Can(CanEvent::Error(_) | CanEvent::LostArbitration)
        | Event::Ack {
            received: false, ..
        } => 8,
        Event::Error(Some(_)) | Event::Overflow(_) | Event::Network(_) => 7,
        Event::Signal { signal, .. }
            if scenario.nodes[record.node].signal_kind(signal) != SignalKind::Variable =>
        {
            6
        }
        Event::Can(CanEvent::Counters { .. } | CanEvent::Sent(_)) => 5,
        Event::Signal { .. } | Event::Add(_) | Event::Delete { .. } => 5,
        Event::Miss(_) | Event::Ack { .. } | Event::Start(_) => 4,
        Event::Frame(_) | Event::Byte(_) | Event::Mask(_) => 3,
        Event::Release(_) | Event::Finish(_) => 2,
        Event::Tick(_) => 1,
        _ => 0,
    }
}

/// One with a message on the wire, or else one that is awake, or else the first.
fn busiest_node(moment: &Moment) -> usize {
    let statuses = || moment.stats().nodes.iter().map(|node| &node.status);
    let sending = statuses().position(|status| status.sending.is_some());
    sending
        .or_else(|| {
            statuses().position(|status| status.powered && status.activity != Activity::Asleep)
        })
        .unwrap_or(0)
}
