//! A `[[node]]` and its watchdog.

use ticklab_core::Nanos;
use ticklab_core::node::config::{Config, Mistake};
use ticklab_core::textbook::drivers::watchdog::{Recovery, Watchdog};

use super::surroundings::Surroundings;
use super::{activation, keys, names, network, parts, ports, signal, task};
use crate::duration::show;
use crate::fields::{Field, Table};
use crate::kinds::{SCHEDULERS, SchedulerTraits};
use crate::{NodeSpec, Problem, limits};

/// Each mistake's name in a file.
pub const MISTAKES: &[(&str, Option<Mistake>)] = &[
    ("none", None),
    ("late-reload", Some(Mistake::LateReload)),
    ("unguarded-runme", Some(Mistake::UnguardedRunMe)),
    ("pulse-at-zero", Some(Mistake::PulseAtZero)),
    ("wrong-slave", Some(Mistake::WrongSlave)),
    ("stray-semicolon", Some(Mistake::StraySemicolon)),
    ("twelve-lines", Some(Mistake::TwelveLines)),
];

/// What heat can do to a cheap RC oscillator. A crystal changes by a thousandth of that.
const DEFAULT_HOT_PPM: i32 = 60_000;

const RECOVERIES: &[(&str, Recovery)] = &[
    ("reset", Recovery::Reset),
    ("fail-silent", Recovery::FailSilent),
    ("limp-home", Recovery::LimpHome),
];

pub fn read(table: &Table, name: String, around: &mut Surroundings) -> Result<NodeSpec, Problem> {
    let executive = table
        .need("scheduler", "\"cooperative\"")?
        .choice(SCHEDULERS)?;
    let executive = activation::executive(executive, table)?;
    let needs_tick = SchedulerTraits::of(executive).needs_tick;
    let own_tick = table.maybe("tick", Field::interval)?;
    let tick = match network::tick_from_master(table, own_tick, around)? {
        Some(tick) => tick,
        None if !needs_tick || table.get("timer").is_some() => own_tick.unwrap_or(0),
        None => table.need("tick", "\"1ms\"")?.interval()?,
    };
    let mut node = NodeSpec {
        name,
        config: Config::new(executive, tick),
        tasks: Vec::new(),
        signals: Vec::new(),
        drift_ppm: drift_ppm(table)?,
        watchdog_drift_ppm: 0,
        link: None,
        timer: None,
        adc: None,
        can: Default::default(),
        backup_for: None,
        is_copy: false,
        port: Default::default(),
        leds: None,
        hot_ppm: table
            .maybe("hot_ppm", |ppm| ppm.integer(-200_000..=200_000))?
            .unwrap_or(DEFAULT_HOT_PPM),
        battery: table.maybe("battery", parts::battery)?,
        memory: table.maybe("memory", parts::memory)?,
        oscillator_watchdog: table
            .maybe("oscillator_watchdog", Field::boolean)?
            .unwrap_or(false),
    };
    node.config.mistake = table
        .maybe("mistake", |name| name.choice(MISTAKES))?
        .flatten();
    signal::read_all(table, &mut node)?;
    if let Some(timer) = table.maybe("timer", Field::table)? {
        parts::timer(table, &timer, &mut node)?;
    }
    node.adc = table.maybe("adc", |adc| parts::adc(&adc.table()?, &mut node))?;
    let tick = node.config.tick;
    node.config.tick_cost = table
        .maybe("tick_cost", |cost| tick_cost(cost, tick))?
        .unwrap_or(0);
    if let Some(watchdog) = table.maybe("watchdog", Field::table)? {
        read_watchdog(&watchdog, &mut node)?;
    }
    network::read_role(table, &mut node, around.links)?;
    ports::read(table, &mut node, around.links)?;
    node.leds = table.maybe("external_memory", |leds| parts::leds(&leds.table()?, &node))?;
    activation::read_options(table, &mut node)?;
    task::note_unused_keys(table, &node.name, executive, &mut around.notes);
    task::read_all(table, &mut node, around)?;
    let slots = table.maybe("slots", |slots| slots.integer(0..=limits::TASKS as u16))?;
    node.config.slots = slots.unwrap_or(node.tasks.len() as u16);
    Ok(node)
}

fn tick_cost(field: &Field, tick: Nanos) -> Result<Nanos, Problem> {
    let cost = field.duration()?;
    if tick > 0 && cost >= tick {
        let cause = format!(
            "A tick cost of {} fills the whole {} tick, so no task could run.",
            show(cost),
            show(tick)
        );
        return Err(field.problem(cause, "Lower the cost, or lengthen the tick."));
    }
    Ok(cost)
}

/// An oscillator may be up to 50% fast or slow, which covers the worst RC oscillators.
fn drift_ppm(table: &Table) -> Result<i32, Problem> {
    let drift = table.maybe("drift_ppm", |drift| drift.integer(-500_000..=500_000))?;
    Ok(drift.unwrap_or(0))
}

fn read_watchdog(table: &Table, node: &mut NodeSpec) -> Result<(), Problem> {
    table.allow(keys::WATCHDOG)?;
    let by_interrupt = table.maybe("fed_by", |by| {
        by.choice(&[("task", false), ("interrupt", true)])
    })?;
    node.config.watchdog = Some(Watchdog {
        timeout: table.need("timeout", "\"100ms\"")?.interval()?,
        fed_by_interrupt: by_interrupt.unwrap_or(false),
    });
    node.watchdog_drift_ppm = drift_ppm(table)?;
    node.config.watchdog_pin = table.maybe("toggled_by", |pin| names::output_pin(pin, node))?;
    let recovery = table.maybe("recovery", |name| name.choice(RECOVERIES))?;
    node.config.recovery = recovery.unwrap_or(Recovery::Reset);
    Ok(())
}
