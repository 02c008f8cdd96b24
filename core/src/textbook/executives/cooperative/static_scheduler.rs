//! The form of the scheduler that a firmware keeps in a `static`, and that calls plain functions.

use core::cell::Cell;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU8};

use critical_section::{CriticalSection, Mutex};

use super::count::Countdown;
use super::timing::{Counters, Outcome, count_tick};
use crate::textbook::error::Error;

/// A co-operative scheduler with room for `SLOTS` tasks. See the [module's example](super).
///
/// Every method may be called from a task. All but `dispatch` may be called from an interrupt too.
/// They mask interrupts through the `critical-section` crate, so the firmware must choose an
/// implementation of that, such as the `critical-section-single-core` feature of `cortex-m`.
pub struct StaticScheduler<const SLOTS: usize> {
    table: [SharedSlot; SLOTS],
    has_overflowed: AtomicBool,
}

/// Names a task that is in the table. Once the task has left, it names the slot's next task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TaskHandle(usize);

/// A variable that the interrupt and the main loop share. Reading or writing it takes a
/// `CriticalSection`, which is the compiler's proof that interrupts are masked.
struct Guarded<T>(Mutex<Cell<T>>);

impl<T: Copy> Guarded<T> {
    const fn new(value: T) -> Self {
        Guarded(Mutex::new(Cell::new(value)))
    }

    fn get(&self, masked: CriticalSection) -> T {
        self.0.borrow(masked).get()
    }

    fn set(&self, masked: CriticalSection, value: T) {
        self.0.borrow(masked).set(value);
    }
}

/// One row of the task table.
struct SharedSlot {
    /// `None` marks an empty slot.
    task: Guarded<Option<fn()>>,
    delay: Guarded<Countdown<u16>>,
    period: Guarded<u16>,
    /// It is atomic, much as it would be `volatile` in C, so that the dispatcher can look at it
    /// without masking interrupts. Every change to it is still made with them masked.
    run_me: AtomicU8,
}

impl<const SLOTS: usize> StaticScheduler<SLOTS> {
    /// A scheduler with no tasks.
    pub const fn new() -> Self {
        StaticScheduler {
            table: [const { SharedSlot::empty() }; SLOTS],
            has_overflowed: AtomicBool::new(false),
        }
    }

    /// Puts a task in the first empty slot. The task lets `delay` ticks go by and is due on the
    /// next, and then every `period` ticks. With a period of 0 it runs once.
    ///
    /// # Errors
    /// [`Error::TooManyTasks`] if every slot is taken.
    pub fn add_task(&self, task: fn(), delay: u16, period: u16) -> Result<TaskHandle, Error> {
        critical_section::with(|masked| {
            for (index, slot) in self.table.iter().enumerate() {
                if slot.task.get(masked).is_none() {
                    slot.task.set(masked, Some(task));
                    slot.delay.set(masked, Countdown::skipping(delay));
                    slot.period.set(masked, period);
                    return Ok(TaskHandle(index));
                }
            }
            Err(Error::TooManyTasks)
        })
    }

    /// Takes a task out of the table, with any runs that it was owed. A run that is under way goes on.
    ///
    /// # Errors
    /// [`Error::CannotDeleteTask`] if the slot is empty.
    pub fn delete_task(&self, handle: TaskHandle) -> Result<(), Error> {
        critical_section::with(|masked| match self.table.get(handle.0) {
            Some(slot) if slot.task.get(masked).is_some() => {
                slot.task.set(masked, None);
                slot.period.set(masked, 0);
                slot.run_me.store(0, Relaxed);
                Ok(())
            }
            _ => Err(Error::CannotDeleteTask),
        })
    }

    /// Counts one tick for every task. Call it from the timer's interrupt.
    pub fn tick(&self) {
        critical_section::with(|masked| {
            for slot in &self.table {
                let outcome = count_tick(&mut MaskedSlot { slot, masked });
                if let Outcome::Overflowed = outcome {
                    self.has_overflowed.store(true, Relaxed);
                }
            }
        });
    }

    /// The dispatcher: goes once down the table, and runs each task that is due.
    /// Call it from the main loop, and then sleep until the next interrupt.
    pub fn dispatch(&self) {
        for slot in &self.table {
            if slot.run_me.load(Relaxed) > 0 {
                slot.run();
            }
        }
    }

    /// Whether a run has ever been lost, because its task fell due with 255 runs already waiting.
    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed.load(Relaxed)
    }
}

impl<const SLOTS: usize> Default for StaticScheduler<SLOTS> {
    fn default() -> Self {
        Self::new()
    }
}

impl SharedSlot {
    const fn empty() -> Self {
        SharedSlot {
            task: Guarded::new(None),
            delay: Guarded::new(Countdown::UNUSED),
            period: Guarded::new(0),
            run_me: AtomicU8::new(0),
        }
    }

    /// Takes one off RunMe, and calls the task.
    // Kept out of line, so that the dispatcher's loop is small enough for the compiler to unroll.
    #[inline(never)]
    fn run(&self) {
        let task = critical_section::with(|masked| self.take_run(masked));
        if let Some(task) = task {
            task();
        }
    }

    /// All the bookkeeping is done before the call. So one critical section is enough, and the
    /// task is free to delete itself or to add another.
    fn take_run(&self, masked: CriticalSection) -> Option<fn()> {
        let run_me = self.run_me.load(Relaxed);
        if run_me == 0 {
            // An interrupt has deleted the task since the dispatcher looked.
            return None;
        }
        self.run_me.store(run_me - 1, Relaxed);
        let task = self.task.get(masked);
        if self.period.get(masked) == 0 {
            // It runs only once, so its slot is free again.
            self.task.set(masked, None);
        }
        task
    }
}

/// A slot, while interrupts are masked.
struct MaskedSlot<'a> {
    slot: &'a SharedSlot,
    masked: CriticalSection<'a>,
}

impl Counters for MaskedSlot<'_> {
    fn is_empty(&self) -> bool {
        self.slot.task.get(self.masked).is_none()
    }

    fn delay(&self) -> u32 {
        self.slot.delay.get(self.masked).get()
    }

    fn set_delay(&mut self, ticks: u32) {
        self.slot.delay.set(self.masked, Countdown::of(ticks));
    }

    fn period(&self) -> u32 {
        u32::from(self.slot.period.get(self.masked))
    }

    fn run_me(&self) -> u8 {
        self.slot.run_me.load(Relaxed)
    }

    fn set_run_me(&mut self, runs: u8) {
        self.slot.run_me.store(runs, Relaxed);
    }
}
