//! The independent watchdog, and why the chip started.
//!
//! The watchdog's oscillator, the LSI, may run at anything from 30 to 60 kHz. So it is timed
//! at each boot, through the real-time clock.

use stm32f1::stm32f103::{IWDG, PWR, RCC, RTC};
use ticklab_core::hardware::ResetCause;
use ticklab_runtime::Micros;

use crate::clocks::comes_true;
use crate::timer;

/// How many of the LSI's cycles are timed.
const CYCLES: u32 = 32;
/// Their length in microseconds at 60 kHz, and at 30 kHz.
const SHORTEST: u32 = 533;
const LONGEST: u32 = 1067;

const MOST_RELOAD: u32 = 0xFFF;
const LARGEST_PRESCALER: u32 = 6;

pub fn take_reset_cause(rcc: &RCC) -> ResetCause {
    let flags = rcc.csr().read();
    rcc.csr().modify(|_, w| w.rmvf().set_bit());
    // Every reset also pulls the pin. One by software is a debugger's, after flashing.
    if flags.porrstf().bit_is_set() || flags.sftrstf().bit_is_set() {
        ResetCause::PowerOn
    } else if flags.iwdgrstf().bit_is_set() {
        ResetCause::Watchdog
    } else if flags.pinrstf().bit_is_set() {
        ResetCause::Button
    } else {
        ResetCause::PowerOn
    }
}

pub struct Watchdog {
    registers: IWDG,
    /// The microseconds that `CYCLES` take, or slightly fewer.
    measure: u32,
}

impl Watchdog {
    /// If the LSI cannot be timed it is taken to be at its fastest, so that no bite is early.
    pub fn new(registers: IWDG, rcc: &RCC, power: &PWR, rtc: &RTC) -> Self {
        rcc.csr().modify(|_, w| w.lsion().set_bit());
        power.cr().modify(|_, w| w.dbp().set_bit());
        // Only a reset of the backup domain lets the clock's source be chosen.
        rcc.bdcr().write(|w| w.bdrst().set_bit());
        rcc.bdcr().reset();
        rcc.bdcr().write(|w| w.rtcsel().lsi().rtcen().set_bit());
        let measure = time_cycles(rtc).filter(|time| (SHORTEST..=LONGEST).contains(time));
        // One per cent off, for the error of the timing and for a change of temperature.
        let measure = measure.map_or(SHORTEST, |time| time - time / 100);
        Watchdog { registers, measure }
    }

    /// Waits for up to five of the LSI's cycles, while the settings cross to it.
    pub fn start(&mut self, timeout: Micros) {
        let cycles = (timeout as u32 * CYCLES).div_ceil(self.measure);
        let counts = |prescaler: u32| cycles.div_ceil(4 << prescaler);
        let prescaler = (0..LARGEST_PRESCALER).find(|prescaler| counts(*prescaler) <= MOST_RELOAD);
        let prescaler = prescaler.unwrap_or(LARGEST_PRESCALER);
        // It bites after one count more than this, of which the first may be short.
        let reload = counts(prescaler).min(MOST_RELOAD);
        let dog = &self.registers;
        dog.kr().write(|w| w.key().start());
        dog.kr().write(|w| w.key().unlock());
        // SAFETY: both are within their fields.
        dog.pr().write(|w| unsafe { w.bits(prescaler as _) });
        dog.rlr().write(|w| unsafe { w.bits(reload as _) });
        comes_true(|| dog.sr().read().bits() == 0);
        self.feed();
    }

    pub fn feed(&mut self) {
        self.registers.kr().write(|w| w.key().feed());
    }
}

/// The real-time clock's divider changes on every cycle.
fn time_cycles(rtc: &RTC) -> Option<u32> {
    let next_cycle = || {
        let before = rtc.divl().read().bits();
        comes_true(|| rtc.divl().read().bits() != before).then(timer::now)
    };
    // The first change may be only the register catching up after the reset.
    next_cycle()?;
    let start = next_cycle()?;
    let end = (0..CYCLES).try_fold(start, |_, _| next_cycle())?;
    Some((end - start) as u32)
}
