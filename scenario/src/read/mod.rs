//! From text to a [`Scenario`].

mod action;
mod activation;
mod guarding;
mod interrupt;
pub(crate) mod keys;
mod link;
mod names;
mod network;
mod node;
mod parts;
mod planted;
mod ports;
mod signal;
mod step;
mod surroundings;
mod task;
mod ticks;

pub(crate) use action::FAULTS;
pub use node::MISTAKES;
pub(crate) use planted::CHANNELS;
pub(crate) use step::step_signatures;

use names::unique_names;
use surroundings::Surroundings;

use crate::fields::{File, Table};
use crate::{FORMAT, Problem, Scenario, limits};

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
            let fix = "Add a [[node]] with a name, a scheduler and a tick.";
            return Err(top.problem("There is no node.", fix));
        }
        let ticks = network::link_ticks(&tables, &links)?;
        let mut surroundings = Surroundings {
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
