//! The Nucleo's peripherals, gathered behind the runtime's `Board` trait.

use stm32f1::stm32f103::{self as pac, Interrupt};
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::peripherals::PortSettings;
use ticklab_core::node::stream::{BAUD, Transmitter};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_runtime::{Board, Micros, Reception};

use crate::adc::{self, Adc};
use crate::can::{self, Can};
use crate::pins::{Mode, Pins};
use crate::pwm::Pwm;
use crate::uart::Uart;
use crate::watchdog::{self, Watchdog};
use crate::{clocks, timer, vectors};

/// PA2, which is wired to the ST-LINK's serial port.
const TRACE_GPIO: u8 = 2;
/// PA9 and PA10.
const LINK_TX_GPIO: u8 = 9;
const LINK_RX_GPIO: u8 = 10;

enum Link {
    Closed(pac::CAN),
    Uart(Uart),
    Can(Can),
}

pub struct Nucleo {
    cause: ResetCause,
    bus_hz: u32,
    adc: Adc,
    link: Option<Link>,
    pins: Pins,
    pwm: Pwm,
    trace: Uart,
    watchdog: Watchdog,
}

impl Nucleo {
    /// Starts the clocks, and opens the trace's port.
    #[inline(never)]
    pub fn new(chip: pac::Peripherals) -> Self {
        let rcc = &chip.RCC;
        let cause = watchdog::take_reset_cause(rcc);
        let clocks = clocks::start(rcc, &chip.FLASH);
        timer::start(clocks);
        rcc.apb2enr().write(|w| {
            w.afioen().set_bit().iopaen().set_bit();
            w.iopben().set_bit().iopcen().set_bit();
            w.adc1en().set_bit().tim1en().set_bit().usart1en().set_bit()
        });
        rcc.apb1enr().write(|w| {
            w.tim2en().set_bit().tim3en().set_bit().tim4en().set_bit();
            w.usart2en().set_bit().canen().set_bit();
            w.pwren().set_bit().bkpen().set_bit()
        });
        let mut pins = Pins::new(chip.AFIO, chip.EXTI);
        // SAFETY: nothing else uses USART2.
        let trace = unsafe { Uart::open(pac::USART2::ptr(), clocks.bus_hz, BAUD, false) };
        pins.set_mode(TRACE_GPIO, Mode::Peripheral);
        let timers = (chip.TIM2, chip.TIM3, chip.TIM4);
        Nucleo {
            cause,
            bus_hz: clocks.bus_hz,
            adc: Adc(chip.ADC1),
            link: Some(Link::Closed(chip.CAN)),
            pins,
            pwm: Pwm::new(chip.TIM1, timers, clocks.processor_mhz),
            trace,
            watchdog: Watchdog::new(chip.IWDG, rcc, &chip.PWR, &chip.RTC),
        }
    }

    fn open_uart(&mut self, baud: u32, nine_bits: bool) -> Link {
        // SAFETY: nothing else uses USART1, and a port is opened once.
        let mut uart = unsafe { Uart::open(pac::USART1::ptr(), self.bus_hz, baud, nine_bits) };
        self.pins.set_mode(LINK_TX_GPIO, Mode::Peripheral);
        // RX gets a pull-up, so that a receiver whose wire is cut sees an idle line.
        self.pins.set_mode(LINK_RX_GPIO, Mode::PulledUp);
        uart.listen();
        vectors::unmask(Interrupt::USART1);
        Link::Uart(uart)
    }
}

impl Transmitter for Nucleo {
    fn write(&mut self, bytes: &[u8]) -> usize {
        self.trace.write(bytes)
    }

    fn is_idle(&self) -> bool {
        self.trace.is_idle()
    }
}

impl Board for Nucleo {
    const STATUS_LED: u8 = 5;
    const SPARE_TIME: Micros = 50;
    const PATIENCE: Micros = 200;
    const BUTTON_IS_POWER_ON: bool = true;

    fn now() -> Micros {
        timer::now()
    }

    fn sleep() {
        timer::sleep();
    }

    fn poll_alarm() {
        timer::poll_alarm();
    }

    fn set_alarm(&mut self, time: Micros) {
        timer::set_alarm(Some(time));
    }

    fn clear_alarm(&mut self) {
        timer::set_alarm(None);
    }

    fn reset_cause(&self) -> ResetCause {
        self.cause
    }

    fn connect(&mut self, gpio: u8, kind: SignalKind) {
        let mode = match kind {
            SignalKind::Input => Mode::PulledUp,
            SignalKind::Output => Mode::Output,
            SignalKind::Pwm { period } => {
                self.pwm.set_period(gpio, period);
                Mode::Peripheral
            }
            _ => unreachable!("no other signal has a pin"),
        };
        self.pins.set_mode(gpio, mode);
    }

    fn start(&mut self) -> Micros {
        self.pwm.start();
        timer::begin_beat()
    }

    fn watch_pin(&mut self, gpio: u8) {
        self.pins.watch(gpio);
    }

    fn take_edge(&mut self, gpio: u8) -> bool {
        self.pins.take_edge(gpio)
    }

    fn open_adc(&mut self) {
        self.pins.set_mode(adc::GPIO, Mode::Analogue);
        self.adc.open();
    }

    fn start_conversion(&mut self) {
        self.adc.start();
    }

    fn conversion(&mut self) -> Option<u16> {
        self.adc.result()
    }

    fn open_port(&mut self, port: PortSettings) {
        let Some(Link::Closed(controller)) = self.link.take() else {
            unreachable!("a port is opened once");
        };
        self.link = Some(match port {
            PortSettings::NineBit { baud } => self.open_uart(baud, true),
            PortSettings::Terminal { baud, .. } => self.open_uart(baud, false),
            PortSettings::Can { timing, accepts } => {
                self.pins.set_mode(can::RX_GPIO, Mode::PulledUp);
                self.pins.set_mode(can::TX_GPIO, Mode::Peripheral);
                Link::Can(Can::open(controller, timing, accepts))
            }
        });
    }

    fn send_word(&mut self, word: u16) -> bool {
        match &mut self.link {
            Some(Link::Uart(uart)) => uart.send(word),
            _ => false,
        }
    }

    fn send_frame(&mut self, frame: Frame) {
        if let Some(Link::Can(can)) = &mut self.link {
            can.send(frame);
        }
    }

    fn receive(&mut self) -> Option<Reception> {
        match self.link.as_mut()? {
            Link::Uart(uart) => uart.receive(),
            Link::Can(can) => can.receive().map(Reception::Frame),
            Link::Closed(_) => None,
        }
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

    fn start_watchdog(&mut self, timeout: Micros) {
        self.watchdog.start(timeout);
    }

    fn feed_watchdog(&mut self) {
        self.watchdog.feed();
    }
}
