//! The co-operative scheduler: a timer counts ticks, and the main loop runs the tasks that are due.
//!
//! # How it works
//!
//! A table has one *slot* for each task, and each slot has three numbers.
//!
//! | Number | Meaning |
//! |---|---|
//! | Delay | The ticks until the task is next due |
//! | Period | The ticks from one run to the next, or 0 for a task that runs once |
//! | RunMe | How many runs are due and not yet finished |
//!
//! The work is split in two. The *tick interrupt* takes one off every Delay. When a Delay reaches
//! zero, it starts again from the Period, and RunMe goes up by one. The *dispatcher*, in the main
//! loop, goes down the table. It runs each task whose RunMe is above zero, and then takes one off
//! that RunMe. After that the processor can sleep until the next tick.
//!
//! # Why it works
//!
//! The interrupt runs no task, so it is short and never misses a tick. Periods are counted in
//! ticks, so they do not depend on how long the tasks take. A long task makes others late, but RunMe
//! remembers every run that they are owed. No task interrupts another, so tasks share data without
//! locks.
//!
//! RunMe is the one number that both sides change. `RunMe -= 1` is a read and then a write, and a
//! tick between the two would be forgotten. So the dispatcher changes RunMe with interrupts masked.
//!
//! # Two forms with one set of rules
//!
//! Use [`StaticScheduler`] in a firmware. It calls plain functions.
//!
//! ```
//! use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
//! use ticklab_core::textbook::executives::cooperative::StaticScheduler;
//!
//! static SCHEDULER: StaticScheduler<4> = StaticScheduler::new();
//! static REPORTS: AtomicU32 = AtomicU32::new(0);
//!
//! fn report() {
//!     REPORTS.fetch_add(1, Relaxed);
//! }
//!
//! SCHEDULER.add_task(report, 300, 1000)?;
//! for _ in 0..2500 {
//!     SCHEDULER.tick();
//!     SCHEDULER.dispatch();
//! }
//! assert_eq!(REPORTS.load(Relaxed), 3); // On ticks 300, 1300 and 2300.
//! # Ok::<(), ticklab_core::textbook::error::Error>(())
//! ```
//!
//! [`Scheduler`] calls nothing. It hands out task numbers one at a time, so its caller can stop
//! anywhere and copy it. That is what lets a simulator step and rewind. Both forms count ticks with
//! the same function, in `timing.rs`, and run tasks in the same order. They differ in one detail:
//! [`StaticScheduler`] takes one off RunMe just before it calls the task, and not just after.

mod count;
mod scheduler;
mod static_scheduler;
mod timing;

pub use count::Count;
#[cfg(feature = "node")]
pub(crate) use count::Countdown;
pub use scheduler::{Due, Kind, Scheduler, Slot};
pub use static_scheduler::{StaticScheduler, TaskHandle};
