//! What the `shared-clock` lesson must give, and that its lights fail safe.

mod common;

use common::{Run, lesson, step};
use ticklab_trace::waveform::Waveform;

const TICK: u64 = 5000;
/// 22 bits at 9600 baud, in whole microseconds.
const MESSAGE: u64 = 22 * 1_000_000 / 9600;

fn healthy() -> Run {
    Run::of(&lesson("shared-clock").scenario)
}

fn later(times: &[u64], by: u64) -> Vec<u64> {
    times.iter().map(|time| time + by).collect()
}

fn fault(at: u64, node: &str, kind: &str) -> String {
    format!("\n[[fault]]\nat = '{at}us'\nnode = '{node}'\nkind = '{kind}'\n")
}

#[test]
fn every_slave_ticks_on_every_message() {
    let run = healthy();
    let messages = run.times("master frame tick");
    assert_eq!(
        messages,
        Vec::from_iter((40_000..400_000).step_by(TICK as usize))
    );
    for slave in ["north", "south"] {
        assert_eq!(
            run.times(&format!("{slave} tick")),
            later(&messages, MESSAGE)
        );
    }
}

#[test]
fn only_the_addressed_slave_acks_and_only_then_feeds_its_watchdog() {
    let run = healthy();
    for (slave, id) in [("north", "0x01"), ("south", "0x02")] {
        let addressed = later(&run.times(&format!("master frame tick {id}")), MESSAGE);
        assert_eq!(addressed.len(), 36);
        assert_eq!(run.times(&format!("{slave} frame ack")), addressed);
        assert_eq!(run.times(&format!("{slave} watchdog feed")), addressed);
    }
}

#[test]
fn the_master_checks_each_ack_on_its_next_tick() {
    let run = healthy();
    for id in [1, 2] {
        let mut expected = later(&run.times(&format!("master frame tick 0x0{id}")), TICK);
        expected.retain(|time| *time < 400_000);
        // The first is for the echo of its start message.
        assert_eq!(
            run.times(&format!("master ack received {id}"))[1..],
            expected
        );
    }
}

#[test]
fn a_blown_bulb_travels_back_in_an_ack_and_both_ends_flash_amber() {
    let run = Run::of_step("shared-clock", "bulb", "");
    assert_eq!(run.times("master signal south_blown 1"), [110_000]);
    for slave in ["north", "south"] {
        let flashes = run.times(&format!("{slave} signal amber 1"));
        assert!(flashes.len() >= 3 && flashes[0] < 138_000, "{flashes:?}");
        assert!(
            run.times(&format!("{slave} signal green 1"))
                .iter()
                .all(|time| *time < 138_000)
        );
    }
}

#[test]
fn plugging_in_and_resetting_the_master_brings_the_network_back() {
    let fix = fault(150_000, "south", "plug") + &fault(160_000, "master", "reset");
    let run = Run::of(&(step("shared-clock", "unplugged").scenario.clone() + &fix));
    assert_eq!(run.times("master network shut down"), [110_000]);
    assert_eq!(
        run.times("master network running"),
        [40_000, 160_000 + 40_000]
    );
}

fn both_green_at(run: &Run) -> Option<u64> {
    let [north, south] = [1, 2].map(|node| {
        let green = run.scenario.nodes[node]
            .signal_names()
            .position(|name| name == "green");
        Waveform::of(&run.records, node, green.unwrap() as u16)
    });
    let mut changes = north
        .changes()
        .iter()
        .chain(south.changes())
        .map(|change| change.0);
    changes.find(|time| north.value_at(*time) == 1 && south.value_at(*time) == 1)
}

/// The stride shares no factor with the tick, so faults fall all over a message and its ack.
#[test]
fn the_lights_are_never_both_green_under_any_one_fault() {
    let text = common::changed(&lesson("shared-clock").scenario, "duration=640ms");
    for at in (0..400_000).step_by(7_309) {
        let mut faults = Vec::new();
        for (node, task) in [
            ("master", "sequence"),
            ("north", "lamps"),
            ("south", "lamps"),
        ] {
            faults.extend(["unplug", "reset"].map(|kind| fault(at, node, kind)));
            faults.push(format!("{}task = '{task}'", fault(at, node, "hang")));
        }
        for node in ["north", "south"] {
            faults.push(format!(
                "\n[[input]]\nat = '{at}us'\nnode = '{node}'\nset = 'blown'\nto = 1"
            ));
        }
        for fault in faults {
            assert_eq!(
                both_green_at(&Run::of(&format!("{text}{fault}"))),
                None,
                "{fault}"
            );
        }
    }
}

#[test]
fn it_is_the_watchdog_that_keeps_a_hung_light_from_staying_green() {
    let text = common::changed(
        &lesson("shared-clock").scenario,
        "north.watchdog.fed_by=interrupt",
    );
    let hung = text + &fault(101_000, "north", "hang") + "task = 'lamps'";
    assert!(both_green_at(&Run::of(&hung)).is_some());
}
