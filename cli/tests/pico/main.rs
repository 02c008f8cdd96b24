//! The file that `ticklab image` writes, run in rp2040js and held against the simulator.
//!
//! `cargo test -p ticklab --test pico -- --nocapture` prints the worst differences.

#[path = "../common/boards.rs"]
mod boards;
mod compare;
mod emulator;
mod faults;
mod lessons;
mod networks;
mod streaming;
mod timing;

use ticklab_core::node::stream::Report;

use emulator::{Chip, Flashed, Run};

/// Runs an image, and asserts that its events and its pins are the simulator's.
fn assert_as_simulated(name: &str, flashed: &Flashed, chip: Chip) -> Run {
    let run = flashed.run(chip);
    let is_loss = |report: &&Report| matches!(report, Report::Dropped(_) | Report::Missed(_));
    assert_eq!(run.reports.iter().find(is_loss), None, "{name}, {chip:?}");
    let fail = |what| panic!("{name}, {chip:?}: {what}");
    let events = compare::events(flashed, &run).unwrap_or_else(fail);
    let pins = compare::pins(flashed, &run).unwrap_or_else(fail);
    println!("{name}, {chip:?}: events within {events:.0} us, pins within {pins:.1} us");
    run
}

/// A scenario of one node, from the rest of that node's table.
fn scenario(duration: &str, node: &str) -> String {
    format!("format = 1\nduration = '{duration}'\n[[node]]\nname = 'main'\n{node}")
}
