//! The steps of the priority, flag and foreground executives, and of the systems that run on them.

use ticklab_core::Nanos;
use ticklab_core::course::canopen::Service;
use ticklab_core::course::referee::Referee;
use ticklab_core::course::start_up::{Boot, VECTORS};
use ticklab_core::course::station::{Poller, Receiver};
use ticklab_core::node::config::{Executive, Mistake};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::control::filter::{DECIMALS, Filter};
use ticklab_core::textbook::protocols::canopen::{Command, MAX_NODES, Message};
use ticklab_core::textbook::protocols::voting::Module;

use super::call::{Build, Call};
use crate::{PortKind, Problem, console, excerpt};

/// Each step's name, its parameters, and how to make it.
#[rustfmt::skip]
pub const STEPS: &[(&str, &[&str], Build)] = &[
    ("lock_scheduler", &[], |_| Ok(Step::LockScheduler(true))),
    ("unlock_scheduler", &[], |_| Ok(Step::LockScheduler(false))),
    ("count", &["variable"], |c| Ok(Step::Count(c.variable(0, 0)?))),
    ("raise", &["task"], raise),
    ("start", &["task"], |c| primitive("start", c)),
    ("end", &["task"], |c| primitive("end", c)),
    ("when", &["task", "variable", "variable"], |c| primitive("when", c)),
    ("wait", &["task", "frames"], |c| primitive("wait", c)),
    ("bkstart", &["task"], |c| primitive("bkstart", c)),
    ("bkend", &["task"], |c| primitive("bkend", c)),
    ("receive", &["reading", "lost"], |c| Ok(Step::Receive(Receiver::new(c.variable(0, 0)?, c.variable(1, 0)?, character(c)?)))),
    ("test_saturation", &["code", "reading", "fault"], |c| Ok(Step::TestSaturation([c.variable(0, 0)?, c.variable(1, 0)?, c.output(2)?]))),
    ("poll", &["reading", "retries", "gaps"], |c| Ok(Step::Poll(Poller::new(c.three(0, 0)?, character(c)?)))),
    ("bootstrap", &[], |c| boot(c, Boot::Bootstrap)),
    ("set_vector", &["vector", "handler"], |c| boot(c, Boot::SetVector(within(c, 0, 0, VECTORS - 1)?, within(c, 1, 0, u16::MAX)?))),
    ("via_vector", &["vector", "handler"], |c| boot(c, Boot::ViaVector(within(c, 0, 0, VECTORS - 1)?, within(c, 1, 0, u16::MAX)?))),
    ("flash_leds", &[], |c| boot(c, Boot::FlashLeds(0))),
    ("test_ram", &["ram_ok"], |c| boot(c, Boot::TestRam(c.variable(0, 0)?, 0))),
    ("test_address_lines", &["lines_ok"], test_address_lines),
    ("test_rom", &["rom_ok"], |c| boot(c, Boot::TestRom(c.variable(0, 0)?))),
    ("show_verdict", &["ram_ok", "lines_ok", "rom_ok"], |c| boot(c, Boot::ShowVerdict(c.three(0, 0)?))),
    ("serve_monitor", &[], |c| character(c).map(|_| Step::ServeMonitor(Default::default()))),
    ("console", &[], |c| character(c).map(|_| Step::Console(Default::default()))),
    ("vote", &["input", "error", "tolerance", "last_input", "last_output"], vote),
    ("filter", &["input", "last_input", "last_output"], |c| Ok(Step::Filter(c.variable(0, DECIMALS)?, filter(c, 1)?))),
    ("referee", &["output", "ideal", "tolerance", "wrong"], |c| Ok(Step::Referee(Referee::new(c.three(0, DECIMALS)?, c.variable(3, 0)?)))),
    ("nmt", &["command", "id"], nmt),
    ("send_speed", &["id", "speed"], |c| as_master(c, Service::Send(Message::Speed(within(c, 0, 1, MAX_NODES)?, within(c, 1, i16::MIN, i16::MAX)?)))),
    ("canopen_listen", &["position"], |c| as_master(c, Service::Listen(c.scope.node.signals.len() as u16, c.variable(0, 0)?))),
    ("canopen_serve", &["speed"], |c| as_slave(c, Service::Serve(c.variable(0, 0)?))),
    ("canopen_watch", &["speed"], |c| as_slave(c, Service::Watch(c.variable(0, 0)?))),
    ("canopen_encoder", &["shaft", "position"], |c| as_slave(c, Service::Encoder(c.variable(0, 0)?, c.variable(1, 0)?))),
];

