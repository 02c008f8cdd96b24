//! One PWM output on each of the four timers, so that each has a period of its own.

use stm32f1::stm32f103::{TIM1, TIM2, TIM3, TIM4, tim2};
use ticklab_core::Nanos;
use ticklab_core::textbook::drivers::pwm::FULL_DUTY;

/// Each timer's GPIO and channel: PA8, PA1, PA6 and PB6.
const OUTPUTS: [(u8, usize); 4] = [(8, 0), (1, 1), (6, 0), (22, 0)];

/// The most counts in a cycle. This is one short of the counter's range, so that the compare
/// register (CCR) can exceed the reload register (ARR) and hold the pin high.
const MAX_COUNTS: u32 = 0xFFFF;

/// A channel's byte of CCMR1. It selects PWM mode 1 with preload, so that a new duty takes effect
/// when the counter next wraps.
const PWM_WITH_PRELOAD: u32 = 0b110 << 4 | 1 << 3;

pub struct Pwm {
    clock_mhz: u32,
    /// The counts in a cycle of each timer, or 0 for a timer that is not in use.
    counts: [u16; 4],
}

impl Pwm {
    /// The timers' clocks must already be enabled.
    pub fn new(advanced: TIM1, _: (TIM2, TIM3, TIM4), clock_mhz: u32) -> Self {
        // Only TIM1 has a main output enable bit, which must be set for its pin to be driven.
        advanced.bdtr().write(|w| w.moe().set_bit());
        Pwm {
            clock_mhz,
            counts: [0; 4],
        }
    }

    pub fn set_period(&mut self, gpio: u8, period: Nanos) {
        let clocks = (period * Nanos::from(self.clock_mhz) / 1000) as u32;
        let divider = clocks.div_ceil(MAX_COUNTS);
        let (index, channel) = output(gpio);
        let (timer, counts) = (timer(index), clocks / divider);
        self.counts[index] = counts as u16;
        // SAFETY: `ticklab image` allows only periods for which the divider and the count fit in 16
        // bits.
        unsafe {
            timer.psc().write(|w| w.bits(divider - 1));
            timer.arr().write(|w| w.bits(counts - 1));
            timer
                .ccmr1_output()
                .write(|w| w.bits(PWM_WITH_PRELOAD << (8 * channel)));
            timer.ccer().write(|w| w.bits(1 << (4 * channel)));
        }
    }

    pub fn start(&mut self) {
        for index in (0..OUTPUTS.len()).filter(|index| self.counts[*index] > 0) {
            // An update event loads the divider and the duty from their preload registers.
            timer(index).egr().write(|w| w.ug().set_bit());
            timer(index).cr1().write(|w| w.cen().set_bit());
        }
    }

    pub fn set_duty(&mut self, gpio: u8, duty: u32) {
        let (index, channel) = output(gpio);
        let high = u32::from(self.counts[index]) * duty / FULL_DUTY;
        // SAFETY: any count is allowed.
        timer(index).ccr(channel).write(|w| unsafe { w.bits(high) });
    }
}

/// Returns the index of the timer that drives this pin, and the timer's channel.
fn output(gpio: u8) -> (usize, usize) {
    let index = OUTPUTS.iter().position(|output| output.0 == gpio);
    let index = index.expect("an image gives each PWM pin a timer");
    (index, OUTPUTS[index].1)
}

fn timer(index: usize) -> &'static tim2::RegisterBlock {
    let timers: [*const tim2::RegisterBlock; 4] = [
        TIM1::ptr().cast(),
        TIM2::ptr(),
        TIM3::ptr().cast(),
        TIM4::ptr().cast(),
    ];
    // SAFETY: `Pwm` owns all four timers, and the registers that it uses have the same layout in
    // each.
    unsafe { &*timers[index] }
}
