//! Traffic lights under any one fault, on every link and with every way to recover.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::protocols::shared_clock::{Message, NetworkState};
use ticklab_scenario::duration::{MILLISECOND, SECOND};

use crate::common::{Run, fault, seeded};
use crate::lights::{Lights, PHASE, TICK};

const KINDS: [&str; 5] = ["serial", "uart", "rs485", "wire", "can"];
const ON_LOSS: [&str; 3] = ["shut-down", "restart", "backup"];
const FAULTS: [&str; 8] = [
    "unplug", "kill", "hang", "reset", "flip", "noise", "heat", "blown",
];
/// Start-up, and then every phase of the lights.
const FAULT_TIMES: std::ops::Range<Nanos> = 0..400 * MILLISECOND;
const CYCLE: Nanos = 8 * PHASE;

fn every_network() -> impl Iterator<Item = Lights> {
    let on = |kind| ON_LOSS.map(|on_loss| Lights { kind, on_loss });
    KINDS.into_iter().flat_map(on)
}

fn fault_text(lights: Lights, kind: &str, node: &str, at: Nanos, length: Nanos) -> String {
    let (at, is_light) = (format!("{at}ns"), node != "master" || lights.is_wire());
    match kind {
        "blown" => {
            let node = if is_light { node } else { "north" };
            format!("[[input]]\nat = '{at}'\nnode = '{node}'\nset = 'blown'\nto = 1")
        }
        "hang" if is_light => fault(&at, node, kind) + "task = 'lamps'",
        "hang" => fault(&at, node, kind) + "task = 'sequence'",
        "noise" => fault(&at, node, kind) + &format!("for = '{length}ns'"),
        _ => fault(&at, node, kind),
    }
}

/// The longest chain: a light hangs, is fed once more and times out; the master misses its ack;
/// then the network starts again, or fails to, and the other slaves time out.
fn settling_time(lights: Lights) -> Nanos {
    let to_reset = TICK + lights.round() + lights.timeout();
    to_reset + lights.round() + TICK + lights.start_up() + lights.timeout()
}

/// Red alone, or dark with no supply.
fn is_safe(run: &Run, node: &str, from: Nanos, to: Nanos) -> bool {
    let is_dead = !run.when(node, |event| event == Event::PowerOff).is_empty();
    let lamps = [("red", i32::from(!is_dead)), ("amber", 0), ("green", 0)];
    lamps.into_iter().all(|(lamp, level)| {
        let wave = run.wave(node, lamp);
        let changes = wave.changes().iter().map(|change| change.0);
        let mut times = changes
            .filter(|time| (from..to).contains(time))
            .chain([from]);
        times.all(|time| wave.value_at(time) == level)
    })
}

/// It ticks, and ends a run of its task, exactly once between each two of the master's ticks.
fn is_in_step(run: &Run, node: &str, from: Nanos) -> bool {
    let mut beats = run.ticks("master");
    beats.retain(|time| *time >= from);
    let sleeps = run.when(node, |event| event == Event::Sleep);
    let once_a_beat = |times: &[Nanos]| {
        beats.windows(2).all(|beat| {
            let within = times
                .iter()
                .filter(|time| (beat[0]..beat[1]).contains(time));
            within.count() == 1
        })
    };
    let lasts = beats.len() as u64 >= CYCLE / TICK - 1;
    lasts && once_a_beat(&run.ticks(node)) && once_a_beat(&sleeps)
}

fn assert_settled(lights: Lights, run: &Run, from: Nanos) {
    let mut ends_in_step = 0;
    for end in lights.ends() {
        let in_step = end.iter().filter(|node| is_in_step(run, node, from));
        let in_step = Vec::from_iter(in_step);
        for node in end.iter().filter(|node| !in_step.contains(node)) {
            assert!(is_safe(run, node, from, Nanos::MAX), "{node} is adrift");
        }
        assert!(in_step.len() <= 1, "a slave runs beside its backup");
        ends_in_step += in_step.len();
    }
    let master_runs = run.ticks("master").last().is_some_and(|last| *last >= from);
    assert_eq!(ends_in_step, if master_runs { 2 } else { 0 });
}

fn assert_safe_a_timeout_after_the_last_feed(lights: Lights, run: &Run) {
    for slave in lights.slaves() {
        let feeds = run.when(slave, |event| {
            matches!(event, Event::Feed | Event::WatchdogStart)
        });
        let next_feeds = feeds.iter().skip(1).chain([&run.scenario.duration]);
        for (fed, next) in feeds.iter().zip(next_feeds) {
            let due = fed + lights.timeout();
            assert!(
                due >= *next || is_safe(run, slave, due, *next),
                "{slave} at {due}"
            );
        }
    }
}

