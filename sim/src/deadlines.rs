//! Watches one node's events for runs that pass their deadline. No board knows of deadlines.

use std::collections::BTreeSet;

use ticklab_core::event::Event;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;
use ticklab_trace::jobs::{Change, Ledger};

use crate::clock::Clock;

#[derive(Clone, Debug)]
pub struct Deadlines {
    jobs: Ledger,
    /// Each unfinished job's deadline, serial number and task.
    upcoming: BTreeSet<(Nanos, u64, TaskId)>,
}

impl Deadlines {
    pub fn new(node: &NodeSpec) -> Self {
        Deadlines {
            jobs: Ledger::new(node.tasks.len()),
            upcoming: BTreeSet::new(),
        }
    }

    pub fn observe(&mut self, node: &NodeSpec, time: Nanos, event: Event) {
        let clock = Clock {
            drift_ppm: node.drift_ppm,
        };
        self.jobs.observe(time, event, |change, job| {
            let Some(allowed) = node.task(job.task).deadline else {
                return;
            };
            let entry = (clock.after(job.released, allowed), job.serial, job.task);
            match change {
                Change::Released => self.upcoming.insert(entry),
                // An aborted job has missed its deadline all the same.
                Change::Abandoned if matches!(event, Event::Abort(_)) => false,
                Change::Finished | Change::Abandoned => self.upcoming.remove(&entry),
                Change::Started => false,
            };
        });
    }

    pub fn next(&self) -> Option<Nanos> {
        self.upcoming.first().map(|entry| entry.0)
    }

    /// The task whose deadline has come.
    pub fn expire(&mut self) -> Option<TaskId> {
        self.upcoming.pop_first().map(|entry| entry.2)
    }
}
