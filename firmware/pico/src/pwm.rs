//! The eight PWM slices. Each slice counts up to its TOP register, and its pin is high while the
//! count is below its compare register, CC.

use rp2040_hal::pac::{PWM, RESETS, pwm::CH};
use ticklab_core::Nanos;
use ticklab_core::textbook::drivers::pwm::FULL_DUTY;

/// The length of one clock cycle at 125 MHz.
const NANOS_A_CLOCK: Nanos = 8;

/// The most counts in a cycle. This is one short of the counter's range, so that CC can exceed TOP
/// and hold the pin high.
const MAX_COUNTS: u32 = 0xFFFF;

const LARGEST_DIVIDER: u32 = 0xFF;

pub struct Pwm {
    registers: PWM,
    /// A bit for each slice in use.
    slices: u32,
}

impl Pwm {
    pub fn new(registers: PWM, resets: &mut RESETS) -> Self {
        resets.reset().modify(|_, w| w.pwm().set_bit());
        resets.reset().modify(|_, w| w.pwm().clear_bit());
        while resets.reset_done().read().pwm().bit_is_clear() {}
        let slices = 0;
        Pwm { registers, slices }
    }

    pub fn set_period(&mut self, gpio: u8, period: Nanos) {
        let clocks = (period / NANOS_A_CLOCK) as u32;
        let divider = divider_for(clocks);
        let top = clocks / divider - 1;
        let slice = self.slice(gpio);
        // SAFETY: the divider and the count are within their fields.
        slice
            .div()
            .write(|w| unsafe { w.int().bits(divider as u8) });
        slice.csr().reset();
        slice.top().write(|w| unsafe { w.bits(top) });
        // Start the counter at TOP. Its first count then wraps, which loads the duty and begins a
        // whole cycle.
        slice.ctr().write(|w| unsafe { w.bits(top) });
        self.slices |= 1 << slice_number(gpio);
    }

    pub fn start(&mut self) {
        let enable = self.registers.en();
        // SAFETY: each bit stands for one slice.
        enable.write(|w| unsafe { w.bits(self.slices) });
    }

    /// Sets the duty, which takes effect when the slice's counter next wraps.
    pub fn set_duty(&mut self, gpio: u8, duty: u32) {
        let slice = self.slice(gpio);
        let counts = slice.top().read().bits() + 1;
        let high = (counts * duty / FULL_DUTY) as u16;
        let compare = slice.cc();
        // SAFETY: any count is allowed. Only one of the slice's two outputs reaches a pin.
        compare.write(|w| unsafe { w.a().bits(high).b().bits(high) });
    }

    fn slice(&self, gpio: u8) -> &CH {
        self.registers.ch(slice_number(gpio))
    }
}

fn slice_number(gpio: u8) -> usize {
    usize::from(gpio / 2 % 8)
}

/// Chooses the clock divider that gives the most accurate period. It tries dividers up to twice the
/// smallest that fits, so the duty keeps at least half of its best resolution.
fn divider_for(clocks: u32) -> u32 {
    let least = clocks.div_ceil(MAX_COUNTS);
    let choices = least..=(2 * least).min(LARGEST_DIVIDER);
    let best = choices.min_by_key(|divider| clocks % divider);
    best.expect("an image's PWM periods are in range")
}
