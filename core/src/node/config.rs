//! All that makes one node differ from another. A board reads it from flash.

use serde::{Deserialize, Serialize};

use crate::node::plan::{Activation, Plan};
use crate::node::step::Step;
use crate::textbook::drivers::watchdog::{Recovery, Watchdog};
use crate::textbook::executives::arrivals::NEVER;
use crate::textbook::executives::cooperative::{Kind, Slot};
use crate::textbook::executives::priority::{Policy, Thread};
use crate::textbook::protocols::shared_clock::OnLoss;
use crate::textbook::protocols::shared_clock::links::Medium;
use crate::textbook::storage::Storage;
use crate::{Nanos, SignalId, TaskId};

/// A node's program, as data.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
#[non_exhaustive]
pub struct Config<S: Storage> {
    /// What decides when tasks run.
    pub executive: Executive,
    /// The time between ticks. A slave's ticks come from its master, and a super loop has none.
    pub tick: Nanos,
    /// The processor time that each tick interrupt takes, not counting tasks.
    pub tick_cost: Nanos,
    /// The length of the task table. It must fit in a list of `S`.
    pub slots: u16,
    /// The tasks, in the order in which they are added.
    pub tasks: S::List<Task>,
    /// The steps of all the tasks, one task after another.
    pub steps: S::List<Step>,
    /// Pins and variables.
    pub signals: S::List<Signal>,
    /// The watchdog, if it is used.
    pub watchdog: Option<Watchdog>,
    /// The node's part in a shared-clock network.
    pub role: Role,
    /// A master's slaves in the order of their turns, or a slave's own one entry.
    pub mailboxes: S::List<Mailbox>,
    /// What the program does after a watchdog reset.
    pub recovery: Recovery,
    /// A bug to put in on purpose, for a student to find.
    pub mistake: Option<Mistake>,
    /// The kind of link that it is on, if it is on one.
    pub medium: Medium,
    /// The pin that switches a slave's RS-485 driver on.
    pub driver_enable: Option<SignalId>,
    /// The pin that feeds an external watchdog chip, by changing.
    pub watchdog_pin: Option<SignalId>,
    /// The settings of the executives that keep no table.
    // Flash has it after the rest, so that a page of version 1 can still be read.
    #[serde(skip)]
    pub plan: Plan<S>,
}

impl<S: Storage> Config<S> {
    /// One task's part of [`Self::steps`].
    pub fn steps_of(&self, task: &Task) -> &[Step] {
        &self.steps[usize::from(task.first_step)..][..usize::from(task.step_count)]
    }

    /// A node that stands alone and has no tasks yet.
    pub fn new(executive: Executive, tick: Nanos) -> Self {
        Config {
            executive,
            tick,
            tick_cost: 0,
            slots: 0,
            tasks: Default::default(),
            steps: Default::default(),
            signals: Default::default(),
            watchdog: None,
            role: Role::Alone,
            mailboxes: Default::default(),
            recovery: Recovery::Reset,
            mistake: None,
            medium: Medium::TwoBytes,
            driver_enable: None,
            watchdog_pin: None,
            plan: Plan::default(),
        }
    }

    /// Whether the node needs a timer to interrupt it every [`Self::tick`], first at time 0.
    pub fn ticks_from_timer(&self) -> bool {
        match self.executive {
            Executive::SuperLoop | Executive::Flags => false,
            // A kernel needs no tick, so it has one only where the tick has work of its own.
            Executive::Priority(_) => {
                self.tick > 0
                    && (self.tick_cost > 0 || self.watchdog.is_some_and(|dog| dog.fed_by_interrupt))
            }
            Executive::Cooperative
            | Executive::Hybrid
            | Executive::OneTask
            | Executive::ByteCooperative
            | Executive::RoundRobin
            | Executive::ForegroundBackground => !self.ticks_from_link(),
        }
    }

    /// Whether the node needs an interrupt for each message that arrives.
    pub fn ticks_from_link(&self) -> bool {
        self.role == Role::Slave
    }

    /// Whether tasks wait in a table, with a Delay and a RunMe each.
    pub fn has_table(&self) -> bool {
        use Executive::*;
        match self.executive {
            Cooperative | Hybrid | ByteCooperative | RoundRobin => true,
            SuperLoop | OneTask | Priority(_) | Flags | ForegroundBackground => false,
        }
    }

    /// What a priority kernel knows of a task, if it runs that task.
    pub fn thread(&self, task: TaskId) -> Option<&Thread> {
        match self.plan.duties.get(usize::from(task))? {
            Activation::Thread(thread) => Some(thread),
            _ => None,
        }
    }

    /// The time between a task's runs, or 0 if it has no period.
    pub fn period_of(&self, task: TaskId) -> Nanos {
        match self.plan.duties.get(usize::from(task)) {
            Some(Activation::Thread(thread)) if thread.period != NEVER => thread.period,
            Some(Activation::Flag(flag)) => flag.period,
            _ => self
                .tick
                .saturating_mul(self.tasks[usize::from(task)].period.into()),
        }
    }

