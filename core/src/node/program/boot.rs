//! What a node does after a reset.

use core::mem::MaybeUninit;

use super::context::Context;
use super::rules::Rules;
use super::state::State;
use super::{Network, Node};
use crate::course::io::Io;
use crate::course::shared::Shared;
use crate::node::config::{Config, Executive, Role};
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::node::step::Step;
use crate::textbook::drivers::watchdog::{Recovery, ResetCause};
use crate::textbook::error::Error;
use crate::textbook::protocols::shared_clock::{Master, Slave, Station};
use crate::textbook::storage::Storage;

impl<S: Storage> Node<S> {
    /// Starts the program from the top, as after any reset.
    ///
    /// # Panics
    /// Here or later, if the configuration names a task, step or signal that it lacks.
    pub fn boot(config: Config<S>, cause: ResetCause, hardware: &mut impl Hardware) -> Self {
        let mut node = Node::fresh(config, cause);
        node.start(hardware);
        node
    }

    /// As [`Self::boot`], for a stack that has no room for a whole node.
    pub fn boot_in<'a>(
        place: &'a mut MaybeUninit<Self>,
        config: Config<S>,
        cause: ResetCause,
        hardware: &mut impl Hardware,
    ) -> &'a mut Self {
        let node = Node::fresh_in(place, config, cause);
        node.start(hardware);
        node
    }

    // A node is built on the stack and then moved. Keeping this out of line frees that stack before
    // the node starts, and the Nucleo has none to spare.
    #[inline(never)]
    fn fresh_in(place: &mut MaybeUninit<Self>, config: Config<S>, cause: ResetCause) -> &mut Self {
        place.write(Node::fresh(config, cause))
    }

    fn fresh(mut config: Config<S>, cause: ResetCause) -> Self {
        let recovery = match cause {
            ResetCause::Watchdog => config.recovery,
            _ => Recovery::Reset,
        };
        Node {
            steps: core::mem::take(&mut config.steps),
            asleep: config.executive != Executive::SuperLoop,
            state: State::new(config, cause),
            network: Network::Alone,
            jobs: [None; 2],
            interrupt_takes_time: false,
            next_in_loop: 0,
            called_directly: None,
            turn_is_over: false,
            turn_began: None,
            switching_to: None,
            recovery,
        }
    }

    // Out of line, for the same reason as `fresh_in`.
    #[inline(never)]
    fn set_up_executive(&mut self) {
        self.state.rules = Rules::new(&self.state.config);
        if self.steps.iter().any(Step::uses_shared_memory) {
            self.state.shared = core::iter::once_with(Shared::default).collect();
        }
    }

    fn start(&mut self, hardware: &mut impl Hardware) {
        self.set_up_executive();
        hardware.trace(Event::Boot(self.state.cause));
        Context::new(&mut self.state, hardware).start_signals();
        self.recover(hardware);
    }

    /// Only a watchdog reset can lead anywhere but to the usual start.
    fn recover(&mut self, hardware: &mut impl Hardware) {
        if self.recovery != Recovery::Reset {
            hardware.trace(Event::Recover(self.recovery));
        }
        let mut node = Context::new(&mut self.state, hardware);
        match self.recovery {
            Recovery::Reset => self.start_as_usual(hardware),
            Recovery::FailSilent => {
                // No tick and no watchdog, so nothing will ever wake the processor.
                node.enter_safe_state();
                Io::report(&mut node, Error::WatchdogReset);
                self.asleep = true;
            }
            Recovery::LimpHome => {
                // The scheduler may be what failed, so it is not started.
                Io::report(&mut node, Error::WatchdogReset);
                node.start_watchdog();
                self.state.config.executive = Executive::SuperLoop;
                self.asleep = false;
            }
        }
    }

    fn start_as_usual(&mut self, hardware: &mut impl Hardware) {
        let role = self.state.config.role;
        let mut node = Context::new(&mut self.state, hardware);
        self.network = match role {
            Role::Alone => {
                node.start_watchdog();
                Network::Alone
            }
            Role::Master { silence, on_loss } => {
                Network::Master(Master::boot(silence, on_loss, &mut node))
            }
            Role::Slave => Network::Slave(Slave::boot(node.slave_id(0).unwrap_or(0), &mut node)),
        };
        node.add_boot_tasks();
    }
}
