//! CRCs, stuffing and lengths.

use embedded_can::{Frame as _, StandardId};
use ticklab_core::textbook::protocols::can::{Frame, worst_case_bits};
use ticklab_sim::can::{crc15, encode};

use crate::bench::*;

#[test]
fn the_crc_has_its_published_check_value() {
    let bits = b"123456789"
        .iter()
        .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
    let crc = crc15(bits);
    assert_eq!(crc, 0x059E);
    assert_eq!(
        crc,
        crc::Crc::<u16>::new(&crc::CRC_15_CAN).checksum(b"123456789")
    );
}

#[test]
fn the_worked_frames_have_their_crcs_and_lengths() {
    let worked = encode(&example());
    assert_eq!(
        (worked.crc, worked.stuff_bits, worked.bit_times),
        (0x4E6B, 2, 81)
    );
    let tick = encode(&extended(0, &[2, 0, 0, 0, 0]));
    assert_eq!((tick.crc, tick.bit_times), (0x5288, 120));
}

#[test]
fn a_frame_holds_at_most_eight_bytes() {
    assert_eq!(Frame::new(StandardId::ZERO, &[0; 9]), None);
    assert_eq!(Frame::new_remote(StandardId::ZERO, 9), None);
}

#[test]
fn seeded_frames_arrive_whole_within_the_worst_case() {
    assert_eq!(
        [worst_case_bits(false, 8), worst_case_bits(true, 8)],
        [135, 160]
    );
    let mut seeded = Seeded(1);
    for _ in 0..2_000 {
        let frame = seeded.frame();
        let mut bench = Bench::sending(&[PLAIN; 2], frame);
        bench.settle();
        assert_eq!(bench.received(1), [frame]);
        assert_eq!(bench.wire.len(), encode(&frame).levels().count());
        assert!(
            bench.wire.len() as u32
                <= worst_case_bits(frame.is_extended(), frame.data().len() as u32)
        );
    }
}
