//! `[node.serial]`, `[node.voting]` and `[node.canopen]`: places on a link with no shared clock.

use ticklab_core::node::config::Role;
use ticklab_core::textbook::protocols::canopen::{self, LifeTime};
use ticklab_core::textbook::protocols::voting::FRAME_TIME;

use super::{guarding, keys, network};
use crate::duration::{MILLISECOND, show};
use crate::fields::{Field, Table};
use crate::{LinkKind, LinkSpec, NodeSpec, PortKind, Problem};

/// Each table, its keys, and the kind of link that it is for.
const PORTS: [(&str, &[&str], LinkKind); 4] = [
    ("serial", keys::SERIAL, LinkKind::Terminal),
    ("voting", keys::VOTING, LinkKind::Channels),
    ("canopen", keys::CANOPEN, LinkKind::Can),
    ("guarding", keys::GUARDING, LinkKind::Can),
];

pub fn read(table: &Table, node: &mut NodeSpec, links: &[LinkSpec]) -> Result<(), Problem> {
    for (key, own_keys, kind) in PORTS {
        let Some(port) = table.maybe(key, Field::table)? else {
            continue;
        };
        if node.link.is_some() {
            return Err(port.problem(
                "A node can be on only one link.",
                format!("Remove [node.{key}], or the other."),
            ));
        }
        let link = network::link_of(&port, own_keys, links)?;
        if links[link].kind != kind {
            let cause = format!(
                "[node.{key}] needs another kind of link than `{}`.",
                links[link].name
            );
            return Err(port.need("link", "")?.problem(
                cause,
                format!("Give that link the line: kind = \"{}\"", kind.name()),
            ));
        }
        network::join(node, link, links);
        node.port = match key {
            "serial" => PortKind::Serial {
                fifo: port
                    .maybe("fifo", |bytes| bytes.integer(1..=255))?
                    .unwrap_or(1),
                character: links[link].message_time(),
            },
            "voting" => PortKind::Voting,
            "guarding" => PortKind::CanOpenMaster(guarding::read(&port, node)?),
            _ => read_canopen(&port, node)?,
        };
    }
    if node.config.role != Role::Alone
        && node
            .link
            .is_some_and(|link| !links[link].kind.traits().carries_shared_clock)
    {
        let cause = "This kind of link carries no shared clock.";
        return Err(table.problem(
            cause,
            "Use [node.serial] on a terminal link, and [node.voting] on a voting one.",
        ));
    }
    Ok(())
}

fn read_canopen(table: &Table, node: &mut NodeSpec) -> Result<PortKind, Problem> {
    let plan = &mut node.config.plan;
    plan.address = table.need("id", "1")?.integer(1..=canopen::MAX_NODES)?;
    if let Some(field) = table.get("guard_time").or(table.get("life_factor")) {
        let time = table.need("guard_time", "\"120ms\"")?.duration()?;
        let guard_time = u16::try_from(time / MILLISECOND)
            .ok()
            .filter(|_| time.is_multiple_of(MILLISECOND));
        plan.life_time = LifeTime {
            guard_time: guard_time.ok_or_else(|| {
                field.problem(
                    "A guard time is a whole number of milliseconds, in 16 bits.",
                    "Use 0 to 65535ms.",
                )
            })?,
            factor: table.need("life_factor", "3")?.integer(0..=u8::MAX)?,
        };
    }
    Ok(PortKind::CanOpenSlave {
        has_own_life_time: table.get("guard_time").is_some(),
    })
}

/// What can be known only once a link has all its members. `table` is the link's own.
pub fn connect(table: &Table, link: &LinkSpec, nodes: &mut [NodeSpec]) -> Result<(), Problem> {
    let Some(most) = link.kind.traits().max_nodes else {
        return Ok(());
    };
    if link.members.len() > most {
        let cause = format!(
            "`{}` has room for {most} nodes, and has {}.",
            link.name,
            link.members.len()
        );
        return Err(table.problem(cause, "Take some off it."));
    }
    for (place, &member) in link
        .members
        .iter()
        .enumerate()
        .filter(|_| link.kind == LinkKind::Channels)
    {
        let tick = nodes[member].config.tick;
        if tick <= FRAME_TIME
            || tick != nodes[link.members[0]].config.tick
            || !nodes[member].config.ticks_from_timer()
        {
            let cause = format!(
                "Voting modules share one real-time interrupt, and need {} of each frame.",
                show(FRAME_TIME)
            );
            return Err(table.problem(
                cause,
                "Give each of them the cooperative scheduler and tick = \"10ms\".",
            ));
        }
        nodes[member].config.plan.address = place as u8;
    }
    Ok(())
}
