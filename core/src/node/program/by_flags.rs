//! Runs a node's tasks under the flag executive.

use super::context::Context;
use super::rules::Rules;
use super::{Next, Node};
use crate::TaskId;
use crate::node::hardware::Hardware;
use crate::node::system::System;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::executives::flags::{StatusRegister, Test};
use crate::textbook::storage::Storage;

impl<S: Storage> Node<S> {
    /// The status register, if the node has one.
    pub fn status_register(&self) -> Option<&StatusRegister> {
        match &self.state.rules {
            Rules::Flags(register, _) => Some(register),
            _ => None,
        }
    }

    /// Goes on with the running task, or tests one more bit.
    pub(super) fn run_by_flags(&mut self, hardware: &mut impl Hardware) -> Next {
        if self.job(Kind::Cooperative).is_some() {
            return self.continue_job(Kind::Cooperative, hardware);
        }
        self.raise_timer_flags(hardware);
        let Rules::Flags(register, _) = &mut self.state.rules else {
            return Next::Stuck;
        };
        match register.test_next() {
            Test::Set(bit) => self.start_job(bit.into(), Kind::Cooperative, hardware),
            Test::Clear => Next::Busy(self.state.config.plan.test_cost),
            Test::Idle => self.go_to_sleep(hardware),
        }
    }

    /// All that a timer's interrupt does is to set a bit.
    pub(super) fn raise_timer_flags(&mut self, hardware: &mut impl Hardware) {
        let now = hardware.now();
        while let Rules::Flags(_, timers) = &mut self.state.rules
            && let Some(task) = timers.iter().position(|timer| timer.time() <= now)
        {
            timers[task].advance(&self.state.config.plan.releases);
            Context::new(&mut self.state, hardware).raise(task as TaskId);
        }
    }

    /// The port's interrupt is off from the first byte of a message until its task has ended.
    pub(super) fn raise_flag(&mut self, task: TaskId, hardware: &mut impl Hardware) {
        let is_set = self
            .status_register()
            .is_some_and(|register| register.is_set(task as u8));
        let is_served = is_set || self.job_of(task).is_some();
        if !(is_served && self.state.config.plan.on_port == Some(task)) {
            Context::new(&mut self.state, hardware).raise(task);
        }
    }
}
