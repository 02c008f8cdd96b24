//! The tick interrupt, and the handlers of any others.

use super::context::Context;
use super::{Network, Next, Node, handouts};
use crate::node::config::Executive;
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::storage::Storage;
use crate::{Nanos, TaskId};

impl<S: Storage> Node<S> {
    /// The start of the tick interrupt. Never gives anything but [`Next::Busy`].
    pub fn enter_interrupt(&mut self, hardware: &mut impl Hardware) -> Next {
        let mut node = Context::new(&mut self.state, hardware);
        let is_tick = match &mut self.network {
            Network::Alone => true,
            Network::Master(master) => handouts::master_on_timer(master, &mut node),
            Network::Slave(slave) => slave.on_message(&mut node),
        };
        self.interrupt_takes_time = false;
        if !is_tick {
            return Next::Busy(0);
        }
        node.tick();
        match self.state.config.executive {
            // The one-task scheduler has no table: the tick just calls its task.
            Executive::OneTask => self.call_directly(0, hardware),
            // A turn that began with this very tick has not been had yet.
            Executive::RoundRobin if self.turn_began == Some(hardware.now()) => {}
            Executive::RoundRobin => self.turn_is_over = self.is_another_task_due(),
            Executive::ForegroundBackground => self.turn_is_over = self.begin_frame(hardware),
            Executive::SuperLoop
            | Executive::Cooperative
            | Executive::Hybrid
            | Executive::ByteCooperative
            | Executive::Priority(_)
            | Executive::Flags => {}
        }
        self.take_the_processor(self.state.config.tick_cost, hardware)
    }

    /// The start of a handler's interrupt, or of one that raises a task's flag.
    /// Go on with [`Self::run_interrupt`].
    pub fn enter_handler(&mut self, handler: TaskId, hardware: &mut impl Hardware) -> Next {
        if self.state.config.tasks[usize::from(handler)].handler {
            self.call_directly(handler, hardware);
        } else {
            self.raise_flag(handler, hardware);
        }
        self.take_the_processor(0, hardware)
    }

    /// The start of the interrupt that [`Self::next_alarm`] asked for. Go on with [`Self::run_interrupt`].
    pub fn enter_alarm(&mut self, hardware: &mut impl Hardware) -> Next {
        self.raise_timer_flags(hardware);
        self.take_the_processor(0, hardware)
    }

    fn call_directly(&mut self, task: TaskId, hardware: &mut impl Hardware) {
        hardware.trace(Event::Release(task));
        self.called_directly = Some(task);
    }

    fn is_another_task_due(&self) -> bool {
        let Some(running) = self.job(Kind::Cooperative) else {
            return false;
        };
        // A deleted task has no slot to come back by, so it keeps the processor to its end.
        self.state.scheduler.is_running_from_table()
            && self
                .slots()
                .any(|slot| slot.run_me() > 0 && slot.task() != Some(running.task()))
    }

    /// Any interrupt wakes the processor, and pushes aside the task that was running.
    fn take_the_processor(&mut self, cost: Nanos, hardware: &mut impl Hardware) -> Next {
        self.asleep = false;
        self.turn_is_over |= self.interrupt_kernel(hardware);
        let has_task =
            self.called_directly.is_some() || self.state.scheduler.any_due(Kind::Preemptive);
        self.interrupt_takes_time = cost > 0 || has_task || self.turn_is_over;
        if let (true, Some(job)) = (self.interrupt_takes_time, self.job(Kind::Cooperative)) {
            hardware.trace(Event::Preempt(job.task()));
        }
        Next::Busy(cost)
    }

    /// The rest of the interrupt, in which a hybrid scheduler runs its pre-emptive task.
    pub fn run_interrupt(&mut self, hardware: &mut impl Hardware) -> Next {
        if let Some(task) = self.called_directly.take() {
            return self.start_job(task, Kind::Preemptive, hardware);
        }
        if let Some(next) = self.dispatch(Kind::Preemptive, hardware) {
            return next;
        }
        if self.interrupt_takes_time {
            hardware.trace(Event::Return);
        }
        if let Some(kernel) = self.state.kernel() {
            kernel.resume(hardware.now());
        }
        if core::mem::take(&mut self.turn_is_over) {
            return Next::Switch;
        }
        if let (true, Some(job)) = (self.interrupt_takes_time, self.job(Kind::Cooperative)) {
            hardware.trace(Event::Resume(job.task()));
        }
        Next::Return
    }

    /// The context switch: saves where the interrupted task had got to, and how much of its
    /// step's time is left. Then call the main loop at once.
    pub fn switch_task(&mut self, work_left: Nanos) {
        self.switching_to = None;
        if let Some(mut job) = self.jobs[Kind::Cooperative as usize].take() {
            job.work_left = work_left;
            self.state.set_aside[usize::from(job.task())] = Some(job);
            self.state.scheduler.end_turn();
        }
    }
}
