//! Lanes and waveforms.

mod common;

use common::{US, records, scenario, story};
use ticklab_core::node::event::Event::{Frame, FrameEnd};
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message};
use ticklab_trace::Record;
use ticklab_trace::timeline::{NodeLanes, OPEN, Span, Timeline};
use ticklab_trace::waveform::{Cycle, Waveform};

fn lanes(records: &[Record]) -> NodeLanes {
    let mut timeline = Timeline::new(&scenario());
    records.iter().for_each(|record| timeline.observe(record));
    timeline.nodes.remove(0)
}

fn ends<T>(spans: &[Span<T>]) -> Vec<(u64, u64)> {
    spans
        .iter()
        .map(|span| (span.from / US, span.to / US))
        .collect()
}

#[test]
fn an_interrupt_splits_a_run_into_two_bars_of_one_job() {
    let lanes = lanes(&story());
    let runs = lanes.tasks[0].runs.between(0, 1500 * US);
    assert_eq!(ends(runs), [(40, 1000), (1140, 1180)]);
    assert!(runs.iter().all(|run| run.what.unwrap().released == 0));
    assert_eq!(ends(lanes.tasks[0].preempted.all())[0], (1000, 1140));
    assert_eq!(ends(lanes.ticks.all())[1], (1000, 1040));
    assert_eq!(ends(lanes.tasks[1].runs.all()), [(1040, 1140)]);
}

#[test]
fn a_hang_stays_open_until_a_reset_closes_every_span() {
    let story = story();
    assert_eq!(
        lanes(&story[..story.len() - 1]).tasks[0].hung.all()[0].to,
        OPEN
    );
    let lanes = lanes(&story);
    assert_eq!(ends(lanes.tasks[0].hung.all()), [(2050, 4040)]);
    assert_eq!(ends(lanes.tasks[0].due.all()), [(0, 1180), (2000, 4040)]);
    assert_eq!(ends(lanes.tasks[0].misses.all()), [(4000, 4000)]);
    assert_eq!(ends(lanes.watchdog.all()), [(0, 1040), (1040, 4040)]);
    assert_eq!(ends(lanes.resets.all()), [(4040, 4040)]);
}

#[test]
fn a_window_finds_the_spans_that_only_touch_its_edges() {
    let lanes = lanes(&story());
    let runs = &lanes.tasks[0].runs;
    assert_eq!(runs.between(1000 * US, 1140 * US).len(), 2);
    assert_eq!(runs.between(1001 * US, 1139 * US).len(), 0);
}

#[test]
fn a_dropped_message_does_not_end_the_one_on_the_wire() {
    let (first, second) = (Message::Start(1), Message::Start(2));
    let lanes = lanes(&records(&[
        (0, &[Frame(first)]),
        (5, &[Frame(second), FrameEnd(Delivery::Overrun)]),
        (9, &[FrameEnd(Delivery::Collided)]),
    ]));
    assert_eq!(ends(lanes.frames.all()), [(0, 9)]);
    assert_eq!(lanes.frames.all()[0].what, (first, Delivery::Collided));
}

#[test]
fn a_waveform_gives_levels_means_and_whole_cycles() {
    let mut wave = Waveform::default();
    for (time, value) in [(10, 1), (12, 1), (20, 0), (50, 1), (60, 0)] {
        wave.push(time, value);
    }
    assert_eq!(
        [9, 10, 19, 20].map(|time| wave.value_at(time)),
        [0, 1, 1, 0]
    );
    assert_eq!(wave.mean(15, 55), 0.25);
    assert_eq!(
        Vec::from_iter(wave.cycles()),
        [Cycle {
            start: 10,
            length: 40,
            high: 10
        }]
    );
}
