//! ADC1. It converts channel 0, which is the channel selected after a reset.

use stm32f1::stm32f103::ADC1;

use crate::clocks::comes_true;
use crate::timer;

/// PA0.
pub const GPIO: u8 = 0;

pub struct Adc(pub ADC1);

impl Adc {
    pub fn open(&mut self) {
        let control = self.0.cr2();
        // Sampling takes 28.5 cycles and converting 12.5, which is about 5 µs in all at 8 MHz.
        self.0.smpr2().write(|w| w.smp0().cycles28_5());
        control.write(|w| w.adon().set_bit());
        // The ADC must be on for a microsecond before it is calibrated.
        let settled_at = timer::now() + 3;
        while timer::now() < settled_at {}
        control.modify(|_, w| w.cal().set_bit());
        comes_true(|| control.read().cal().bit_is_clear());
    }

    pub fn start(&mut self) {
        // Reading the old result clears the end-of-conversion flag. Setting ADON while the ADC is
        // already on begins a conversion.
        self.0.dr().read();
        self.0.cr2().write(|w| w.adon().set_bit());
    }

    pub fn result(&self) -> Option<u16> {
        let is_ready = self.0.sr().read().eoc().bit_is_set();
        is_ready.then(|| self.0.dr().read().data().bits())
    }
}
