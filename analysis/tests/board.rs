//! A stand-in board, whose stream is the simulator's own events put through a bad line.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ticklab_analysis::board::{Watch, is_reported};
use ticklab_core::node::event::Event;
use ticklab_core::node::stream::{Sender, Transmitter};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_scenario::duration::{MICROSECOND, MILLISECOND};
use ticklab_scenario::{Scenario, settings};

const BLINK: &str = "format = 1\nduration = '300ms'\n[[node]]\nname = 'main'\nscheduler = 'cooperative'\ntick = '1ms'
    pin = [{ name = 'led', device = 'led' }, { name = 'go', device = 'button' }]
    watchdog = { timeout = '20ms' }
    task = [{ name = 'blink', period = 5, takes = '100us', steps = ['toggle(led)', 'feed'] },
            { name = 'obey', period = 7, takes = '1.5ms', steps = ['if_on(go)', 'toggle(led)'] }]\n";

struct Wire(Vec<u8>);

impl Transmitter for Wire {
    fn write(&mut self, bytes: &[u8]) -> usize {
        self.0.extend(bytes);
        bytes.len()
    }

    fn is_idle(&self) -> bool {
        true
    }
}

fn parse(text: &str) -> Scenario {
    Scenario::parse(text).unwrap()
}

/// In microseconds since each boot.
fn events(text: &str, node: usize) -> Vec<(u64, Event)> {
    let (scenario, mut booted) = (parse(text), 0);
    let mut records = ticklab_sim::run(&scenario);
    records
        .retain(|record| record.node == node && is_reported(&scenario.nodes[node], record.event));
    let timed = |record: &ticklab_trace::Record| {
        booted = if matches!(record.event, Event::Boot(_)) {
            record.time
        } else {
            booted
        };
        ((record.time - booted) / MICROSECOND, record.event)
    };
    records.iter().map(timed).collect()
}

fn stream(events: &[(u64, Event)]) -> Vec<u8> {
    let (mut sender, mut wire) = (Sender::<64>::default(), Wire(Vec::new()));
    for batch in events.chunks(5) {
        batch
            .iter()
            .for_each(|(time, event)| sender.record(*time, *event));
        while sender.has_work() {
            sender.work(&mut wire);
        }
    }
    wire.0
}

fn watch(text: &str, node: usize, bytes: &[u8]) -> Watch {
    let mut watch = Watch::new(&parse(text), node);
    for piece in bytes.chunks(97) {
        watch.feed(piece);
        while watch.work(50) {}
    }
    watch
}

fn with_hang() -> String {
    format!("{BLINK}[[fault]]\nat = '30ms'\nkind = 'hang'\ntask = 'obey'\n")
}

#[test]
fn a_true_board_matches_through_a_reset_and_beyond_the_scenarios_end() {
    let heard = events(&with_hang(), 0);
    assert!(heard.contains(&(0, Event::Boot(ResetCause::Watchdog))));
    let short = settings::set(&with_hang(), "duration", "100ms").unwrap();
    let watch = watch(&short, 0, &stream(&heard));
    assert_eq!(watch.comparison().difference, None);
    assert_eq!(watch.comparison().matched, heard.len() as u64);
    assert!(watch.losses().is_empty());
    assert_eq!(watch.state().unwrap(), "On the board: watchdog resets 1.");
}

#[test]
fn jitter_and_lateness_are_the_boards_own() {
    let text = settings::set(BLINK, "obey.takes", "100us").unwrap();
    let mut heard = events(&text, 0);
    let third = heard
        .iter()
        .position(|own| *own == (10_000, Event::Start(0)))
        .unwrap();
    heard[third..]
        .iter_mut()
        .take_while(|own| own.0 == 10_000)
        .for_each(|own| own.0 += 30);
    let watch = watch(&text, 0, &stream(&heard));
    let comparison = watch.comparison();
    assert_eq!(comparison.worst_lateness, 30 * MICROSECOND);
    assert_eq!(
        comparison.board.tasks()[0].range,
        Some((4970 * MICROSECOND, 5030 * MICROSECOND))
    );
    assert_eq!(
        comparison.simulated.tasks()[0].range,
        Some((5 * MILLISECOND, 5 * MILLISECOND))
    );
}

