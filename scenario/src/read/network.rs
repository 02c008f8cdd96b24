//! `[node.master]`, `[node.slave]` and `[node.can]`: a node's own part in a network.

use ticklab_core::node::config::{Executive, Mailbox, Role, SignalKind};
use ticklab_core::textbook::drivers::watchdog::Recovery;
use ticklab_core::textbook::protocols::shared_clock::OnLoss;
use ticklab_core::textbook::protocols::shared_clock::links::{ACK_ID, TICK_ID};
use ticklab_core::{Nanos, SignalId};

use super::keys;
use super::names::output_pin;
use super::surroundings::Surroundings;
use super::ticks::ticks;
use crate::duration::show;
use crate::fields::{Field, Table};
use crate::{CanVersion, LinkKind, LinkSpec, NodeSpec, Problem};

const ALL_29_BITS: u32 = (1 << 29) - 1;

const ON_LOSS: &[(&str, OnLoss)] = &[
    ("shut-down", OnLoss::ShutDown),
    ("restart", OnLoss::Restart),
    ("backup", OnLoss::Backup),
];
const VERSIONS: &[(&str, CanVersion)] = &[
    ("2.0B", CanVersion::B),
    ("2.0B-passive", CanVersion::BPassive),
    ("2.0A", CanVersion::A),
];

pub fn link_of(role: &Table, keys: &[&str], links: &[LinkSpec]) -> Result<usize, Problem> {
    role.allow(keys)?;
    let names = links.iter().map(|link| link.name.as_str());
    role.need("link", "\"bus\"")?.find("link", names)
}

/// The tick of each link's master. These are found before any node is read, since
/// a slave may stand above its master in the file.
pub fn link_ticks(nodes: &[Table], links: &[LinkSpec]) -> Result<Vec<Option<Nanos>>, Problem> {
    let mut ticks = vec![None; links.len()];
    for node in nodes {
        node.allow(keys::NODE)?;
        let Some(master) = node.maybe("master", Field::table)? else {
            continue;
        };
        let link = link_of(&master, keys::MASTER, links)?;
        let tick = node.need("tick", "\"5ms\"")?.interval()?;
        if ticks[link].replace(tick).is_some() {
            let cause = format!("The link `{}` has two masters.", links[link].name);
            return Err(master.problem(
                cause,
                "Make one of them a slave, or give it a link of its own.",
            ));
        }
    }
    Ok(ticks)
}

/// A slave's tick, or `None` for any other node.
pub fn tick_from_master(
    node: &Table,
    own: Option<Nanos>,
    around: &Surroundings,
) -> Result<Option<Nanos>, Problem> {
    let Some(slave) = node.maybe("slave", Field::table)? else {
        return Ok(None);
    };
    let link = link_of(&slave, keys::SLAVE, around.links)?;
    let Some(tick) = around.link_ticks[link] else {
        let cause = format!(
            "The link `{}` has no master, so this slave would never tick.",
            around.links[link].name
        );
        return Err(slave.problem(cause, "Give one node a [node.master] on that link."));
    };
    if own.is_some_and(|own| own != tick) {
        let cause = format!("A slave ticks when its master does, every {}.", show(tick));
        return Err(node
            .need("tick", "")?
            .problem(cause, "Remove the slave's `tick`."));
    }
    Ok(Some(tick))
}

pub fn read_role(table: &Table, node: &mut NodeSpec, links: &[LinkSpec]) -> Result<(), Problem> {
    let role = |key| table.maybe(key, Field::table);
    match (role("master")?, role("slave")?, role("can")?) {
        (None, None, None) => return Ok(()),
        (None, None, Some(can)) => return read_can(&can, node, links),
        (Some(master), None, None) => read_master(&master, node, links)?,
        (None, Some(slave), None) => read_slave(&slave, node, links)?,
        (Some(_), Some(slave), _) => {
            return Err(slave.problem(
                "This node is both a master and a slave.",
                "Remove one of the two tables.",
            ));
        }
        (.., Some(can)) => {
            return Err(can.problem(
                "A master or a slave sets up its own CAN controller.",
                "Remove [node.can].",
            ));
        }
    }
    if node.timer.is_some() || node.config.recovery != Recovery::Reset {
        let cause = "A shared clock's master or slave can have neither a [node.timer] nor a `recovery` of its own.";
        return Err(table.problem(
            cause,
            "Remove that: the network decides its tick and its safe state.",
        ));
    }
    if node.config.executive == Executive::SuperLoop {
        let cause = "A super loop has no tick to share.";
        return Err(table
            .need("scheduler", "")?
            .problem(cause, "Use cooperative or hybrid on a network."));
    }
    if !node.scheduler().can_share_clock {
        let cause = "This scheduler cannot take its ticks from a shared clock.";
        return Err(table
            .need("scheduler", "")?
            .problem(cause, "Use cooperative or hybrid on a network."));
    }
    Ok(())
}

