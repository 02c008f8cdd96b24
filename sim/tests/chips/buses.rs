//! The bit-banged buses: their speed, their other operations, and faults on the wires.

use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::{self, SpiDevice};
use ticklab_core::Nanos;
use ticklab_core::textbook::drivers::adc::soft_i2c::BusError;
use ticklab_sim::chips::Chip;

use crate::bench::*;

/// Leaves out the first cycle, which begins with the wire at rest.
fn cycles(bench: &Bench, wire: usize) -> Vec<(Nanos, Nanos)> {
    bench
        .wave(wire)
        .cycles()
        .skip(1)
        .map(|cycle| (cycle.length, cycle.high))
        .collect()
}

#[test]
fn both_clocks_are_square_at_100_khz() {
    let bench = Bench::new(None, 0);
    bench.spi().write(&[0x8F, 0]).unwrap();
    assert_eq!(cycles(&bench, SCLK), [(10_000, 5000); 15]);

    let bench = Bench::new(Some(Chip::max127()), 0);
    bench.i2c().write(0x28, &[0x80]).unwrap();
    assert_eq!(cycles(&bench, SCL), [(10_000, 5000); 18]);
}

#[test]
fn spi_keeps_the_chip_selected_across_operations_of_any_length() {
    let bench = Bench::new(Some(Chip::max1110()), 0xA3 * 8000);
    let (mut reply, mut longer) = ([0; 2], [0; 3]);
    let mut operations = [
        spi::Operation::Write(&[0x8F]),
        spi::Operation::DelayNs(1000),
        spi::Operation::Read(&mut reply),
        spi::Operation::Transfer(&mut longer, &[0x8F]),
    ];
    bench.spi().transaction(&mut operations).unwrap();
    assert_eq!((reply, longer), ([0x28, 0xC0], [0, 0x28, 0xC0]));
    assert_eq!(
        bench.decoded_spi(MOSI),
        "0x8F, 0x00, 0x00, 0x8F, 0x00, 0x00"
    );
}

#[test]
fn i2c_starts_again_only_to_change_direction() {
    let bench = Bench::new(Some(Chip::max127()), 0);
    let (mut high, mut low) = ([0], [0]);
    let mut operations = [
        i2c::Operation::Write(&[0x80]),
        i2c::Operation::Read(&mut high),
        i2c::Operation::Read(&mut low),
        i2c::Operation::Read(&mut []),
    ];
    bench.i2c().transaction(0x28, &mut operations).unwrap();
    let expected = "S, 0x28 W ack, 0x80 ack, Sr, 0x28 R ack, 0x00 ack, 0x00 nack, P";
    assert_eq!(bench.decoded_i2c(), expected);
}

#[test]
fn i2c_says_which_byte_was_refused() {
    let bench = Bench::new(Some(Chip::max127()), 0);
    assert_eq!(
        bench.i2c().write(0x29, &[0x80]),
        Err(BusError::AddressRefused)
    );
    assert_eq!(
        bench.i2c().write(0x28, &[0x80, 0]),
        Err(BusError::DataRefused)
    );
}

#[test]
fn i2c_waits_for_a_clock_that_is_held_briefly() {
    let bench = Bench::new(Some(Chip::max127()), 0);
    bench.short(SCL, 32_000, 90_000);
    assert_eq!(bench.i2c().write(0x28, &[0x80]), Ok(()));
    assert_eq!(bench.decoded_i2c(), "S, 0x28 W ack, 0x80 ack, P");
}

#[test]
fn i2c_soon_gives_up_on_a_stuck_wire_and_lets_go() {
    for (wire, from, error) in [
        (SCL, 0, BusError::ClockHeldLow),
        (SCL, 32_000, BusError::ClockHeldLow),
        (SDA, 0, BusError::DataHeldLow),
    ] {
        let bench = Bench::new(Some(Chip::max127()), 0);
        bench.short(wire, from, Nanos::MAX);
        assert_eq!(bench.i2c().write(0x28, &[0x80]), Err(error));
        assert!(bench.now.get() < from + 120_000);
        assert_eq!(bench.driven.get(), 0);
    }
}

#[test]
fn i2c_frees_a_chip_that_was_cut_off_in_mid_byte() {
    let bench = Bench::new(Some(Chip::max127()), 0);
    bench.short(SCL, 112_000, 500_000);
    assert_eq!(
        bench.i2c().read(0x28, &mut [0; 2]),
        Err(BusError::ClockHeldLow)
    );
    bench.wait(500_000);
    assert!(!bench.is_high(SDA));
    assert_eq!(bench.i2c().write(0x28, &[0x80]), Ok(()));
}
