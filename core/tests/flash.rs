//! A board's configuration, as bytes.

use ticklab_core::node::config::{Config, Executive, Signal, SignalKind};
use ticklab_core::node::flash::{Cue, Program, Unusable};
use ticklab_core::node::peripherals::PortSettings;
use ticklab_core::textbook::storage::Fixed;

type Small = Program<Fixed<2>>;

/// Worked out from postcard's wire format, with the checksum from Python's `zlib.crc32`.
/// This is version 1, which every release must go on reading.
#[rustfmt::skip]
const ONE_LED: [u8; 40] = [
    b'T', b'K', b'L', b'B', 1, 0, 28, 0,
    1, 0xC0, 0x84, 0x3D, 0, 0, // co-operative, a tick of 1,000,000 ns, no cost, no slots
    0, 0, 1, 1, 2, 2, 0,       // no tasks, no steps, one output: starts at 1, safe at 1, not sampled
    0, 0, 0, 0, 0,             // no watchdog, alone, no mailboxes, reset recovery, no mistake
    0, 0, 0,                   // the default link, no driver enable, no watchdog pin
    1, 1, 25,                  // on GPIO 25
    1, 5, 0, 3,                // at 5 ns, hang task 3
    0xDB, 0x41, 0xA9, 0xB1,
];

fn one_led() -> Small {
    let mut config = Config::<Fixed<2>>::new(Executive::Cooperative, 1_000_000);
    let (kind, starts) = (SignalKind::Output, 1);
    config.signals.push(Signal::new(kind, starts)).unwrap();
    Program::new(config, [Some(25)].into(), [(5, Cue::Hang(3))].into())
}

#[test]
fn version_1_is_still_read() {
    let read = Small::read(&ONE_LED).unwrap();
    assert_eq!(format!("{read:?}"), format!("{:?}", one_led()));
}

#[test]
fn version_2_is_version_1_with_the_plan_and_peripherals_after_it() {
    let mut program = one_led();
    (program.config.plan.test_cost, program.config.plan.address) = (7, 9);
    // No duties or releases, four options, the test cost, no mode or port, the address, no life time.
    let plan = [0, 0, 0, 0, 0, 0, 7, 0, 0, 9, 0, 0];
    program.fittings.port = Some(PortSettings::Terminal { baud: 300, fifo: 5 });
    // That port, no ADC and no sources.
    let fittings = [1, 1, 0xAC, 2, 5, 0, 0];
    let mut expected = [&ONE_LED[..ONE_LED.len() - 4], &plan, &fittings].concat();
    (expected[4], expected[6]) = (2, 28 + 12 + 7);
    expected.extend(
        crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC)
            .checksum(&expected)
            .to_le_bytes(),
    );

    let mut page = [0xFF; 64];
    assert_eq!(program.write(&mut page), Some(expected.len()));
    assert_eq!(page[..expected.len()], expected);
    assert_eq!(
        format!("{:?}", Small::read(&page).unwrap()),
        format!("{program:?}")
    );
}

#[test]
fn any_flipped_bit_is_noticed() {
    for bit in 0..8 * ONE_LED.len() {
        let mut page = ONE_LED;
        page[bit / 8] ^= 1 << (bit % 8);
        let in_magic = bit < 32;
        let expected = [Unusable::Damaged, Unusable::Missing][usize::from(in_magic)];
        assert_eq!(Small::read(&page).unwrap_err(), expected, "bit {bit}");
    }
}

#[test]
fn a_page_that_is_too_short_is_refused() {
    for length in 0..ONE_LED.len() {
        assert_eq!(one_led().write(&mut vec![0; length]), None);
        assert!(Small::read(&ONE_LED[..length]).is_err());
    }
}

#[test]
fn erased_flash_other_versions_and_long_lists_are_told_apart() {
    assert_eq!(Small::read(&[0xFF; 64]).unwrap_err(), Unusable::Missing);

    let mut newer = ONE_LED;
    newer[4] = 200;
    let (body, end) = newer.split_at_mut(ONE_LED.len() - 4);
    let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(body);
    end.copy_from_slice(&sum.to_le_bytes());
    assert_eq!(
        Small::read(&newer).unwrap_err(),
        Unusable::OtherVersion(200)
    );

    let no_room = Program::<Fixed<0>>::read(&ONE_LED);
    assert_eq!(no_room.unwrap_err(), Unusable::Unsupported);
}
