//! What a node does between interrupts.

use super::context::Context;
use super::{Network, Next, Node};
use crate::TaskId;
use crate::course::io::Io;
use crate::node::config::Executive;
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::textbook::drivers::watchdog::Recovery;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::protocols::shared_clock::NetworkState;
use crate::textbook::storage::Storage;

impl<S: Storage> Node<S> {
    /// The main loop: one pass over the table, then sleep until the next tick.
    pub fn run_main_loop(&mut self, hardware: &mut impl Hardware) -> Next {
        if self.asleep {
            if let Some(next) = self.wait_for_master(hardware) {
                return next;
            }
            return Next::Sleep;
        }
        match self.state.config.executive {
            Executive::SuperLoop => return self.super_loop(hardware),
            Executive::Priority(_) => return self.run_by_priority(hardware),
            Executive::Flags => return self.run_by_flags(hardware),
            Executive::ForegroundBackground => return self.run_by_frames(hardware),
            Executive::Cooperative
            | Executive::Hybrid
            | Executive::OneTask
            | Executive::ByteCooperative
            | Executive::RoundRobin => {}
        }
        if let Some(next) = self.dispatch(Kind::Cooperative, hardware) {
            return next;
        }
        if let Network::Slave(slave) = &mut self.network {
            slave.on_pass_end();
        }
        if self.is_slicing_and_busy() {
            return Next::Busy(0);
        }
        self.go_to_sleep(hardware)
    }

    pub(super) fn go_to_sleep(&mut self, hardware: &mut impl Hardware) -> Next {
        self.asleep = true;
        hardware.trace(Event::Sleep);
        Next::Sleep
    }

    /// An external watchdog cannot be stopped, and a slave that it reset might miss its start.
    /// So such a slave feeds it, and does not sleep.
    fn wait_for_master(&mut self, hardware: &mut impl Hardware) -> Option<Next> {
        let config = &self.state.config;
        let watchdog = config.watchdog_pin.and(config.watchdog)?;
        // No longer than a tick, so that the last wait is over before the first task is due.
        let pause = config.tick.min(watchdog.timeout / 2);
        if self.network_state() != Some(NetworkState::Waiting) {
            return None;
        }
        Context::new(&mut self.state, hardware).feed_watchdog();
        Some(Next::Busy(pause))
    }

    /// Time slicing goes round the table until nothing is due.
    fn is_slicing_and_busy(&self) -> bool {
        self.state.config.executive == Executive::RoundRobin
            && self.state.scheduler.any_due(Kind::Cooperative)
    }

    /// Goes on with the running task, or gives the next due one its turn. `None` ends the pass.
    pub(super) fn dispatch(&mut self, kind: Kind, hardware: &mut impl Hardware) -> Option<Next> {
        if self.job(kind).is_some() {
            return Some(self.continue_job(kind, hardware));
        }
        let task = self.state.scheduler.next_task(kind)?;
        if self.state.config.executive == Executive::RoundRobin {
            self.turn_began = Some(hardware.now()).filter(|now| *now > 0);
        }
        Some(self.start_or_resume(task, kind, hardware))
    }

    /// A task that was set aside goes on with what was left of its step.
    pub(super) fn start_or_resume(
        &mut self,
        task: TaskId,
        kind: Kind,
        hardware: &mut impl Hardware,
    ) -> Next {
        let Some(job) = self.state.set_aside[usize::from(task)].take() else {
            return self.start_job(task, kind, hardware);
        };
        hardware.trace(Event::Resume(task));
        self.jobs[kind as usize] = Some(job);
        Next::Busy(job.work_left)
    }

    /// No tick, no table and no sleep: each task starts when the one before it ends.
    fn super_loop(&mut self, hardware: &mut impl Hardware) -> Next {
        if self.job(Kind::Cooperative).is_some() {
            return self.continue_job(Kind::Cooperative, hardware);
        }
        let Some(task) = self.next_task_in_loop() else {
            return Next::Stuck;
        };
        self.next_in_loop = task + 1;
        hardware.trace(Event::Release(task));
        self.start_job(task, Kind::Cooperative, hardware)
    }

    fn next_task_in_loop(&self) -> Option<TaskId> {
        let (tasks, limping) = (
            &self.state.config.tasks,
            self.recovery == Recovery::LimpHome,
        );
        let mut in_turn = (self.next_in_loop..tasks.len() as TaskId).chain(0..self.next_in_loop);
        in_turn.find(|&id| {
            let task = tasks[usize::from(id)];
            !task.handler && task.limp_home == limping
        })
    }
}
