//! Each driver against its chip.

use std::task::Poll;

use ticklab_core::Nanos;
use ticklab_core::course::handouts;
use ticklab_core::textbook::drivers::adc::{Error, max127, max150, max1110};
use ticklab_sim::chips::Chip;

use crate::bench::*;

const TRIES: u16 = 5;

type Driver = Box<dyn FnMut(&Bench) -> Poll<Result<u16, Error>>>;

fn max150() -> Driver {
    let mut driver = max150::Max150::default();
    Box::new(move |bench| driver.poll(&mut bench.parallel(), TRIES))
}

fn faulty_max150() -> Driver {
    let mut driver = handouts::max150::Max150::default();
    Box::new(move |bench| driver.poll(&mut bench.parallel(), TRIES))
}

fn max1110() -> Driver {
    let mut driver = max1110::Max1110::default();
    Box::new(move |bench| driver.poll(&mut bench.spi(), TRIES))
}

fn max127() -> Driver {
    let mut driver = max127::Max127::default();
    Box::new(move |bench| driver.poll(&mut bench.i2c(), TRIES))
}

/// The outcome and how many calls it took, unless 70,000 are not enough.
fn sample(driver: &mut Driver, bench: &Bench) -> Option<(Result<u16, Error>, u32)> {
    (1..=70_000).find_map(|calls| {
        bench.wait(1000);
        match driver(bench) {
            Poll::Ready(outcome) => Some((outcome, calls)),
            Poll::Pending => None,
        }
    })
}

/// Tries both edges of every code, and beyond each end.
fn sweep(mut driver: Driver, chip: Chip, bits: u32, full_scale_millivolts: u16) {
    let bench = Bench::new(Some(chip), 0);
    let top = (1 << bits) - 1;
    let step = f64::from(full_scale_millivolts) * 1000.0 / f64::from(top + 1);
    let edges = |code| [-0.49, 0.49].map(|off| (((f64::from(code) + off) * step) as i32, code));
    for (microvolts, code) in (0..=top)
        .flat_map(edges)
        .chain([(i32::MIN, 0), (i32::MAX, top)])
    {
        bench.microvolts.set(microvolts);
        assert_eq!(
            sample(&mut driver, &bench).unwrap().0,
            Ok(code),
            "{microvolts} µV"
        );
    }
}

#[test]
fn max150_reads_every_code_and_so_does_its_faulty_twin() {
    for driver in [max150(), faulty_max150()] {
        sweep(
            driver,
            Chip::max150(),
            max150::BITS,
            max150::FULL_SCALE_MILLIVOLTS,
        );
    }
}

#[test]
fn max1110_reads_every_code() {
    sweep(
        max1110(),
        Chip::max1110(),
        max1110::BITS,
        max1110::FULL_SCALE_MILLIVOLTS,
    );
}

#[test]
fn max127_reads_every_code() {
    sweep(
        max127(),
        Chip::max127(),
        max127::BITS,
        max127::FULL_SCALE_MILLIVOLTS,
    );
}

#[test]
fn max150_on_the_wires() {
    let bench = Bench::new(Some(Chip::max150()), 1_591_797);
    assert_eq!(sample(&mut max150(), &bench), Some((Ok(0xA3), 2)));
    assert_eq!(bench.decoded_parallel(), "0xA3");
    assert_eq!(bench.levels(), u16::MAX);
}

#[test]
fn max1110_on_the_wires() {
    let bench = Bench::new(Some(Chip::max1110()), 1_304_000);
    assert_eq!(sample(&mut max1110(), &bench), Some((Ok(0b1010_0011), 1)));
    assert_eq!(bench.decoded_spi(MOSI), "0x8F, 0x00, 0x00");
    assert_eq!(bench.decoded_spi(MISO), "0x00, 0x28, 0xC0");
    assert_eq!(bench.now.get(), 2000 + 250_000);
}

#[test]
fn max127_on_the_wires() {
    let bench = Bench::new(Some(Chip::max127()), 3_226_318);
    assert_eq!(sample(&mut max127(), &bench), Some((Ok(0xA53), 1)));
    let expected = "S, 0x28 W ack, 0x80 ack, P, S, 0x28 R ack, 0xA5 ack, 0x30 nack, P";
    assert_eq!(bench.decoded_i2c(), expected);
    assert_eq!(bench.now.get(), 2000 + 490_000);
}

#[test]
fn a_dead_chip_times_out_with_idle_pins_and_is_read_once_it_is_replaced() {
    for (mut driver, chip, calls, idle, code) in [
        (max150(), Chip::max150(), 6, [(WR, true), (RD, true)], 102),
        (
            max1110(),
            Chip::max1110(),
            5,
            [(CS, true), (SCLK, false)],
            125,
        ),
        (max127(), Chip::max127(), 5, [(SCL, true), (SDA, true)], 819),
    ] {
        let bench = Bench::new(None, 1_000_000);
        for _ in 0..2 {
            assert_eq!(
                sample(&mut driver, &bench),
                Some((Err(Error::TimedOut), calls))
            );
            assert_eq!(idle.map(|(wire, _)| (wire, bench.is_high(wire))), idle);
        }
        bench.chip.replace(Some(chip));
        assert_eq!(sample(&mut driver, &bench).unwrap().0, Ok(code));
    }
}

#[test]
fn a_dead_serial_chip_shows_on_the_wires() {
    let bench = Bench::new(None, 0);
    assert!(max1110()(&bench).is_pending());
    assert_eq!(bench.decoded_spi(MISO), "0xFF, 0xFF, 0xFF");

    let bench = Bench::new(None, 0);
    assert!(max127()(&bench).is_pending());
    assert_eq!(bench.decoded_i2c(), "S, 0x28 W nack, P");
}

#[test]
fn a_stuck_wire_times_out() {
    for wire in [SCL, SDA] {
        let bench = Bench::new(Some(Chip::max127()), 0);
        bench.short(wire, 0, Nanos::MAX);
        assert_eq!(
            sample(&mut max127(), &bench),
            Some((Err(Error::TimedOut), 5))
        );
    }
}

#[test]
fn the_faulty_twin_waits_for_a_dead_chip_for_ever() {
    assert_eq!(sample(&mut faulty_max150(), &Bench::new(None, 0)), None);
}
