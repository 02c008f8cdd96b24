//! General-purpose pins. They are addressed by number, not by the HAL's types, because the firmware
//! learns which pins it needs only when it reads the configuration from flash.

use rp2040_hal::pac::{IO_BANK0, Interrupt, NVIC, PADS_BANK0, SIO};

pub struct Pins {
    io: IO_BANK0,
    pads: PADS_BANK0,
    sio: SIO,
}

impl Pins {
    pub fn new(io: IO_BANK0, pads: PADS_BANK0, sio: SIO) -> Self {
        Pins { io, pads, sio }
    }

    pub fn make_input(&mut self, gpio: u8) {
        let pad = self.pads.gpio(gpio.into());
        pad.write(|w| w.ie().set_bit().pue().set_bit().pde().clear_bit());
        let control = self.io.gpio(gpio.into()).gpio_ctrl();
        control.write(|w| w.funcsel().sio());
    }

    pub fn make_output(&mut self, gpio: u8) {
        self.drive(gpio, false);
        let enable = self.sio.gpio_oe_set();
        // SAFETY: each bit stands for one pin.
        enable.write(|w| unsafe { w.bits(1 << gpio) });
        let control = self.io.gpio(gpio.into()).gpio_ctrl();
        control.write(|w| w.funcsel().sio());
    }

    pub fn give_to_pwm(&mut self, gpio: u8) {
        let control = self.io.gpio(gpio.into()).gpio_ctrl();
        control.write(|w| w.funcsel().pwm());
    }

    /// Connects a pin to its UART. The pin gets a pull-up, so that a receiver whose wire is cut
    /// sees an idle line.
    pub fn give_to_uart(&mut self, gpio: u8) {
        self.make_input(gpio);
        let control = self.io.gpio(gpio.into()).gpio_ctrl();
        control.write(|w| w.funcsel().uart());
    }

    /// Prepares a pin for the ADC. The digital input and the pull-down are switched off, because
    /// they would load the voltage that is measured.
    pub fn make_analogue(&mut self, gpio: u8) {
        let pad = self.pads.gpio(gpio.into());
        pad.write(|w| w.od().set_bit().ie().clear_bit().pde().clear_bit());
    }

    pub fn watch(&mut self, gpio: u8) {
        self.take_edge(gpio);
        let (register, bit) = falling_edge(gpio);
        let enable = self.io.proc0_inte(register);
        // SAFETY: each bit stands for one kind of change on one pin.
        enable.modify(|r, w| unsafe { w.bits(r.bits() | bit) });
        // SAFETY: critical sections disable all interrupts at once, so unmasking this interrupt
        // cannot break one.
        unsafe { NVIC::unmask(Interrupt::IO_IRQ_BANK0) };
    }

    pub fn take_edge(&mut self, gpio: u8) -> bool {
        let (register, bit) = falling_edge(gpio);
        let fallen = self.io.intr(register).read().bits() & bit;
        // SAFETY: a 1 clears that flag, and a 0 leaves the others alone.
        self.io.intr(register).write(|w| unsafe { w.bits(fallen) });
        fallen != 0
    }

    pub fn is_low(&self, gpio: u8) -> bool {
        self.sio.gpio_in().read().bits() & (1 << gpio) == 0
    }

    pub fn drive(&mut self, gpio: u8, high: bool) {
        let (sio, bit) = (&self.sio, 1 << gpio);
        // SAFETY: each bit stands for one pin.
        if high {
            sio.gpio_out_set().write(|w| unsafe { w.bits(bit) });
        } else {
            sio.gpio_out_clr().write(|w| unsafe { w.bits(bit) });
        }
    }
}

/// Returns the index of a pin's interrupt register, and the mask of its falling-edge bit. Each
/// register has four bits for each of eight pins, and the third bit is the falling edge.
fn falling_edge(gpio: u8) -> (usize, u32) {
    (usize::from(gpio / 8), 0b0100 << (gpio % 8 * 4))
}

/// Leaves every pin undriven, as a reset does.
pub fn release_all(io: &IO_BANK0) {
    for pin in io.gpio_iter() {
        pin.gpio_ctrl().reset();
    }
}
