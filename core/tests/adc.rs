//! The parts of analogue input that need no chip on the wires.

use std::task::Poll::{Pending, Ready};

use ticklab_core::textbook::drivers::adc::current_loop::tenths_of_percent;
use ticklab_core::textbook::drivers::adc::on_chip::{Converter, OnChip};
use ticklab_core::textbook::drivers::adc::{Error, millivolts};

/// Its code is the number of conversions started.
#[derive(Default)]
struct Slow {
    looks_needed: u32,
    looks: u32,
    starts: u16,
}

impl Converter for Slow {
    fn start(&mut self) {
        self.starts += 1;
        self.looks = 0;
    }

    fn result(&mut self) -> Option<u16> {
        self.looks += 1;
        (self.looks >= self.looks_needed).then_some(self.starts)
    }
}

fn slow(looks_needed: u32) -> Slow {
    Slow {
        looks_needed,
        ..Slow::default()
    }
}

#[test]
fn each_sample_is_one_conversion_and_may_come_on_the_last_try() {
    let (mut driver, mut converter) = (OnChip::default(), slow(3));
    for sample in 1..=3 {
        let polls = [(); 4].map(|()| driver.poll(&mut converter, 3));
        assert_eq!(polls, [Pending, Pending, Pending, Ready(Ok(sample))]);
    }
}

#[test]
fn a_dead_converter_times_out_after_the_tries_allowed_and_at_least_one() {
    for (allowed, looks) in [(0, 1), (1, 1), (7, 7), (u16::MAX, 65_535)] {
        let (mut driver, mut converter) = (OnChip::default(), slow(u32::MAX));
        for sample in 1..=2 {
            let mut polls = (0..70_000).map(|_| driver.poll(&mut converter, allowed));
            assert_eq!(
                polls.find(|poll| poll.is_ready()),
                Some(Ready(Err(Error::TimedOut)))
            );
            assert_eq!((converter.starts, converter.looks), (sample, looks));
        }
    }
}

#[test]
fn a_code_is_its_share_of_full_scale() {
    assert_eq!(millivolts(0, 8, 2048), 0);
    assert_eq!(millivolts(255, 8, 2048), 2040);
    assert_eq!(millivolts(1, 8, 2500), 10);
    assert_eq!(millivolts(4095, 12, 5000), 4999);
    assert_eq!(millivolts(u16::MAX, 16, u16::MAX), 65_534);
}

#[test]
fn four_to_twenty_milliamps_is_the_whole_span() {
    let readings = [1000, 1004, 2000, 3000, 4999, 5000].map(tenths_of_percent);
    assert_eq!(readings, [0, 1, 250, 500, 1000, 1000].map(Ok));
    assert_eq!(tenths_of_percent(u16::MAX), Ok(1000));
}

#[test]
fn under_3_6_milliamps_is_a_broken_wire() {
    assert_eq!(tenths_of_percent(0), Err(Error::BrokenWire));
    assert_eq!(tenths_of_percent(899), Err(Error::BrokenWire));
    assert_eq!(tenths_of_percent(900), Ok(0));
}
