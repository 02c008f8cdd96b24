//! The microsecond clock and the alarm, both made from SysTick.
//!
//! SysTick wraps once a millisecond, and each such millisecond is called a *beat*. After time 0 the
//! counter is never restarted, so the clock loses no time. An alarm that falls on a wrap, as a tick
//! of whole milliseconds does, is raised by SysTick's own interrupt. For an alarm between two
//! wraps, the processor stays awake from the earlier wrap, and the main loop polls the clock and
//! raises the interrupt.

use core::cell::Cell;

use cortex_m::interrupt::{self, Mutex};
use cortex_m::peripheral::syst::SystClkSource;
use cortex_m::peripheral::{SCB, SYST};
use ticklab_runtime::Micros;

use crate::clocks::Clocks;

const BEAT: u32 = 1000;

struct State {
    wrapped_at: Cell<Micros>,
    alarm: Cell<Option<Micros>>,
    /// One microsecond is `1 << shift` counts of SysTick.
    shift: Cell<u32>,
}

static STATE: Mutex<State> = Mutex::new(State {
    wrapped_at: Cell::new(0),
    alarm: Cell::new(None),
    shift: Cell::new(0),
});

fn with<T>(action: impl FnOnce(&State, &mut SYST) -> T) -> T {
    interrupt::free(|section| {
        // SAFETY: only this function takes the SysTick peripheral, and it runs with interrupts
        // disabled.
        let mut systick = unsafe { cortex_m::Peripherals::steal() }.SYST;
        action(STATE.borrow(section), &mut systick)
    })
}

pub fn start(clocks: Clocks) {
    with(|state, systick| {
        state.shift.set(clocks.processor_mhz.ilog2());
        systick.set_clock_source(SystClkSource::Core);
        systick.set_reload(clocks.processor_mhz * BEAT - 1);
        systick.clear_current();
        systick.enable_interrupt();
        systick.enable_counter();
    });
}

/// Starts a new beat at once, moving the clock on to the time of the next wrap. Returns that time.
pub fn begin_beat() -> Micros {
    with(|state, systick| {
        systick.clear_current();
        state.wrapped_at.update(|time| time + Micros::from(BEAT));
        state.wrapped_at.get()
    })
}

/// The time in microseconds. This must be called at least once a beat, or a wrap is missed. The
/// SysTick interrupt makes sure of that.
pub fn now() -> Micros {
    with(|state, systick| {
        let mut left = counts_left();
        if systick.has_wrapped() {
            state.wrapped_at.update(|time| time + Micros::from(BEAT));
            left = counts_left();
        }
        let shift = state.shift.get();
        state.wrapped_at.get() + Micros::from(((BEAT << shift) - left) >> shift)
    })
}

/// The counts left in this beat. A count of 0 could belong to either of two beats, so this waits
/// the one clock cycle until it has passed.
fn counts_left() -> u32 {
    loop {
        if let left @ 1.. = SYST::get_current() {
            return left;
        }
    }
}

pub fn set_alarm(time: Option<Micros>) {
    with(|state, _| state.alarm.set(time));
}

pub fn alarm_is_due() -> bool {
    let now = now();
    with(|state, _| state.alarm.get().is_some_and(|time| time <= now))
}

pub fn poll_alarm() {
    if alarm_is_due() {
        SCB::set_pendst();
    }
}

pub fn sleep() {
    let comes_first = with(|state, _| {
        let next_wrap = state.wrapped_at.get() + Micros::from(BEAT);
        state.alarm.get().is_some_and(|time| time < next_wrap)
    });
    if !comes_first {
        cortex_m::asm::wfi();
    }
}
