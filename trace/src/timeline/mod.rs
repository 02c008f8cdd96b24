//! A trace sorted into lanes, for drawing and for looking up what lies at a time.

mod resume;
mod spans;

use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::protocols::can::{CanEvent, FaultState};
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message, NetworkState};
use ticklab_core::textbook::protocols::{canopen, voting};
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::Scenario;

use crate::Record;
use crate::jobs::{Change, Job, Ledger};
use crate::status::Status;
use crate::waveform::Waveform;

pub use spans::{OPEN, Span, Spans};

/// One task's lane.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TaskLane {
    /// When it had the processor, and for which job.
    pub runs: Spans<Option<Job>>,
    /// When it had a job unfinished, running or not.
    pub due: Spans,
    /// When it was hung.
    pub hung: Spans,
    /// Its releases, as instants.
    pub releases: Spans,
    /// Its missed deadlines and lost runs, as instants.
    pub misses: Spans,
    /// When its jitter held a job back.
    pub held_back: Spans,
    /// When an interrupt pushed it aside.
    pub preempted: Spans,
}

/// One node's lanes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeLanes {
    /// Each tick's number, for as long as its interrupt lasted.
    pub ticks: Spans<u32>,
    /// In the order of the node's tasks.
    pub tasks: Vec<TaskLane>,
    /// In the order of the node's signals.
    pub signals: Vec<Waveform>,
    /// From each feed of the watchdog to the next, or to a reset, with the time-out that held.
    pub watchdog: Spans<Nanos>,
    /// When it ran something other than its usual program, and a name for that.
    pub modes: Spans<&'static str>,
    /// When it was not doing its job.
    pub out_of_control: Spans,
    /// When its interrupts were masked.
    pub masked: Spans,
    /// The bytes that it sent on its serial port, as instants.
    pub bytes: Spans<u8>,
    /// Every reset after power-on, as instants.
    pub resets: Spans<ResetCause>,
    /// What the error port showed.
    pub errors: Spans<Error>,
    /// Its states in its network.
    pub network: Spans<NetworkState>,
    /// The messages that it had on the wire.
    pub frames: Spans<(Message, Delivery)>,
    /// On a link's first node: the level of each of the link's wires.
    pub lines: [Waveform; 2],
    /// On a small CAN bus: 1 while it drove the bus dominant.
    pub drive: Waveform,
    /// What its port had to report of errors and arbitration, as instants.
    pub mishaps: Spans<&'static str>,
    /// Its context switches, and the task that each is to.
    pub switches: Spans<TaskId>,
    /// What its executive and its protocols had to report, as instants.
    pub news: Spans<Event>,
    /// Its roles in a voting node, or its states as a CANopen slave.
    pub roles: Spans<&'static str>,
    /// The symbols other than null on its status wires.
    pub symbols: Spans<u8>,
    /// When its cable was out.
    pub unplugged: Spans,
    jobs: Ledger,
    status: Status,
    tick_cost_is_zero: bool,
}

/// The lanes of every node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timeline {
    /// In the order of the scenario's nodes.
    pub nodes: Vec<NodeLanes>,
}

impl Timeline {
    /// Before the first event.
    pub fn new(scenario: &Scenario) -> Self {
        let nodes = scenario.nodes.iter().map(|node| NodeLanes {
            ticks: Spans::default(),
            tasks: vec![TaskLane::default(); node.tasks.len()],
            signals: vec![Waveform::default(); node.signals.len()],
            watchdog: Spans::default(),
            modes: Spans::default(),
            out_of_control: Spans::default(),
            masked: Spans::default(),
            bytes: Spans::default(),
            status: Status::new(node),
            resets: Spans::default(),
            errors: Spans::default(),
            network: Spans::default(),
            frames: Spans::default(),
            unplugged: Spans::default(),
            switches: Spans::default(),
            news: Spans::default(),
            roles: Spans::default(),
            symbols: Spans::default(),
            lines: Default::default(),
            drive: Waveform::default(),
            mishaps: Spans::default(),
            jobs: Ledger::new(node.tasks.len()),
            tick_cost_is_zero: node.config.tick_cost == 0,
        });
        Timeline {
            nodes: nodes.collect(),
        }
    }

