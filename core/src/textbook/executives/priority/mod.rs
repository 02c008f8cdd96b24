//! The priority kernel: at every moment, the most urgent job that is ready has the processor.
//!
//! # How it works
//!
//! Each release of a task is a *job*. A [`Policy`] ranks the jobs that are ready: by a fixed
//! priority, by period, by deadline, and so on. When a more urgent job is released, the kernel sets
//! the running one aside, and resumes it later. That is *pre-emption*.
//!
//! The kernel needs no regular tick. You set a timer for [`Kernel::next_alarm`]. Its interrupt calls
//! [`Kernel::advance_to`], and then [`Kernel::decide_switch`] says whether to dispatch another job.
//! Saving and restoring the processor's registers is left to you.
//!
//! # Why use it
//!
//! An urgent job never waits for a long one, so task sets can be run that no co-operative table
//! could fit. In return each task needs its own stack, and shared data needs locks.
//!
//! ```
//! use ticklab_core::textbook::executives::arrivals::Arrivals;
//! use ticklab_core::textbook::executives::priority::{Kernel, Options, Policy, Thread};
//! use ticklab_core::textbook::storage::Fixed;
//!
//! const MS: u64 = 1_000_000;
//! const LOG: u16 = 0;
//! const ALARM: u16 = 1;
//! let log = Thread::new(Arrivals::once(0), 5 * MS); // It has the lowest priority.
//! let mut alarm = Thread::new(Arrivals::once(2 * MS), MS);
//! alarm.priority = 1;
//! let threads = [(LOG, log), (ALARM, alarm)].into_iter();
//! let mut kernel = Kernel::<Fixed<2>>::new(Policy::FixedPriority, Options::default(), threads);
//!
//! kernel.advance_to(0, &[], |_| {});
//! assert_eq!(kernel.dispatch(0), Some(LOG));
//!
//! // The timer interrupts the long job when the urgent one is released.
//! assert_eq!(kernel.next_alarm(), 2 * MS);
//! kernel.pause(2 * MS);
//! kernel.advance_to(2 * MS, &[], |_| {});
//! assert!(kernel.decide_switch(2 * MS));
//! assert_eq!(kernel.dispatch(2 * MS), Some(ALARM));
//!
//! kernel.finished(3 * MS, &[]);
//! assert_eq!(kernel.dispatch(3 * MS), Some(LOG));
//! ```

pub(crate) mod kernel;
mod policy;
mod thread;
pub(crate) mod tournament;

pub use kernel::Kernel;
pub use policy::{Options, Policy, Ties};
pub use thread::{KernelEvent, MAX_PENDING, OnMiss, TaskControlBlock, Thread};
