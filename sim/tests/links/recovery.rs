//! What a master does about a lost slave.

use crate::bench::{NEVER, Net};
use crate::common::fault;

/// Slave 1 has its turns at 30 ms, 40 ms and so on, and slave 2 has those between.
fn network(on_loss: &str, mistake: &str) -> Net {
    let net = Net::on("can", 500_000, "150ms")
        .master("5ms", &format!("silence = '20ms', on_loss = '{on_loss}'"))
        .with(&format!("mistake = '{mistake}'"));
    let slaves = [
        ("s1", "id = 1"),
        ("s2", "id = 2"),
        ("spare1", "id = 11, backup_for = 1"),
        ("spare2", "id = 12, backup_for = 2"),
    ];
    slaves.into_iter().fold(net, |net, (name, keys)| {
        net.slave(name, keys)
            .with("watchdog = { timeout = '17ms' }")
    })
}

#[test]
fn a_restart_takes_a_forced_reset_the_silence_and_a_tick_for_each_slave() {
    let run = network("restart", "none")
        .with(&fault("48ms", "s1", "reset"))
        .run();
    assert_eq!(run.times("master network restarting"), [55_000]);
    assert_eq!(run.times("master reset watchdog"), [55_300]);
    let again = 55_300 + 20_000 + 2 * 5000;
    assert_eq!(run.times("master network running"), [30_000, again]);
    let first_ticks = run.when("s2", |event| {
        event == ticklab_core::node::event::Event::Tick(0)
    });
    assert_eq!(first_ticks.len(), 2);
}

#[test]
fn the_backup_replaces_the_slave_that_failed_while_the_other_runs_on() {
    let run = network("backup", "none")
        .with(&fault("48ms", "s1", "kill"))
        .run();
    assert_eq!(run.times("master network replacing"), [55_000]);
    assert_eq!(run.times("master network running"), [30_000, 60_000]);
    assert_eq!(run.ticks("spare1").len(), (150 - 60) / 5);
    assert_eq!(run.ticks("spare2"), NEVER);
    assert_eq!(run.ticks("s2").len(), run.ticks("master").len());
}

#[test]
fn the_handout_replaces_the_next_slave_first() {
    let run = network("backup", "wrong-slave")
        .with(&fault("48ms", "s1", "kill"))
        .run();
    assert_eq!(run.times("master frame start 0x00 0x0C"), [55_000]);
    assert_eq!(run.times("spare1 network running"), NEVER);
    assert_eq!(run.times("master network shut down"), [65_000]);
}

#[test]
fn with_its_backup_dead_too_the_network_shuts_down() {
    let faults = fault("48ms", "s1", "kill") + &fault("0", "spare1", "kill");
    let run = network("backup", "none").with(&faults).run();
    assert_eq!(run.times("master network shut down"), [60_000]);
}
