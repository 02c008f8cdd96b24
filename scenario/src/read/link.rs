//! `[[link]]` and `[[coupling]]`, and what can be known only once every node has been read.

use ticklab_core::SignalId;
use ticklab_core::node::config::{Role, SignalKind};
use ticklab_core::node::step::Step;

use super::names::unique_names;
use super::{guarding, keys, network, ports};
use crate::duration::show;
use crate::fields::{Field, Table};
use crate::kinds::Baud;
use crate::{Coupling, LinkKind, LinkSpec, NodeSpec, PortKind, Problem, limits};

pub fn read_all(top: &Table) -> Result<Vec<LinkSpec>, Problem> {
    let tables = top.tables("link", limits::NODES)?;
    let read = |(table, name): (&Table, String)| {
        let kind = table
            .maybe("kind", |kind| kind.choice(LinkKind::NAMES))?
            .unwrap_or(LinkKind::Serial);
        let baud = match (kind.traits().baud, table.get("baud")) {
            (
                Baud::Needed {
                    least,
                    most,
                    example,
                },
                _,
            ) => table.need("baud", example)?.integer(least..=most)?,
            (Baud::Refused(reason), Some(baud)) => {
                return Err(baud.problem(reason, "Remove `baud`."));
            }
            (Baud::Refused(_), None) => LinkKind::WIRE_BAUD,
        };
        Ok(LinkSpec {
            name,
            kind,
            baud,
            members: Vec::new(),
            output: None,
        })
    };
    tables
        .iter()
        .zip(unique_names(&tables, keys::LINK)?)
        .map(read)
        .collect()
}

/// Makes the last node's `count` of slaves from it, with names and ids that count up.
pub fn multiply(tables: &[Table], nodes: &mut Vec<NodeSpec>) -> Result<(), Problem> {
    let Some((index, field)) = tables
        .iter()
        .enumerate()
        .find_map(|(index, table)| Some((index, table.get("count")?)))
    else {
        return Ok(());
    };
    let model = nodes[index].clone();
    let has_copies = model.config.role == Role::Slave
        || matches!(model.port, PortKind::Voting | PortKind::CanOpenSlave { .. });
    if index + 1 != tables.len() || !has_copies {
        return Err(field.problem(
            "Only a slave or a voting module that is the last node can have a `count`.",
            "Move it to the end, or remove `count`.",
        ));
    }
    let (first_id, last_id) = match model.config.mailboxes.first() {
        Some(mailbox) => (mailbox.id, u8::MAX),
        None => (
            model.config.plan.address,
            ticklab_core::textbook::protocols::canopen::MAX_NODES,
        ),
    };
    let count =
        field.integer(1..=(limits::NODES - index).min(usize::from(last_id - first_id) + 1))?;
    nodes.pop();
    for place in 0..count {
        let mut copy = model.clone();
        copy.name = format!("{}{}", model.name, place + 1);
        if nodes[..index].iter().any(|other| other.name == copy.name) {
            return Err(field.problem(
                format!("The name `{}` is used twice.", copy.name),
                "Rename one of them.",
            ));
        }
        match copy.config.mailboxes.first_mut() {
            Some(mailbox) => mailbox.id += place as u8,
            None => copy.config.plan.address += place as u8,
        }
        copy.is_copy = place > 0;
        nodes.push(copy);
    }
    Ok(())
}

/// Tells each link its members and each master its slaves. A network that is bound to fail is
/// still worth watching, so it gets a sentence in `notes` and is not refused.
pub fn connect(
    tables: &[Table],
    nodes: &mut [NodeSpec],
    links: &mut [LinkSpec],
    notes: &mut Vec<String>,
) -> Result<(), Problem> {
    for (index, link) in links.iter_mut().enumerate() {
        link.members = (0..nodes.len())
            .filter(|node| nodes[*node].link == Some(index))
            .collect();
        let is_master = |node: &&usize| nodes[**node].config.role.is_master();
        let Some(&master) = link.members.iter().find(is_master) else {
            continue;
        };
        let table = tables[master].need("master", "")?.table()?;
        let slaves = link
            .members
            .iter()
            .map(|node| &nodes[*node])
            .filter(|node| node.config.role == Role::Slave);
        let slaves: Vec<(u8, Option<u8>, String)> = slaves
            .map(|node| {
                (
                    node.config.mailboxes[0].id,
                    node.backup_for,
                    node.name.clone(),
                )
            })
            .collect();
        if link.kind.traits().has_one_slave && slaves.len() > 1 {
            let cause = format!(
                "`{}` joins just two nodes, and has {} slaves.",
                link.name,
                slaves.len()
            );
            return Err(table
                .need("link", "")?
                .problem(cause, "Keep to one slave, or use an rs485 or a can link."));
        }
        give_slaves(&table, &mut nodes[master], &slaves)?;
        notes.extend(warnings(link, &nodes[master], &slaves));
        notes.extend(starved_watchdog(link, nodes, master));
    }
    Ok(())
}

fn give_slaves(
    table: &Table,
    master: &mut NodeSpec,
    slaves: &[(u8, Option<u8>, String)],
) -> Result<(), Problem> {
    if table.get("slaves").is_none() {
        for (id, ..) in slaves.iter().filter(|slave| slave.1.is_none()) {
            if master.config.mailboxes.iter().all(|known| known.id != *id) {
                let mailbox = network::mailbox(table, *id, master)?;
                master.config.mailboxes.push(mailbox);
            }
        }
    }
    if master.config.mailboxes.is_empty() {
        return Err(table.problem(
            "This master has no slaves.",
            "Give another node a [node.slave] on its link.",
        ));
    }
    for mailbox in &mut master.config.mailboxes {
        mailbox.backup = slaves
            .iter()
            .find(|slave| slave.1 == Some(mailbox.id))
            .map(|backup| backup.0);
    }
    Ok(())
}

