//! A task under a priority kernel, and the queue of its unfinished jobs.

use serde::{Deserialize, Serialize};

use super::OnMiss;
use crate::arrivals::{Arrivals, NEVER};
use crate::event::Event;
use crate::step::Work;
use crate::{Nanos, TaskId};

/// The most unfinished jobs that one task can have. A release beyond that is lost.
pub const MOST_PENDING: u16 = 1000;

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
    /// Smaller wins.
    pub priority: i64,
    /// How long after its release a job becomes ready.
    pub jitter: Work,
    /// See [`OnMiss`].
    pub on_miss: OnMiss,
}

impl Thread {
    /// One with no period, deadline or jitter, and the lowest priority.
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

/// A thread as it stands. Its jobs run in order, so only the oldest competes for the processor.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Control {
    pub(super) task: TaskId,
    /// Its `arrivals` have moved on to the next release.
    pub(super) thread: Thread,
    /// The same sequence, trailing at the oldest job, so that no queue of times is needed.
    oldest: Arrivals,
    pending: u16,
    pub(super) ready_at: Nanos,
    pub(super) is_ready: bool,
    pub(super) used: Nanos,
}

impl Control {
    pub(super) fn new(task: TaskId, thread: Thread) -> Self {
        Control {
            task,
            oldest: thread.arrivals.clone(),
            thread,
            pending: 0,
            ready_at: NEVER,
            is_ready: false,
            used: 0,
        }
    }

    /// Whose it is.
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
        report: &mut impl FnMut(Event),
    ) -> bool {
        let mut aborted = false;
        while self.aborts_at() <= now {
            report(Event::Abort(self.task));
            self.end_job(now, list);
            aborted = true;
        }
        while self.next_release() <= now {
            self.release(now, list, report);
        }
        if !self.is_ready && self.ready_at <= now {
            self.is_ready = true;
            report(Event::Ready(self.task));
        }
        aborted
    }

    fn release(&mut self, now: Nanos, list: &[Nanos], report: &mut impl FnMut(Event)) {
        if self.pending == 0 {
            self.oldest = self.thread.arrivals.clone();
            self.bring_on_oldest(now);
        }
        let room = if self.thread.on_miss == OnMiss::Skip {
            1
        } else {
            MOST_PENDING
        };
        if self.pending < room {
            self.pending += 1;
            report(Event::Release(self.task));
        } else {
            report(Event::Overflow(self.task));
        }
        self.thread.arrivals.advance(list);
    }

    #[inline]
    pub(super) fn end_job(&mut self, now: Nanos, list: &[Nanos]) {
        self.pending -= 1;
        (self.ready_at, self.is_ready) = (NEVER, false);
        if self.pending > 0 {
            self.oldest.advance(list);
            self.bring_on_oldest(now);
        }
    }

    #[inline]
    fn bring_on_oldest(&mut self, now: Nanos) {
        self.ready_at = self.oldest.time() + self.thread.jitter.next_duration();
        (self.is_ready, self.used) = (self.ready_at <= now, 0);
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
