//! Runs a node's tasks under the foreground/background executive.

use super::context::Context;
use super::rules::Rules;
use super::{Next, Node};
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::node::system::System;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::executives::frames::{Frames, Primitive};
use crate::textbook::storage::Storage;

impl<S: Storage> Node<S> {
    /// The active tables, if the node has them.
    pub fn frames(&self) -> Option<&Frames> {
        match &self.state.rules {
            Rules::Frames(frames) => Some(frames),
            _ => None,
        }
    }

    /// Calls a primitive from outside, as a debugger would.
    pub fn call(&mut self, primitive: Primitive, hardware: &mut impl Hardware) {
        Context::new(&mut self.state, hardware).call(primitive);
    }

    /// The real-time interrupt. Returns whether a background task must give way.
    pub(super) fn begin_frame(&mut self, hardware: &mut impl Hardware) -> bool {
        let tick = self.state.next_tick.wrapping_sub(1);
        let Rules::Frames(frames) = &mut self.state.rules else {
            return false;
        };
        if !frames.begin_frame(tick) {
            hardware.trace(Event::Overrun);
            return false;
        }
        self.job(Kind::Cooperative).is_some()
    }

    /// The foreground comes first. Then the background goes on from where it was stopped.
    pub(super) fn run_by_frames(&mut self, hardware: &mut impl Hardware) -> Next {
        if self.job(Kind::Cooperative).is_some() {
            return self.continue_job(Kind::Cooperative, hardware);
        }
        let state = &mut self.state;
        let Rules::Frames(frames) = &mut state.rules else {
            return Next::Stuck;
        };
        let read = |variable| state.values[usize::from(variable)];
        let foreground = frames.next_foreground(state.config.plan.mode.map_or(0, read), read);
        let stopped = || {
            state
                .set_aside
                .iter()
                .flatten()
                .map(|job| job.task())
                .next()
        };
        let Some(task) = foreground
            .or_else(stopped)
            .or_else(|| frames.next_background())
        else {
            return self.go_to_sleep(hardware);
        };
        if self.job_of(task).is_none() {
            hardware.trace(Event::Release(task));
        }
        self.start_or_resume(task, Kind::Cooperative, hardware)
    }
}
