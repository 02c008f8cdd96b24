//! The one vocabulary in which boards and the simulator say what happened.

use serde::{Deserialize, Serialize};

use super::fault::Fault;
use crate::course::station::StationEvent;
use crate::textbook::drivers::self_test::Finding;
use crate::textbook::drivers::watchdog::{Recovery, ResetCause};
use crate::textbook::error::Error;
use crate::textbook::executives::frames::Primitive;
use crate::textbook::protocols::can::CanEvent;
use crate::textbook::protocols::canopen::CanOpenEvent;
use crate::textbook::protocols::monitor::MonitorEvent;
use crate::textbook::protocols::shared_clock::{Delivery, Message, NetworkState};
use crate::textbook::protocols::voting::VotingEvent;
use crate::{SignalId, TaskId};

/// Something that happened on a node.
// A variant's position is its number in a board's stream, so new ones go at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Event {
    /// The program started from the top.
    Boot(ResetCause),
    /// The tick interrupt began. Ticks are numbered from 0 after each boot, and wrap.
    Tick(u32),
    /// A task fell due.
    Release(TaskId),
    /// A task fell due with its RunMe at the limit, so this run is lost.
    Overflow(TaskId),
    /// A task began a run.
    Start(TaskId),
    /// An interrupt took the processor from a task.
    Preempt(TaskId),
    /// An interrupted task got the processor back.
    Resume(TaskId),
    /// A task ended a run.
    Finish(TaskId),
    /// The tick interrupt ended. Left out when it took no time.
    Return,
    /// A pass ended, and the processor sleeps until the next interrupt.
    Sleep,
    /// A task went into a loop that it will never leave.
    Hang(TaskId),
    /// A running task put a task in the table.
    Add(TaskId),
    /// A task left the table, by deletion or as a finished one-shot.
    Delete {
        /// The task that left.
        task: TaskId,
        /// How many of its runs were still waiting.
        cancelled: u8,
    },
    /// A pin or a variable took a new value.
    Signal {
        /// Which one.
        signal: SignalId,
        /// For a pin, 0 or 1.
        value: i32,
    },
    /// A hardware PWM unit was given a new duty.
    Duty {
        /// The pin that the unit drives.
        signal: SignalId,
        /// Out of [`crate::textbook::drivers::pwm::FULL_DUTY`].
        duty: u32,
    },
    /// The error port changed.
    Error(Option<Error>),
    /// The watchdog began to count.
    WatchdogStart,
    /// The watchdog was fed.
    Feed,
    /// A master or a slave changed state.
    Network(NetworkState),
    /// The node began to send a message.
    Frame(Message),
    /// The master looked for a slave's ack.
    Ack {
        /// The slave that owed it.
        id: u8,
        /// Whether it was there.
        received: bool,
    },
    /// Seen from outside: the last bit of this node's message left the wire.
    FrameEnd(Delivery),
    /// Seen from outside: a run's deadline passed before it finished.
    Miss(TaskId),
    /// Seen from outside: the node's cable was plugged in (`true`) or pulled out.
    Cable(bool),
    /// Releases vanished from a task's RunMe. Only a handout's mistake does that.
    Forget {
        /// Whose they were.
        task: TaskId,
        /// At most how many.
        count: u16,
    },
    /// Interrupts were masked (`true`) or unmasked.
    Mask(bool),
    /// The watchdog was started again with its shortest time-out, to force a reset.
    ForceReset,
    /// After a watchdog reset, the program took this way instead of its usual one.
    Recover(Recovery),
    /// A byte left the serial link's buffer.
    Byte(u8),
    /// Seen from outside: the program counter was corrupted.
    Jump {
        /// The address that it took.
        to: u16,
        /// Whether that lies in filled memory, so that the processor leaves its program.
        caught: bool,
    },
    /// Seen from outside: the oscillator stopped.
    ClockStop,
    /// Seen from outside: the chip is held in reset, with its pins at their reset values.
    Held,
    /// Seen from outside: the node lost its supply.
    PowerOff,
    /// Seen from outside: the node's crystal was heated (`true`), or cooled again.
    Heat(bool),
    /// Seen from outside: interference began on the wire that the node sends on.
    Interference,
    /// Seen from outside, on a link's first node: one of its wires changed.
    Line {
        /// 0 for the master's wire or a CAN bus, and 1 for the slaves'.
        wire: u8,
        /// 0 or 1, or 2 while drivers pull both ways.
        level: u8,
    },
    /// Seen from outside: the node began (`true`) or ceased to drive a CAN bus dominant.
    Drive(bool),
    /// The node's UART found no stop bit, and dropped the word.
    FramingError,
    /// Something happened in the node's CAN controller.
    Can(CanEvent),
    /// A job that its release jitter held back may now run.
    Ready(TaskId),
    /// The kernel began a context switch to this task. Left out when it takes no time.
    Switch(TaskId),
    /// The task's oldest job was stopped at its deadline.
    Abort(TaskId),
    /// The running job locked the scheduler (`true`), or unlocked it.
    SchedulerLock(bool),
    /// A tick found the foreground still running, so its frame is skipped.
    Overrun,
    /// A primitive of the foreground/background executive was carried out.
    Call(Primitive),
    /// Something happened in a measuring station, or in its PC.
    Station(StationEvent),
    /// A built-in test ended.
    SelfTest(Finding),
    /// Something happened at the monitor's console.
    Monitor(MonitorEvent),
    /// Something happened in a voting module.
    Voting(VotingEvent),
    /// Something happened in a CANopen node.
    CanOpen(CanOpenEvent),
    /// Seen from outside: a fault was planted, or repaired.
    Fault(Fault),
}
