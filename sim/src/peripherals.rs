//! The simulated chip around a node: pins, PWM units, the watchdog, the serial port and the ADC.

mod adc;

use std::collections::VecDeque;

use ticklab_core::node::event::Event;
use ticklab_core::node::hardware::{Hardware, Ports};
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_core::textbook::protocols::voting::{Drive, Wires};
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::NodeSpec;

use crate::clock::Clock;
use crate::converter::Converter;
use crate::external_memory::ExternalMemory;
use crate::medium::Request;
use crate::port::LinkEnd;
use crate::pwm::PwmUnits;

#[derive(Clone, Debug)]
pub struct Peripherals {
    pub now: Nanos,
    /// What has happened since the engine last emptied this.
    pub events: Vec<Event>,
    /// A driver's pauses take the code ahead of `now` within one call. This is how far it has got.
    pub code_time: Nanos,
    /// Events from ahead of `now`, each kept until its time.
    pub early_events: VecDeque<(Nanos, Event)>,
    pub is_running_code: bool,
    converter: Option<Converter>,
    pub memory: Option<ExternalMemory>,
    pub booted_at: Nanos,
    pub clock: Clock,
    pub clock_stopped: bool,
    /// The level of each input and hardware PWM pin.
    levels: Vec<bool>,
    pwm_units: PwmUnits,
    watchdog_clock: Clock,
    watchdog_timeout: Option<Nanos>,
    pub watchdog_bites_at: Option<Nanos>,
    /// The pin whose changes feed an external watchdog, and that chip's time-out.
    external_watchdog: Option<(SignalId, Nanos)>,
    driver_enable: Option<SignalId>,
    pub port: LinkEnd,
    plugged: bool,
    /// What heat adds to the oscillator's error, for the tick timer and the link.
    pub heat_ppm: i32,
}

impl Peripherals {
    pub fn new(node: &NodeSpec) -> Self {
        let clock = Clock {
            drift_ppm: node.drift_ppm,
        };
        Peripherals {
            now: 0,
            events: Vec::new(),
            code_time: 0,
            is_running_code: false,
            early_events: VecDeque::new(),
            converter: node.adc.map(Converter::new),
            booted_at: 0,
            memory: node.leds.map(ExternalMemory::new),
            clock_stopped: false,
            clock,
            levels: vec![false; node.signals.len()],
            pwm_units: PwmUnits::new(node),
            watchdog_clock: Clock {
                drift_ppm: node.watchdog_drift_ppm,
            },
            watchdog_timeout: None,
            watchdog_bites_at: None,
            external_watchdog: node
                .config
                .watchdog_pin
                .zip(node.config.watchdog.map(|watchdog| watchdog.timeout)),
            driver_enable: node.config.driver_enable,
            port: LinkEnd {
                fifo: match node.port {
                    ticklab_scenario::PortKind::Serial { fifo, .. } => Some(fifo.into()),
                    _ => None,
                },
                ..LinkEnd::default()
            },
            plugged: true,
            heat_ppm: 0,
        }
    }

    /// Inputs and the cable belong to the world, so a reset leaves them alone.
    pub fn reset(&mut self) {
        self.booted_at = self.now;
        self.abandon_transfer();
        self.memory.iter_mut().for_each(ExternalMemory::reset);
        self.watchdog_timeout = None;
        self.watchdog_bites_at = None;
        self.port.reset(self.clock_stopped);
        self.pwm_units.reset();
    }

    /// The time that the running code has reached, which in a driver may be ahead of `now`.
    #[inline]
    pub fn time(&self) -> Nanos {
        self.now.max(self.code_time)
    }

    /// With no clock the PWM units stand still, and nothing more is sent.
    pub fn stop_clock(&mut self) {
        self.clock_stopped = true;
        self.port.reset(true);
    }

    /// If the input kills the converter, its wires show that as soon as any transfer is over.
    pub fn set_input(&mut self, signal: SignalId, high: bool) {
        self.set_level(signal, high);
        if self.is_converter_dead() {
            self.is_running_code = true;
            self.settle_wires();
            self.is_running_code = false;
        }
    }

    pub fn set_level(&mut self, signal: SignalId, high: bool) {
        if std::mem::replace(&mut self.levels[usize::from(signal)], high) != high {
            let value = i32::from(high);
            self.trace(Event::Signal { signal, value });
        }
    }

    pub fn set_cable(&mut self, plugged: bool) {
        if std::mem::replace(&mut self.plugged, plugged) != plugged {
            self.port.requests.push(Request::Cable(plugged));
            self.trace(Event::Cable(plugged));
        }
    }

