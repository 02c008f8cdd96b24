//! The stream against the speed of its line.

use ticklab_core::node::stream::{BAUD, Report, Sender, Transmitter};
use ticklab_lessons::Course;
use ticklab_scenario::Scenario;

use crate::boards::board_reports;
use crate::emulator::{Chip, Flashed};
use crate::{compare, scenario};

/// Asserts that every event is either heard or counted, and that the pins keep their times.
fn assert_flood_is_counted(name: &str, node: &str) {
    let flashed = Flashed::scenario(&scenario("30ms", node));
    let mut request = flashed.request(Chip::Silicon);
    // Long enough for the queue to empty after an overflow, however slowly.
    request["duration"] = 100_000.into();
    let run = crate::emulator::emulate(&flashed.uf2, &request);
    let worst = compare::pins(&flashed, &run).unwrap();
    println!("{name}: pins within {worst:.1} us");

    let mut longer = flashed.scenario.clone();
    longer.duration = 100_000_000;
    let events = ticklab_sim::run(&longer).into_iter().map(|r| r.event);
    let mut expected = events.filter(|&event| board_reports(&longer.nodes[0], event));
    let (mut dropped, mut heard_after_a_gap) = (0, 0);
    for report in run.reports {
        match report {
            Report::Event { event, .. } => {
                assert_eq!(Some(event), expected.next());
                heard_after_a_gap += u32::from(dropped > 0);
            }
            Report::Dropped(count) => dropped += expected.by_ref().take(count as usize).count(),
            other => panic!("{other:?}"),
        }
    }
    assert!(dropped > 256 && heard_after_a_gap > 0, "{dropped} dropped");
}

#[test]
fn a_flood_is_counted_and_the_pins_keep_time() {
    let node = "
        scheduler = 'cooperative'
        tick = '200us'
        pin = [{ name = 'a' }, { name = 'b' }]
        task = [
            { name = 'one', period = 1, takes = '40us', steps = ['toggle(a)'] },
            { name = 'two', period = 1, takes = '40us' },
            { name = 'three', period = 1, takes = '40us', steps = ['toggle(b)'] },
        ]";
    assert_flood_is_counted("flood", node);
}

#[test]
fn a_node_with_no_time_to_spare_still_reports_its_losses() {
    let node = "
        scheduler = 'super-loop'
        pin = [{ name = 'a' }]
        task = [{ name = 'one', takes = '35us', steps = ['toggle(a)'] }]";
    assert_flood_is_counted("no spare time", node);
}

struct ByteCounter(usize);

impl Transmitter for ByteCounter {
    fn write(&mut self, bytes: &[u8]) -> usize {
        self.0 += bytes.len();
        bytes.len()
    }

    fn is_idle(&self) -> bool {
        true
    }
}

/// Takes one frame or more each millisecond, with times as long to write as after a month.
#[test]
fn each_lesson_fits_the_line() {
    const MONTH_US: u64 = 30 * 24 * 3600 * 1_000_000;
    let course = Course::built_in();
    for id in [
        "super-loop",
        "tick",
        "cooperative",
        "overrun",
        "hybrid",
        "pwm",
        "watchdog",
    ] {
        let scenario = Scenario::parse(&course.lesson(id).unwrap().scenario).unwrap();
        let mut records = ticklab_sim::run(&scenario);
        records.retain(|record| board_reports(&scenario.nodes[0], record.event));
        let (mut sender, mut line) = (Sender::<256>::default(), ByteCounter(0));
        for batch in records.chunk_by(|a, b| a.time / 1_000_000 == b.time / 1_000_000) {
            for record in batch {
                sender.record(MONTH_US + record.time / 1000, record.event);
            }
            while sender.has_work() {
                sender.work(&mut line);
            }
        }
        let seconds_on_line = line.0 as f64 * 10.0 / f64::from(BAUD);
        let share = seconds_on_line / (scenario.duration as f64 / 1e9);
        println!("{id}: {:.0}% of the line", share * 100.0);
        assert!(share < 0.8, "{id} takes {share} of the line");
    }
}
