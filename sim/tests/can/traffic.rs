//! Delivery, arbitration, versions, filters and clocks.

use embedded_can::Frame as _;
use ticklab_core::textbook::protocols::can::{BusError, Frame};
use ticklab_sim::can::{ControllerEvent, Filter, Setup, Version};

use crate::bench::*;

#[test]
fn a_frame_is_acknowledged_then_received_then_sent() {
    let mut bench = Bench::sending(&[PLAIN; 2], example());
    assert!(!bench.bus.submit(0, example()));
    for bit in 0..81 {
        assert!(!bench.bus.is_idle());
        bench.step(false);
        assert_eq!(bench.bus.drives_dominant(1), bit == ACK_SLOT);
    }
    assert!(bench.bus.is_idle());
    let expected = [
        (0, 0, ControllerEvent::Began),
        (LAST_EOF_BIT - 1, 1, ControllerEvent::Received(example())),
        (LAST_EOF_BIT, 0, ControllerEvent::Sent(example())),
    ];
    assert_eq!(bench.events, expected);
}

#[test]
fn arbitration_prefers_low_ids_then_standard_then_data() {
    let remote = |frame: Frame| Frame::new_remote(frame.id(), 0).unwrap();
    let (short, long) = (standard(0x123, &[1]), extended(0x123 << 18, &[2]));
    let ranked = [
        extended(0x122 << 18, &[]),
        short,
        remote(short),
        long,
        remote(long),
        standard(0x124, &[]),
    ];
    let mut bench = Bench::sending(&[PLAIN; 7], ranked[5]);
    for controller in 1..6 {
        bench.bus.submit(controller, ranked[5 - controller]);
    }
    bench.settle();
    assert_eq!(bench.received(6), ranked);
    assert_eq!(bench.received(0), ranked[..5]);
    assert_eq!(bench.when(0, ControllerEvent::LostArbitration).len(), 5);
    assert!((0..7).all(|controller| bench.first_error(controller).is_none()));
}

#[test]
fn a_discarded_frame_is_still_acknowledged() {
    let filtered = Setup {
        filter: Some(Filter {
            id: 0x120,
            mask: 0x7F0,
        }),
        ..PLAIN
    };
    let passive = Setup {
        version: Version::BPassive,
        ..PLAIN
    };
    for (setup, unwanted) in [
        (filtered, standard(0x133, &[])),
        (passive, extended(1, &[])),
    ] {
        let mut bench = Bench::sending(&[PLAIN, setup], unwanted);
        bench.settle();
        bench.bus.submit(0, example());
        bench.settle();
        assert_eq!(bench.when(1, ControllerEvent::Ignored(unwanted)).len(), 1);
        assert_eq!(bench.received(1), [example()]);
    }
}

#[test]
fn version_a_destroys_extended_frames_while_it_is_active() {
    let frame = extended(0x555 << 18, &[]);
    let mut bench = Bench::sending(
        &[
            PLAIN,
            PLAIN,
            Setup {
                version: Version::A,
                ..PLAIN
            },
        ],
        frame,
    );
    assert!(!bench.bus.submit(2, frame));
    bench.run(300);
    assert_eq!(bench.first_error(2), Some((13, BusError::Form)));
    assert_eq!(bench.received(1), []);
}

#[test]
fn a_controller_joins_after_eleven_recessive_bits() {
    let mut bench = Bench::sending(&[PLAIN; 2], standard(1, &[]));
    bench.bus.set_powered(0, false);
    assert!(bench.bus.is_idle() && !bench.bus.submit(0, example()));
    bench.bus.set_powered(0, true);
    assert!(!bench.bus.is_idle() && bench.bus.submit(0, example()));
    bench.settle();
    assert_eq!(bench.when(0, ControllerEvent::Began), [11]);
    assert_eq!(bench.received(1), [example()]);
}

#[test]
fn clocks_three_per_cent_apart_agree_and_seven_do_not() {
    let mut seeded = Seeded(2);
    let fails = |frame, ppm| {
        let mut bench = Bench::sending(&[PLAIN; 2], frame);
        bench.bus.set_drift_ppm(1, ppm);
        bench.run(160);
        bench.received(1) != [frame]
    };
    for ppm in [-30_000, -100, 100, 30_000] {
        assert!((0..100).all(|_| !fails(seeded.frame(), ppm)));
    }
    assert!(fails(standard(0, &[0]), 70_000) && fails(standard(0, &[0]), -70_000));
}

#[test]
fn sharing_a_decoder_changes_nothing() {
    let run = |bystander_ppm| {
        let mut setups = [PLAIN; 6];
        (setups[3].version, setups[4].version) = (Version::A, Version::BPassive);
        let (mut bench, mut seeded) = (Bench::sending(&setups, example()), Seeded(3));
        // A wild clock stops all sharing, and without power it has no other effect.
        bench.bus.set_powered(5, false);
        bench.bus.set_drift_ppm(5, bystander_ppm);
        for _ in 0..100_000 {
            let controller = seeded.below(5);
            match seeded.below(2_000) {
                0 => bench.bus.reset(controller),
                1 => bench.bus.set_connected(controller, false),
                2..10 => bench.bus.set_connected(controller, true),
                10..30 => _ = bench.bus.submit(controller, seeded.frame()),
                _ => {}
            }
            bench.step(seeded.below(400) == 0);
        }
        assert!(bench.received(1).len() > 50);
        (bench.wire, bench.events)
    };
    assert!(run(0) == run(1_000_000));
}
