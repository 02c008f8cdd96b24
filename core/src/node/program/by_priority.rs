//! Runs a node's tasks under the priority kernel.

use super::rules::Rules;
use super::{Next, Node};
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::executives::priority::{Kernel, KernelEvent};
use crate::textbook::storage::Storage;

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
        if self.state.just_unlocked {
            self.reschedule_after_unlock(hardware);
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
        let must_switch = match self.state.kernel() {
            Some(kernel) => kernel.decide_switch(now),
            None => false,
        };
        must_switch || was_aborted
    }

    /// Returns whether the job that had the processor has been aborted.
    #[inline]
    fn update_kernel(&mut self, hardware: &mut impl Hardware) -> bool {
        let Rules::Priority(kernel) = &mut self.state.rules else {
            return false;
        };
        let running = &mut self.jobs[Kind::Cooperative as usize];
        let mut lost_the_processor = false;
        kernel.advance_to(hardware.now(), &self.state.config.plan.releases, |event| {
            hardware.trace(event.into());
            if let KernelEvent::Abort(task) = event {
                self.state.set_aside[usize::from(task)] = None;
                if running.is_some_and(|job| job.task() == task) {
                    *running = None;
                    lost_the_processor = true;
                }
                lost_the_processor |= self.switching_to == Some(task);
            }
        });
        lost_the_processor
    }

    /// A more urgent job may have been waiting for the lock. But a job that has nothing left to do
    /// after its unlock just finishes.
    fn reschedule_after_unlock(&mut self, hardware: &mut impl Hardware) {
        self.state.just_unlocked = false;
        let running = self.job(Kind::Cooperative);
        let Some(job) = running.filter(|job| job.has_steps_left(&self.state.config)) else {
            return;
        };
        let must_switch = self.interrupt_kernel(hardware);
        // The kernel may have aborted the job, which then needs no switch.
        if must_switch && self.job(Kind::Cooperative).is_some() {
            hardware.trace(Event::Preempt(job.task()));
            self.switch_task(0);
        }
    }
}
