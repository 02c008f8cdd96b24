//! One 9-bit word a tick, sent and sampled bit by bit.

use ticklab_core::node::event::Event;
use ticklab_scenario::duration::SECOND;

use crate::bench::{NEVER, Net};
use crate::common::fault;

fn pair(baud: u32, tick: &str) -> Net {
    Net::on("uart", baud, "100ms")
        .master(tick, "silence = 0, send = 'out', receive = 'back'")
        .with("variable = [{ name = 'out', starts = 0xA5 }, { name = 'back' }]")
        .slave("s1", "id = 0x31, receive = 'in', send = 'in'")
        .with("variable = [{ name = 'in' }]")
}

#[test]
fn a_byte_is_a_start_bit_eight_bits_lowest_first_an_address_bit_and_a_stop_bit() {
    let run = pair(10_000, "5ms").run();
    let edges = |level| run.times(&format!("master line out {level}"));
    let (falls, rises) = (edges(0), edges(1));
    let last = |edges: &[u64], time| edges.iter().rfind(|edge| **edge <= time).copied();
    let word_at = |start: u64| -> String {
        let middles = (0..11).map(|bit| start + 100 * bit + 50);
        let levels = middles.map(|time| last(&rises, time) > last(&falls, time));
        levels.map(|high| if high { '1' } else { '0' }).collect()
    };
    assert_eq!(word_at(10_000), concat!("0", "10001100", "1", "1"));
    assert_eq!(word_at(15_000), concat!("0", "10100101", "0", "1"));
    assert_eq!(run.times("master frame-end delivered")[0], 11 * 100);
}

#[test]
fn it_works_at_22_bits_a_tick_and_fails_just_below() {
    for (tick, ticks_a_second) in [("5ms", 200), ("1ms", 1000), ("4ms", 250)] {
        let (enough, too_slow) = (22 * ticks_a_second, 22 * ticks_a_second - 1);
        let run = pair(enough, tick).run();
        assert_eq!(run.times("master network shut down"), NEVER, "{tick}");
        assert!(run.scenario.notes.is_empty() && !run.ticks("s1").is_empty());
        let run = pair(too_slow, tick).run();
        assert_eq!(run.times("master error slave did not start").len(), 1);
        assert_eq!(run.scenario.notes.len(), 1);
    }
}

#[test]
fn a_slave_ticks_11_bits_after_its_master() {
    for (baud, microseconds) in [(28_800, 382), (375_000, 29)] {
        let run = pair(baud, "1ms").run();
        let latency = (11 * SECOND).div_ceil(baud.into());
        let expected = run.ticks("master").into_iter().map(|time| time + latency);
        assert_eq!(run.ticks("s1"), Vec::from_iter(expected));
        assert_eq!((latency + 500) / 1000, microseconds);
    }
}

#[test]
fn data_goes_each_way_on_every_second_tick() {
    let run = pair(9600, "5ms").run();
    let every_second = Vec::from_iter((15_000..100_000).step_by(10_000));
    assert_eq!(run.times("master frame tick 0xA5"), every_second);
    assert_eq!(run.times("s1 frame ack 0xA5").len(), every_second.len());
    assert_eq!(run.times("master signal back 165"), [20_000]);
}

#[test]
fn clocks_2_percent_apart_agree() {
    for ppm in [-20_000, 20_000] {
        let run = pair(9600, "5ms").with(&format!("drift_ppm = {ppm}")).run();
        assert!(
            run.records
                .iter()
                .all(|record| record.event != Event::FramingError)
        );
        assert_eq!(run.ticks("s1").len(), (100 - 15) / 5);
    }
}

/// Half a bit in 10.5 is 4.8 %. A fast receiver then takes a data word's ninth bit for its stop bit.
#[test]
fn clocks_6_percent_apart_give_a_framing_error() {
    let run = pair(9600, "5ms").with(&fault("42ms", "s1", "heat")).run();
    let errors = run.times("s1 framing-error");
    assert!(
        errors.len() == 1 && (45_000..46_146).contains(&errors[0]),
        "{errors:?}"
    );
    assert_eq!(run.times("master error lost slave"), [50_000]);
}

#[test]
fn a_flipped_data_bit_goes_unnoticed() {
    let run = pair(10_000, "5ms")
        .with(&fault("25.1ms", "master", "flip"))
        .run();
    assert_eq!(run.times("s1 signal in 164"), [26_100]);
    assert_eq!(run.times("master ack missing"), NEVER);
}
