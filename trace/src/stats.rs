//! Counts and worst cases for each task and node.

use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::Scenario;

use crate::Record;
use crate::jobs::{Change, Ledger};
use crate::status::{Activity, Status};

/// A length of time that was seen, and the moment at which it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    /// How long it was.
    pub length: Nanos,
    /// When it ended.
    pub at: Nanos,
}

/// The shortest and the longest of some times. Of equal ones, the first is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extremes {
    /// The shortest.
    pub min: Sample,
    /// The longest.
    pub max: Sample,
}

impl Extremes {
    /// The longest less the shortest.
    pub fn spread(&self) -> Nanos {
        self.max.length - self.min.length
    }
}

#[inline]
fn include(extremes: &mut Option<Extremes>, from: Nanos, at: Nanos) {
    let sample = Sample {
        length: at - from,
        at,
    };
    let seen = extremes.get_or_insert(Extremes {
        min: sample,
        max: sample,
    });
    if sample.length < seen.min.length {
        seen.min = sample;
    } else if sample.length > seen.max.length {
        seen.max = sample;
    }
}

/// What one task has done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TaskStats {
    /// Times that it fell due, lost runs included.
    pub released: u64,
    /// Runs that finished.
    pub completed: u64,
    /// Runs that were unfinished at their deadline, lost runs included.
    pub missed: u64,
    /// Runs lost because RunMe was at its limit, or through a mistake in handling it.
    pub lost: u64,
    /// Runs that were stopped at their deadline.
    pub aborted: u64,
    /// When the first miss came.
    pub first_miss: Option<Nanos>,
    /// From release to start, or to the reset or deletion that came first.
    pub wait: Option<Extremes>,
    /// From release to finish.
    pub response: Option<Extremes>,
    /// From one start to the next, with no reset between. Its spread is the jitter.
    pub gap: Option<Extremes>,
    busy: Nanos,
    last_start: Option<Nanos>,
}

impl TaskStats {
    fn miss(&mut self, time: Nanos) {
        self.missed += 1;
        self.first_miss.get_or_insert(time);
    }
}

/// What one node has done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeStats {
    /// Its state now.
    pub status: Status,
    /// Its unfinished jobs.
    pub jobs: Ledger,
    /// In the order of the node's tasks.
    pub tasks: Vec<TaskStats>,
    /// How often its watchdog has reset it.
    pub watchdog_resets: u64,
    /// The latest watchdog reset, measured from the last feed before it.
    pub last_bite: Option<Sample>,
    /// When its activity last changed.
    since: Nanos,
    asleep: Nanos,
    out_of_control: Nanos,
    /// How many frames its foreground has skipped.
    pub overruns: u64,
}

impl NodeStats {
    /// The task's longest wait up to `now`, counting one that is still going on.
    pub fn longest_wait(&self, task: TaskId, now: Nanos) -> Option<Sample> {
        let mut waits = self.tasks[usize::from(task)].wait;
        if let Some(job) = self.jobs.waiting(task) {
            include(&mut waits, job.released, now);
        }
        waits.map(|waits| waits.max)
    }

    /// The share of the time up to `now`, from 0 to 1, for which the task had the processor.
    pub fn load(&self, task: TaskId, now: Nanos) -> f64 {
        self.share(
            self.tasks[usize::from(task)].busy,
            Activity::Task(task),
            now,
        )
    }

    /// The share of the time up to `now`, from 0 to 1, for which the processor slept.
    pub fn sleep_share(&self, now: Nanos) -> f64 {
        self.share(self.asleep, Activity::Asleep, now)
    }

    /// How long, up to `now`, the node has failed to do its job, after hangs and the like.
    #[inline(always)]
    pub fn time_out_of_control(&self, now: Nanos) -> Nanos {
        self.out_of_control
            + self
                .status
                .out_of_control_since
                .map_or(0, |_| now - self.since)
    }

    fn share(&self, counted: Nanos, activity: Activity, now: Nanos) -> f64 {
        let going_on = if self.status.activity == activity {
            now - self.since
        } else {
            0
        };
        (counted + going_on) as f64 / now.max(1) as f64
    }

