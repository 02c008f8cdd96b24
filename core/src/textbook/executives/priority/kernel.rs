//! The kernel's bookkeeping: which jobs are ready, which one runs, and when to look again.

use core::ops::Range;

use super::policy::{Options, Policy, Ties};
use super::thread::{KernelEvent, TaskControlBlock, Thread};
use super::tournament::Tournament;
use crate::textbook::executives::arrivals::NEVER;
use crate::textbook::storage::Storage;
use crate::{Nanos, TaskId};

/// A ready job's rank, its tie-break, and its place in the table. They are compared in that order,
/// and the job with the smallest runs.
pub(crate) type Urgency = (i64, Nanos, u16);

const NOT_READY: Urgency = (i64::MAX, NEVER, u16::MAX);

/// The threads of one processor, and which of them has it.
#[derive(Clone, Debug)]
pub struct Kernel<S: Storage> {
    policy: Policy,
    options: Options,
    threads: S::List<TaskControlBlock>,
    /// The place in `threads` of the job that has the processor.
    running: Option<usize>,
    /// Where round robin begins its search for the next job.
    next_in_turn: usize,
    /// Up to when the running job's time has been counted.
    counted_until: Nanos,
    /// When the running job's time slice is over, or [`NEVER`].
    turn_ends: Nanos,
    /// When threads next have something for `advance_to` to do.
    changes: Tournament<S, Nanos>,
    urgencies: Tournament<S, Urgency>,
    /// How many threads have a job that is ready.
    ready: usize,
    /// While set, the running job keeps the processor.
    pub locked: bool,
}

impl<S: Storage> Kernel<S> {
    /// Takes each thread with its task, in table order.
    pub fn new(
        policy: Policy,
        options: Options,
        threads: impl Iterator<Item = (TaskId, Thread)>,
    ) -> Self {
        let threads: S::List<TaskControlBlock> = threads
            .map(|(task, thread)| TaskControlBlock::new(task, thread))
            .collect();
        let mut changes = Tournament::new(threads.len(), NEVER);
        // All are looked at once at time 0, even if there are none.
        for place in 0..threads.len().max(1) {
            changes.offer(place, 0);
        }
        Kernel {
            policy,
            options,
            changes,
            urgencies: Tournament::new(threads.len(), NOT_READY),
            threads,
            running: None,
            next_in_turn: 0,
            counted_until: 0,
            turn_ends: NEVER,
            ready: 0,
            locked: false,
        }
    }

    /// The threads as they stand.
    pub fn threads(&self) -> &[TaskControlBlock] {
        &self.threads
    }

    /// Releases the jobs that are due by `now`, aborts those that are late, and reports each.
    /// `list` holds the times of any [`Arrivals::listed`](crate::textbook::executives::arrivals::Arrivals::listed).
    #[inline]
    pub fn advance_to(&mut self, now: Nanos, list: &[Nanos], mut report: impl FnMut(KernelEvent)) {
        if self.turn_ends < now && self.ready <= 1 {
            // A job with no rival has had one turn after another.
            self.turn_ends += (now - self.turn_ends).next_multiple_of(self.options.quantum);
        }
        while let Some(group) = self.changes.first_within(now) {
            self.update_group(group, now, list, &mut report);
        }
    }

    #[inline(never)]
    fn update_group(
        &mut self,
        group: Range<usize>,
        now: Nanos,
        list: &[Nanos],
        report: &mut impl FnMut(KernelEvent),
    ) {
        let mut next_change = NEVER;
        for place in group.clone() {
            let mut change = self.threads[place].next_change();
            if change <= now {
                self.update_thread(place, now, list, report);
                change = self.threads[place].next_change();
            }
            next_change = next_change.min(change);
        }
        self.changes.set(group.start, next_change);
    }

    fn update_thread(
        &mut self,
        place: usize,
        now: Nanos,
        list: &[Nanos],
        report: &mut impl FnMut(KernelEvent),
    ) {
        let thread = &mut self.threads[place];
        if thread.is_ready {
            self.ready -= 1;
        }
        let was_aborted = thread.update(now, list, report);
        if thread.is_ready {
            self.ready += 1;
        }
        if was_aborted {
            if self.running == Some(place) {
                self.running = None;
                self.locked = false;
            }
            self.rank_again(place);
        } else {
            self.urgencies.offer(place, self.urgency(place));
        }
    }

