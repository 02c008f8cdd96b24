//! From text to a [`Scenario`].

mod action;
mod duty;
mod guarding;
mod link;
mod network;
mod node;
mod parts;
mod planted;
mod ports;
mod signal;
mod step;
mod task;

use std::collections::BTreeSet;

pub(crate) use action::FAULTS;
pub use node::{MISTAKES, SCHEDULERS};
pub(crate) use planted::CHANNELS;

use crate::fields::{File, Table};
use crate::{FORMAT, Problem, Scenario, limits};

/// The keys that each kind of table may have.
pub(crate) use step::step_signatures;

pub(crate) mod keys {
    pub const TOP: &[&str] = &[
        "format", "duration", "seed", "node", "link", "input", "fault", "car", "coupling",
    ];
    pub const CAR: &[&str] = &["speed_kmh"];
    pub const NODE: &[&str] = &[
        "name",
        "scheduler",
        "tick",
        "tick_cost",
        "slots",
        "drift_ppm",
        "task",
        "pin",
        "variable",
        "watchdog",
        "master",
        "slave",
        "timer",
        "battery",
        "memory",
        "adc",
        "oscillator_watchdog",
        "can",
        "count",
        "hot_ppm",
        "mistake",
        "preemption",
        "ties",
        "switch_cost",
        "quantum",
        "on_miss",
        "test_cost",
        "mode",
        "serial",
        "external_memory",
        "voting",
        "canopen",
        "guarding",
    ];
    pub const TIMER: &[&str] = &[
        "clock_hz",
        "clocks_a_count",
        "register",
        "thermometer",
        "ppm_a_degree",
    ];
    pub const ADC: &[&str] = &["chip", "input", "ohms", "killed_by"];
    pub const BATTERY: &[&str] = &["capacity_mah", "awake_ma", "asleep_ma"];
    pub const MEMORY: &[&str] = &["bytes", "program_bytes", "fill"];
    pub const TASK: &[&str] = &[
        "name",
        "delay",
        "period",
        "takes",
        "preemptive",
        "deadline",
        "priority",
        "at_boot",
        "steps",
        "interrupt",
        "limp_home",
        "steers",
        "jitter",
        "releases",
        "on_miss",
        "blocking",
        "raised_by",
        "frame_mask",
        "modes",
        "background",
    ];
    pub const PIN: &[&str] = &[
        "name",
        "device",
        "label",
        "colour",
        "starts",
        "pwm_period",
        "safe",
        "gpio",
    ];
    pub const VARIABLE: &[&str] = &[
        "name", "label", "starts", "min", "max", "knob", "decimals", "unit", "hex", "slider",
        "sampled",
    ];
    pub const WATCHDOG: &[&str] = &["timeout", "fed_by", "drift_ppm", "recovery", "toggled_by"];
    pub const MASTER: &[&str] = &["link", "silence", "slaves", "send", "receive", "on_loss"];
    pub const CAN: &[&str] = &["link", "version", "filter", "mask"];
    pub const COUPLING: &[&str] = &["from", "to"];
    pub const MAILBOX: &[&str] = &["id", "send", "receive"];
    pub const SLAVE: &[&str] = &[
        "link",
        "id",
        "send",
        "receive",
        "backup_for",
        "driver_enable",
    ];
    pub const LINK: &[&str] = &["name", "kind", "baud", "output"];
    pub const SERIAL: &[&str] = &["link", "fifo"];
    pub const EXTERNAL_MEMORY: &[&str] = &["red", "green"];
    pub const VOTING: &[&str] = &["link"];
    pub const CANOPEN: &[&str] = &["link", "id", "guard_time", "life_factor"];
    pub const GUARDING: &[&str] = &[
        "link",
        "method",
        "takes",
        "hold_up",
        "period",
        "priority",
        "life_factor",
    ];
    pub const INPUT: &[&str] = &["at", "node", "set", "to", "for", "call", "type"];
    pub const FAULT: &[&str] = &[
        "at",
        "node",
        "kind",
        "task",
        "permanent",
        "to",
        "for",
        "line",
        "address",
        "variable",
        "channel",
    ];
}

impl Scenario {
    /// Reads a scenario, or gives the first thing wrong with it.
    pub fn parse(text: &str) -> Result<Scenario, Problem> {
        let file = File::parse(text)?;
        let top = file.root(FORMAT)?;
        top.allow(keys::TOP)?;
        let duration = top.need("duration", "\"100ms\"")?.interval()?;
        let seed = top.maybe("seed", |seed| seed.integer(0..=u32::MAX))?;
        let mut links = link::read_all(&top)?;
        let tables = top.tables("node", limits::NODES)?;
        if tables.is_empty() {
            let mend = "Add a [[node]] with a name, a scheduler and a tick.";
            return Err(top.problem("There is no node.", mend));
        }
        let ticks = network::link_ticks(&tables, &links)?;
        let mut surroundings = node::Surroundings {
            seed: seed.unwrap_or(1),
            links: &links,
            link_ticks: &ticks,
            notes: Vec::new(),
        };
        let mut nodes = Vec::new();
        for (table, name) in tables.iter().zip(unique_names(&tables, keys::NODE)?) {
            nodes.push(node::read(table, name, &mut surroundings)?);
        }
        let mut notes = surroundings.notes;
        link::multiply(&tables, &mut nodes)?;
        link::connect(&tables, &mut nodes, &mut links, &mut notes)?;
        link::connect_ports(&top, &tables, &mut nodes, &mut links)?;
        Ok(Scenario {
            duration,
            couplings: link::couplings(&top, &nodes)?,
            actions: action::read_all(&top, &nodes)?,
            car_speed: top.maybe("car", |car| car_speed(&car.table()?))?,
            notes,
            nodes,
            links,
        })
    }

    /// The names of the nodes, in order.
    pub fn node_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.nodes.iter().map(|node| node.name.as_str())
    }
}

fn car_speed(car: &Table) -> Result<f64, Problem> {
    car.allow(keys::CAR)?;
    let kmh = car.need("speed_kmh", "110")?.integer(1..=1000u32)?;
    Ok(f64::from(kmh) / 3.6)
}

/// Checks the keys first, so that `nmae` is called a typo and not a missing name.
fn unique_names(tables: &[Table], keys: &[&str]) -> Result<Vec<String>, Problem> {
    let mut seen = BTreeSet::new();
    let name_of = |table: &Table| {
        table.allow(keys)?;
        let field = table.need("name", "\"main\"")?;
        let name = field.name()?;
        if !seen.insert(name.clone()) {
            return Err(field.problem(
                format!("The name `{name}` is used twice."),
                "Rename one of them.",
            ));
        }
        Ok(name)
    };
    tables.iter().map(name_of).collect()
}
