//! A trace as CSV, one row an event.

use std::borrow::Cow;
use std::io;

use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::error::port_value;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_scenario::duration::{MICROSECOND, in_units};
use ticklab_scenario::{NodeSpec, Scenario};

use crate::{Record, words};

/// An event's name, subject and value, as in the last three columns.
pub fn columns(node: &NodeSpec, event: Event) -> (&'static str, &str, String) {
    let of_task = |name, task| (name, node.task(task).name.as_str(), String::new());
    let bare = |name, subject| (name, subject, String::new());
    match event {
        Event::Boot(ResetCause::PowerOn) => bare("boot", words::cause(ResetCause::PowerOn)),
        Event::Boot(cause) => bare("reset", words::cause(cause)),
        Event::Tick(number) => ("tick", "", number.to_string()),
        Event::Release(task) => of_task("release", task),
        Event::Overflow(task) => of_task("overflow", task),
        Event::Start(task) => of_task("start", task),
        Event::Preempt(task) => of_task("preempt", task),
        Event::Resume(task) => of_task("resume", task),
        Event::Finish(task) => of_task("finish", task),
        Event::Miss(task) => of_task("miss", task),
        Event::Hang(task) => of_task("hang", task),
        Event::Add(task) => of_task("add", task),
        Event::Delete { task, cancelled } => {
            ("delete", &node.task(task).name, cancelled.to_string())
        }
        Event::Return => bare("return", ""),
        Event::Sleep => bare("sleep", ""),
        Event::Signal { signal, value } => (
            "signal",
            &node.signal(signal).name,
            node.signal(signal).notation.decimal(value),
        ),
        Event::Duty { signal, duty } => ("duty", &node.signal(signal).name, duty.to_string()),
        Event::Error(error) => ("error", words::error(error), port_value(error).to_string()),
        Event::WatchdogStart => bare("watchdog", "start"),
        Event::Feed => bare("watchdog", "feed"),
        Event::Network(state) => bare("network", words::network(state)),
        Event::Frame(message) => (
            "frame",
            words::message_kind(node, message),
            words::message_bytes(node, message),
        ),
        Event::FrameEnd(delivery) => bare("frame-end", words::delivery(delivery)),
        Event::Ack { id, received } => (
            "ack",
            if received { "received" } else { "missing" },
            id.to_string(),
        ),
        Event::Cable(plugged) => bare("cable", if plugged { "in" } else { "out" }),
        Event::Forget { task, .. } => of_task("forget", task),
        Event::Mask(masked) => bare("interrupts", if masked { "masked" } else { "unmasked" }),
        Event::ForceReset => bare("watchdog", "force"),
        Event::Recover(recovery) => bare("recover", words::recovery(recovery)),
        Event::Byte(byte) => ("byte", "", byte.to_string()),
        Event::Jump { to, caught } => (
            "jump",
            if caught { "caught" } else { "uncaught" },
            to.to_string(),
        ),
        Event::ClockStop => bare("clock", "stopped"),
        Event::Held => bare("clock", "held"),
        Event::PowerOff => bare("power", "off"),
        Event::Heat(heated) => bare("crystal", if heated { "hot" } else { "cool" }),
        Event::Interference => bare("interference", ""),
        Event::Line { wire, level } => (
            "line",
            if wire == 0 { "out" } else { "back" },
            if level > 1 {
                "x".to_owned()
            } else {
                level.to_string()
            },
        ),
        Event::Drive(dominant) => ("drive", "", u8::from(!dominant).to_string()),
        Event::FramingError => bare("framing-error", ""),
        Event::Can(CanEvent::Sent(frame)) => ("can", "sent", format!("{:#05X}", frame.raw_id())),
        Event::Can(CanEvent::Accepted(id)) => ("can", "accepted", format!("{id:#05X}")),
        Event::Can(CanEvent::Ignored(id)) => ("can", "ignored", format!("{id:#05X}")),
        Event::Can(CanEvent::LostArbitration) => bare("can", "lost arbitration"),
        Event::Can(CanEvent::Error(error)) => bare("can", words::bus_error(error)),
        Event::Can(CanEvent::Counters { tec, rec, state }) => {
            ("can", words::fault_state(state), format!("{tec} {rec}"))
        }
        Event::Ready(task) => of_task("ready", task),
        Event::Switch(task) => of_task("switch", task),
        Event::Abort(task) => of_task("abort", task),
        Event::SchedulerLock(locked) => {
            bare("scheduler", if locked { "locked" } else { "unlocked" })
        }
        _ => crate::protocol_events::columns(node, event),
    }
}

/// Writes rows as they come, so a long run needs no more memory than a short one.
pub struct Csv<'a, W: io::Write> {
    scenario: &'a Scenario,
    writer: csv::Writer<W>,
}

impl<'a, W: io::Write> Csv<'a, W> {
    /// Writes the header.
    pub fn new(scenario: &'a Scenario, out: W) -> io::Result<Self> {
        let writer = csv::Writer::from_writer(out);
        let mut csv = Csv { scenario, writer };
        csv.row(["time_us", "node", "event", "subject", "value"])?;
        Ok(csv)
    }

    /// Writes one event.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        let node = &self.scenario.nodes[record.node];
        let (event, subject, value) = columns(node, record.event);
        let time = in_units(record.time, MICROSECOND);
        self.row([
            &time,
            &as_text(&node.name),
            event,
            &as_text(subject),
            &value,
        ])
    }

    /// Writes out what is still buffered.
    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }

    /// Keeps the kind of an I/O error, so that a caller can tell a closed pipe from a full disk.
    fn row(&mut self, cells: [&str; 5]) -> io::Result<()> {
        self.writer
            .write_record(cells)
            .map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                _ => io::ErrorKind::InvalidData.into(),
            })
    }
}

/// An apostrophe stops a spreadsheet from running a name as a formula.
pub fn as_text(name: &str) -> Cow<'_, str> {
    if name.starts_with(['=', '+', '-', '@']) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}
