//! The faults that the self-test and voting lessons plant: stuck bits and lines, and babbling.

use ticklab_core::node::event::Event;
use ticklab_core::node::fault::Fault;
use ticklab_core::node::hardware::Hardware;

use super::Machine;
use crate::medium::Request;

impl Machine {
    pub(super) fn plant(&mut self, fault: Fault) {
        self.chip.trace(Event::Fault(fault));
        match fault {
            Fault::Corrupt {
                variable,
                permanent,
            } => {
                // If this variable has a stuck bit already, the bit is freed first so that it can change.
                self.node
                    .stick(self.stuck.filter(|stuck| stuck.0 != variable || !permanent));
                let bit = self.node.corrupt(variable, &mut self.chip);
                self.stuck = permanent.then_some((variable, bit)).or(self.stuck);
            }
            Fault::Babble(channel) => self.chip.port.requests.push(Request::Babble(Some(channel))),
            Fault::Mend => {
                self.stuck = None;
                self.broken.clear();
                self.node.unhang();
                self.chip
                    .memory
                    .iter_mut()
                    .for_each(|memory| memory.faults.clear());
                self.chip.port.requests.push(Request::Babble(None));
            }
            _ => self
                .chip
                .memory
                .iter_mut()
                .for_each(|memory| memory.faults.push(fault)),
        }
        self.node.stick(self.stuck);
    }
}
