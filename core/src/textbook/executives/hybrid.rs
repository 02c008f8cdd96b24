//! The hybrid scheduler: co-operative tasks, and one urgent task that pre-empts them.
//!
//! A co-operative task runs to its end. So a long one makes every other task wait, even one that
//! must read an emergency stop every millisecond. A hybrid scheduler runs that one task inside the
//! tick interrupt. The interrupt has already saved the state of the long task, so no context switch
//! and no second stack are needed.
//!
//! There is a price. The pre-emptive task must be much shorter than a tick, and any data that it
//! shares with the other tasks can change in the middle of their work.
//!
//! A hybrid scheduler is the co-operative [`Scheduler`] with a task of [`Kind::Preemptive`] in its
//! table, and with [`tick`] as its interrupt handler.
//!
//! ```
//! use ticklab_core::textbook::executives::cooperative::{Kind, Scheduler, Slot};
//! use ticklab_core::textbook::executives::hybrid;
//!
//! const DISPLAY: u16 = 0;
//! const CHECK_STOP: u16 = 1;
//! let mut scheduler = Scheduler::new([Slot::EMPTY; 2]);
//! scheduler.add_task(DISPLAY, 0, 100, Kind::Cooperative)?;
//! scheduler.add_task(CHECK_STOP, 0, 1, Kind::Preemptive)?;
//!
//! let mut checks = 0;
//! hybrid::tick(&mut scheduler, |_| checks += 1);
//! // The main loop starts the display task, which is still running three ticks later.
//! assert_eq!(scheduler.next_task(Kind::Cooperative), Some(DISPLAY));
//! for _ in 0..3 {
//!     hybrid::tick(&mut scheduler, |_| checks += 1);
//! }
//! assert_eq!(checks, 4);
//! # Ok::<(), ticklab_core::textbook::error::Error>(())
//! ```

use super::cooperative::{Kind, Scheduler, Slot};
use crate::TaskId;

/// The tick interrupt. It counts the tick, and then calls `run` for each pre-emptive task that is due.
pub fn tick<const SLOTS: usize>(
    scheduler: &mut Scheduler<[Slot; SLOTS]>,
    mut run: impl FnMut(TaskId),
) {
    scheduler.update(|_| {});
    while let Some(task) = scheduler.next_task(Kind::Preemptive) {
        run(task);
        scheduler.task_finished(Kind::Preemptive);
    }
}
