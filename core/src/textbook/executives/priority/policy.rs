//! The rules by which a kernel ranks jobs.

use serde::{Deserialize, Serialize};

use super::thread::TaskControlBlock;
use crate::Nanos;

/// Which of the ready jobs gets the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Policy {
    /// The job that has been ready longest.
    Fifo,
    /// Each in turn, for a quantum.
    RoundRobin,
    /// The job whose task has the smallest priority number.
    FixedPriority,
    /// The job whose task has the shortest period.
    RateMonotonic,
    /// The job whose task has the shortest relative deadline.
    DeadlineMonotonic,
    /// The job whose own deadline comes first.
    EarliestDeadline,
    /// The job that can least afford to wait.
    LeastLaxity,
}

impl Policy {
    /// The job with the smallest rank runs.
    #[inline]
    pub(super) fn rank(self, job: &TaskControlBlock) -> i64 {
        match self {
            Policy::Fifo => signed(job.ready_at),
            Policy::RoundRobin => 0,
            Policy::FixedPriority => job.thread.priority,
            Policy::RateMonotonic => signed(job.thread.period),
            Policy::DeadlineMonotonic => signed(job.thread.deadline),
            Policy::EarliestDeadline => signed(job.deadline()),
            // Laxity is deadline - now - work left, and now is the same for every job.
            Policy::LeastLaxity => signed(job.deadline()) - signed(job.work_left()),
        }
    }
}

#[inline]
fn signed(time: Nanos) -> i64 {
    time.try_into().unwrap_or(i64::MAX)
}

/// Which of two jobs of equal rank goes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Ties {
    /// The job that is higher in the table.
    #[default]
    Table,
    /// The job that has been ready longer, as among the threads of one level in most kernels.
    Arrival,
}

/// How a kernel dispatches, under any policy.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Whether a job that has the processor keeps it to its end.
    pub runs_to_completion: bool,
    /// See [`Ties`].
    pub ties: Ties,
    /// The time that it takes to give the processor to a job, at its start or to resume.
    pub switch_cost: Nanos,
    /// A turn of round robin, or how often least laxity looks again. They need more than 0.
    pub quantum: Nanos,
}
