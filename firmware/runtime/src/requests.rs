//! When each of the node's interrupts is next requested.
//!
//! Each source has one pending flag, as in hardware: a second request before the first is
//! served is lost.

use ticklab_core::node::config::{Config, Executive};
use ticklab_core::node::footprint::entry;
use ticklab_core::node::peripherals::Source;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, TaskId};

use crate::arena::{Arena, List};
use crate::board::{Board, Micros, NEVER, micros};

pub enum Request {
    Tick,
    Handler(TaskId),
    Alarm,
}

/// The interrupt of one task.
struct Line {
    time: Micros,
    cause: Cause,
}

// `ticklab image` works out from this size whether a node will fit, so it may not be exceeded.
const _: () = assert!(size_of::<Line>() <= entry::LINE);

enum Cause {
    /// The task, the gaps, and the time of the request since time 0.
    Timer(TaskId, Work, Nanos),
    Pin(TaskId, u8),
    Port(TaskId),
}

pub struct Requests {
    /// The earliest of all.
    next_time: Micros,
    next_tick: Micros,
    /// `NEVER` unless a timer makes the ticks.
    tick: Micros,
    /// The node's alarm as it gave it, and by the board's timer.
    alarm: (Option<Nanos>, Micros),
    started_at: Micros,
    ticks_from_link: bool,
    has_alarms: bool,
    lines: List<Line>,
}

/// Whether an executive releases tasks by a one-shot timer, as opposed to a tick.
#[deny(clippy::wildcard_enum_match_arm)]
fn sets_alarms(executive: Executive) -> bool {
    match executive {
        Executive::Priority(_) | Executive::Flags => true,
        Executive::SuperLoop
        | Executive::Cooperative
        | Executive::Hybrid
        | Executive::OneTask
        | Executive::ByteCooperative
        | Executive::RoundRobin
        | Executive::ForegroundBackground => false,
        _ => unreachable!(),
    }
}

impl Requests {
    pub fn new(config: &Config<Arena>, sources: &[Source], gpios: &[Option<u8>]) -> Self {
        let timers = sources.iter();
        let timers = timers.map(|source| Cause::Timer(source.handler, source.gaps.clone(), 0));
        let duties = (0..).zip(config.plan.duties.iter());
        let pins = duties.filter_map(|(task, activation)| match activation {
            Activation::Flag(flag) => Some(Cause::Pin(task, gpios[usize::from(flag.pin?)]?)),
            _ => None,
        });
        let causes = timers
            .chain(pins)
            .chain(config.plan.on_port.map(Cause::Port));
        Requests {
            next_time: NEVER,
            next_tick: NEVER,
            tick: micros(config.tick),
            alarm: (None, NEVER),
            started_at: 0,
            ticks_from_link: config.ticks_from_link(),
            has_alarms: sets_alarms(config.executive),
            lines: causes.map(|cause| Line { time: NEVER, cause }).collect(),
        }
    }

    /// Leaves out what the booted node does not want, and has the board watch the pins.
    pub fn enable(&mut self, timer: bool, handlers: bool, board: &mut impl Board) {
        if !timer {
            self.tick = NEVER;
        }
        if !handlers {
            self.lines = List::default();
        }
        for line in self.lines.iter() {
            if let Cause::Pin(_, gpio) = line.cause {
                board.watch_pin(gpio);
            }
        }
    }

    /// The first tick, if a timer makes them, is at the very start.
    pub fn start(&mut self, now: Micros) {
        self.started_at = now;
        if self.tick != NEVER {
            self.next_tick = now;
        }
        for line in self.lines.iter_mut() {
            line.move_past(now, now);
        }
        self.find_next();
    }

    pub fn next_time(&self) -> Micros {
        self.next_time
    }

    pub fn has_alarms(&self) -> bool {
        self.has_alarms
    }

    /// Whether anything but time raises a request.
    pub fn come_from_outside(&self) -> bool {
        let is_outside = |line: &Line| !matches!(line.cause, Cause::Timer(..));
        self.ticks_from_link || self.lines.iter().any(is_outside)
    }

    /// Takes note of a pin that has become active, or of something that the port has received.
    pub fn gather(&mut self, now: Micros, has_received: bool, board: &mut impl Board) {
        if has_received && self.ticks_from_link {
            self.next_tick = self.next_tick.min(now);
            self.next_time = self.next_time.min(now);
        }
        for line in self.lines.iter_mut() {
            let is_raised = match line.cause {
                Cause::Timer(..) => false,
                Cause::Pin(_, gpio) => board.take_edge(gpio),
                Cause::Port(_) => has_received,
            };
            if is_raised {
                line.time = line.time.min(now);
                self.next_time = self.next_time.min(now);
            }
        }
    }

    pub fn follow_alarm(&mut self, alarm: Option<Nanos>) {
        if alarm != self.alarm.0 {
            let time = alarm.map_or(NEVER, |time| self.started_at + micros(time));
            self.alarm = (alarm, time);
            self.find_next();
        }
    }

    /// Whether an interrupt that ends at `time` is followed at once by another. A tick that
    /// falls on that very moment lets the main loop go first.
    pub fn is_pending_at(&self, time: Micros) -> bool {
        self.next_time < time || self.alarm.1 <= time
    }

    /// Of those made before `end`, the tick goes first, then the oldest line, then the alarm.
    pub fn take_before(&mut self, end: Micros) -> Request {
        let request = if self.next_tick < end {
            self.pass_ticks_before(end);
            Request::Tick
        } else if let Some(line) = self.lines.iter_mut().min_by_key(|line| line.time)
            && line.time < end
        {
            line.move_past(end - 1, self.started_at);
            let (Cause::Timer(task, ..) | Cause::Pin(task, _) | Cause::Port(task)) = line.cause;
            Request::Handler(task)
        } else {
            Request::Alarm
        };
        self.find_next();
        request
    }

    fn find_next(&mut self) {
        let times = self.lines.iter().map(|line| line.time);
        self.next_time = times.fold(self.next_tick.min(self.alarm.1), Micros::min);
    }

    /// Each deadline is the last one plus the tick, never "now" plus the tick, so none drifts.
    fn pass_ticks_before(&mut self, end: Micros) {
        self.next_tick = (self.next_tick + self.tick).min(NEVER);
        // Dividing is slow, and needed only after an overrun.
        if self.next_tick < end {
            self.next_tick += (end - self.next_tick).next_multiple_of(self.tick);
        }
    }
}

impl Line {
    fn move_past(&mut self, time: Micros, started_at: Micros) {
        self.time = NEVER;
        while let Cause::Timer(_, gaps, next) = &mut self.cause {
            *next += gaps.next_duration();
            self.time = started_at + micros(*next);
            if self.time > time {
                break;
            }
        }
    }
}
