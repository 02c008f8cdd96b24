//! A board as the node sees it: signals in place of pins, and events that get a time.

use ticklab_core::node::event::Event;
use ticklab_core::node::flash::Program;
use ticklab_core::node::hardware::{Hardware, Ports};
use ticklab_core::node::peripherals::Adc;
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_core::{Nanos, SignalId};

use crate::arena::{Arena, List};
use crate::board::{Board, Micros, NANOS_A_MICRO, NEVER, micros};
use crate::link::Link;
use crate::tracer::Tracer;

#[repr(C)]
pub struct Chip<B, const EVENTS: usize> {
    /// When the present call of the node should have been made, with the odd nanoseconds. The
    /// node decides by this, so that the firmware's overhead changes none of its decisions.
    pub node_time: (Micros, u32),
    /// The timer at time 0. Until that comes it is `NEVER`, so all of the boot is at time 0.
    started_at: Micros,
    watchdog_bites_at: Micros,
    watchdog_timeout: Option<Micros>,
    tracer: Tracer<EVENTS>,
    gpios: List<Option<u8>>,
    adc: Option<Adc>,
    is_converting: bool,
    pub board: B,
    pub link: Link,
}

impl<B: Board, const EVENTS: usize> Chip<B, EVENTS> {
    /// Takes the program's list of GPIOs.
    pub fn new(mut board: B, tracer: Tracer<EVENTS>, program: &mut Program<Arena>) -> Self {
        for (signal, gpio) in program.config.signals.iter().zip(program.gpios.iter()) {
            if let Some(gpio) = *gpio {
                board.connect(gpio, signal.kind);
            }
        }
        if program.fittings.adc.is_some() {
            board.open_adc();
        }
        Chip {
            node_time: (0, 0),
            started_at: NEVER,
            watchdog_bites_at: NEVER,
            watchdog_timeout: None,
            tracer,
            gpios: core::mem::take(&mut program.gpios),
            adc: program.fittings.adc,
            is_converting: false,
            link: Link::open(program.fittings.port, &mut board),
            board,
        }
    }

    /// Makes this moment time 0, and gives the timer's reading.
    pub fn start(&mut self) -> Micros {
        // Starting a watchdog may take time, and feeding it does not.
        self.arm_watchdog();
        self.started_at = self.board.start();
        self.feed_watchdog();
        self.started_at
    }

    /// Returns whether anything whole has arrived on the link.
    pub fn receive(&mut self) -> bool {
        let arrived = self.link.receive(&mut self.board);
        if arrived.framing_error {
            self.trace(Event::FramingError);
        }
        arrived.something
    }

    #[inline(never)]
    pub fn send_next_word(&mut self) {
        self.link.send_next_word(&mut self.board);
    }

    pub fn watchdog_bites_at(&self) -> Micros {
        self.watchdog_bites_at
    }

    pub fn has_trace_to_send(&self) -> bool {
        self.tracer.has_work()
    }

    pub fn send_some_trace(&mut self) {
        self.tracer.change(|sender| sender.work(&mut self.board));
    }

    fn arm_watchdog(&mut self) {
        if let Some(timeout) = self.watchdog_timeout {
            self.watchdog_bites_at = B::now() + timeout;
            self.board.start_watchdog(timeout);
        }
    }

    fn gpio(&self, pin: SignalId) -> u8 {
        self.gpios[usize::from(pin)].expect("an image gives every pin a GPIO")
    }
}

impl<B: Board, const EVENTS: usize> Ports for Chip<B, EVENTS> {
    fn write_words(&mut self, words: &[u16]) {
        self.link.write_words(words, &mut self.board);
    }

    fn read_word(&mut self) -> Option<u16> {
        self.link.read_word()
    }

    fn send_frame(&mut self, frame: Frame) {
        self.board.send_frame(frame);
    }

    fn take_frame(&mut self) -> Option<Frame> {
        self.link.take_frame()
    }
}

impl<B: Board, const EVENTS: usize> Hardware for Chip<B, EVENTS> {
    fn read_pin(&mut self, pin: SignalId) -> bool {
        self.board.is_grounded(self.gpio(pin))
    }

    fn write_pin(&mut self, pin: SignalId, high: bool) {
        self.board.drive(self.gpio(pin), high);
    }

    fn set_duty(&mut self, pin: SignalId, duty: u32) {
        self.board.set_duty(self.gpio(pin), duty);
    }

    /// During the boot it waits for time 0, so that the boot uses up none of the time-out.
    fn start_watchdog(&mut self, timeout: Nanos) {
        self.watchdog_timeout = Some(micros(timeout));
        if self.started_at != NEVER {
            self.arm_watchdog();
        }
    }

    fn feed_watchdog(&mut self) {
        if let Some(timeout) = self.watchdog_timeout {
            self.board.feed_watchdog();
            self.watchdog_bites_at = B::now() + timeout;
        }
    }

    fn start_conversion(&mut self) {
        let is_dead = |adc: Adc| {
            adc.killed_by
                .is_some_and(|pin| self.board.is_grounded(self.gpio(pin)))
        };
        self.is_converting = !self.adc.is_none_or(is_dead);
        if self.is_converting {
            self.board.start_conversion();
        }
    }

    fn conversion(&mut self) -> Option<u16> {
        self.is_converting.then(|| self.board.conversion())?
    }

    fn now(&mut self) -> Nanos {
        let (time, odd_nanos) = self.node_time;
        time.saturating_sub(self.started_at) * NANOS_A_MICRO + Nanos::from(odd_nanos)
    }

    #[inline(never)]
    fn trace(&mut self, event: Event) {
        let time = B::now().saturating_sub(self.started_at);
        self.tracer.change(|sender| sender.record(time, event));
    }
}
