//! Pairs each release of a task with its start and its finish.

use std::collections::VecDeque;

use ticklab_core::node::event::Event;
use ticklab_core::{Nanos, TaskId};

/// One run of a task, from its release on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// Whose run it is.
    pub task: TaskId,
    /// Counts the node's releases from 0, so it tells apart two at one instant.
    pub serial: u64,
    /// When it fell due.
    pub released: Nanos,
    /// When it first got the processor.
    pub started: Option<Nanos>,
}

/// What an event did to a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It fell due.
    Released,
    /// It got the processor for the first time.
    Started,
    /// It ran to its end.
    Finished,
    /// A reset, a deletion, an abort or a bug ended it first.
    Abandoned,
}

/// The unfinished jobs of one node, oldest first for each task.
#[derive(Clone, Debug)]
pub struct Ledger {
    unfinished: Vec<VecDeque<Job>>,
    releases: u64,
}

impl Ledger {
    /// For a node with this many tasks.
    pub fn new(tasks: usize) -> Self {
        Ledger {
            unfinished: vec![VecDeque::new(); tasks],
            releases: 0,
        }
    }

    /// A task's jobs that have been released and have not ended.
    pub fn unfinished(&self, task: TaskId) -> &VecDeque<Job> {
        &self.unfinished[usize::from(task)]
    }

    /// The task's oldest job that has not started.
    pub fn waiting(&self, task: TaskId) -> Option<&Job> {
        self.unfinished(task)
            .iter()
            .find(|job| job.started.is_none())
    }

    /// Takes in the node's next event, and reports each job that it changes.
    #[inline(always)]
    pub fn observe(&mut self, time: Nanos, event: Event, mut report: impl FnMut(Change, Job)) {
        match event {
            Event::Release(task) => {
                let job = Job {
                    task,
                    serial: self.releases,
                    released: time,
                    started: None,
                };
                self.releases += 1;
                self.unfinished[usize::from(task)].push_back(job);
                report(Change::Released, job);
            }
            Event::Start(task) => {
                if let Some(job) = self.unfinished[usize::from(task)].front_mut() {
                    job.started = Some(time);
                    report(Change::Started, *job);
                }
            }
            Event::Finish(task) => {
                if let Some(job) = self.unfinished[usize::from(task)].pop_front() {
                    report(Change::Finished, job);
                }
            }
            Event::Abort(task) => {
                if let Some(job) = self.unfinished[usize::from(task)].pop_front() {
                    report(Change::Abandoned, job);
                }
            }
            Event::Delete { task, cancelled } => {
                let jobs = &mut self.unfinished[usize::from(task)];
                let kept = jobs.len().saturating_sub(cancelled.into());
                jobs.drain(kept..)
                    .for_each(|job| report(Change::Abandoned, job));
            }
            Event::Forget { task, count } => {
                let jobs = &mut self.unfinished[usize::from(task)];
                let started = jobs.iter().take_while(|job| job.started.is_some()).count();
                let kept = jobs.len().saturating_sub(count.into()).max(started);
                jobs.drain(kept..)
                    .for_each(|job| report(Change::Abandoned, job));
            }
            Event::Boot(_) | Event::Held | Event::PowerOff => {
                let jobs = self.unfinished.iter_mut().flat_map(|jobs| jobs.drain(..));
                jobs.for_each(|job| report(Change::Abandoned, job));
            }
            _ => {}
        }
    }
}