pub fn join(node: &mut NodeSpec, link: usize, links: &[LinkSpec]) {
    node.link = Some(link);
    node.config.medium = links[link].kind.medium();
}

fn read_can(table: &Table, node: &mut NodeSpec, links: &[LinkSpec]) -> Result<(), Problem> {
    let link = link_of(table, keys::CAN, links)?;
    if links[link].kind != LinkKind::Can {
        let cause = format!("`{}` is not a CAN bus.", links[link].name);
        return Err(table
            .need("link", "")?
            .problem(cause, "Give that link the line: kind = \"can\""));
    }
    join(node, link, links);
    let bits = |key| table.maybe(key, |field| field.integer(0..=ALL_29_BITS));
    node.can.version = table
        .maybe("version", |version| version.choice(VERSIONS))?
        .unwrap_or_default();
    node.can.filter = match (bits("filter")?, bits("mask")?) {
        (None, None) => None,
        (id, mask) => Some((id.unwrap_or(0), mask.unwrap_or(ALL_29_BITS))),
    };
    Ok(())
}

/// With no list of its own, the master's slaves are filled in once every node has been read.
fn read_master(master: &Table, node: &mut NodeSpec, links: &[LinkSpec]) -> Result<(), Problem> {
    join(node, link_of(master, keys::MASTER, links)?, links);
    node.can.filter = Some((ACK_ID, ALL_29_BITS));
    node.config.role = Role::Master {
        silence: ticks(&master.need("silence", "\"300ms\"")?, node.config.tick)?,
        on_loss: master
            .maybe("on_loss", |choice| choice.choice(ON_LOSS))?
            .unwrap_or(OnLoss::ShutDown),
    };
    for slave in master.tables("slaves", u8::MAX.into())? {
        slave.allow(keys::MAILBOX)?;
        let mailbox = mailbox(&slave, slave_id(&slave.need("id", "1")?)?, node)?;
        if node
            .config
            .mailboxes
            .iter()
            .any(|earlier| earlier.id == mailbox.id)
        {
            let cause = format!("Slave {} is listed twice.", mailbox.id);
            return Err(slave
                .need("id", "")?
                .problem(cause, "Give each slave an id of its own."));
        }
        node.config.mailboxes.push(mailbox);
    }
    match master.get("slaves") {
        Some(list) if node.config.mailboxes.is_empty() => Err(list.problem(
            "This master has no slaves.",
            "List at least one: slaves = [{ id = 1 }]",
        )),
        _ => Ok(()),
    }
}

fn read_slave(slave: &Table, node: &mut NodeSpec, links: &[LinkSpec]) -> Result<(), Problem> {
    join(node, link_of(slave, keys::SLAVE, links)?, links);
    node.can.filter = Some((TICK_ID, ALL_29_BITS));
    node.config.role = Role::Slave;
    let mailbox = mailbox(slave, slave_id(&slave.need("id", "1")?)?, node)?;
    node.config.mailboxes.push(mailbox);
    node.backup_for = slave.maybe("backup_for", slave_id)?;
    node.config.driver_enable = slave.maybe("driver_enable", |pin| output_pin(pin, node))?;
    Ok(())
}

fn slave_id(field: &Field) -> Result<u8, Problem> {
    if field.integer(0..=0u8).is_ok() {
        return Err(field.problem(
            "No slave can have the id 0, which marks a start message.",
            "Use a whole number from 1 to 255.",
        ));
    }
    field.integer(1..=u8::MAX)
}

pub fn mailbox(table: &Table, id: u8, node: &NodeSpec) -> Result<Mailbox, Problem> {
    let signal =
        |field: &Field| Ok(field.find("pin or variable", node.signal_names())? as SignalId);
    let variable = |field: &Field| match signal(field)? {
        found if node.signal_kind(found) == SignalKind::Variable => Ok(found),
        _ => Err(field.problem(
            "Received data goes into a variable, and this is a pin.",
            "Name a variable.",
        )),
    };
    Ok(Mailbox {
        id,
        send: table.maybe("send", signal)?,
        receive: table.maybe("receive", variable)?,
        backup: None,
    })
}