    /// The memory that the task table takes.
    pub fn table_bytes(&self) -> usize {
        let each = match self.executive {
            _ if !self.has_table() => 0,
            Executive::ByteCooperative => size_of::<Slot<u8>>(),
            _ => size_of::<Slot<u16>>(),
        };
        usize::from(self.slots) * each
    }

    /// Where a task runs. Only a hybrid scheduler lets one from the table pre-empt.
    pub fn kind_of(&self, task: TaskId) -> Kind {
        let task = self.tasks[usize::from(task)];
        let may_preempt = task.preemptive && self.executive == Executive::Hybrid;
        if may_preempt || task.handler || self.executive == Executive::OneTask {
            Kind::Preemptive
        } else {
            Kind::Cooperative
        }
    }
}

/// What decides when tasks run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Executive {
    /// Every task in turn, for ever, with no tick and no sleep.
    SuperLoop,
    /// The tick marks tasks as due, and each runs to its end.
    Cooperative,
    /// As co-operative, but a pre-emptive task runs inside the tick.
    Hybrid,
    /// No table: the first task runs inside every tick interrupt.
    OneTask,
    /// Co-operative, with a table of bytes that counts only to 255 ticks.
    ByteCooperative,
    /// Each tick takes the processor from the running task, if another is due.
    RoundRobin,
    /// A kernel runs the most urgent job that is ready. See [`crate::textbook::executives::priority`].
    Priority(Policy),
    /// A loop tests the bits of a status register. See [`crate::textbook::executives::flags`].
    Flags,
    /// Each tick begins a frame of foreground tasks. See [`crate::textbook::executives::frames`].
    ForegroundBackground,
}

/// A bug that is found in handouts and in students' own labs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mistake {
    /// The update looks at Delay before it counts down, so every period is a tick too long.
    LateReload,
    /// The dispatcher changes RunMe with the interrupt free to do so too, and RunMe can wrap.
    UnguardedRunMe,
    /// Software PWM switches on at the start of every cycle, even at duty 0.
    PulseAtZero,
    /// The wait for a MAX150 never times out.
    StraySemicolon,
    /// The master finds that one slave is lost, and replaces the next.
    WrongSlave,
    /// The address test covers 12 lines of a RAM that has 14.
    TwelveLines,
}

/// A task's timing, and where its code is.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Task {
    /// Ticks to let pass before its first run.
    pub delay: u16,
    /// Ticks between runs, or 0 to run once.
    pub period: u16,
    /// Whether a hybrid scheduler runs it inside the tick.
    pub preemptive: bool,
    /// Whether it is added at boot, as opposed to by another task.
    pub at_boot: bool,
    /// Its first entry in [`Config::steps`].
    pub first_step: u16,
    /// How many entries are its own.
    pub step_count: u16,
    /// Whether it is the handler of an interrupt of its own, and so never in the table.
    pub handler: bool,
    /// Whether it belongs to the limp-home loop, and to nothing else.
    pub limp_home: bool,
}

/// A pin or a variable.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Signal {
    /// What it is.
    pub kind: SignalKind,
    /// Its value after a reset.
    pub starts: i32,
    /// An output's value in the safe state.
    pub safe: i32,
    /// Whether it holds samples: every write is traced, changed or not, and its start is not.
    pub sampled: bool,
}

impl Signal {
    /// One whose safe state is its starting value.
    pub fn new(kind: SignalKind, starts: i32) -> Self {
        Signal {
            kind,
            starts,
            safe: starts,
            sampled: false,
        }
    }
}

/// What a signal is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SignalKind {
    /// A pin that the world drives.
    Input,
    /// A pin that tasks drive.
    Output,
    /// A pin driven by a PWM unit, whose cycles begin at boot. Its value is the duty.
    Pwm {
        /// The length of one cycle.
        period: Nanos,
    },
    /// A number in memory, which tasks share.
    Variable,
    /// A pulled-up wire to another chip, which either end can pull low.
    Wire,
}

/// A node's part in a shared-clock network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// It is in no network.
    Alone,
    /// It sends the ticks.
    Master {
        /// Ticks of silence after boot, in which any slave still running times out.
        silence: u16,
        /// What it does when a slave stops answering.
        on_loss: OnLoss,
    },
    /// It ticks when a message comes.
    Slave,
}

impl Role {
    /// Whether it is a master, however that is set.
    pub fn is_master(self) -> bool {
        matches!(self, Role::Master { .. })
    }
}

/// The data that travels between the master and one slave.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Mailbox {
    /// The slave's id, from 1 to 255.
    pub id: u8,
    /// The signal whose value this node sends.
    pub send: Option<SignalId>,
    /// The variable in which this node keeps what it receives.
    pub receive: Option<SignalId>,
    /// The id of the slave that can take over, until it has.
    pub backup: Option<u8>,
}
