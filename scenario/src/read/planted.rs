//! The `[[fault]]`s that are planted in hardware: stuck lines, corrupt bits and babbling wires.

use ticklab_core::node::fault::{Channel, Fault};
use ticklab_core::textbook::drivers::self_test::{ADDRESS_LINES, RAM, ROM};

use super::names;
use crate::fields::{Field, Table};
use crate::{NodeSpec, PortKind, Problem, excerpt};

pub const CHANNELS: &[(&str, Channel)] = &[
    ("all", Channel::All),
    ("master", Channel::Master),
    ("status", Channel::Status),
    ("assignment", Channel::Assignment),
];

/// `kind` stands for the sort of fault, with nothing filled in.
pub fn read(kind: Fault, table: &Table, node: &NodeSpec) -> Result<Fault, Problem> {
    let own_keys: &[&str] = match kind {
        Fault::DataBit { .. } => &["line", "to", "address", "for"],
        Fault::RomByte(_) => &["address", "for"],
        Fault::Corrupt { .. } => &["variable", "permanent", "for"],
        Fault::Babble(_) => &["channel", "for"],
        _ => &[],
    };
    table.allow(&[&["at", "node", "kind"], own_keys].concat())?;
    let lacks = |what: &str, fix: &str| {
        Err(table
            .need("kind", "")?
            .problem(format!("`{}` {what}.", node.name), fix))
    };
    match kind {
        Fault::DataBit { .. } | Fault::RomByte(_) if node.leds.is_none() => lacks(
            "has no external memory",
            "Give it a [node.external_memory].",
        ),
        Fault::Babble(_) if node.port != PortKind::Voting => {
            lacks("has no channels to babble on", "Name a voting module.")
        }
        Fault::DataBit { .. } => stuck_line(table),
        Fault::RomByte(_) => Ok(Fault::RomByte(
            table
                .need("address", "0x2345")?
                .integer(ROM.start..=ROM.end - 1)?,
        )),
        Fault::Corrupt { .. } => Ok(Fault::Corrupt {
            variable: names::variable(&table.need("variable", "\"last_output\"")?, node)?,
            permanent: table.maybe("permanent", Field::boolean)?.unwrap_or(false),
        }),
        Fault::Babble(_) => Ok(Fault::Babble(
            table
                .maybe("channel", |name| name.choice(CHANNELS))?
                .unwrap_or(Channel::All),
        )),
        other => Ok(other),
    }
}

fn stuck_line(table: &Table) -> Result<Fault, Problem> {
    let field = table.need("line", "\"a13\"")?;
    let name = field.text()?.trim().to_ascii_lowercase();
    let high = table.need("to", "0")?.integer(0..=1)? == 1;
    let cell = table.maybe("address", |address| {
        address.integer(RAM.start..=RAM.end - 1)
    })?;
    let number = |bus, lines| {
        name.strip_prefix(bus)?
            .parse::<u8>()
            .ok()
            .filter(|line| *line < lines)
    };
    match (number('d', 8), number('a', ADDRESS_LINES)) {
        (Some(bit), _) => Ok(Fault::DataBit { bit, high, cell }),
        (_, Some(line)) if cell.is_none() => Ok(Fault::AddressLine { line, high }),
        (_, Some(_)) => Err(field.problem(
            "An address line cannot be stuck in just one byte.",
            "Remove `address`, or name a data line.",
        )),
        _ => Err(field.problem(
            format!("The RAM has no line called `{}`.", excerpt(&name)),
            "Use d0 to d7, or a0 to a13.",
        )),
    }
}
