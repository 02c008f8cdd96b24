//! A program counter that is thrown to the wrong address, in the lesson on unused memory.

use ticklab_core::node::event::Event;
use ticklab_core::node::hardware::Hardware;
use ticklab_scenario::NodeSpec;

use super::Machine;
use crate::memory::{self, Landing};

impl Machine {
    /// What wrong code would do cannot be known, so a jump that is not caught changes nothing.
    pub(super) fn jump(&mut self, spec: &NodeSpec, to: u16) {
        let Some(map) = spec.memory.filter(|_| !self.chip.clock_stopped) else {
            return;
        };
        let Landing::Caught { after, .. } = memory::land(&map, to) else {
            return self.chip.trace(Event::Jump { to, caught: false });
        };
        self.chip.trace(Event::Jump { to, caught: true });
        self.derail();
        self.processor.busy_until = Some(self.chip.clock.after(self.chip.now, after));
    }
}
