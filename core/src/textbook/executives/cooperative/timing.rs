//! What one tick does to one task. Both forms of the scheduler follow this rule.

/// The numbers in one slot of a task table, however that table stores them.
pub(super) trait Counters {
    fn is_empty(&self) -> bool;
    /// It is at least 1.
    fn delay(&self) -> u32;
    fn set_delay(&mut self, ticks: u32);
    fn period(&self) -> u32;
    fn run_me(&self) -> u8;
    fn set_run_me(&mut self, runs: u8);
}

/// What became of a task on a tick.
pub(super) enum Outcome {
    NotDue,
    /// Its RunMe went up by one.
    Released,
    /// It fell due with its RunMe at the limit, so this run is lost.
    Overflowed,
}

/// Counts one tick for one task.
#[inline]
pub(super) fn count_tick(slot: &mut impl Counters) -> Outcome {
    let delay = slot.delay() - 1;
    if delay > 0 {
        slot.set_delay(delay);
        return Outcome::NotDue;
    }
    if slot.period() > 0 {
        slot.set_delay(slot.period());
    } else if slot.is_empty() || slot.run_me() > 0 {
        // There is no task, or it runs only once and is waiting for that run.
        return Outcome::NotDue;
    }
    let run_me = slot.run_me();
    if run_me == u8::MAX {
        return Outcome::Overflowed;
    }
    slot.set_run_me(run_me + 1);
    Outcome::Released
}
