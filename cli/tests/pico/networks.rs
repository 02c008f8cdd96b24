//! Several Picos, joined by their UARTs.

use ticklab_analysis::board::Watch;
use ticklab_core::course::station::StationEvent;
use ticklab_core::node::event::Event;
use ticklab_core::node::stream::Report;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;

use crate::boards::{board_reports, is_analogue, lesson};
use crate::compare;
use crate::emulator::{Flashed, Run, emulate_network, micros};

/// A receiver has a word half a bit sooner than in the simulator, and each node adds overhead.
const TOLERANCE_US: f64 = 125.0;

/// Asserts that each node has the simulator's events, in its order and at its times.
fn assert_network_as_simulated(name: &str, text: &str) -> Vec<(Flashed, Run)> {
    let boards = emulate_network(text);
    let records = ticklab_sim::run(&boards[0].0.scenario);
    for (flashed, run) in &boards {
        let (node, mut worst) = (flashed.spec(), 0.0_f64);
        let is_loss = |report: &&Report| matches!(report, Report::Dropped(_) | Report::Missed(_));
        assert_eq!(run.reports.iter().find(is_loss), None, "{}", node.name);
        let mut heard = compare::events_in(run)
            .into_iter()
            .filter(|heard| !is_analogue(node, heard.1));
        let own = records.iter().filter(|record| record.node == flashed.node);
        // A boot takes time, so only the first one's times are the network's.
        let mut has_reset = false;
        for record in own.filter(|record| board_reports(node, record.event)) {
            let (at, found) = (micros(record.time), heard.next());
            assert_eq!(
                found.map(|found| found.1),
                Some(record.event),
                "{} at {at} us",
                node.name
            );
            has_reset |= record.event == Event::Boot(ResetCause::Watchdog);
            if !has_reset {
                worst = worst.max((found.unwrap().0 - at).abs());
            }
        }
        println!("{name}, {}: events within {worst:.0} us", node.name);
        assert!(worst <= TOLERANCE_US, "{}: {worst} us", node.name);
        let mut watch = Watch::as_written(&flashed.scenario, flashed.node);
        watch.feed(&run.stream);
        while watch.work(u64::MAX) {}
        assert!(
            watch.verdict().starts_with("The board matches"),
            "{}: {}",
            node.name,
            watch.verdict()
        );
    }
    boards
}

fn has(run: &Run, event: Event) -> bool {
    compare::events_in(run).iter().any(|heard| heard.1 == event)
}

#[test]
fn two_picos_start_exchange_data_and_fall_safe_when_the_link_is_cut() {
    let text = "
        format = 1
        duration = '130ms'
        link = [{ name = 'bus', kind = 'uart', baud = 9600 }]
        fault = [{ at = '83ms', kind = 'unplug', node = 'slave' }]
        [[node]]
        name = 'master'
        scheduler = 'cooperative'
        tick = '5ms'
        master = { link = 'bus', silence = '10ms', slaves = [{ id = 7, send = 'order', receive = 'reply' }] }
        pin = [{ name = 'lamp' }]
        variable = [{ name = 'order', starts = 0x5A }, { name = 'reply' }]
        task = [{ name = 'show', period = 1, takes = '200us', steps = ['copy(reply, lamp)'] }]
        [[node]]
        name = 'slave'
        scheduler = 'cooperative'
        slave = { link = 'bus', id = 7, receive = 'order', send = 'reply' }
        watchdog = { timeout = '18ms' }
        pin = [{ name = 'motor', device = 'motor' }]
        variable = [{ name = 'order' }, { name = 'reply', starts = 0xC3 }]
        task = [{ name = 'obey', period = 1, takes = '200us', steps = ['copy(order, motor)'] }]";
    let boards = assert_network_as_simulated("cut link", text);
    let (master, slave) = (&boards[0].1, &boards[1].1);
    // Two addresses start the slave. Then an address, with its ninth bit, and data take turns.
    assert_eq!(master.words[..6], [0x107, 0x107, 0x107, 0x5A, 0x107, 0x5A]);
    assert_eq!(slave.words[..6], [0x107, 0x107, 0x107, 0xC3, 0x107, 0xC3]);
    assert!(has(master, Event::Network(NetworkState::ShutDown)));
    assert!(has(slave, Event::Boot(ResetCause::Watchdog)));
    for (flashed, run) in &boards {
        let levels = run.boots.iter().flat_map(|boot| &boot.levels);
        let output = levels.filter(|level| Some(level.0) == flashed.gpios[0]);
        let edges = compare::edges(output.map(|level| (level.1, level.2)));
        assert!(matches!(edges[..], [(_, true), (_, false)]), "{edges:?}");
    }
}

#[test]
fn shared_clock_sends_an_address_and_data_on_each_tick() {
    let text = lesson("shared-clock", &[("duration", "150ms")]);
    assert_network_as_simulated("shared-clock", &text);
}

#[test]
fn uart_network_moves_the_boom() {
    let text = lesson("uart-network", &[("duration", "150ms")]);
    assert_network_as_simulated("uart-network", &text);
}

/// The emulated driver is mute without its enable, so no ack would come.
#[test]
fn rs485_slaves_enable_their_drivers_and_toggle_their_watchdogs() {
    let short = [("duration", "90ms"), ("master.master.silence", "20ms")];
    let boards = assert_network_as_simulated("rs485", &lesson("rs485", &short));
    assert!(has(&boards[0].1, Event::Network(NetworkState::Running)));
}

#[test]
fn network_recovery_runs_on_a_serial_link() {
    let serial = [
        ("bus.kind", "serial"),
        ("bus.baud", "19200"),
        ("duration", "200ms"),
    ];
    assert_network_as_simulated(
        "network-recovery",
        &lesson("network-recovery/shut-down", &serial),
    );
}

#[test]
fn flag_executive_answers_a_second_pico_that_polls_it() {
    let text = lesson("flag-executive", &[("duration", "140ms")]);
    let boards = assert_network_as_simulated("flag-executive", &text);
    assert!(has(&boards[0].1, Event::Station(StationEvent::Received)));
}
