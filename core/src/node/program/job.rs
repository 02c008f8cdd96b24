//! One run of a task, step by step.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::rules::Rules;
use super::{Next, Node};
use crate::node::config::Config;
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::node::step::Then;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::storage::Storage;
use crate::{Nanos, TaskId};

/// A run of a task that has started and not finished.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Job {
    task: TaskId,
    current_step: Option<u16>,
    next_step: u16,
    hung: bool,
    /// While it is set aside, how much of its step's time is left.
    pub(super) work_left: Nanos,
    /// The RunMe that a handout's dispatcher has read, and is about to write back.
    pub(super) run_me_copy: Option<u8>,
}

impl Job {
    /// The task that is running.
    pub fn task(&self) -> TaskId {
        self.task
    }

    /// Which of the task's own steps it began last, if it has begun one.
    pub fn step(&self) -> Option<u16> {
        self.current_step
    }

    pub(super) fn has_steps_left<S: Storage>(&self, config: &Config<S>) -> bool {
        self.next_step < config.tasks[usize::from(self.task)].step_count
    }

    /// Whether the task has returned, and a mistaken dispatcher is halfway through changing RunMe.
    pub fn is_between_read_and_write(&self) -> bool {
        self.run_me_copy.is_some()
    }
}

impl<S: Storage> Node<S> {
    pub(super) fn start_job(
        &mut self,
        task: TaskId,
        kind: Kind,
        hardware: &mut impl Hardware,
    ) -> Next {
        hardware.trace(Event::Start(task));
        self.state.wrapped[usize::from(task)] = false;
        self.jobs[kind as usize] = Some(Job {
            task,
            current_step: None,
            next_step: 0,
            hung: false,
            work_left: 0,
            run_me_copy: None,
        });
        Next::Busy(0)
    }

    pub(super) fn continue_job(&mut self, kind: Kind, hardware: &mut impl Hardware) -> Next {
        let Some(job) = &mut self.jobs[kind as usize] else {
            return Next::Busy(0);
        };
        if job.hung {
            return Next::Stuck;
        }
        let task = self.state.config.tasks[usize::from(job.task)];
        let then = if self.state.doomed[usize::from(job.task)] {
            Then::Hang
        } else if job.next_step < task.step_count {
            let step = &mut self.steps[usize::from(task.first_step + job.next_step)];
            job.current_step = Some(job.next_step);
            job.next_step += 1;
            step.run(&mut Context::new(&mut self.state, hardware).for_task(job.task))
        } else {
            let finished = job.task;
            return self.end_run(finished, kind, hardware);
        };
        match then {
            Then::Continue => {}
            Then::SkipNext => job.next_step += 1,
            Then::Busy(time) => return Next::Busy(time),
            Then::Again(time) => {
                job.next_step -= 1;
                return Next::Busy(time);
            }
            Then::Return => job.next_step = task.step_count,
            Then::Hang => {
                job.hung = true;
                hardware.trace(Event::Hang(job.task));
                return Next::Stuck;
            }
        }
        Next::Busy(0)
    }

    pub(super) fn finish_job(
        &mut self,
        task: TaskId,
        kind: Kind,
        hardware: &mut impl Hardware,
    ) -> Next {
        self.jobs[kind as usize] = None;
        hardware.trace(Event::Finish(task));
        if let (Rules::Priority(kernel), Kind::Cooperative) = (&mut self.state.rules, kind) {
            kernel.finished(hardware.now(), &self.state.config.plan.releases);
        }
        if self.state.scheduler.task_finished(kind) {
            hardware.trace(Event::Delete { task, cancelled: 0 });
        }
        Next::Busy(0)
    }
}
