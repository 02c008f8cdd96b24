//! The independent watchdog, and why the chip started.
//!
//! The watchdog runs from the low-speed internal oscillator (LSI), whose frequency may be anything
//! from 30 to 60 kHz. So at each boot the firmware feeds the LSI to the real-time clock, and
//! measures its cycles there.

use stm32f1::stm32f103::{IWDG, PWR, RCC, RTC};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_runtime::Micros;

use crate::clocks::comes_true;
use crate::timer;

/// How many of the LSI's cycles are timed.
const CYCLES: u32 = 32;
/// How many microseconds those cycles take at 60 kHz. `LONGEST` is the same at 30 kHz.
const SHORTEST: u32 = 533;
const LONGEST: u32 = 1067;

const MAX_RELOAD: u32 = 0xFFF;
const LARGEST_PRESCALER: u32 = 6;

pub fn take_reset_cause(rcc: &RCC) -> ResetCause {
    let flags = rcc.csr().read();
    rcc.csr().modify(|_, w| w.rmvf().set_bit());
    // Every kind of reset also sets the pin's flag, so that flag is tested last. A software reset
    // comes from a debugger after flashing, and counts as power-on.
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
    /// Measures the LSI. If that fails, the LSI is assumed to run at its fastest, so that the
    /// watchdog never resets the chip early.
    pub fn new(registers: IWDG, rcc: &RCC, power: &PWR, rtc: &RTC) -> Self {
        rcc.csr().modify(|_, w| w.lsion().set_bit());
        power.cr().modify(|_, w| w.dbp().set_bit());
        // Only a reset of the backup domain lets the clock's source be chosen.
        rcc.bdcr().write(|w| w.bdrst().set_bit());
        rcc.bdcr().reset();
        rcc.bdcr().write(|w| w.rtcsel().lsi().rtcen().set_bit());
        let measure = time_cycles(rtc).filter(|time| (SHORTEST..=LONGEST).contains(time));
        // Take 1 % off, to allow for error in the measurement and for a change of temperature.
        let measure = measure.map_or(SHORTEST, |time| time - time / 100);
        Watchdog { registers, measure }
    }

    /// Starts the watchdog. This waits for up to five LSI cycles, while the new settings reach the
    /// watchdog's clock domain.
    pub fn start(&mut self, timeout: Micros) {
        let cycles = (timeout as u32 * CYCLES).div_ceil(self.measure);
        let counts = |prescaler: u32| cycles.div_ceil(4 << prescaler);
        let prescaler = (0..LARGEST_PRESCALER).find(|prescaler| counts(*prescaler) <= MAX_RELOAD);
        let prescaler = prescaler.unwrap_or(LARGEST_PRESCALER);
        // The reset comes after `reload` + 1 counts. The first count may be short, so only `reload`
        // of them can be relied on.
        let reload = counts(prescaler).min(MAX_RELOAD);
        let dog = &self.registers;
        dog.kr().write(|w| w.key().start());
        dog.kr().write(|w| w.key().unlock());
        // SAFETY: the prescaler and the reload value both fit their fields.
        dog.pr().write(|w| unsafe { w.bits(prescaler as _) });
        dog.rlr().write(|w| unsafe { w.bits(reload as _) });
        comes_true(|| dog.sr().read().bits() == 0);
        self.feed();
    }

    pub fn feed(&mut self) {
        self.registers.kr().write(|w| w.key().feed());
    }
}

/// Measures how many microseconds `CYCLES` cycles of the LSI take, by watching the real-time
/// clock's divider, which changes on every cycle. `None` if the divider stops changing.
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
