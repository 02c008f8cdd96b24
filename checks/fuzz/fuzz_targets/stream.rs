//! A board's stream, through to its picture. Each piece between two 0xFF is also sent as a sound frame.

#![no_main]

use std::sync::LazyLock;

use ticklab_analysis::board::Watch;
use ticklab_scenario::Scenario;

static SCENARIO: LazyLock<Scenario> = LazyLock::new(|| {
    Scenario::parse(include_str!("../../../cli/tests/stream-1/blink.toml")).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut watch = Watch::new(&SCENARIO, 0);
    for piece in bytes.split(|byte| *byte == 0xFF) {
        let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(piece);
        watch.feed(
            &[
                cobs::encode_vec(&[piece, &sum.to_le_bytes()].concat()),
                vec![0],
            ]
            .concat(),
        );
    }
    watch.feed(bytes);
    watch.work(300);
    let comparison = watch.comparison();
    assert!(comparison.matched <= watch.line().events && !watch.verdict().is_empty());
    assert!(
        comparison
            .figure(comparison.board.start(), comparison.board.end(), 400)
            .ends_with("</svg>")
    );
    let _ = (watch.state(), watch.losses());
});
