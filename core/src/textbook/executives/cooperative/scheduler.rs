//! The form of the scheduler that hands out task numbers, and leaves the calls to its caller.

use core::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::count::{Count, Countdown};
use super::timing::{Counters, Outcome, count_tick};
use crate::TaskId;
use crate::textbook::error::Error;

/// Where a task runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// In the main loop, when its turn comes.
    Cooperative,
    /// Inside the tick interrupt, on top of whatever was running.
    Preemptive,
}

/// One row of the task table: eight bytes, or five in the 255-tick form, `Slot<u8>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Slot<T = u16> {
    pub(crate) task: T,
    pub(crate) delay: Countdown<T>,
    pub(crate) period: T,
    pub(crate) run_me: u8,
    /// `None` marks an empty slot.
    kind: Option<Kind>,
}

impl Slot {
    /// A slot with no task in it. For a table of `Slot<u8>`, use [`Slot::default`].
    pub const EMPTY: Slot = Slot {
        task: 0,
        delay: Countdown::UNUSED,
        period: 0,
        run_me: 0,
        kind: None,
    };
}

impl<T: Count> Slot<T> {
    /// The task in this slot, if there is one.
    pub fn task(&self) -> Option<TaskId> {
        self.kind.map(|_| self.task.into())
    }

    /// Delay: the number of ticks until the task is next due, if it ever is.
    pub fn delay(&self) -> Option<u32> {
        self.is_counting().then_some(self.delay.get())
    }

    /// RunMe: how many times the task has fallen due and not yet finished.
    pub fn run_me(&self) -> u8 {
        self.run_me
    }

    /// The same row, with its numbers in 16 bits.
    pub fn widened(&self) -> Slot {
        Slot {
            task: self.task.into(),
            delay: Countdown::skipping(self.delay.ticks_to_skip().into()),
            period: self.period.into(),
            run_me: self.run_me,
            kind: self.kind,
        }
    }

    /// An empty slot does not count ticks. Nor does a task that runs once, after it has fallen due.
    pub(crate) fn is_counting(&self) -> bool {
        self.kind.is_some() && (self.period > T::ZERO || self.run_me == 0)
    }
}

impl<T: Count> Counters for Slot<T> {
    fn is_empty(&self) -> bool {
        self.kind.is_none()
    }

    fn delay(&self) -> u32 {
        self.delay.get()
    }

    fn set_delay(&mut self, ticks: u32) {
        self.delay = Countdown::of(ticks);
    }

    fn period(&self) -> u32 {
        u32::from(self.period.into())
    }

    fn run_me(&self) -> u8 {
        self.run_me
    }

    fn set_run_me(&mut self, runs: u8) {
        self.run_me = runs;
    }
}

/// What a tick did to a task that fell due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Due {
    /// Its RunMe went up by one.
    Released(TaskId),
    /// Its RunMe is at the limit, so this run will never happen.
    Overflowed(TaskId),
    /// Its RunMe went round from 255 to 0. [`Scheduler::update`] never lets that happen.
    Wrapped(TaskId),
}

/// How far the dispatcher has come on its way down the table.
#[derive(Clone, Copy, Debug, Default)]
struct Pass {
    next_slot: usize,
    running_slot: Option<usize>,
}

/// A task table whose dispatcher returns to its caller for every task.
///
/// Each method that changes RunMe takes `&mut self`. So a firmware that shares the scheduler with
/// an interrupt can call them only inside a critical section. Run the tasks outside it.
///
/// ```
/// use ticklab_core::textbook::executives::cooperative::{Kind, Scheduler, Slot};
///
/// const BLINK: u16 = 0;
/// let mut scheduler = Scheduler::new([Slot::EMPTY; 4]);
/// scheduler.add_task(BLINK, 300, 1000, Kind::Cooperative)?;
///
/// let mut ran_at = Vec::new();
/// for tick in 0..2500 {
///     scheduler.update(|_| {});
///     while let Some(_task) = scheduler.next_task(Kind::Cooperative) {
///         ran_at.push(tick);
///         scheduler.task_finished(Kind::Cooperative);
///     }
/// }
/// assert_eq!(ran_at, [300, 1300, 2300]);
/// # Ok::<(), ticklab_core::textbook::error::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scheduler<Table, T = u16> {
    table: Table,
    /// One for each [`Kind`], because the interrupt's pass cuts into the main loop's.
    passes: [Pass; 2],
    form: PhantomData<T>,
}

impl<T: Count, Table: AsRef<[Slot<T>]> + AsMut<[Slot<T>]>> Scheduler<Table, T> {
    /// Takes a table of [`Slot::EMPTY`], as long as the most tasks needed at one time.
    pub fn new(table: Table) -> Self {
        let passes = [Pass::default(); 2];
        Scheduler {
            table,
            passes,
            form: PhantomData,
        }
    }

