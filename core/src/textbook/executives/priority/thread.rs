//! A task under a priority kernel, and the queue of its unfinished jobs.

use serde::{Deserialize, Serialize};

use crate::textbook::executives::arrivals::{Arrivals, NEVER};
use crate::textbook::work::Work;
use crate::{Nanos, TaskId};

/// The most unfinished jobs that one task can have. A release beyond that is lost.
pub const MAX_PENDING: u16 = 1000;

/// What becomes of a job that is late.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum OnMiss {
    /// It runs on, and the task's later jobs queue behind it.
    #[default]
    RunOn,
    /// It is stopped at its deadline.
    Abort,
    /// It runs on, and releases that come meanwhile are lost.
    Skip,
}

/// Something that the kernel has done to a task's job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KernelEvent {
    /// A job was released.
    Release(TaskId),
    /// A release was lost, because the task has no room for another unfinished job.
    Overflow(TaskId),
    /// A job that its release jitter held back may now run.
    Ready(TaskId),
    /// A job was stopped at its deadline.
    Abort(TaskId),
}

/// What the kernel knows of a task.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Thread {
    /// When its jobs are released.
    pub arrivals: Arrivals,
    /// The least time between releases, or [`NEVER`].
    pub period: Nanos,
    /// How soon after its release a job must finish, or [`NEVER`].
    pub deadline: Nanos,
    /// The most processor time that a job takes.
    pub longest: Nanos,
    /// The smaller the number, the more urgent the task.
    pub priority: i64,
    /// How long after its release a job becomes ready.
    pub jitter: Work,
    /// See [`OnMiss`].
    pub on_miss: OnMiss,
}

impl Thread {
    /// A thread with no period, deadline or jitter, and the lowest priority.
    pub fn new(arrivals: Arrivals, longest: Nanos) -> Self {
        Thread {
            arrivals,
            period: NEVER,
            deadline: NEVER,
            longest,
            priority: i64::MAX,
            jitter: Work::new(0, 0, 0),
            on_miss: OnMiss::RunOn,
        }
    }
}

/// The kernel's record of one task. A task's jobs run in order, so only the oldest competes for the processor.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TaskControlBlock {
    pub(super) task: TaskId,
    /// Its `arrivals` have moved on to the next release.
    pub(super) thread: Thread,
    /// The same sequence, trailing at the oldest job, so that no queue of times is needed.
    oldest: Arrivals,
    pending: u16,
    /// When the oldest job may first run, which is its release plus its jitter.
    pub(super) ready_at: Nanos,
    pub(super) is_ready: bool,
    /// The processor time that the oldest job has had.
    pub(super) used: Nanos,
}

impl TaskControlBlock {
    pub(super) fn new(task: TaskId, thread: Thread) -> Self {
        TaskControlBlock {
            task,
            oldest: thread.arrivals.clone(),
            thread,
            pending: 0,
            ready_at: NEVER,
            is_ready: false,
            used: 0,
        }
    }

    /// The task that this is the record of.
    pub fn task(&self) -> TaskId {
        self.task
    }

    /// How many of its jobs are unfinished.
    pub fn pending(&self) -> u16 {
        self.pending
    }

    /// Whether its oldest job may run.
    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// When its next job is released, or [`NEVER`].
    #[inline]
    pub fn next_release(&self) -> Nanos {
        self.thread.arrivals.time()
    }

    /// When its oldest job must be finished.
    #[inline]
    pub fn deadline(&self) -> Nanos {
        self.oldest.time().saturating_add(self.thread.deadline)
    }

    /// The most that its oldest job can still need.
    pub fn work_left(&self) -> Nanos {
        self.thread.longest.saturating_sub(self.used)
    }

    /// Brings it up to `now`. Returns whether it has had a job aborted.
    pub(super) fn update(
        &mut self,
        now: Nanos,
        list: &[Nanos],
        report: &mut impl FnMut(KernelEvent),
    ) -> bool {
        let mut aborted = false;
        while self.aborts_at() <= now {
            report(KernelEvent::Abort(self.task));
            self.end_job(now, list);
            aborted = true;
        }
        while self.next_release() <= now {
            self.release(now, list, report);
        }
        if !self.is_ready && self.ready_at <= now {
            self.is_ready = true;
            report(KernelEvent::Ready(self.task));
        }
        aborted
    }

    fn release(&mut self, now: Nanos, list: &[Nanos], report: &mut impl FnMut(KernelEvent)) {
        if self.pending == 0 {
            self.oldest = self.thread.arrivals.clone();
            self.prepare_oldest_job(now);
        }
        let room = if self.thread.on_miss == OnMiss::Skip {
            1
        } else {
            MAX_PENDING
        };
        if self.pending < room {
            self.pending += 1;
            report(KernelEvent::Release(self.task));
        } else {
            report(KernelEvent::Overflow(self.task));
        }
        self.thread.arrivals.advance(list);
    }

    #[inline]
    pub(super) fn end_job(&mut self, now: Nanos, list: &[Nanos]) {
        self.pending -= 1;
        self.ready_at = NEVER;
        self.is_ready = false;
        if self.pending > 0 {
            self.oldest.advance(list);
            self.prepare_oldest_job(now);
        }
    }

    #[inline]
    fn prepare_oldest_job(&mut self, now: Nanos) {
        self.ready_at = self.oldest.time() + self.thread.jitter.next_duration();
        self.is_ready = self.ready_at <= now;
        self.used = 0;
    }

    #[inline]
    fn aborts_at(&self) -> Nanos {
        if self.pending > 0 && self.thread.on_miss == OnMiss::Abort {
            self.deadline()
        } else {
            NEVER
        }
    }

    /// When [`Self::update`] next has something to do.
    #[inline]
    pub(super) fn next_change(&self) -> Nanos {
        if self.pending == 0 {
            return self.next_release();
        }
        let readiness = if self.is_ready { NEVER } else { self.ready_at };
        self.next_release().min(readiness).min(self.aborts_at())
    }
}
