//! The file that `ticklab image` writes for the Nucleo, run in QEMU and held against the simulator.
//!
//! `cargo test -p ticklab --test nucleo -- --nocapture` prints the worst differences.

#[path = "../common/boards.rs"]
mod boards;
mod files;
mod lessons;
mod qemu;
mod registers;

use std::fs;
use std::path::Path;

use elf::ElfBytes;
use elf::endian::LittleEndian;
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::event::Event;
use ticklab_core::node::stream::Report;
use ticklab_scenario::{Scenario, Stimulus};

use boards::{board_reports, is_analogue};
use qemu::Run;

const BOARD: &str = "nucleo-f103rb";

/// How far an event may be from its simulated time, by the firmware's own clock.
const TOLERANCE_US: u64 = 300;

/// For a path that is deeper than any here.
const LEAST_SPARE_STACK: usize = 128;

/// A file that `cargo xtask firmware` has built.
fn built(path: &str) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    fs::read(path).expect("run `cargo xtask firmware`")
}

/// A scenario of one node, `main`, from the rest of that node's table.
fn scenario(duration: &str, node: &str) -> String {
    format!("format = 1\nduration = '{duration}'\n[[node]]\nname = 'main'\n{node}")
}

/// The node's first boot in the world as QEMU has it: every input reads as grounded, no
/// conversion ends, nothing answers on the link, and no watchdog bites.
fn simulate(text: &str, name: &str) -> (Scenario, usize, Vec<(u64, Event)>) {
    let scenario = Scenario::parse(text).unwrap();
    let index = scenario
        .nodes
        .iter()
        .position(|node| node.name == name)
        .unwrap();
    let unplugged = format!("{text}\n[[fault]]\nat = '0ms'\nkind = 'unplug'\nnode = '{name}'");
    let mut scenario = match scenario.nodes[index].link {
        Some(_) => Scenario::parse(&unplugged).unwrap(),
        None => scenario,
    };
    let node = &mut scenario.nodes[index];
    for (pin, signal) in (0..).zip(&mut node.config.signals) {
        if signal.kind == SignalKind::Input {
            signal.starts = 1;
            node.adc.iter_mut().for_each(|adc| adc.dead = Some(pin));
        }
    }
    let is_real = |stimulus| stimulus == Stimulus::Unplug || ticklab_image::replays(node, stimulus);
    scenario
        .actions
        .retain(|action| action.node == index && is_real(action.deed));
    let own = ticklab_sim::run(&scenario)
        .into_iter()
        .filter(|record| record.node == index);
    let first_boot =
        own.take_while(|record| record.time == 0 || !matches!(record.event, Event::Boot(_)));
    let reported = first_boot.filter(|record| board_reports(&scenario.nodes[index], record.event));
    let events = reported
        .map(|record| (record.time / 1000, record.event))
        .collect();
    (scenario, index, events)
}

fn assert_as_simulated(title: &str, text: &str, name: &str) -> Run {
    let (scenario, index, expected) = simulate(text, name);
    let heard = |run: &Run| {
        let mut events = run.events();
        events.retain(|heard| !is_analogue(&scenario.nodes[index], heard.1));
        events
    };
    let image = qemu::image(text, name, BOARD, "x.bin");
    let run = qemu::run(&image, |run| heard(run).len() >= expected.len());
    let reports = run.reports();
    let mut reports = reports.iter().take(expected.len());
    assert_eq!(
        reports.find(|report| !matches!(report, Report::Event { .. })),
        None,
        "{title}"
    );
    let mut worst = 0;
    for (wanted, found) in expected.iter().zip(heard(&run)) {
        assert_eq!(found.1, wanted.1, "{title}, {name}, at {} us", wanted.0);
        worst = worst.max(found.0.abs_diff(wanted.0));
    }
    let (spare, count) = (spare_stack(&run), expected.len());
    println!("{title}, {name}: {count} events within {worst} us, {spare} bytes of stack to spare");
    assert!(
        worst <= TOLERANCE_US && spare >= LEAST_SPARE_STACK,
        "{title}"
    );
    run
}

/// The stack grows down towards the last of the statics.
fn spare_stack(run: &Run) -> usize {
    let firmware = built("target/firmware/nucleo-f103rb.elf");
    let file = ElfBytes::<LittleEndian>::minimal_parse(&firmware).unwrap();
    let last = file.section_header_by_name(".uninit").unwrap().unwrap();
    let above = &run.ram[(last.sh_addr + last.sh_size - qemu::RAM_START) as usize..];
    above
        .iter()
        .take_while(|byte| **byte == qemu::PAINT)
        .count()
}