    fn urgency(&self, place: usize) -> Urgency {
        let job = &self.threads[place];
        let tie_break = match self.options.ties {
            _ if !job.is_ready => return NOT_READY,
            Ties::Arrival => job.ready_at,
            Ties::Table => 0,
        };
        (self.policy.rank(job), tie_break, place as u16)
    }

    /// Call it when a thread may have become less urgent.
    fn rank_again(&mut self, place: usize) {
        let mut most_urgent = NOT_READY;
        if self.ready > 0 {
            let group = self.urgencies.group_of(place);
            for (job, place) in self.threads[group.clone()].iter().zip(group) {
                if job.is_ready {
                    most_urgent = most_urgent.min(self.urgency(place));
                }
            }
        }
        self.urgencies.set(place, most_urgent);
    }

    /// The place of the job that the policy puts first.
    fn most_urgent(&self) -> Option<usize> {
        if self.ready > 1 && self.policy == Policy::RoundRobin {
            let mut in_turn = (self.next_in_turn..self.threads.len()).chain(0..self.next_in_turn);
            return in_turn.find(|place| self.threads[*place].is_ready);
        }
        let (_, _, place) = self.urgencies.least();
        (self.ready > 0).then_some(place.into())
    }

    /// The dispatcher: gives the processor to the most urgent job, if any is ready.
    pub fn dispatch(&mut self, now: Nanos) -> Option<TaskId> {
        self.running = self.most_urgent();
        let place = self.running?;
        self.next_in_turn = place + 1;
        self.counted_until = now + self.options.switch_cost;
        let quantum = self.options.quantum;
        self.turn_ends = match self.policy {
            Policy::RoundRobin => self.counted_until + quantum,
            Policy::LeastLaxity => (self.counted_until + 1).next_multiple_of(quantum),
            _ => NEVER,
        };
        Some(self.threads[place].task)
    }

    /// Call it as an interrupt begins, to count the time that the running job has had.
    pub fn pause(&mut self, now: Nanos) {
        if let Some(place) = self.running {
            self.threads[place].used += now.saturating_sub(self.counted_until);
            if self.policy == Policy::LeastLaxity {
                self.rank_again(place);
            }
        }
        self.resume(now);
    }

    /// Call it as the interrupt ends.
    pub fn resume(&mut self, now: Nanos) {
        self.counted_until = self.counted_until.max(now);
    }

    fn may_preempt(&self) -> bool {
        self.running.is_some()
            && !self.locked
            && !self.options.runs_to_completion
            && self.policy != Policy::Fifo
    }

    /// Returns whether the running job must give way now. If its time slice has run out, this also
    /// begins the next one.
    pub fn decide_switch(&mut self, now: Nanos) -> bool {
        if !self.may_preempt() {
            return false;
        }
        // A handler or a lock may have kept the kernel from looking until now.
        let turn_is_over = self.turn_ends <= now;
        if turn_is_over {
            self.turn_ends += (now + 1 - self.turn_ends).next_multiple_of(self.options.quantum);
        }
        let may_lose = turn_is_over || self.policy != Policy::RoundRobin;
        may_lose && self.most_urgent() != self.running
    }

    /// Call it when the running job has ended.
    pub fn finished(&mut self, now: Nanos, list: &[Nanos]) {
        if let Some(place) = self.running {
            self.running = None;
            let thread = &mut self.threads[place];
            thread.end_job(now, list);
            if !thread.is_ready {
                self.ready -= 1;
            }
            self.changes.offer(place, thread.next_change());
            self.rank_again(place);
        }
        self.locked = false;
    }

    /// When the kernel next needs its interrupt, or [`NEVER`].
    pub fn next_alarm(&self) -> Nanos {
        let has_rival = self.ready > 1 && self.may_preempt();
        self.changes
            .least()
            .min(if has_rival { self.turn_ends } else { NEVER })
    }
}
