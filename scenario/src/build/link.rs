//! Joins nodes with a link.

use super::{Blank, add_node, chosen, free_name, number, typed};
use crate::edit::{self, Values, append, put_table};
use crate::{LinkKind, Path, Problem, Scenario, duration};

const NEW_NODE: &str = "a new node";
const USUAL_BAUD: &str = "usual";
const PLAIN_CAN: &str = "can, with no shared clock";

/// In ticks. The time-out allows for seven slaves on the slowest kind of link, and the silence outlasts it.
const TIME_OUT: u64 = 16;
const SILENCE: i64 = 20;

pub fn blanks(scenario: &Scenario, node: usize) -> Vec<Blank> {
    let others = scenario
        .nodes
        .iter()
        .enumerate()
        .filter(|(index, other)| *index != node && other.link.is_none());
    vec![
        free_name("link", scenario.links.iter().map(|link| link.name.as_str())),
        chosen(
            "Kind",
            LinkKind::ALL
                .iter()
                .filter(|kind| kind.traits().carries_shared_clock)
                .map(|kind| kind.name())
                .chain([PLAIN_CAN]),
        ),
        typed("Baud", USUAL_BAUD),
        chosen(
            "To",
            others
                .map(|(_, other)| other.name.as_str())
                .chain([NEW_NODE]),
        ),
    ]
}

fn refuse_a_second_link(scenario: &Scenario, node: usize) -> Result<(), Problem> {
    let spec = &scenario.nodes[node];
    spec.link.map_or(Ok(()), |_| {
        Err(Problem::new(
            format!("`{}` is on a link already.", spec.name),
            "Choose another node, or add one.",
        ))
    })
}

/// The node becomes the master, and the other its slave.
pub fn add(
    text: &str,
    scenario: &Scenario,
    node: usize,
    [name, kind, baud, other]: [&str; 4],
) -> Result<String, Problem> {
    refuse_a_second_link(scenario, node)?;
    let (text, other) = match scenario.node_names().position(|own| own == other) {
        Some(other) => (text.to_owned(), other),
        None => (
            add_node(
                text,
                scenario,
                &free_name("node", scenario.node_names()).starts,
                "cooperative",
                "1ms",
            )?,
            scenario.nodes.len(),
        ),
    };
    let mut link = vec![
        ("name", name.into()),
        ("kind", if kind == PLAIN_CAN { "can" } else { kind }.into()),
    ];
    // Rates that the boards can run.
    let baud = match (baud, kind) {
        (USUAL_BAUD, "can" | PLAIN_CAN) => "500000",
        (USUAL_BAUD, _) => "57600",
        _ => baud,
    };
    link.extend((kind != "wire").then(|| ("baud", number(baud))));
    let text = append(&text, &Path::root(), "link", link)?;
    if kind == PLAIN_CAN {
        return as_can_node(&as_can_node(&text, node, name)?, other, name);
    }
    let text = put_table(
        &text,
        &Path::node(node),
        "master",
        vec![("link", name.into()), ("silence", SILENCE.into())],
    )?;
    as_slave(
        &text,
        other,
        (
            name,
            LinkKind::ALL
                .iter()
                .any(|known| known.name() == kind && known.traits().drives_both_levels),
        ),
        1,
        scenario.nodes[node].config.tick,
    )
}

pub fn join(text: &str, scenario: &Scenario, node: usize, name: &str) -> Result<String, Problem> {
    refuse_a_second_link(scenario, node)?;
    let link = scenario
        .links
        .iter()
        .find(|link| link.name == name)
        .ok_or_else(|| Problem::unknown("link", name, []))?;
    let Some(&master) = link
        .members
        .iter()
        .find(|member| scenario.nodes[**member].config.role.is_master())
    else {
        return as_can_node(text, node, name);
    };
    let slaves = link.members.iter().filter(|member| **member != master);
    let id = slaves
        .map(|slave| i64::from(scenario.nodes[*slave].config.mailboxes[0].id))
        .max()
        .unwrap_or(0)
        + 1;
    let (mut text, table) = (text.to_owned(), Path::node(master).key("master"));
    if Values::of(&text)?
        .get(&table.key("slaves").index(0).key("id"))
        .is_some()
    {
        text = append(&text, &table, "slaves", vec![("id", id.into())])?;
    }
    as_slave(
        &text,
        node,
        (name, link.kind.traits().drives_both_levels),
        id,
        scenario.nodes[master].config.tick,
    )
}

fn as_can_node(text: &str, node: usize, link: &str) -> Result<String, Problem> {
    put_table(text, &Path::node(node), "can", vec![("link", link.into())])
}

fn as_slave(
    text: &str,
    node: usize,
    (link, has_driver): (&str, bool),
    id: i64,
    tick: u64,
) -> Result<String, Problem> {
    let own = Path::node(node);
    let mut text = edit::remove(text, &own.key("tick"))?;
    if Values::of(&text)?
        .get(&own.key("watchdog").key("timeout"))
        .is_none()
    {
        text = put_table(
            &text,
            &own,
            "watchdog",
            vec![(
                "timeout",
                duration::write(tick.saturating_mul(TIME_OUT)).into(),
            )],
        )?;
    }
    let mut slave = vec![("link", link.into()), ("id", id.into())];
    if has_driver {
        text = append(
            &text,
            &own,
            "pin",
            vec![("name", "enable".into()), ("device", "control".into())],
        )?;
        slave.push(("driver_enable", "enable".into()));
    }
    put_table(&text, &own, "slave", slave)
}