#[test]
fn with_no_fault_both_ends_get_their_greens_and_no_watchdog_bites() {
    for lights in every_network() {
        let run = lights.net(lights.start_up() + CYCLE).run();
        assert_eq!(run.ticks("master")[0], lights.start_up(), "{lights:?}");
        for [node, ..] in lights.ends().map(|end| [end[0]]) {
            assert!(is_in_step(&run, node, 0), "{lights:?}");
            assert_eq!(run.times(&format!("{node} signal green 1")).len(), 1);
        }
        let bite = Event::Boot(ResetCause::Watchdog);
        assert!(run.records.iter().all(|record| record.event != bite));
    }
}

/// Any two orders differ in two bits, and a UART word has no checksum.
#[test]
fn two_flipped_bits_can_turn_red_into_green_on_a_uart_but_not_on_can() {
    let both_green = |kind, bit: Nanos, first_bit: Nanos| {
        let lights = Lights {
            kind,
            on_loss: "shut-down",
        };
        let net = lights.net(CYCLE);
        let is_red_for_south = |event| {
            matches!(
                event,
                Event::Frame(Message::Data(4) | Message::Whole { id: 2, data: 4 })
            )
        };
        let healthy = net.run();
        let mut sent = healthy.when("master", is_red_for_south).into_iter();
        let north = healthy.wave("north", "green");
        let sent = sent.find(|time| north.value_at(*time) == 1).unwrap();
        let flip = |place| fault(&format!("{}ns", sent + place * bit), "master", "flip");
        let run = net.with(&flip(first_bit)).with(&flip(first_bit + 2)).run();
        lights.both_green_at(&run).is_some()
    };
    let (uart_bit, can_bit) = (SECOND / 9600, SECOND / 125_000);
    assert!(both_green("uart", uart_bit, 1) && both_green("serial", uart_bit, 11 + 1));
    assert!(
        (0..120)
            .step_by(7)
            .all(|place| !both_green("can", can_bit, place))
    );
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn after_any_one_fault_each_node_is_in_step_or_safe(
        kind in select(&FAULTS),
        node in any::<Index>(),
        at in FAULT_TIMES,
        length in 1000..30 * MILLISECOND,
    ) {
        for lights in every_network() {
            let node = *node.get(&[vec!["master"], lights.slaves()].concat());
            let ends = at + if kind == "noise" { length } else { 0 };
            let settled = ends.max(lights.start_up()) + settling_time(lights);
            let fault = fault_text(lights, kind, node, at, length);
            // Shown only if the case fails.
            println!("{lights:?}{fault}");
            let run = lights.net(settled + CYCLE).with(&fault).run();
            assert_settled(lights, &run, settled);
            assert_safe_a_timeout_after_the_last_feed(lights, &run);
            // The one exception, which the test above shows.
            let has_no_checksum = !matches!(lights.kind, "can" | "wire");
            if !(kind == "noise" && node == "master" && has_no_checksum) {
                prop_assert_eq!(lights.both_green_at(&run), None, "{:?}{}", lights, fault);
            }
        }
    }

    #[test]
    fn the_master_finds_a_lost_slave_within_a_round_and_a_tick(
        kind in select(&["unplug", "kill", "reset"]),
        end in 0..2usize,
        after in 0..8 * TICK,
    ) {
        for lights in every_network() {
            let slave = lights.ends()[if lights.is_wire() { 1 } else { end }][0];
            let at = lights.start_up() + after;
            let latest = at + lights.round() + TICK;
            let fault = fault(&format!("{at}ns"), slave, kind);
            let run = lights.net(latest + 1).with(&fault).run();
            let id = if slave == "north" { 1 } else { 2 };
            let missed = run.when("master", |event| event == Event::Ack { id, received: false });
            let answer = match lights.on_loss {
                "restart" => NetworkState::Restarting,
                "backup" if !lights.is_wire() => NetworkState::Replacing,
                _ => NetworkState::ShutDown,
            };
            prop_assert!(missed.first().is_some_and(|time| *time >= at), "{:?}", lights);
            prop_assert_eq!(run.when("master", |event| event == Event::Network(answer)), missed);
        }
    }
}