/// Warns of a slave whose watchdog runs out before its next turn. Each slave that is added makes
/// the round longer, which is easily forgotten.
fn starved_watchdog(link: &LinkSpec, nodes: &[NodeSpec], master: usize) -> Option<String> {
    let config = &nodes[master].config;
    let round = config
        .tick
        .saturating_mul(config.mailboxes.len() as u64 * link.kind.ticks_a_turn());
    let is_starved = |node: &&NodeSpec| {
        let has_other_feeder = node
            .config
            .steps
            .iter()
            .any(|step| matches!(step, Step::Feed));
        node.config.role == Role::Slave
            && !has_other_feeder
            && node
                .config
                .watchdog
                .is_some_and(|watchdog| watchdog.timeout < round)
    };
    let starved = link
        .members
        .iter()
        .map(|node| &nodes[*node])
        .find(is_starved)?;
    Some(format!(
        "The time-out of `{}` is shorter than the wait for its turn, so its watchdog will reset it. Give every slave more than a round, which is {}.",
        starved.name,
        show(round)
    ))
}

fn warnings(
    link: &LinkSpec,
    master: &NodeSpec,
    slaves: &[(u8, Option<u8>, String)],
) -> Vec<String> {
    let mut warnings = Vec::new();
    for (place, (id, _, name)) in slaves.iter().enumerate() {
        if let Some((.., twin)) = slaves[..place].iter().find(|earlier| earlier.0 == *id) {
            warnings.push(format!("`{twin}` and `{name}` both have the id {id}, so both will answer at once. Give each its own."));
        }
    }
    for (id, _, name) in slaves.iter().filter(|slave| slave.1.is_some()) {
        let mut mailboxes = master.config.mailboxes.iter();
        if !mailboxes.any(|mailbox| mailbox.backup == Some(*id) || mailbox.id == *id) {
            warnings.push(format!("`{name}` can never be started. Give its `backup_for` the id of a slave that has no other backup."));
        }
    }
    let (needed, tick) = (
        link.needed_baud(master.config.tick),
        show(master.config.tick),
    );
    if u64::from(link.baud) < needed {
        let (verb, fix) = match link.kind {
            LinkKind::Wire => ("cannot", "Lengthen the tick.".to_owned()),
            LinkKind::Can => (
                "may not",
                format!("The longest frames need {needed} bit/s."),
            ),
            _ => ("cannot", format!("That needs {needed} baud.")),
        };
        warnings.push(format!(
            "`{}` {verb} carry a message and its ack in a {tick} tick. {fix}",
            link.name
        ));
    }
    warnings
}

/// As [`connect`], for the links that have no shared clock.
pub fn connect_ports(
    top: &Table,
    tables: &[Table],
    nodes: &mut [NodeSpec],
    links: &mut [LinkSpec],
) -> Result<(), Problem> {
    for (table, link) in top.tables("link", limits::NODES)?.iter().zip(links) {
        ports::connect(table, link, nodes)?;
        guarding::connect(tables, link, nodes)?;
        if let Some(field) = table.get("output") {
            let (node, signal) = node_and_signal(table, "output", nodes)?;
            if link.kind != LinkKind::Channels
                || nodes[node].signal_kind(signal) != SignalKind::Variable
            {
                return Err(field.problem(
                    "Only a voting link has an output, and it goes to a variable.",
                    "Remove `output`, or name a variable.",
                ));
            }
            link.output = Some((node, signal));
        }
    }
    Ok(())
}

fn node_and_signal(
    table: &Table,
    key: &str,
    nodes: &[NodeSpec],
) -> Result<(usize, SignalId), Problem> {
    let field: Field = table.need(key, "[\"node\", \"variable\"]")?;
    let [node, signal] = &field.list()?[..] else {
        return Err(field.problem(
            "Each end of a coupling is a node and a signal.",
            format!("Write {key} = [\"node\", \"variable\"]."),
        ));
    };
    let node = node.find("node", nodes.iter().map(|node| node.name.as_str()))?;
    Ok((
        node,
        signal.find("pin or variable", nodes[node].signal_names())? as SignalId,
    ))
}

pub fn couplings(top: &Table, nodes: &[NodeSpec]) -> Result<Vec<Coupling>, Problem> {
    let tables = top.tables("coupling", limits::NODES)?;
    let read = |table: &Table| {
        table.allow(keys::COUPLING)?;
        Ok(Coupling {
            from: node_and_signal(table, "from", nodes)?,
            to: node_and_signal(table, "to", nodes)?,
        })
    };
    let couplings: Vec<Coupling> = tables.iter().map(read).collect::<Result<_, Problem>>()?;
    for (table, coupling) in tables.iter().zip(&couplings) {
        let is_variable = nodes[coupling.to.0].signal_kind(coupling.to.1) == SignalKind::Variable;
        if !is_variable || couplings.iter().any(|other| other.from == coupling.to) {
            let cause = "A coupling ends in a variable, from which no coupling starts.";
            return Err(table
                .need("to", "")?
                .problem(cause, "Name another variable."));
        }
    }
    Ok(couplings)
}
