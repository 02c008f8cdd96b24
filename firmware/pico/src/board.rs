//! The Pico's peripherals, gathered behind the runtime's `Board` trait.

use rp2040_hal::fugit::{MicrosDurationU32, RateExtU32};
use rp2040_hal::gpio::bank0::{Gpio0, Gpio1};
use rp2040_hal::gpio::{FunctionUart, Pin, PullNone, PullUp};
use rp2040_hal::uart::{DataBits, Enabled, StopBits, UartConfig, UartPeripheral};
use rp2040_hal::{self as hal, Clock, Watchdog, pac};
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::peripherals::PortSettings;
use ticklab_core::node::stream::{BAUD, Transmitter};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_runtime::{Board, Micros, Reception};

use crate::adc::{self, Adc};
use crate::link::{self, Link};
use crate::pins::Pins;
use crate::pwm::Pwm;
use crate::reset;
use crate::timer::{self, Alarm};

const CRYSTAL_HZ: u32 = 12_000_000;

type TracePins = (
    Pin<Gpio0, FunctionUart, PullNone>,
    Pin<Gpio1, FunctionUart, PullUp>,
);

pub struct Pico {
    cause: ResetCause,
    alarm: Alarm,
    adc: Adc,
    link: Link,
    pins: Pins,
    pwm: Pwm,
    uart: UartPeripheral<Enabled, pac::UART0, TracePins>,
    watchdog: Watchdog,
}

impl Pico {
    /// Runs the chip at 125 MHz from its crystal, and opens the trace's port.
    pub fn new(mut chip: pac::Peripherals) -> Self {
        let resets = &mut chip.RESETS;
        let cause = reset::cause(&chip.WATCHDOG, &chip.VREG_AND_CHIP_RESET);
        let mut watchdog = Watchdog::new(chip.WATCHDOG);
        watchdog.disable();
        let Ok(clocks) = hal::clocks::init_clocks_and_plls(
            CRYSTAL_HZ,
            chip.XOSC,
            chip.CLOCKS,
            chip.PLL_SYS,
            chip.PLL_USB,
            resets,
            &mut watchdog,
        ) else {
            panic!("the crystal does not suit the clocks");
        };
        hal::Timer::new(chip.TIMER, resets, &clocks);

        let bank = hal::Sio::new(chip.SIO).gpio_bank0;
        let gpio = hal::gpio::Pins::new(chip.IO_BANK0, chip.PADS_BANK0, bank, resets);
        let trace_pins = (gpio.gpio0.reconfigure(), gpio.gpio1.reconfigure());
        let format = UartConfig::new(BAUD.Hz(), DataBits::Eight, None, StopBits::One);
        let uart = UartPeripheral::new(chip.UART0, trace_pins, resets);
        let Ok(uart) = uart.enable(format, clocks.peripheral_clock.freq()) else {
            panic!("the clock does not suit the baud rate");
        };

        // SAFETY: the HAL has finished resetting the timer and the pins, and from here on uses only
        // GP0 and GP1.
        let again = unsafe { pac::Peripherals::steal() };
        Pico {
            cause,
            alarm: Alarm::new(again.TIMER),
            adc: Adc::new(chip.ADC, resets),
            link: Link::new(chip.UART1, resets),
            pins: Pins::new(again.IO_BANK0, again.PADS_BANK0, again.SIO),
            pwm: Pwm::new(chip.PWM, resets),
            uart,
            watchdog,
        }
    }
}

impl Transmitter for Pico {
    fn write(&mut self, bytes: &[u8]) -> usize {
        let left = self.uart.write_raw(bytes).unwrap_or(bytes);
        bytes.len() - left.len()
    }

    fn is_idle(&self) -> bool {
        !self.uart.uart_is_busy()
    }
}

impl Board for Pico {
    const STATUS_LED: u8 = 25;
    const SPARE_TIME: Micros = 20;
    const PATIENCE: Micros = 50;
    const BUTTON_IS_POWER_ON: bool = false;

    fn now() -> Micros {
        timer::now()
    }

    fn sleep() {
        cortex_m::asm::wfi();
    }

    fn set_alarm(&mut self, time: Micros) {
        self.alarm.set(time);
    }

    fn clear_alarm(&mut self) {
        self.alarm.clear();
    }

    fn reset_cause(&self) -> ResetCause {
        self.cause
    }

    fn connect(&mut self, gpio: u8, kind: SignalKind) {
        match kind {
            SignalKind::Input => self.pins.make_input(gpio),
            SignalKind::Output => self.pins.make_output(gpio),
            SignalKind::Pwm { period } => {
                self.pwm.set_period(gpio, period);
                self.pins.give_to_pwm(gpio);
            }
            _ => unreachable!("no other signal has a pin"),
        }
    }

    fn start(&mut self) -> Micros {
        let now = timer::now();
        self.pwm.start();
        now
    }

    fn watch_pin(&mut self, gpio: u8) {
        self.pins.watch(gpio);
    }

    fn take_edge(&mut self, gpio: u8) -> bool {
        self.pins.take_edge(gpio)
    }

    fn open_adc(&mut self) {
        self.pins.make_analogue(adc::GPIO);
        self.adc.open();
    }

    fn start_conversion(&mut self) {
        self.adc.start();
    }

    fn conversion(&mut self) -> Option<u16> {
        self.adc.result()
    }

    fn open_port(&mut self, port: PortSettings) {
        self.link.open(port);
        link::GPIOS
            .into_iter()
            .for_each(|gpio| self.pins.give_to_uart(gpio));
    }

    fn send_word(&mut self, word: u16) -> bool {
        self.link.send(word)
    }

    fn receive(&mut self) -> Option<Reception> {
        self.link.receive()
    }

    fn is_grounded(&self, gpio: u8) -> bool {
        self.pins.is_low(gpio)
    }

    fn drive(&mut self, gpio: u8, high: bool) {
        self.pins.drive(gpio, high);
    }

    fn set_duty(&mut self, gpio: u8, duty: u32) {
        self.pwm.set_duty(gpio, duty);
    }

    /// The RP2040's watchdog counts down twice as fast as it should (erratum RP2040-E1). The HAL
    /// doubles the count to make up for that.
    fn start_watchdog(&mut self, timeout: Micros) {
        reset::leave_mark(&mut self.watchdog);
        let timeout = MicrosDurationU32::micros(timeout as u32);
        self.watchdog.start(timeout);
    }

    fn feed_watchdog(&mut self) {
        self.watchdog.feed();
    }
}