    #[inline(never)]
    fn observe_any(&mut self, record: &Record) {
        self.observe(record.time, record.event);
    }

    #[inline(always)]
    fn observe(&mut self, time: Nanos, event: Event) {
        match self.status.activity {
            Activity::Asleep => self.asleep += time - self.since,
            Activity::Task(task) => self.tasks[usize::from(task)].busy += time - self.since,
            _ => {}
        }
        self.out_of_control = self.time_out_of_control(time);
        self.since = time;
        self.count_jobs(time, event);
        match event {
            Event::Miss(task) => self.tasks[usize::from(task)].miss(time),
            Event::Overrun => self.overruns += 1,
            Event::Abort(task) => self.tasks[usize::from(task)].aborted += 1,
            Event::Overflow(task) => {
                let task = &mut self.tasks[usize::from(task)];
                task.released += 1;
                task.lost += 1;
                task.miss(time);
            }
            Event::Boot(cause) => {
                self.tasks
                    .iter_mut()
                    .for_each(|task| task.last_start = None);
                if cause == ResetCause::Watchdog {
                    self.watchdog_resets += 1;
                    self.last_bite = self.status.fed_at.map(|fed| Sample {
                        length: time - fed,
                        at: time,
                    });
                }
            }
            _ => {}
        }
        self.status.observe(time, event);
    }

    #[inline(always)]
    fn count_jobs(&mut self, time: Nanos, event: Event) {
        self.jobs.observe(time, event, |change, job| {
            let task = &mut self.tasks[usize::from(job.task)];
            match change {
                Change::Released => task.released += 1,
                Change::Started => {
                    include(&mut task.wait, job.released, time);
                    if let Some(previous) = task.last_start.replace(time) {
                        include(&mut task.gap, previous, time);
                    }
                }
                Change::Finished => {
                    task.completed += 1;
                    include(&mut task.response, job.released, time);
                }
                Change::Abandoned if matches!(event, Event::Forget { .. }) => task.lost += 1,
                Change::Abandoned if job.started.is_none() => {
                    include(&mut task.wait, job.released, time)
                }
                Change::Abandoned => {}
            }
        });
    }
}

/// What every node has done. Its size does not grow with the length of the run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// In the order of the scenario's nodes.
    pub nodes: Vec<NodeStats>,
}

impl Stats {
    /// Before the first event.
    pub fn new(scenario: &Scenario) -> Self {
        let nodes = scenario.nodes.iter().map(|node| NodeStats {
            status: Status::new(node),
            jobs: Ledger::new(node.tasks.len()),
            tasks: vec![TaskStats::default(); node.tasks.len()],
            watchdog_resets: 0,
            last_bite: None,
            since: 0,
            asleep: 0,
            out_of_control: 0,
            overruns: 0,
        });
        Stats {
            nodes: nodes.collect(),
        }
    }

    /// After all these events.
    pub fn of(scenario: &Scenario, records: &[Record]) -> Self {
        let mut stats = Stats::new(scenario);
        records.iter().for_each(|record| stats.observe(record));
        stats
    }

    /// Takes in the next event.
    #[inline]
    pub fn observe(&mut self, record: &Record) {
        let (node, time) = (&mut self.nodes[record.node], record.time);
        // The arms do the same. Each common event gets its own copy, with the further matches compiled away.
        match record.event {
            Event::Tick(number) => node.observe(time, Event::Tick(number)),
            Event::Release(task) => node.observe(time, Event::Release(task)),
            Event::Start(task) => node.observe(time, Event::Start(task)),
            Event::Preempt(task) => node.observe(time, Event::Preempt(task)),
            Event::Resume(task) => node.observe(time, Event::Resume(task)),
            Event::Finish(task) => node.observe(time, Event::Finish(task)),
            Event::Return => node.observe(time, Event::Return),
            Event::Sleep => node.observe(time, Event::Sleep),
            Event::Line { .. } => {}
            _ => node.observe_any(record),
        }
    }
}

/// How many metres the scenario's car covers in this time, if it has one.
pub fn metres_driven(scenario: &Scenario, time: Nanos) -> Option<f64> {
    scenario.car_speed.map(|speed| speed * time as f64 / 1e9)
}