    /// Ends all that a node was doing, where some of its events have been lost.
    pub fn break_off(&mut self, node: usize, time: Nanos) {
        let lanes = &mut self.nodes[node];
        lanes.jobs = Ledger::new(lanes.tasks.len());
        lanes.end_everything(time);
    }

    /// Takes in the next event.
    pub fn observe(&mut self, record: &Record) {
        let lanes = &mut self.nodes[record.node];
        // Most events on a network are these, and nothing else has any use for them.
        if let Event::Line { wire, level } = record.event {
            return lanes.lines[usize::from(wire)].push(record.time, level.into());
        }
        lanes.observe_port(record.time, record.event);
        lanes.observe_executive(record.time, record.event);
        lanes.status.observe(record.time, record.event);
        lanes.observe_trouble(record.time, record.event);
        lanes.observe_tasks(record.time, record.event);
        lanes.observe_the_rest(record.time, record.event);
    }
}

impl NodeLanes {
    fn task(&mut self, task: TaskId) -> &mut TaskLane {
        &mut self.tasks[usize::from(task)]
    }

    fn observe_tasks(&mut self, time: Nanos, event: Event) {
        self.jobs.observe(time, event, |change, job| {
            let lane = &mut self.tasks[usize::from(job.task)];
            if change == Change::Released {
                lane.releases.instant(time, ());
                if lane.due.current().is_none() {
                    lane.due.open(time, ());
                }
            }
        });
        match event {
            Event::Start(task) | Event::Resume(task) => {
                let job = self.jobs.unfinished(task).front().copied();
                self.task(task).runs.open(time, job);
                self.task(task).preempted.close(time);
            }
            Event::Preempt(task) => {
                self.task(task).runs.close(time);
                self.task(task).preempted.open(time, ());
            }
            Event::Finish(task) | Event::Abort(task) => self.task(task).runs.close(time),
            Event::Hang(task) => self.task(task).hung.open(time, ()),
            Event::Miss(task) | Event::Overflow(task) | Event::Forget { task, .. } => {
                self.task(task).misses.instant(time, ())
            }
            _ => {}
        }
        if let Event::Finish(task)
        | Event::Abort(task)
        | Event::Delete { task, .. }
        | Event::Forget { task, .. } = event
            && self.jobs.unfinished(task).is_empty()
        {
            let lane = self.task(task);
            lane.due.close(time);
            lane.preempted.close(time);
            lane.hung.close(time);
        }
    }

    fn observe_executive(&mut self, time: Nanos, event: Event) {
        match event {
            Event::Switch(task) => self.switches.open(time, task),
            Event::Start(_) | Event::Resume(_) | Event::Sleep => self.switches.close(time),
            Event::Ready(task) => {
                let released = self
                    .jobs
                    .unfinished(task)
                    .front()
                    .map_or(time, |job| job.released);
                let lane = &mut self.task(task).held_back;
                lane.open(
                    lane.all()
                        .last()
                        .map_or(released, |last| last.to.max(released)),
                    (),
                );
                lane.close(time);
            }
            Event::Abort(task) => {
                self.task(task).preempted.close(time);
                self.task(task).hung.close(time);
            }
            Event::Voting(voting::VotingEvent::Status(voting::status::NULL)) => {
                self.symbols.close(time)
            }
            Event::Voting(voting::VotingEvent::Status(symbol)) => self.symbols.open(time, symbol),
            Event::Voting(voting::VotingEvent::Became(role, _)) => {
                self.roles.open(time, crate::protocol_events::role(role))
            }
            Event::CanOpen(canopen::CanOpenEvent::Entered(state)) => {
                self.roles.open(time, crate::protocol_events::state(state))
            }
            _ => {}
        }
        if crate::protocol_events::is_notable(event) {
            self.news.instant(time, event);
        }
    }

