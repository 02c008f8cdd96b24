//! The ADC, on its input 0.

use rp2040_hal::pac::{ADC, RESETS};

pub const GPIO: u8 = 26;

pub struct Adc(ADC);

impl Adc {
    /// Resets the ADC. The ADC's clock must already be running.
    pub fn new(registers: ADC, resets: &mut RESETS) -> Self {
        resets.reset().modify(|_, w| w.adc().set_bit());
        resets.reset().modify(|_, w| w.adc().clear_bit());
        while resets.reset_done().read().adc().bit_is_clear() {}
        Adc(registers)
    }

    pub fn open(&mut self) {
        self.0.cs().write(|w| w.en().set_bit());
        while self.0.cs().read().ready().bit_is_clear() {}
    }

    pub fn start(&mut self) {
        let control = self.0.cs();
        control.write(|w| w.en().set_bit().start_once().set_bit());
    }

    pub fn result(&self) -> Option<u16> {
        let is_ready = self.0.cs().read().ready().bit_is_set();
        is_ready.then(|| self.0.result().read().result().bits())
    }
}
