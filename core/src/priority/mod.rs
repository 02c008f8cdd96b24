//! A kernel that always runs the most urgent job that is ready.
//!
//! It has no tick. A timer is set for [`Kernel::next_alarm`], and its interrupt calls
//! [`Kernel::update`] and then asks [`Kernel::should_switch`].

mod policy;
mod thread;

pub use policy::{OnMiss, Options, Policy, Ties};
pub use thread::{Control, MOST_PENDING, Thread};

use crate::arrivals::NEVER;
use crate::event::Event;
use crate::storage::Storage;
use crate::{Nanos, TaskId};

/// The threads of one processor, and which of them has it.
#[derive(Clone, Debug)]
pub struct Kernel<S: Storage> {
    policy: Policy,
    options: Options,
    threads: S::List<Control>,
    /// Places in `threads`.
    running: Option<usize>,
    next_in_turn: usize,
    /// Up to when the running job's time has been counted.
    counted_until: Nanos,
    turn_ends: Nanos,
    /// The earliest that any thread has something for `update` to do.
    next_change: Nanos,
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
        Kernel {
            policy,
            options,
            threads: threads
                .map(|(task, thread)| Control::new(task, thread))
                .collect(),
            running: None,
            next_in_turn: 0,
            counted_until: 0,
            turn_ends: NEVER,
            next_change: 0,
            ready: 0,
            locked: false,
        }
    }

    /// The threads as they stand.
    pub fn threads(&self) -> &[Control] {
        &self.threads
    }

    /// Releases what is due, and aborts what is late. `list` holds the listed release times.
    pub fn update(&mut self, now: Nanos, list: &[Nanos], mut report: impl FnMut(Event)) {
        if self.turn_ends < now && self.ready <= 1 {
            // A job with no rival has had one turn after another.
            self.turn_ends += (now - self.turn_ends).next_multiple_of(self.options.quantum);
        }
        if now < self.next_change {
            return;
        }
        (self.next_change, self.ready) = (NEVER, 0);
        for (place, thread) in self.threads.iter_mut().enumerate() {
            if thread.update(now, list, &mut report) && self.running == Some(place) {
                (self.running, self.locked) = (None, false);
            }
            self.next_change = self.next_change.min(thread.next_change());
            self.ready += usize::from(thread.is_ready);
        }
    }

    /// The place of the job that the policy puts first.
    fn most_urgent(&self, now: Nanos) -> Option<usize> {
        let ready = self
            .threads
            .iter()
            .enumerate()
            .filter(|(_, job)| job.is_ready);
        let order = |(place, job): &(usize, &Control)| {
            let tie_break = match (self.policy, self.options.ties) {
                (Policy::RoundRobin, _) => u64::from(*place < self.next_in_turn),
                (_, Ties::Arrival) => job.ready_at,
                (_, Ties::Table) => 0,
            };
            (self.policy.rank(job, now), tie_break)
        };
        // Of those that are still equal, this takes the first in the table.
        ready.min_by_key(order).map(|(place, _)| place)
    }

    /// The dispatcher: gives the processor to the most urgent job, if any is ready.
    pub fn dispatch(&mut self, now: Nanos) -> Option<TaskId> {
        self.running = self.most_urgent(now);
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

    /// Whether the running job must give way now.
    pub fn should_switch(&mut self, now: Nanos) -> bool {
        if !self.may_preempt() {
            return false;
        }
        // A handler or a lock may have kept the kernel from looking until now.
        let turn_is_over = self.turn_ends <= now;
        if turn_is_over {
            self.turn_ends += (now + 1 - self.turn_ends).next_multiple_of(self.options.quantum);
        }
        let may_lose = turn_is_over || self.policy != Policy::RoundRobin;
        may_lose && self.most_urgent(now) != self.running
    }

    /// The running job has ended.
    pub fn finished(&mut self, now: Nanos, list: &[Nanos]) {
        if let Some(place) = self.running.take() {
            let thread = &mut self.threads[place];
            thread.end_job(now, list);
            self.ready -= usize::from(!thread.is_ready);
            self.next_change = self.next_change.min(thread.next_change());
        }
        self.locked = false;
    }

    /// When the kernel next needs its interrupt, or [`NEVER`].
    pub fn next_alarm(&self) -> Nanos {
        let has_rival = self.ready > 1 && self.may_preempt();
        self.next_change
            .min(if has_rival { self.turn_ends } else { NEVER })
    }
}
