//! Watches one node's events for runs that pass their deadline. No board knows of deadlines.
//!
//! Most jobs finish in time, so none is filed by its deadline. Only a bound on the next one is
//! kept, and the unfinished jobs are looked through when the clock comes to it.

use ticklab_core::node::event::Event;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;
use ticklab_trace::jobs::{Change, Job, Ledger};

use crate::clock::Clock;

/// A job's deadline, serial number and task.
type Entry = (Nanos, u64, TaskId);

#[derive(Clone, Debug)]
pub struct Deadlines {
    jobs: Ledger,
    /// How long each task has, in true time.
    allowed: Vec<Option<Nanos>>,
    /// An aborted job has missed its deadline all the same.
    aborted: Vec<Entry>,
    /// No deadline comes before this.
    not_before: Nanos,
    /// The one that comes then, if that is known.
    coming: Option<Entry>,
    latest_missed: Option<Entry>,
}

fn entry(allowed: &[Option<Nanos>], job: &Job) -> Option<Entry> {
    let deadline = job.released.saturating_add(allowed[usize::from(job.task)]?);
    Some((deadline, job.serial, job.task))
}

impl Deadlines {
    pub fn new(node: &NodeSpec) -> Self {
        let clock = Clock {
            drift_ppm: node.drift_ppm,
        };
        Deadlines {
            jobs: Ledger::new(node.tasks.len()),
            allowed: node
                .tasks
                .iter()
                .map(|task| task.deadline.map(|own| clock.true_time(own)))
                .collect(),
            aborted: Vec::new(),
            not_before: Nanos::MAX,
            coming: None,
            latest_missed: None,
        }
    }

    #[inline(always)]
    pub fn observe(&mut self, time: Nanos, event: &Event) {
        // As in `Stats::observe`, the common events each get their own copy.
        match *event {
            Event::Release(task) => self.observe_jobs(time, Event::Release(task)),
            Event::Start(task) => self.observe_jobs(time, Event::Start(task)),
            Event::Finish(task) => self.observe_jobs(time, Event::Finish(task)),
            Event::Tick(_)
            | Event::Sleep
            | Event::Preempt(_)
            | Event::Resume(_)
            | Event::Return => {}
            _ => self.observe_any(time, event),
        }
    }

    #[inline(never)]
    fn observe_any(&mut self, time: Nanos, event: &Event) {
        self.observe_jobs(time, *event);
    }

    #[inline(always)]
    fn observe_jobs(&mut self, time: Nanos, event: Event) {
        self.jobs.observe(time, event, |change, job| {
            if change == Change::Started {
                return;
            }
            let Some(entry) = entry(&self.allowed, &job) else {
                return;
            };
            if entry.0 <= self.not_before {
                self.coming = None;
            }
            if change == Change::Released {
                self.not_before = self.not_before.min(entry.0);
            } else if matches!(event, Event::Abort(_)) && Some(entry) > self.latest_missed {
                self.aborted.push(entry);
            }
        });
    }

    /// The next deadline, if that is before `limit`.
    #[inline]
    pub fn next_before(&mut self, limit: Nanos) -> Option<Nanos> {
        if self.not_before < limit && self.coming.is_none() {
            self.look_through_jobs();
        }
        (self.not_before < limit).then_some(self.not_before)
    }

    fn look_through_jobs(&mut self) {
        self.aborted
            .retain(|entry| Some(*entry) > self.latest_missed);
        let next_of = |task| {
            let jobs = self.jobs.unfinished(task);
            let is_missed = |job: &Job| entry(&self.allowed, job) <= self.latest_missed;
            let missed = if is_missed(jobs.front()?) {
                jobs.partition_point(is_missed)
            } else {
                0
            };
            entry(&self.allowed, jobs.get(missed)?)
        };
        let tasks = (0..self.allowed.len() as TaskId)
            .filter(|task| !self.jobs.unfinished(*task).is_empty());
        let first = tasks
            .filter_map(next_of)
            .chain(self.aborted.iter().copied())
            .min();
        self.not_before = first.map_or(Nanos::MAX, |entry| entry.0);
        self.coming = first;
    }

    /// The task whose deadline has come.
    pub fn expire(&mut self) -> Option<TaskId> {
        self.latest_missed = Some(self.coming.take()?);
        self.latest_missed.map(|entry| entry.2)
    }
}
