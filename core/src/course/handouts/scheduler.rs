//! The co-operative scheduler's update and dispatcher, as handouts have them.

use crate::textbook::executives::cooperative::{Count, Countdown, Due, Slot};

/// The tick that releases a task does not count down, so each period is one tick too long.
pub(crate) fn update<T: Count>(table: &mut [Slot<T>], mut report: impl FnMut(Due)) {
    for slot in table {
        if !slot.is_counting() {
            continue;
        }
        let mut delay = slot.delay.ticks_to_skip();
        if delay == T::ZERO {
            delay = slot.period;
            report(release(slot));
        } else {
            delay = delay.minus_one();
        }
        slot.delay = Countdown::skipping(delay);
    }
}

/// Counts down rightly, but lets RunMe wrap.
pub(crate) fn update_without_limit<T: Count>(table: &mut [Slot<T>], mut report: impl FnMut(Due)) {
    for slot in table {
        if !slot.is_counting() {
            continue;
        }
        let mut delay = slot.delay.get() - 1;
        if delay == 0 {
            delay = u32::from(slot.period.into()).max(1);
            report(add_to_run_me(slot));
        }
        slot.delay = Countdown::of(delay);
    }
}

/// `RunMe -= 1` is a read and a write, and a tick between the two is overwritten. The first
/// call reads, and gives `None`. The second writes, and gives how many releases it wiped out.
pub(crate) fn copy_run_me<T>(slot: &mut Slot<T>, register: &mut Option<u8>) -> Option<u8> {
    // The dispatcher's `RunMe -= 1`, as the processor carries it out.
    let Some(copy) = *register else {
        // One instruction loads it into a register...
        *register = Some(slot.run_me);
        return None;
    };
    // ...and a later one stores it again, for `task_finished` to take one off.
    let in_memory = slot.run_me;
    slot.run_me = copy.max(1);
    *register = None;
    Some(in_memory.saturating_sub(copy))
}

fn release<T: Count>(slot: &mut Slot<T>) -> Due {
    match slot.run_me {
        u8::MAX => Due::Overflowed(slot.task.into()),
        _ => add_to_run_me(slot),
    }
}

/// At 255 it goes round to 0, and every waiting run is forgotten.
fn add_to_run_me<T: Count>(slot: &mut Slot<T>) -> Due {
    slot.run_me = slot.run_me.wrapping_add(1);
    match slot.run_me {
        0 => Due::Wrapped(slot.task.into()),
        _ => Due::Released(slot.task.into()),
    }
}
