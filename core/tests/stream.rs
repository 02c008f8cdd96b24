//! The event stream, from a sender through a bad line to a decoder.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use ticklab_core::node::event::Event;
use ticklab_core::node::stream::{Decoder, Report, Sender, Transmitter};

type Timed = (u64, Event);

/// Takes up to `room` bytes at a time.
struct Line {
    bytes: Vec<u8>,
    room: usize,
}

impl Line {
    fn new(room: usize) -> Self {
        let bytes = Vec::new();
        Line { bytes, room }
    }

    fn drain<const N: usize>(&mut self, sender: &mut Sender<N>) {
        while sender.has_work() {
            sender.work(self);
        }
    }
}

impl Transmitter for Line {
    fn write(&mut self, bytes: &[u8]) -> usize {
        let taken = bytes.len().min(self.room);
        self.bytes.extend(&bytes[..taken]);
        taken
    }

    fn is_idle(&self) -> bool {
        true
    }
}

fn encode(events: &[Timed]) -> Vec<u8> {
    let (mut sender, mut line) = (Sender::<128>::default(), Line::new(32));
    for &(time, event) in events {
        sender.record(time, event);
    }
    line.drain(&mut sender);
    line.bytes
}

fn decode(bytes: &[u8]) -> Vec<Report> {
    let mut reports = Vec::new();
    Decoder::default().feed(bytes, |report| reports.push(report));
    reports
}

fn heard(&(time_us, event): &Timed) -> Report {
    Report::Event { time_us, event }
}

/// Asserts that the reports account for every event, in its place. Gives how many were lost.
fn lost(events: &[Timed], reports: &[Report]) -> usize {
    let (mut place, mut lost) = (0, 0);
    for &report in reports {
        match report {
            Report::Dropped(count) | Report::Missed(count) => {
                place += count as usize;
                lost += count as usize;
            }
            Report::Damaged => {}
            _ => {
                assert_eq!(report, heard(&events[place]));
                place += 1;
            }
        }
    }
    assert_eq!(place, events.len());
    lost
}

/// Times mostly creep on, but may leap, or go back as after a reset.
fn events() -> impl Strategy<Value = Vec<Timed>> {
    let event = prop_oneof![
        Just(Event::Sleep),
        any::<u32>().prop_map(Event::Tick),
        (0..4u16).prop_map(Event::Start),
        any::<(u16, i32)>().prop_map(|(signal, value)| Event::Signal { signal, value }),
    ];
    let step = prop_oneof![9 => 0..2000u64, 1 => any::<u64>()];
    vec((step, event), 1..100).prop_map(|mut events| {
        let mut now = 0u64;
        for (time, _) in &mut events {
            now = now.wrapping_add(*time);
            *time = now;
        }
        events
    })
}

/// Adds a last event in a frame of its own, from which a decoder can count what went before.
/// Gives the bytes, and how many of them come before that frame.
fn encode_with_last_frame(events: &mut Vec<Timed>) -> (Vec<u8>, usize) {
    events.push((u64::MAX, Event::Feed));
    let length = encode(events).len();
    events.push((0, Event::Feed));
    (encode(events), length)
}

/// Worked out from postcard's wire format and COBS, with Python's `zlib.crc32`.
/// If this changes, so must the version.
#[test]
fn version_1_is_these_bytes() {
    let frame = [
        0, 2, 1, 1, 3, 232, 7, 10, 1, 7, 3, 2, 4, 189, 103, 49, 168, 0,
    ];
    let events = [(1000, Event::Tick(7)), (1003, Event::Release(4))];
    assert_eq!(encode(&events), frame);
    assert_eq!(decode(&frame), events.each_ref().map(heard));
}

#[test]
fn another_version_is_named() {
    let frame = [0, 7, 2, 9, 217, 200, 51, 10, 0];
    assert_eq!(decode(&frame), [Report::OtherVersion(2)]);
}

#[test]
fn a_board_that_starts_afresh_is_followed() {
    let (old, new) = ((9, Event::Sleep), (0, Event::Feed));
    let bytes = [encode(&[old]), encode(&[new])].concat();
    assert_eq!(
        decode(&bytes),
        [heard(&old), Report::Restarted, heard(&new)]
    );
}

#[test]
fn a_loss_at_the_very_end_is_reported() {
    let reports = decode(&encode(&[(0, Event::Sleep); 130]));
    assert_eq!(reports[128..], [Report::Dropped(2)]);
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn events_arrive_however_the_bytes_are_cut_up(events in events(), piece in 1..80usize) {
        let (mut decoder, mut reports) = (Decoder::default(), Vec::new());
        for bytes in encode(&events).chunks(piece) {
            decoder.feed(bytes, |report| reports.push(report));
        }
        prop_assert_eq!(reports, events.iter().map(heard).collect::<Vec<_>>());
    }

    #[test]
    fn a_slow_sender_counts_all_that_it_drops(
        events in events(),
        turns in vec(0..3usize, 100),
        room in 1..8usize,
    ) {
        let (mut sender, mut line) = (Sender::<8>::default(), Line::new(room));
        for (&(time, event), turns) in events.iter().zip(turns) {
            sender.record(time, event);
            (0..turns).for_each(|_| sender.work(&mut line));
        }
        line.drain(&mut sender);
        let reports = decode(&line.bytes);
        lost(&events, &reports);
        let on_the_line = |report: &Report| matches!(report, Report::Missed(_) | Report::Damaged);
        prop_assert!(!reports.iter().any(on_the_line));
    }

    #[test]
    fn joining_midway_misses_only_the_frames_begun(mut events in events(), join: Index) {
        let (all, length) = encode_with_last_frame(&mut events);
        let join = join.index(length);
        // A frame is whole if only its opening zero has gone by.
        let begun = join + all[join.max(1) - 1..].iter().position(|&b| b == 0).unwrap();
        let in_frames_begun = decode(&all[..begun]).len();
        prop_assert_eq!(lost(&events, &decode(&all[join..])), in_frames_begun);
    }

    #[test]
    fn noise_loses_only_the_frame_that_it_hits(
        mut events in events(),
        place: Index,
        noise in vec(any::<u8>(), 1..400),
    ) {
        let (all, length) = encode_with_last_frame(&mut events);
        let place = place.index(length);
        let frame_end = place + all[place..].iter().position(|&b| b == 0).unwrap();
        let in_frame_hit = decode(&all[..=frame_end]).len() - decode(&all[..place]).len();
        let noisy = [&all[..place], &noise, &all[place..]].concat();
        prop_assert!(lost(&events, &decode(&noisy)) <= in_frame_hit);
    }

    #[test]
    fn a_frame_repeated_after_a_reset_counts_once(events in events(), turns in 0..200usize) {
        let (mut sender, mut line) = (Sender::<128>::default(), Line::new(5));
        events.iter().for_each(|&(time, event)| sender.record(time, event));
        (0..turns).for_each(|_| sender.work(&mut line));
        sender.repeat_frame();
        line.drain(&mut sender);
        prop_assert_eq!(lost(&events, &decode(&line.bytes)), 0);
    }
}
