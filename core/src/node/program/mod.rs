//! A whole program: a scheduler, its tasks, a watchdog and a place in a network.
//!
//! A node never waits. Each call does one small thing and says what the processor is to do
//! [`Next`]. A board obeys by spinning or sleeping, and the simulator by moving its clock.
//!
//! After [`Node::boot`], call [`Node::run_main_loop`] over and over. When the tick's source
//! fires, call [`Node::enter_interrupt`], then [`Node::run_interrupt`] until it gives
//! [`Next::Return`]. An executive with no tick has [`Node::next_alarm`] and [`Node::enter_alarm`].

mod boot;
mod by_flags;
mod by_frames;
mod by_priority;
mod context;
mod handouts;
mod interrupt;
mod job;
mod link;
mod main_loop;
mod rules;
mod state;
mod system;
mod table;

use crate::course::io::Io;
use crate::node::fault::CORRUPTED_BIT;
use crate::node::hardware::Hardware;
use crate::node::step::Step;
use crate::textbook::drivers::watchdog::Recovery;
use crate::textbook::executives::arrivals::NEVER;
use crate::textbook::executives::cooperative::{Kind, Slot};
use crate::textbook::protocols::monitor::Request;
use crate::textbook::protocols::shared_clock::{Master, NetworkState, Slave};
use crate::textbook::storage::Storage;
use crate::{Nanos, SignalId, TaskId};

use context::Context;
pub use job::Job;
use state::State;

/// What the processor does until the node is next called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Next {
    /// Work for this long, not counting time spent in interrupts. It may be 0.
    Busy(Nanos),
    /// Sleep until an interrupt has come and gone.
    Sleep,
    /// Spin for ever. In the main loop, interrupts still come.
    Stuck,
    /// Leave the interrupt.
    Return,
    /// Leave the interrupt, and call [`Node::switch_task`] in place of going on with the work.
    Switch,
}

#[derive(Clone, Debug)]
enum Network {
    Alone,
    Master(Master),
    Slave(Slave),
}

/// The program on one microcontroller.
#[derive(Clone, Debug)]
pub struct Node<S: Storage> {
    state: State<S>,
    /// They are kept outside `state`, because a running step borrows both its own memory and `state`.
    steps: S::List<Step>,
    network: Network,
    /// The run under way in the main loop, and in the interrupt.
    jobs: [Option<Job>; 2],
    asleep: bool,
    interrupt_takes_time: bool,
    /// Where the super loop looks for its next task.
    next_in_loop: TaskId,
    /// A task that is to run in this interrupt without having been in the table.
    called_directly: Option<TaskId>,
    turn_is_over: bool,
    /// When a task last got the processor under time slicing.
    turn_began: Option<Nanos>,
    /// The task that a context switch is under way to.
    switching_to: Option<TaskId>,
    /// Whether this boot was the usual one, or a recovery from a watchdog reset.
    recovery: Recovery,
}

impl<S: Storage> Node<S> {
    /// Whether the node has a use for its tick timer. After a recovery it may not.
    pub fn wants_timer(&self) -> bool {
        self.state.config.ticks_from_timer() && self.recovery == Recovery::Reset
    }

    /// Whether the node serves its other interrupts. After a recovery it does not.
    pub fn wants_handlers(&self) -> bool {
        self.recovery == Recovery::Reset
    }

    /// When, by its own clock, the node next wants [`Self::enter_alarm`] to be called.
    #[inline]
    pub fn next_alarm(&self) -> Option<Nanos> {
        Some(self.state.rules.next_alarm()).filter(|time| *time != NEVER && self.wants_handlers())
    }

    /// Types a command at the monitor's console. The console keeps up to eight, and loses any more.
    pub fn type_command(&mut self, request: Request) {
        if let Some(shared) = self.state.shared.first_mut() {
            let _ = shared.typed.push_back(request);
        }
    }

    /// Plants a fault: one bit of a variable changes. Gives the bit as it then is.
    pub fn corrupt(&mut self, variable: SignalId, hardware: &mut impl Hardware) -> i32 {
        self.set_variable(variable, self.value(variable) ^ CORRUPTED_BIT, hardware);
        self.value(variable) & CORRUPTED_BIT
    }

    /// Plants a fault: that bit of a variable stays like this. `None` frees it, as a reset does.
    pub fn stick(&mut self, stuck: Option<(SignalId, i32)>) {
        self.state.stuck = stuck;
    }

    /// Frees the tasks in which a hang has been planted, though not a run that is hung already.
    pub fn unhang(&mut self) {
        self.state.doomed.fill(false);
    }

    /// Whether interrupts must wait.
    pub fn is_masked(&self) -> bool {
        self.state.masked
    }

    /// Plants a fault: the task's current or next run never ends. A reset clears it.
    pub fn hang(&mut self, task: TaskId) {
        self.state.doomed[usize::from(task)] = true;
    }

    /// Where filled memory leads a corrupted program counter. Spin after calling it.
    pub fn program_flow_error(&mut self, hardware: &mut impl Hardware) {
        Context::new(&mut self.state, hardware).force_reset();
    }

    /// Changes a variable from outside, as a debugger would.
    pub fn set_variable(&mut self, variable: SignalId, value: i32, hardware: &mut impl Hardware) {
        Context::new(&mut self.state, hardware).write(variable, value);
    }

    /// The task table as it stands.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.state.scheduler.slots()
    }

    /// The value last written to a variable or an output.
    pub fn value(&self, signal: SignalId) -> i32 {
        self.state.values[usize::from(signal)]
    }

    /// The task's unfinished run, whether it has the processor or not.
    pub fn job_of(&self, task: TaskId) -> Option<Job> {
        let mut current = self.jobs.into_iter().flatten();
        current
            .find(|job| job.task() == task)
            .or(self.state.set_aside[usize::from(task)])
    }

    /// The run under way in the main loop (co-operative) or in the interrupt (pre-emptive).
    pub fn job(&self, kind: Kind) -> Option<Job> {
        self.jobs[kind as usize]
    }

    /// The node's state in its shared-clock network, if it is in one.
    pub fn network_state(&self) -> Option<NetworkState> {
        match &self.network {
            Network::Alone => None,
            Network::Master(master) => Some(master.state()),
            Network::Slave(slave) => Some(slave.state()),
        }
    }
}
