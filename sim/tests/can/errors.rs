//! Error frames and fault confinement.

use ticklab_core::textbook::protocols::can::BusError;
use ticklab_core::textbook::protocols::can::FaultState::{Active, BusOff, Passive};
use ticklab_sim::can::ControllerEvent;

use crate::bench::*;

#[test]
fn any_one_disturbed_bit_ends_in_delivery_and_nothing_corrupt() {
    for (frame, length) in [(example(), 81), (extended(0, &[2, 0, 0, 0, 0]), 120)] {
        for bit in 0..length + 2 {
            let mut bench = Bench::sending(&[PLAIN; 3], frame);
            bench.disturb(bit);
            bench.settle();
            // The last bit of EOF fails the transmitter after the receivers have accepted.
            let copies = if bit == length - 4 { 2 } else { 1 };
            assert_eq!(bench.received(2), vec![frame; copies], "bit {bit}");
            assert_eq!(bench.when(0, ControllerEvent::Sent(frame)).len(), 1);
        }
    }
}

#[test]
fn flags_overlap_and_the_frame_is_sent_again() {
    let mut bench = Bench::sending(&[PLAIN; 2], example());
    bench.disturb(21);
    bench.settle();
    assert_eq!(bench.first_error(0), Some((21, BusError::Bit)));
    assert_eq!(bench.first_error(1), Some((27, BusError::Stuff)));
    assert_eq!(bench.wire[22..45], "0".repeat(12) + &"1".repeat(8 + 3));
    assert_eq!(bench.when(0, ControllerEvent::Began), [0, 45]);
    assert_eq!(
        [bench.bus.counters(0), bench.bus.counters(1)],
        [(7, 0, Active), (0, 0, Active)]
    );
}

#[test]
fn a_dominant_delimiter_is_a_form_error() {
    let mut bench = Bench::sending(&[PLAIN; 2], example());
    bench.disturb(ACK_SLOT - 1);
    assert_eq!(bench.first_error(1), Some((ACK_SLOT - 1, BusError::Form)));
}

#[test]
fn a_receiver_alone_in_seeing_a_wrong_crc_pays_nine_points() {
    let mut bench = Bench::sending(&[PLAIN; 3], example());
    // It misses the first 0 of 0xAD, which leaves the stuffing as it was.
    bench.run(28);
    bench.bus.set_connected(2, false);
    bench.run(1);
    bench.bus.set_connected(2, true);
    bench.settle();
    assert_eq!(bench.first_error(2), Some((ACK_SLOT + 1, BusError::Crc)));
    assert_eq!(bench.bus.counters(2), (0, 1 + 8 - 1, Active));
}

#[test]
fn a_stuff_error_in_arbitration_costs_the_transmitter_nothing() {
    let mut bench = Bench::sending(&[PLAIN; 2], standard(0, &[]));
    bench.disturb(5);
    assert_eq!(bench.first_error(0), Some((5, BusError::Stuff)));
    assert_eq!(bench.bus.counters(0), (0, 0, Active));
}

#[test]
fn a_dominant_bit_in_intermission_is_an_overload_and_no_error() {
    let mut bench = Bench::sending(&[PLAIN; 2], example());
    bench.disturb(LAST_EOF_BIT + 1);
    bench.settle();
    assert_eq!(
        bench.wire[LAST_EOF_BIT + 2..],
        "0".repeat(6) + &"1".repeat(8 + 3)
    );
    assert_eq!([bench.first_error(0), bench.first_error(1)], [None; 2]);
}

#[test]
fn a_lone_transmitter_goes_passive_and_no_further() {
    let mut bench = Bench::sending(&[PLAIN; 2], example());
    bench.bus.set_connected(0, false);
    bench.run(5_000);
    assert_eq!(bench.first_error(0), Some((ACK_SLOT, BusError::Ack)));
    assert_eq!(bench.bus.counters(0), (128, 0, Passive));
    assert!(!bench.wire.contains('0'));
    let (began, attempt) = (
        bench.when(0, ControllerEvent::Began),
        ACK_SLOT + 1 + 6 + 8 + 3,
    );
    assert_eq!(
        [began[15] - began[14], began[16] - began[15]],
        [attempt, attempt + 8]
    );
    bench.bus.set_connected(0, true);
    bench.settle();
    assert_eq!(bench.received(1), [example()]);
    bench.bus.reset(0);
    assert_eq!(bench.bus.counters(0), (0, 0, Active));
}

#[test]
fn thirty_two_errors_take_a_transmitter_off_until_it_recovers() {
    let mut bench = Bench::sending(&[PLAIN], example());
    for attempt in 0..32 {
        while bench.when(0, ControllerEvent::Began).len() == attempt {
            bench.step(false);
        }
        bench.step(true);
    }
    assert_eq!(bench.bus.counters(0), (256, 0, BusOff));
    bench.run(128 * 11 - 1);
    assert!(bench.bus.counters(0).2 == BusOff && !bench.bus.is_idle());
    bench.run(1);
    assert_eq!(bench.bus.counters(0), (0, 0, Active));
}

#[test]
fn every_eight_dominant_bits_after_a_flag_cost_eight_points() {
    let mut bench = Bench::sending(&[PLAIN], example());
    bench.disturb(0);
    bench.run(6);
    for bits in 1..=24 {
        bench.step(true);
        assert_eq!(bench.bus.counters(0).0, 8 + bits / 8 * 8);
    }
}
