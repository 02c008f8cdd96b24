//! Stepping equals running, and rewinding changes nothing.

mod common;

use std::sync::Arc;

use common::{Run, fault, network, one_node, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use ticklab_scenario::Scenario;
use ticklab_sim::{Cursor, Engine, Moment, Recording};
use ticklab_trace::stats::Stats;

const EVERY_PART: &str = include_str!("../../scenario/tests/format-1/every-part.toml");

/// Two slaves, the second with pre-emption, seeded times, a changing table and PWM.
fn busy_network(seed: u32, duration: &str, faults: &str) -> String {
    let slave = "tick_cost = '40us'\ndrift_ppm = 300\nslots = 5
        watchdog = { timeout = '45ms' }
        pin = [{ name = 'led' }, { name = 'p', pwm_period = '7ms' }]
        variable = [{ name = 'two', starts = 2 }]
        task = [
          { name = 'a', period = 1, takes = '0ms..1ms', preemptive = true, steps = ['toggle(led)'] },
          { name = 'b', period = 2, takes = '1ms..8ms', steps = ['add(c)', 'hardware_pwm(p, two, two)'] },
          { name = 'c', delay = 1, period = 0, takes = '1ms', at_boot = false },
        ]";
    let text = network(9600, 2, &[1, 2], duration, slave).replace("cooperative", "hybrid");
    format!("seed = {seed}\n{text}{faults}")
}

fn scenarios() -> impl Strategy<Value = String> {
    let one_fault = (0..150u32, 0..3usize, 0..8usize).prop_map(|(at, node, kind)| {
        let at = format!("{at}ms");
        match ["reset", "unplug", "plug", "kill", "heat", "flip", "noise"].get(kind) {
            Some(&"noise") => fault(&at, ["master", "s1", "s2"][node], "noise") + "for = '9ms'",
            Some(kind) => fault(&at, ["master", "s1", "s2"][node], kind),
            None => fault(&at, "s2", "hang") + &format!("task = '{}'", ["a", "b", "c"][node]),
        }
    });
    let links = select(&[
        "baud = 9600",
        "kind = 'uart', baud = 9600",
        "kind = 'rs485', baud = 9600",
        "kind = 'can', baud = 62500",
    ]);
    let networks = (any::<u32>(), vec(one_fault, 0..3), links).prop_map(|(seed, faults, link)| {
        busy_network(seed, "400ms", &faults.concat()).replace("baud = 9600", link)
    });
    let parts = (any::<u32>(), 0..9000u32).prop_map(|(seed, at)| {
        let reset = fault(&format!("{at}us"), "meter", "reset");
        format!("seed = {seed}\n{EVERY_PART}{reset}")
    });
    prop_oneof![2 => networks, 1 => parts]
}

fn record(text: &str, steps: u64) -> Recording {
    let mut recording = Recording::new(Arc::new(Scenario::parse(text).unwrap()));
    recording.extend(steps);
    recording
}

/// Tables and running jobs, which the page shows and no event carries.
fn tables(engine: &Engine, scenario: &Scenario) -> String {
    use ticklab_core::textbook::executives::cooperative::Kind::{Cooperative, Preemptive};
    let nodes = (0..scenario.nodes.len()).map(|node| engine.node(node));
    let shown = nodes.map(|node| {
        (
            node.slots().collect::<Vec<_>>(),
            node.job(Cooperative),
            node.job(Preemptive),
        )
    });
    format!("{:?}", shown.collect::<Vec<_>>())
}

/// Holds a moment against a run from the beginning that has no checkpoints.
fn assert_as_if_fresh(recording: &Recording, moment: &Moment) {
    let (scenario, cursor) = (recording.scenario(), moment.cursor());
    let next = recording.records().get(cursor.events);
    let instant_is_over = next.is_none_or(|record| record.time > cursor.time);
    let (mut engine, mut records) = (Engine::new(scenario.clone()), Vec::new());
    while records.len() < cursor.events
        || (instant_is_over && engine.next_time().is_some_and(|time| time <= cursor.time))
    {
        engine.step(|record| records.push(record));
    }
    assert_eq!(tables(moment.engine(), scenario), tables(&engine, scenario));
    let stats = Stats::of(scenario, &records[..cursor.events]);
    assert_eq!(format!("{:?}", moment.stats()), format!("{stats:?}"));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_slicing_records_the_trace_of_one_run(text in scenarios(), slices in vec(0..200u64, 8)) {
        let mut recording = record(&text, 0);
        for slice in slices.iter().chain(&[1]).cycle() {
            if recording.is_complete() {
                break;
            }
            recording.extend(*slice);
        }
        let run = Run::of(&text);
        prop_assert_eq!(recording.records(), &run.records);
        prop_assert_eq!(format!("{:?}", recording.stats()), format!("{:?}", run.stats()));
    }

    #[test]
    fn a_cloned_engine_goes_on_identically(text in scenarios(), steps in 0..1500) {
        let run = Run::of(&text);
        let (mut engine, mut done) = (Engine::new(Arc::new(run.scenario)), 0);
        for _ in 0..steps {
            engine.step(|_| done += 1);
        }
        for mut engine in [engine.clone(), engine] {
            let mut rest = Vec::new();
            while engine.step(|record| rest.push(record)) {}
            prop_assert_eq!(&rest, &run.records[done..]);
        }
    }

    #[test]
    fn visits_in_any_order_equal_a_fresh_run(
        text in scenarios(),
        visits in vec((0..4, any::<Index>(), any::<bool>()), 1..12),
    ) {
        let recording = record(&text, u64::MAX);
        let mut last = recording.visit(Cursor::default(), None);
        for (way, index, reuse) in visits {
            let cursor = match way {
                0 => recording.after_events(index.index(recording.records().len())),
                1 => recording.at_time(index.index(801) as u64 * 500_000),
                2 => recording.step_forward(last.cursor()),
                _ => recording.step_back(last.cursor()),
            };
            last = recording.visit(cursor, reuse.then_some(last));
            prop_assert_eq!(last.cursor(), cursor);
            assert_as_if_fresh(&recording, &last);
        }
    }
}

#[test]
fn visits_equal_a_fresh_run_after_checkpoints_have_been_thinned() {
    let recording = record(&busy_network(1, "35s", ""), u64::MAX);
    assert!(
        recording.steps() > 2 * 128 * 512,
        "{} steps are too few to thin twice",
        recording.steps()
    );
    for fifth in [5, 0, 3, 1] {
        let cursor = recording.after_events(recording.records().len() * fifth / 5);
        assert_as_if_fresh(&recording, &recording.visit(cursor, None));
    }
}

#[test]
fn a_visit_to_the_end_of_an_unfinished_recording_does_not_run_ahead_of_it() {
    let mut recording = record(&busy_network(1, "60ms", ""), 0);
    let scenario = recording.scenario().clone();
    let mut engine = Engine::new(scenario.clone());
    while engine.step(|_| {}) {
        recording.extend(1);
        let moment = recording.visit(recording.at_time(u64::MAX), None);
        assert_eq!(
            tables(moment.engine(), &scenario),
            tables(&engine, &scenario)
        );
    }
}

#[test]
fn stepping_back_undoes_stepping_forward_and_stops_at_the_first_event() {
    let recording = record(&busy_network(1, "60ms", ""), u64::MAX);
    let mut cursor = recording.after_events(1);
    assert_eq!(recording.step_back(cursor), cursor);
    while cursor.time < recording.end() {
        let next = recording.step_forward(cursor);
        assert_eq!(recording.step_back(next), cursor);
        cursor = next;
    }
    assert_eq!(cursor.events, recording.records().len());
}

#[test]
fn stepping_by_tick_visits_ticks_or_the_laps_of_a_super_loop() {
    let task = "task = [{ name = 'a', period = 5, takes = '3ms' }]";
    for (scheduler, gap) in [("cooperative", 1_000_000), ("super-loop", 3_000_000)] {
        let recording = record(&one_node(scheduler, "12ms", task), u64::MAX);
        let second = recording.next_tick(recording.at_time(0), 0);
        let third = recording.next_tick(second, 0);
        assert_eq!((second.time, third.time), (gap, 2 * gap));
        assert_eq!(recording.previous_tick(third, 0), second);
    }
}