/// A whole number, in decimal or after `0x`.
fn within<T: TryFrom<i64> + PartialOrd + Copy + std::fmt::Display>(
    call: &Call,
    argument: usize,
    least: T,
    most: T,
) -> Result<T, Problem> {
    let given = call.arguments[argument];
    let number = given
        .strip_prefix("0x")
        .map_or_else(|| given.parse(), |digits| i64::from_str_radix(digits, 16));
    let found = number
        .ok()
        .and_then(|number| T::try_from(number).ok())
        .filter(|number| (least..=most).contains(number));
    found.ok_or_else(|| {
        Problem::new(
            format!("`{}` is out of range here.", excerpt(given)),
            format!("Use a whole number from {least} to {most}."),
        )
    })
}

fn needs(is_there: bool, what: &str, fix: &str) -> Result<(), Problem> {
    is_there
        .then_some(())
        .ok_or_else(|| Problem::new(format!("This step needs {what}."), fix))
}

fn raise(call: &Call) -> Result<Step, Problem> {
    needs(
        call.scope.node.config.executive == Executive::Flags,
        "a status register",
        "Use the flags scheduler, or take the step out.",
    )?;
    call.table_task(0).map(Step::Raise)
}

fn primitive(name: &str, call: &Call) -> Result<Step, Problem> {
    let tasks = call
        .scope
        .task_names
        .iter()
        .zip(call.scope.task_tables)
        .map(|(name, table)| {
            let is = |key| {
                table
                    .get(key)
                    .is_some_and(|flag| flag.boolean() == Ok(true))
            };
            (
                name.as_str(),
                (table.get("interrupt").is_none() && !is("limp_home")).then(|| is("background")),
            )
        });
    console::primitive(
        name,
        &call.arguments,
        call.scope.node,
        &tasks.collect::<Vec<_>>(),
    )
    .map(Step::Call)
}

fn character(call: &Call) -> Result<Nanos, Problem> {
    match call.scope.node.port {
        PortKind::Serial { character, .. } => Ok(character),
        _ => Err(Problem::new(
            "This step needs a serial port.",
            "Add [node.serial] with a link.",
        )),
    }
}

fn boot(call: &Call, step: Boot) -> Result<Step, Problem> {
    needs(
        call.scope.node.leds.is_some(),
        "external memory",
        "Add [node.external_memory] with a red and a green LED.",
    )?;
    Ok(Step::Boot(step))
}

fn test_address_lines(call: &Call) -> Result<Step, Problem> {
    let passed = call.variable(0, 0)?;
    match call.scope.node.config.mistake {
        Some(Mistake::TwelveLines) => boot(call, Boot::HandoutAddressLines(passed)),
        _ => boot(call, Boot::TestAddressLines(passed)),
    }
}

fn filter(call: &Call, first: usize) -> Result<Filter, Problem> {
    Ok(Filter {
        last_input: call.variable(first, DECIMALS)?,
        last_output: call.variable(first + 1, DECIMALS)?,
    })
}

fn vote(call: &Call) -> Result<Step, Problem> {
    needs(
        call.scope.node.port == PortKind::Voting,
        "the three channels",
        "Add [node.voting] with a link.",
    )?;
    Ok(Step::Vote(Module::new(
        call.three(0, DECIMALS)?,
        filter(call, 3)?,
    )))
}

fn nmt(call: &Call) -> Result<Step, Problem> {
    let commands = [
        ("start", Command::Start),
        ("stop", Command::Stop),
        ("pre-operational", Command::PreOperational),
        ("reset", Command::Reset),
    ];
    let Some((_, command)) = commands.iter().find(|(name, _)| *name == call.arguments[0]) else {
        return Err(Problem::unknown(
            "NMT command",
            call.arguments[0],
            commands.map(|(name, _)| name),
        ));
    };
    as_master(
        call,
        Service::Send(Message::Nmt(within(call, 1, 0, MAX_NODES)?, *command)),
    )
}

fn as_master(call: &Call, service: Service) -> Result<Step, Problem> {
    needs(
        call.scope.node.port.guarding().is_some(),
        "a CANopen master",
        "Add [node.guarding] with a link.",
    )?;
    Ok(Step::CanOpen(service))
}

fn as_slave(call: &Call, service: Service) -> Result<Step, Problem> {
    needs(
        matches!(call.scope.node.port, PortKind::CanOpenSlave { .. }),
        "a CANopen slave",
        "Add [node.canopen] with a link and an id.",
    )?;
    Ok(Step::CanOpen(service))
}