#[test]
fn the_first_difference_is_named() {
    let differing = |key, value| {
        let flashed = settings::set(BLINK, key, value).unwrap();
        watch(BLINK, 0, &stream(&events(&flashed, 0))).verdict()
    };
    let says = |verdict: String, words| assert!(verdict.contains(words), "{verdict}");
    says(
        differing("blink.period", "6"),
        "at 5 ms the simulation has `release blink`, but the board goes on with `sleep`",
    );
    says(
        differing("blink.takes", "700us"),
        "has `finish blink` at 100 µs, and the board at 700 µs",
    );
    says(
        watch(BLINK, 0, &stream(&[(0, Event::Start(9))])).verdict(),
        "runs another program",
    );
    says(watch(BLINK, 0, b"Hello\0\r\n").verdict(), "hold no frame");
}

#[test]
fn the_scenarios_button_presses_are_not_expected_of_a_board() {
    let pressed = format!("{BLINK}[[input]]\nat = '10ms'\nset = 'go'\nto = 1\n");
    let untouched = watch(&pressed, 0, &stream(&events(BLINK, 0)));
    assert_eq!(
        (
            &untouched.comparison().difference,
            untouched.caveats().len()
        ),
        (&None, 1)
    );
    let touched = watch(&pressed, 0, &stream(&events(&pressed, 0)));
    assert!(
        touched.verdict().contains("`signal led"),
        "{}",
        touched.verdict()
    );
}

#[test]
fn the_reset_button_begins_a_comparison_with_no_script() {
    let mut again = events(BLINK, 0);
    again[0].1 = Event::Boot(ResetCause::Button);
    let watch = watch(
        &with_hang(),
        0,
        &[stream(&events(&with_hang(), 0)), stream(&again)].concat(),
    );
    assert_eq!(
        (watch.line().restarts, &watch.comparison().difference),
        (1, &None)
    );
    assert_eq!(watch.comparison().matched, again.len() as u64);
}

#[test]
fn a_slave_is_placed_by_its_ticks_whenever_it_was_switched_on() {
    let network = include_str!("../../lessons/course/shared-clock/scenario.toml");
    let mut heard = events(network, 1);
    // Switched on 7 s before its master, with a crystal that is 100 ppm fast.
    heard[1..]
        .iter_mut()
        .for_each(|own| own.0 += 7_000_000 + own.0 / 10_000);
    let watch = watch(network, 1, &stream(&heard));
    let from_first_tick = heard
        .iter()
        .skip_while(|own| own.1 != Event::Tick(0))
        .count();
    assert_eq!(watch.comparison().difference, None);
    assert_eq!(watch.comparison().matched, from_first_tick as u64);
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn joining_noise_and_a_pulled_cable_lose_only_what_they_touch(
        joined in 0..5000usize,
        flips in vec((0..9000usize, 0..8u8), 0..6),
        (pulled, length) in (0..9000usize, 0..2000usize),
    ) {
        let heard = events(BLINK, 0);
        let mut bytes = stream(&heard);
        let last = bytes.len() - 200;
        flips.iter().for_each(|(place, bit)| bytes[place % last] ^= 1 << bit);
        bytes.drain(pulled.min(last)..(pulled + length).min(last));
        let watch = watch(BLINK, 0, &bytes[joined.min(bytes.len() - 200)..]);
        let line = watch.line();
        prop_assert_eq!(&watch.comparison().difference, &None);
        prop_assert_eq!(watch.comparison().matched, line.events);
        prop_assert_eq!(line.before_joining + line.missed + line.events, heard.len() as u64);
        let figure = watch.comparison().figure(0, 300 * MILLISECOND, 900);
        prop_assert_eq!(figure.contains(r#"opacity="0.15""#), line.missed > 0);
    }
}
