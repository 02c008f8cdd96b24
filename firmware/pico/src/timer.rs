//! The microsecond timer, and its alarm 0.

use rp2040_hal::pac::{Interrupt, NVIC, TIMER};
use ticklab_runtime::Micros;

const ALARM_0: u32 = 1;

pub fn now() -> Micros {
    // SAFETY: reading the raw registers changes nothing.
    let timer = unsafe { TIMER::steal() };
    loop {
        let high = timer.timerawh().read().bits();
        let low = timer.timerawl().read().bits();
        if timer.timerawh().read().bits() == high {
            return u64::from(high) << 32 | u64::from(low);
        }
    }
}

pub struct Alarm(TIMER);

impl Alarm {
    /// Takes a timer that is already counting.
    pub fn new(timer: TIMER) -> Self {
        timer.inte().write(|w| w.alarm_0().set_bit());
        // SAFETY: critical sections disable all interrupts at once, so unmasking this interrupt
        // cannot break one.
        unsafe { NVIC::unmask(Interrupt::TIMER_IRQ_0) };
        Alarm(timer)
    }

    pub fn set(&mut self, time: Micros) {
        // SAFETY: every value is a valid time. The alarm compares only the timer's low 32 bits.
        self.0.alarm0().write(|w| unsafe { w.bits(time as u32) });
        // The alarm fires only when the timer equals it, so force the interrupt if the time has
        // already passed.
        if now() >= time {
            self.0.intf().write(|w| w.alarm_0().set_bit());
        }
    }

    pub fn clear(&mut self) {
        // SAFETY: a 1 disarms that alarm, and a 0 leaves the others alone.
        self.0.armed().write(|w| unsafe { w.bits(ALARM_0) });
        self.0.intf().write(|w| w.alarm_0().clear_bit());
        self.0.intr().write(|w| w.alarm_0().clear_bit_by_one());
        NVIC::unpend(Interrupt::TIMER_IRQ_0);
    }
}
