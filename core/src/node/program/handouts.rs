//! Where a node that is configured with a [`Mistake`] calls a handout's function in place of the sound one.
//!
//! `table.rs` chooses the update in the same way. The mistakes that are in a task need nothing here, because the scenario gives it another step.

use super::context::Context;
use super::{Next, Node};
use crate::node::config::Mistake;
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::textbook::executives::cooperative::Kind;
use crate::textbook::protocols::shared_clock::Master;
use crate::textbook::storage::Storage;
use crate::{Nanos, TaskId};

/// How long a slow processor takes between reading RunMe and writing it back.
const READ_TO_WRITE: Nanos = 20_000;

pub(super) fn master_on_timer<S: Storage>(
    master: &mut Master,
    node: &mut Context<S, impl Hardware>,
) -> bool {
    match node.state.config.mistake {
        Some(Mistake::WrongSlave) => master.on_timer_from_handout(node),
        _ => master.on_timer(node),
    }
}

impl<S: Storage> Node<S> {
    /// What the dispatcher does when a task returns.
    #[inline]
    pub(super) fn end_run(
        &mut self,
        task: TaskId,
        kind: Kind,
        hardware: &mut impl Hardware,
    ) -> Next {
        match (self.state.config.mistake, kind) {
            (Some(Mistake::UnguardedRunMe), Kind::Cooperative) => {
                self.finish_job_unguarded(task, hardware)
            }
            _ => self.finish_job(task, kind, hardware),
        }
    }

    /// Takes two calls, so that a tick can fall between the read of RunMe and the write.
    fn finish_job_unguarded(&mut self, task: TaskId, hardware: &mut impl Hardware) -> Next {
        let Some(job) = &mut self.jobs[Kind::Cooperative as usize] else {
            return Next::Busy(0);
        };
        let Some(overwritten) = self.state.scheduler.copy_run_me(&mut job.run_me_copy) else {
            return Next::Busy(READ_TO_WRITE);
        };
        // If RunMe wrapped, that wiped out this run's own count, so its end takes a later run's.
        let count = u16::from(overwritten) + u16::from(self.state.wrapped[usize::from(task)]);
        if count > 0 {
            hardware.trace(Event::Forget { task, count });
        }
        self.finish_job(task, Kind::Cooperative, hardware)
    }
}
