//! Runs a node's tasks under the priority kernel.

use super::rules::Rules;
use super::{Next, Node};
use crate::event::Event;
use crate::hardware::Hardware;
use crate::priority::Kernel;
use crate::scheduler::Kind;
use crate::storage::Storage;

impl<S: Storage> Node<S> {
    /// The kernel, if the node runs on one.
    pub fn kernel(&self) -> Option<&Kernel<S>> {
        match &self.state.rules {
            Rules::Priority(kernel) => Some(kernel),
            _ => None,
        }
    }

    /// Goes on with the running job, or switches to the most urgent one.
    pub(super) fn run_by_priority(&mut self, hardware: &mut impl Hardware) -> Next {
        if let Some(task) = self.switching_to.take() {
            return self.start_or_resume(task, Kind::Cooperative, hardware);
        }
        if self.gives_way_after_unlock(hardware) {
            self.switch_task(0);
        }
        if self.job(Kind::Cooperative).is_some() {
            return self.continue_job(Kind::Cooperative, hardware);
        }
        // A job that is released as another ends must be in the running.
        self.update_kernel(hardware);
        let Some(task) = self
            .state
            .kernel()
            .and_then(|kernel| kernel.dispatch(hardware.now()))
        else {
            return self.go_to_sleep(hardware);
        };
        match self.state.config.plan.options.switch_cost {
            0 => self.start_or_resume(task, Kind::Cooperative, hardware),
            cost => {
                hardware.trace(Event::Switch(task));
                self.switching_to = Some(task);
                Next::Busy(cost)
            }
        }
    }

    /// Any interrupt lets the kernel look. Returns whether the interrupted job must give way.
    pub(super) fn interrupt_kernel(&mut self, hardware: &mut impl Hardware) -> bool {
        let Some(kernel) = self.state.kernel() else {
            return false;
        };
        let now = hardware.now();
        kernel.pause(now);
        let was_aborted = self.update_kernel(hardware);
        self.state
            .kernel()
            .is_some_and(|kernel| kernel.should_switch(now))
            || was_aborted
    }

    /// Returns whether the job that had the processor has been aborted.
    #[inline]
    fn update_kernel(&mut self, hardware: &mut impl Hardware) -> bool {
        let Rules::Priority(kernel) = &mut self.state.rules else {
            return false;
        };
        let running = &mut self.jobs[Kind::Cooperative as usize];
        let mut lost_the_processor = false;
        kernel.update(hardware.now(), &self.state.config.plan.releases, |event| {
            hardware.trace(event);
            if let Event::Abort(task) = event {
                self.state.set_aside[usize::from(task)] = None;
                lost_the_processor |= running.take_if(|job| job.task() == task).is_some()
                    || self.switching_to == Some(task);
            }
        });
        lost_the_processor
    }

    /// A job with nothing left to do after its unlock just finishes.
    fn gives_way_after_unlock(&mut self, hardware: &mut impl Hardware) -> bool {
        if !core::mem::take(&mut self.state.just_unlocked) {
            return false;
        }
        let unfinished = self
            .job(Kind::Cooperative)
            .filter(|job| job.has_steps_left(&self.state.config));
        let Some(job) = unfinished else {
            return false;
        };
        let gives_way = self.interrupt_kernel(hardware) && self.job(Kind::Cooperative).is_some();
        if gives_way {
            hardware.trace(Event::Preempt(job.task()));
        }
        gives_way
    }
}