    /// An external watchdog chip counts from every reset, whatever the program does.
    pub fn start_external_watchdog(&mut self) {
        if let Some((_, timeout)) = self.external_watchdog {
            self.start_watchdog(timeout);
            self.trace(Event::WatchdogStart);
        }
    }

    /// When a PWM unit next acts, and which one.
    #[inline(always)]
    pub fn next_pwm_edge(&self) -> Option<(Nanos, usize)> {
        let edge = self.pwm_units.next_edge(self.clock, self.booted_at);
        edge.filter(|_| !self.clock_stopped)
    }

    pub fn make_pwm_edge(&mut self) {
        if let Some((_, unit)) = self.next_pwm_edge() {
            let (pin, high) = self.pwm_units.make_edge(unit, self.clock, self.booted_at);
            self.set_level(pin, high);
        }
    }
}

impl Ports for Peripherals {
    fn write_words(&mut self, words: &[u16]) {
        self.port.requests.push(Request::Words(words.to_vec()));
    }

    fn read_word(&mut self) -> Option<u16> {
        self.port.words.pop_front()
    }

    fn pulse(&mut self, width: Nanos) {
        self.port.requests.push(Request::Pulse(width));
    }

    fn take_pulse(&mut self) -> Option<Nanos> {
        self.port.pulses.pop_front()
    }

    fn send_frame(&mut self, frame: Frame) {
        self.port.is_sending = true;
        self.port.requests.push(Request::Frame(frame));
    }

    fn can_send_frame(&mut self) -> bool {
        !self.port.is_sending
    }

    fn channels(&mut self) -> Wires {
        self.port.wires
    }

    fn drive_channels(&mut self, drive: Drive) {
        self.port.requests.push(Request::Drive(drive));
    }

    fn take_frame(&mut self) -> Option<Frame> {
        self.port.frames.pop_front()
    }
}

impl Hardware for Peripherals {
    fn read_pin(&mut self, pin: SignalId) -> bool {
        self.levels[usize::from(pin)]
    }

    /// For most pins, the node's own `Signal` event is all that they do to this world.
    fn write_pin(&mut self, pin: SignalId, high: bool) {
        if self.driver_enable == Some(pin) {
            self.port.requests.push(Request::Driver(high));
        }
        if self
            .external_watchdog
            .is_some_and(|(fed_by, _)| fed_by == pin)
        {
            self.feed_watchdog();
        }
        if self
            .converter
            .as_mut()
            .is_some_and(|converter| converter.drive(pin, high))
        {
            self.settle_wires();
        }
    }

    fn pause(&mut self, nanos: u32) {
        let until = self.clock.after(self.time(), nanos.into());
        while let Some(change) = self
            .next_converter_change()
            .filter(|change| *change <= until)
        {
            self.code_time = change;
            self.settle_wires();
        }
        self.code_time = until;
    }

    fn start_conversion(&mut self) {
        let (time, dead) = (self.time(), self.is_converter_dead());
        if let Some(converter) = &mut self.converter {
            converter.start_on_chip(time, dead);
        }
    }

    fn conversion(&mut self) -> Option<u16> {
        self.converter.as_ref()?.on_chip_result(self.time())
    }

    fn set_duty(&mut self, pin: SignalId, duty: u32) {
        self.pwm_units.set_duty(pin, duty);
    }

    fn start_watchdog(&mut self, timeout: Nanos) {
        self.watchdog_timeout = Some(timeout);
        self.feed_watchdog();
    }

    fn feed_watchdog(&mut self) {
        self.watchdog_bites_at = self
            .watchdog_timeout
            .map(|timeout| self.watchdog_clock.after(self.now, timeout));
    }

    #[inline]
    fn now(&mut self) -> Nanos {
        self.clock.own_time(self.time() - self.booted_at)
    }

    fn read_memory(&mut self, address: u16) -> u8 {
        self.memory
            .as_ref()
            .map_or(u8::MAX, |memory| memory.read(address))
    }

    fn write_memory(&mut self, address: u16, byte: u8) {
        if let Some((signal, lit)) = self
            .memory
            .as_mut()
            .and_then(|memory| memory.write(address, byte))
        {
            self.trace(Event::Signal {
                signal,
                value: lit.into(),
            });
        }
    }

    #[inline]
    fn trace(&mut self, event: Event) {
        if let (Event::Signal { signal, value }, Some(converter)) = (event, &mut self.converter)
            && signal == converter.spec.input
        {
            converter.input = value;
        }
        if self.code_time > self.now && self.is_running_code {
            self.early_events.push_back((self.code_time, event));
        } else {
            self.events.push(event);
        }
    }
}
