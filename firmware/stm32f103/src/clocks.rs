//! The clock tree: 64 MHz for the processor and the timers, and 32 MHz for both buses.
//!
//! Both the external and the internal oscillator can give these rates, so the dividers for a baud
//! rate or a CAN bit do not depend on which is in use.

use stm32f1::stm32f103::{FLASH, RCC};

/// How many times to poll a flag before giving up. That takes tens of milliseconds at 8 MHz, and an
/// oscillator or the PLL needs about 2 ms to start.
const MAX_LOOKS: u32 = 20_000;

#[derive(Clone, Copy)]
pub struct Clocks {
    pub processor_mhz: u32,
    pub bus_hz: u32,
}

/// Uses the ST-LINK's 8 MHz if the board passes it on, and else the internal oscillator. If the
/// PLL never locks, as in QEMU, everything stays at 8 MHz.
pub fn start(rcc: &RCC, flash: &FLASH) -> Clocks {
    rcc.cr().modify(|_, w| w.hsebyp().set_bit());
    rcc.cr().modify(|_, w| w.hseon().set_bit());
    let has_crystal = comes_true(|| rcc.cr().read().hserdy().bit_is_set());
    rcc.cfgr().write(|w| {
        w.pllsrc().bit(has_crystal);
        // The internal oscillator is divided by two before the PLL, so it needs twice the
        // multiplier.
        if has_crystal {
            w.pllmul().mul8()
        } else {
            w.pllmul().mul16()
        }
    });
    rcc.cr().modify(|_, w| w.pllon().set_bit());
    if !comes_true(|| rcc.cr().read().pllrdy().bit_is_set()) {
        return Clocks {
            processor_mhz: 8,
            bus_hz: 8_000_000,
        };
    }
    flash.acr().modify(|_, w| w.latency().ws2());
    // The ADC's clock must not exceed 14 MHz.
    rcc.cfgr()
        .modify(|_, w| w.ppre1().div2().ppre2().div2().adcpre().div4());
    rcc.cfgr().modify(|_, w| w.sw().pll());
    comes_true(|| rcc.cfgr().read().sws().is_pll());
    Clocks {
        processor_mhz: 64,
        bus_hz: 32_000_000,
    }
}

/// Polls `flag` a limited number of times, and returns whether it became true.
pub fn comes_true(flag: impl Fn() -> bool) -> bool {
    (0..MAX_LOOKS).any(|_| flag())
}
