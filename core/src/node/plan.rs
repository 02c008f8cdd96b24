//! What the priority, flag and foreground executives need to know, beyond a task table.

use serde::{Deserialize, Serialize};

use crate::textbook::executives::arrivals::Arrivals;
use crate::textbook::executives::frames::Descriptor;
use crate::textbook::executives::priority::{Options, Thread};
use crate::textbook::protocols::canopen::LifeTime;
use crate::textbook::storage::Storage;
use crate::{Nanos, SignalId, TaskId};

/// A node's settings for those executives, and for the protocols that run on them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
#[non_exhaustive]
pub struct Plan<S: Storage> {
    /// One for each task, or none under an executive that has no use for them.
    pub duties: S::List<Activation>,
    /// The times of releases that are listed one by one.
    pub releases: S::List<Nanos>,
    /// How a priority kernel dispatches.
    pub options: Options,
    /// How long a flag executive takes over a bit that is clear.
    pub test_cost: Nanos,
    /// The variable that holds a foreground scheduler's mode.
    pub mode: Option<SignalId>,
    /// The handler that is called, or the flag that is raised, by the port's interrupt.
    pub on_port: Option<TaskId>,
    /// The node's number among voting modules, or its CANopen id.
    pub address: u8,
    /// How long a CANopen slave may go unguarded.
    pub life_time: LifeTime,
}

impl<S: Storage> Default for Plan<S> {
    fn default() -> Self {
        Plan {
            duties: Default::default(),
            releases: Default::default(),
            options: Options::default(),
            test_cost: 0,
            mode: None,
            on_port: None,
            address: 0,
            life_time: LifeTime::default(),
        }
    }
}

/// What makes one task run.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Activation {
    /// Not by the executive: it is a handler, or belongs to the limp-home loop.
    None,
    /// By its priority.
    Thread(Thread),
    /// When its bit in the status register is set.
    Flag(Flag),
    /// In the frames of its mask.
    Foreground(Descriptor),
    /// In whatever time the foreground leaves.
    Background,
}

/// What sets a task's bit, and how soon the loop comes to it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Flag {
    /// When a timer sets it.
    pub timer: Arrivals,
    /// The timer's shortest period, or 0.
    pub period: Nanos,
    /// The input whose interrupt sets it, as it becomes active.
    pub pin: Option<SignalId>,
    /// Smaller ones are tested sooner.
    pub priority: i64,
}
