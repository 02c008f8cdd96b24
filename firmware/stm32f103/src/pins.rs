//! General-purpose pins, by number: PA0 is 0, PB0 is 16 and PC0 is 32.

use stm32f1::stm32f103::{AFIO, EXTI, GPIOA, GPIOB, GPIOC, Interrupt, RCC, gpioa};

use crate::vectors;

/// A pin's CNF and MODE bits.
#[derive(Clone, Copy)]
pub enum Mode {
    Analogue = 0b0000,
    /// A push-pull output, at the 2 MHz speed setting.
    Output = 0b0010,
    PulledUp = 0b1000,
    /// A push-pull output that a peripheral drives, at the 10 MHz speed setting.
    Peripheral = 0b1001,
}

/// Frees PB3 and PB4 from JTAG, keeps SWD, and moves CAN to PB8 and PB9.
const REMAP: u32 = 0b010 << 24 | 0b10 << 13;

pub struct Pins {
    afio: AFIO,
    exti: EXTI,
}

impl Pins {
    /// The clocks of the GPIO ports and of AFIO must already be enabled.
    pub fn new(afio: AFIO, exti: EXTI) -> Self {
        // SAFETY: `REMAP` holds valid values for both fields. They are written together because
        // SWJ_CFG cannot be read back, so a later read-modify-write would corrupt it.
        afio.mapr().write(|w| unsafe { w.bits(REMAP) });
        Pins { afio, exti }
    }

    pub fn set_mode(&mut self, gpio: u8, mode: Mode) {
        // For an input, the output register chooses the direction of the pull.
        self.drive(gpio, matches!(mode, Mode::PulledUp));
        let shift = gpio % 8 * 4;
        let change = |bits: u32| bits & !(0xF << shift) | (mode as u32) << shift;
        // SAFETY: each `Mode` is a valid setting.
        if gpio % 16 < 8 {
            port(gpio)
                .crl()
                .modify(|r, w| unsafe { w.bits(change(r.bits())) });
        } else {
            port(gpio)
                .crh()
                .modify(|r, w| unsafe { w.bits(change(r.bits())) });
        }
    }

    pub fn is_low(&self, gpio: u8) -> bool {
        port(gpio).idr().read().bits() & bit(gpio) == 0
    }

    pub fn drive(&mut self, gpio: u8, high: bool) {
        let bits = if high { bit(gpio) } else { bit(gpio) << 16 };
        // SAFETY: every value is valid. The register's low half sets pins, and its high half clears
        // them.
        port(gpio).bsrr().write(|w| unsafe { w.bits(bits) });
    }

    /// Enables an interrupt on the pin's falling edge. Pins with the same number in different
    /// ports, such as PA3 and PB3, share an interrupt line, so only one of them can be watched.
    pub fn watch(&mut self, gpio: u8) {
        let (line, afio, exti) = (gpio % 16, &self.afio, &self.exti);
        let source = u32::from(gpio / 16) << (line % 4 * 4);
        // SAFETY: in EXTICR, four bits select each line's port. In FTSR and IMR, each bit stands
        // for one line.
        unsafe {
            match line / 4 {
                0 => afio.exticr1().modify(|r, w| w.bits(r.bits() | source)),
                1 => afio.exticr2().modify(|r, w| w.bits(r.bits() | source)),
                2 => afio.exticr3().modify(|r, w| w.bits(r.bits() | source)),
                _ => afio.exticr4().modify(|r, w| w.bits(r.bits() | source)),
            };
            exti.ftsr().modify(|r, w| w.bits(r.bits() | bit(gpio)));
            exti.imr().modify(|r, w| w.bits(r.bits() | bit(gpio)));
        }
        vectors::unmask(match line {
            0 => Interrupt::EXTI0,
            1 => Interrupt::EXTI1,
            2 => Interrupt::EXTI2,
            3 => Interrupt::EXTI3,
            4 => Interrupt::EXTI4,
            5..=9 => Interrupt::EXTI9_5,
            _ => Interrupt::EXTI15_10,
        });
    }

    pub fn take_edge(&mut self, gpio: u8) -> bool {
        let has_fallen = self.exti.pr().read().bits() & bit(gpio) != 0;
        if has_fallen {
            // SAFETY: a 1 clears that flag, and a 0 leaves the others alone.
            self.exti.pr().write(|w| unsafe { w.bits(bit(gpio)) });
        }
        has_fallen
    }
}

fn bit(gpio: u8) -> u32 {
    1 << (gpio % 16)
}

fn port(gpio: u8) -> &'static gpioa::RegisterBlock {
    // SAFETY: the registers are always there, and only `Pins` uses them.
    unsafe {
        match gpio / 16 {
            0 => &*GPIOA::ptr(),
            1 => &*GPIOB::ptr(),
            _ => &*GPIOC::ptr(),
        }
    }
}

/// Leaves every pin undriven, as a reset does.
pub fn release_all(rcc: &RCC) {
    let resets = rcc.apb2rstr();
    resets.write(|w| {
        w.ioparst()
            .set_bit()
            .iopbrst()
            .set_bit()
            .iopcrst()
            .set_bit()
    });
    resets.reset();
}