    fn observe_port(&mut self, time: Nanos, event: Event) {
        match event {
            Event::Can(CanEvent::Counters { state, .. }) => match state {
                _ if state == self.status.can.2 => {}
                FaultState::Active => self.modes.close(time),
                worse => self.modes.open(time, crate::words::fault_state(worse)),
            },
            Event::Drive(dominant) => self.drive.push(time, dominant.into()),
            Event::FramingError => self.mishaps.instant(time, "framing error"),
            Event::Can(CanEvent::LostArbitration) => self.mishaps.instant(time, "lost arbitration"),
            Event::Can(CanEvent::Error(error)) => {
                self.mishaps.instant(time, crate::words::bus_error(error))
            }
            _ => {}
        }
    }

    fn observe_trouble(&mut self, time: Nanos, event: Event) {
        match (
            self.status.out_of_control_since,
            self.out_of_control.current(),
        ) {
            (Some(_), None) => self.out_of_control.open(time, ()),
            (None, Some(span)) => span.to = time,
            _ => {}
        }
        let mode = match event {
            Event::Recover(recovery) => {
                return self.modes.open(time, crate::words::recovery(recovery));
            }
            Event::Jump { caught: false, .. } if self.modes.current().is_none() => {
                return self.modes.instant(time, "jump, not caught");
            }
            Event::Jump { caught: true, .. } => "in filled memory",
            Event::ClockStop => "clock stopped",
            Event::PowerOff => {
                self.end_everything(time);
                self.network.close(time);
                "no power"
            }
            Event::Held => {
                self.end_everything(time);
                "held in reset"
            }
            _ => return,
        };
        self.modes.open(time, mode);
        self.ticks.close(time);
        self.tasks.iter_mut().for_each(|lane| lane.runs.close(time));
    }

    fn observe_the_rest(&mut self, time: Nanos, event: Event) {
        match event {
            Event::Boot(ResetCause::PowerOn) => self.end_everything(time),
            Event::Boot(cause) => self.reset(time, cause),
            Event::Tick(number) if self.tick_cost_is_zero => self.ticks.instant(time, number),
            Event::Tick(number) => self.ticks.open(time, number),
            // What follows in the interrupt is drawn in the pre-emptive task's lane.
            Event::Start(_) | Event::Return => self.ticks.close(time),
            Event::Signal { signal, value } => self.signals[usize::from(signal)].push(time, value),
            Event::WatchdogStart | Event::Feed | Event::ForceReset => {
                self.watchdog.open(time, self.status.timeout)
            }
            Event::Byte(byte) => self.bytes.instant(time, byte),
            Event::Mask(true) if self.masked.current().is_none() => self.masked.open(time, ()),
            Event::Mask(false) => self.masked.close(time),
            Event::Error(Some(error)) => self.errors.open(time, error),
            Event::Error(None) => self.errors.close(time),
            Event::Network(state) => self.network.open(time, state),
            Event::Cable(false) if self.unplugged.current().is_none() => {
                self.unplugged.open(time, ())
            }
            Event::Cable(true) => self.unplugged.close(time),
            Event::Frame(message) if self.frames.current().is_none() => {
                self.frames.open(time, (message, Delivery::Delivered));
            }
            Event::FrameEnd(delivery) if delivery != Delivery::Overrun => {
                if let Some(frame) = self.frames.current() {
                    frame.what.1 = delivery;
                    frame.to = time;
                }
            }
            _ => {}
        }
    }

    fn reset(&mut self, time: Nanos, cause: ResetCause) {
        self.resets.instant(time, cause);
        self.end_everything(time);
    }

    fn end_everything(&mut self, time: Nanos) {
        self.modes.close(time);
        self.switches.close(time);
        self.roles.close(time);
        self.masked.close(time);
        self.ticks.close(time);
        self.watchdog.close(time);
        self.errors.close(time);
        for lane in &mut self.tasks {
            lane.runs.close(time);
            lane.due.close(time);
            lane.hung.close(time);
            lane.preempted.close(time);
        }
    }
}
