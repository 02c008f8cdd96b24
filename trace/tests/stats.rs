//! Counts, worst cases and shares of the processor.

mod common;

use common::{US, records, scenario, story};
use ticklab_core::node::event::Event::*;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_trace::Record;
use ticklab_trace::stats::{NodeStats, Sample, Stats};

fn stats(records: &[Record]) -> NodeStats {
    Stats::of(&scenario(), records).nodes.remove(0)
}

fn sample(length: u64, at: u64) -> Sample {
    Sample {
        length: length * US,
        at: at * US,
    }
}

#[test]
fn runs_are_counted_and_each_worst_case_has_its_moment() {
    let slow = &stats(&story()).tasks[0];
    assert_eq!((slow.released, slow.completed, slow.missed), (3, 1, 1));
    assert_eq!(slow.first_miss, Some(4000 * US));
    assert_eq!(slow.response.unwrap().max, sample(1180, 1180));
    assert_eq!(slow.wait.unwrap().min, sample(40, 40));
    assert_eq!(slow.wait.unwrap().max, sample(50, 2050));
    assert_eq!(slow.gap.unwrap().max, sample(2010, 2050));
}

#[test]
fn load_leaves_out_interrupts_and_counts_what_is_still_going_on() {
    let mut until_the_hang = story();
    until_the_hang.retain(|record| record.time < 3000 * US);
    let (node, now) = (stats(&until_the_hang), 3000 * US);
    assert_eq!(node.load(0, now), (1000.0 + 950.0) / 3000.0);
    assert_eq!(node.load(1, now), 100.0 / 3000.0);
    assert_eq!(node.sleep_share(now), 820.0 / 3000.0);
}

#[test]
fn a_watchdog_reset_is_measured_from_the_last_feed_and_clears_the_hang() {
    let node = stats(&story());
    assert_eq!(
        (node.watchdog_resets, node.last_bite),
        (1, Some(sample(3000, 4040)))
    );
    assert!(node.status.hung.is_empty() && node.jobs.unfinished(0).is_empty());
}

#[test]
fn a_backlog_is_served_oldest_first() {
    let node = stats(&records(&[
        (0, &[Release(0)]),
        (10, &[Release(0), Start(0)]),
        (15, &[Finish(0)]),
    ]));
    assert_eq!(node.tasks[0].response.unwrap().max, sample(15, 15));
    assert_eq!(node.longest_wait(0, 90 * US), Some(sample(80, 90)));
}

#[test]
fn a_lost_run_counts_as_released_and_missed() {
    let task = &stats(&records(&[(5, &[Overflow(0)])])).tasks[0];
    assert_eq!((task.released, task.missed, task.lost), (1, 1, 1));
}

#[test]
fn no_gap_is_measured_across_a_reset() {
    let run = [Release(0), Start(0), Finish(0)];
    let node = stats(&records(&[
        (0, &run),
        (5, &[Boot(ResetCause::Button)]),
        (9, &run),
    ]));
    assert_eq!((node.tasks[0].gap, node.watchdog_resets), (None, 0));
}