    /// The table as it stands.
    pub fn slots(&self) -> &[Slot<T>] {
        self.table.as_ref()
    }

    /// Puts a task in the first empty slot. It lets `delay` ticks go by and is due on the
    /// next, then every `period` ticks. With a period of 0 it runs once.
    pub fn add_task(
        &mut self,
        task: TaskId,
        delay: u16,
        period: u16,
        kind: Kind,
    ) -> Result<(), Error> {
        let Some(index) = self.slots().iter().position(|slot| slot.kind.is_none()) else {
            return Err(Error::TooManyTasks);
        };
        // In a table of bytes, a number above 255 does not fit.
        let task = T::holding(task).ok_or(Error::TooManyTasks)?;
        let delay = T::holding(delay).ok_or(Error::TooManyTicks)?;
        let period = T::holding(period).ok_or(Error::TooManyTicks)?;
        self.table.as_mut()[index] = Slot {
            task,
            delay: Countdown::skipping(delay),
            period,
            run_me: 0,
            kind: Some(kind),
        };
        Ok(())
    }

    /// Empties the task's slot. Returns how many runs were waiting and will now not happen.
    pub fn delete_task(&mut self, task: TaskId) -> Result<u8, Error> {
        let found = self.slots().iter().position(|s| s.task() == Some(task));
        let index = found.ok_or(Error::CannotDeleteTask)?;
        let mut waiting = self.slots()[index].run_me;
        self.table.as_mut()[index] = Slot::default();
        for pass in &mut self.passes {
            // A run under way goes on, but must not touch the slot's next owner.
            if pass.running_slot == Some(index) {
                pass.running_slot = None;
                waiting = waiting.saturating_sub(1);
            }
        }
        Ok(waiting)
    }

    /// Counts one tick for every task, and calls `report` for each that falls due. Call it from the tick interrupt.
    pub fn update(&mut self, mut report: impl FnMut(Due)) {
        for slot in self.table.as_mut() {
            match count_tick(slot) {
                Outcome::NotDue => {}
                Outcome::Released => report(Due::Released(slot.task.into())),
                Outcome::Overflowed => report(Due::Overflowed(slot.task.into())),
            }
        }
    }

    /// Whether any task of this kind is waiting to run.
    pub fn any_due(&self, kind: Kind) -> bool {
        let mut slots = self.slots().iter();
        slots.any(|slot| slot.kind == Some(kind) && slot.run_me > 0)
    }

    /// The dispatcher: gives the next due task of this pass, in table order.
    /// `None` ends the pass. Run the task, then call [`Self::task_finished`].
    pub fn next_task(&mut self, kind: Kind) -> Option<TaskId> {
        let pass = &mut self.passes[kind as usize];
        let table = self.table.as_ref();
        let mut index = pass.next_slot;
        while let Some(slot) = table.get(index) {
            if slot.run_me > 0 && slot.kind == Some(kind) {
                pass.running_slot = Some(index);
                pass.next_slot = index + 1;
                return Some(slot.task.into());
            }
            index += 1;
        }
        pass.next_slot = 0;
        None
    }

    /// Whether the main loop's task still has its slot, which a deletion takes away.
    pub fn is_running_from_table(&self) -> bool {
        self.passes[Kind::Cooperative as usize]
            .running_slot
            .is_some()
    }

    /// Ends the running task's turn with its run unfinished. Its RunMe stays above zero, so
    /// [`Self::next_task`] comes back to it once the other due tasks have had theirs.
    pub fn end_turn(&mut self) {
        self.passes[Kind::Cooperative as usize].running_slot = None;
    }

    /// Takes one off the RunMe of the task that has just run.
    /// Returns whether it was a one-shot, whose slot is now free.
    pub fn task_finished(&mut self, kind: Kind) -> bool {
        let pass = &mut self.passes[kind as usize];
        let Some(index) = pass.running_slot else {
            return false;
        };
        pass.running_slot = None;
        let slot = &mut self.table.as_mut()[index];
        slot.run_me -= 1;
        let one_shot = slot.period == T::ZERO;
        if one_shot {
            *slot = Slot::default();
        }
        one_shot
    }
}

/// For code in this crate that replaces one of the rules above.
#[cfg(feature = "node")]
impl<T: Count, Table: AsMut<[Slot<T>]>> Scheduler<Table, T> {
    pub(crate) fn slots_mut(&mut self) -> &mut [Slot<T>] {
        self.table.as_mut()
    }

    /// The slot of the task that the main loop is running.
    pub(crate) fn running_slot_mut(&mut self) -> Option<&mut Slot<T>> {
        let index = self.passes[Kind::Cooperative as usize].running_slot?;
        self.table.as_mut().get_mut(index)
    }
}
