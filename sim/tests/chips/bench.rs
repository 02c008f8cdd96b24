//! One chip on pulled-up wires, with a clock and a record of every wire.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use ticklab_core::Nanos;
use ticklab_core::textbook::drivers::adc::max150::Pins;
use ticklab_core::textbook::drivers::adc::soft_i2c::SoftI2c;
use ticklab_core::textbook::drivers::adc::soft_spi::SoftSpi;
use ticklab_sim::chips::Chip;
use ticklab_trace::decode;
use ticklab_trace::timeline::Span;
use ticklab_trace::waveform::Waveform;

pub const WR: usize = 0;
pub const RD: usize = 1;
pub const INT: usize = 2;
pub const D0: usize = 3;

pub const CS: usize = 0;
pub const SCLK: usize = 1;
pub const MOSI: usize = 2;
pub const MISO: usize = 3;

pub const SCL: usize = 0;
pub const SDA: usize = 1;

#[derive(Default)]
pub struct Bench {
    /// None is a dead chip.
    pub chip: RefCell<Option<Chip>>,
    pub microvolts: Cell<i32>,
    pub now: Cell<Nanos>,
    /// The wires that the microcontroller holds low.
    pub driven: Cell<u16>,
    pulled: Cell<u16>,
    /// A wire that is shorted to ground, from when and until when.
    short: Cell<Option<(usize, Nanos, Nanos)>>,
    waves: RefCell<[Waveform; 11]>,
}

impl Bench {
    pub fn new(chip: Option<Chip>, microvolts: i32) -> Self {
        let bench = Bench {
            chip: chip.into(),
            microvolts: microvolts.into(),
            ..Bench::default()
        };
        bench.wait(1000);
        bench
    }

    pub fn short(&self, wire: usize, from: Nanos, until: Nanos) {
        self.short.set(Some((wire, from, until)));
    }

    pub fn levels(&self) -> u16 {
        let shorted = match self.short.get() {
            Some((wire, from, until)) if (from..until).contains(&self.now.get()) => 1 << wire,
            _ => 0,
        };
        !(self.driven.get() | self.pulled.get() | shorted)
    }

    pub fn is_high(&self, wire: usize) -> bool {
        self.levels() & (1 << wire) != 0
    }

    pub fn set(&self, wire: usize, high: bool) {
        self.driven
            .set((self.driven.get() & !(1 << wire)) | (u16::from(!high) << wire));
        self.settle();
    }

    pub fn wait(&self, nanos: Nanos) {
        self.settle();
        let end = self.now.get() + nanos;
        while self.now.get() < end {
            let next = self.chip.borrow().as_ref().and_then(Chip::next_change);
            self.now.set(next.map_or(end, |next| next.min(end)));
            self.settle();
        }
    }

    fn settle(&self) {
        let now = self.now.get();
        // Twice, so that the chip sees its own answer.
        for _ in 0..2 {
            let update = |chip: &mut Chip| chip.update(now, self.levels(), self.microvolts.get());
            self.pulled
                .set(self.chip.borrow_mut().as_mut().map_or(0, update));
        }
        for (wire, wave) in self.waves.borrow_mut().iter_mut().enumerate() {
            wave.push(now, self.is_high(wire).into());
        }
    }

    pub fn wave(&self, wire: usize) -> Waveform {
        self.waves.borrow()[wire].clone()
    }

    pub fn spi(&self) -> SoftSpi<Pin<'_>, Pin<'_>, Delay<'_>> {
        let [cs, sclk, mosi, miso] = [CS, SCLK, MOSI, MISO].map(|wire| Pin(self, wire));
        SoftSpi::new(cs, sclk, mosi, miso, Delay(self))
    }

    pub fn i2c(&self) -> SoftI2c<Pin<'_>, Delay<'_>> {
        SoftI2c::new(Pin(self, SCL), Pin(self, SDA), Delay(self))
    }

    pub fn parallel(&self) -> Pins<Pin<'_>, Pin<'_>, Delay<'_>> {
        Pins {
            wr: Pin(self, WR),
            rd: Pin(self, RD),
            int: Pin(self, INT),
            data: std::array::from_fn(|bit| Pin(self, D0 + bit)),
            delay: Delay(self),
        }
    }

    pub fn decoded_spi(&self, data: usize) -> String {
        joined(decode::spi(
            &self.wave(CS),
            &self.wave(SCLK),
            &self.wave(data),
        ))
    }

    pub fn decoded_i2c(&self) -> String {
        joined(decode::i2c(&self.wave(SCL), &self.wave(SDA)))
    }

    pub fn decoded_parallel(&self) -> String {
        let data = std::array::from_fn(|bit| self.wave(D0 + bit));
        joined(decode::parallel(&self.wave(RD), &data.each_ref()))
    }
}

fn joined(spans: Vec<Span<String>>) -> String {
    let labels: Vec<_> = spans.into_iter().map(|span| span.what).collect();
    labels.join(", ")
}

pub struct Pin<'a>(&'a Bench, usize);

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl InputPin for Pin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.is_high(self.1))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.is_high(self.1))
    }
}

impl OutputPin for Pin<'_> {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set(self.1, true);
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set(self.1, false);
        Ok(())
    }
}

pub struct Delay<'a>(&'a Bench);

impl DelayNs for Delay<'_> {
    fn delay_ns(&mut self, nanos: u32) {
        self.0.wait(nanos.into());
    }
}
