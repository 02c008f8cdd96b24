//! `[[input]]` and `[[fault]]`.

use ticklab_core::node::config::SignalKind;
use ticklab_core::{Nanos, SignalId, TaskId};

use super::{keys, planted};
use crate::fields::{Field, Table};
use crate::{Action, NodeSpec, PortKind, Problem, Stimulus, console};
use ticklab_core::node::fault::{Channel, Fault};
use ticklab_core::node::step::Step;

/// Each kind of fault by its name in a file. What it happens to is filled in later.
pub const FAULTS: &[(&str, Stimulus)] = &[
    ("hang", Stimulus::Hang(0)),
    ("unplug", Stimulus::Unplug),
    ("plug", Stimulus::Plug),
    ("reset", Stimulus::Reset),
    ("switch", Stimulus::Switch),
    ("jump", Stimulus::Jump(0)),
    ("stop-clock", Stimulus::StopClock),
    ("start-clock", Stimulus::StartClock),
    ("kill", Stimulus::Kill),
    ("revive", Stimulus::Revive),
    ("heat", Stimulus::Heat),
    ("cool", Stimulus::Cool),
    ("flip", Stimulus::Flip),
    ("noise", Stimulus::Noise(0)),
    (
        "stick",
        Stimulus::Plant(Fault::DataBit {
            bit: 0,
            high: false,
            cell: None,
        }),
    ),
    ("corrupt-rom", Stimulus::Plant(Fault::RomByte(0))),
    (
        "corrupt",
        Stimulus::Plant(Fault::Corrupt {
            variable: 0,
            permanent: false,
        }),
    ),
    ("babble", Stimulus::Plant(Fault::Babble(Channel::All))),
    ("mend", Stimulus::Plant(Fault::Mend)),
];

pub fn read_all(top: &Table, nodes: &[NodeSpec]) -> Result<Vec<Action>, Problem> {
    let (mut releases, mut actions) = (Vec::new(), Vec::new());
    for table in top.tables("input", usize::MAX)? {
        table.allow(keys::INPUT)?;
        let (at, node) = time_and_node(&table, nodes)?;
        if let Some(stimulus) = typed_input(&table, &nodes[node])? {
            actions.push(action(&table, at, node, stimulus));
            continue;
        }
        let (signal, value) = input(&table, &nodes[node])?;
        actions.push(action(&table, at, node, Stimulus::Set(signal, value)));
        if let Some(held) = table.maybe("for", Field::interval)? {
            let resting = nodes[node].config.signals[usize::from(signal)].starts;
            releases.push(action(
                &table,
                at + held,
                node,
                Stimulus::Set(signal, resting),
            ));
        }
    }
    for table in top.tables("fault", usize::MAX)? {
        table.allow(keys::FAULT)?;
        let (at, node) = time_and_node(&table, nodes)?;
        let stimulus = fault(&table, &nodes[node])?;
        actions.push(action(&table, at, node, stimulus));
        if let (Stimulus::Plant(_), Some(length)) = (stimulus, table.maybe("for", Field::interval)?)
        {
            releases.push(action(
                &table,
                at + length,
                node,
                Stimulus::Plant(Fault::Mend),
            ));
        }
    }
    // Releases go first at an instant, so that none undoes a press that begins just then.
    actions.splice(..0, releases);
    actions.sort_by_key(|action| action.at);
    Ok(actions)
}

fn action(table: &Table, at: Nanos, node: usize, stimulus: Stimulus) -> Action {
    let path = table.path().clone();
    Action {
        at,
        node,
        deed: stimulus,
        path,
    }
}

fn time_and_node(table: &Table, nodes: &[NodeSpec]) -> Result<(Nanos, usize), Problem> {
    let at = table.need("at", "\"2.5ms\"")?.duration()?;
    if nodes.len() == 1 && table.get("node").is_none() {
        return Ok((at, 0));
    }
    let field = table.need("node", &format!("\"{}\"", nodes[0].name))?;
    Ok((
        at,
        field.find("node", nodes.iter().map(|node| node.name.as_str()))?,
    ))
}

/// A call to the executive, or a command at the console.
fn typed_input(table: &Table, node: &NodeSpec) -> Result<Option<Stimulus>, Problem> {
    let Some(field) = table.get("call").or(table.get("type")) else {
        return Ok(None);
    };
    table.allow(&["at", "node", field.key()])?;
    let has_console = node
        .config
        .steps
        .iter()
        .any(|step| matches!(step, Step::Console(_)));
    let stimulus = match field.key() {
        "call" => console::parse_call(field.text()?, node).map(Stimulus::Call),
        _ if has_console => console::parse_command(field.text()?).map(Stimulus::Type),
        _ => Err(Problem::new(
            format!("`{}` has no console to type at.", node.name),
            "Name a node that has the step `console`.",
        )),
    };
    stimulus.map(Some).map_err(|problem| field.locate(problem))
}

fn input(table: &Table, node: &NodeSpec) -> Result<(SignalId, i32), Problem> {
    let field = table.need("set", "\"stop\"")?;
    let signal = field.find("pin or variable", node.signal_names())? as SignalId;
    let spec = node.signal(signal);
    if !matches!(
        node.signal_kind(signal),
        SignalKind::Input | SignalKind::Variable
    ) {
        let cause = format!("`{}` is an output, which only a task can drive.", spec.name);
        return Err(field.problem(cause, "Name a button, a switch or a variable."));
    }
    Ok((
        signal,
        spec.notation
            .read(&table.need("to", "1")?, spec.min..=spec.max)?,
    ))
}

fn fault(table: &Table, node: &NodeSpec) -> Result<Stimulus, Problem> {
    let kind = table.need("kind", "\"hang\"")?;
    let stimulus = kind.choice(FAULTS)?;
    if let Stimulus::Plant(fault) = stimulus {
        return planted::read(fault, table, node).map(Stimulus::Plant);
    }
    table.allow(&["at", "node", "kind", "task", "permanent", "to", "for"])?;
    let stray = match stimulus {
        Stimulus::Hang(_) => table.get("to"),
        Stimulus::Jump(_) => table.get("task").or(table.get("permanent")),
        _ => table
            .get("task")
            .or(table.get("permanent"))
            .or(table.get("to")),
    };
    if let Some(stray) = stray.or(table.get("for").filter(|_| stimulus != Stimulus::Noise(0))) {
        let cause = match stray.key() {
            "to" => "Only a jump has an address.",
            "for" => "This kind of fault does not last for a time.",
            _ => "Only a hang happens to one task.",
        };
        return Err(stray.problem(cause, format!("Remove `{}`.", stray.key())));
    }
    let lacks = |what: &str, fix: &str| Err(kind.problem(format!("`{}` {what}.", node.name), fix));
    match stimulus {
        Stimulus::Hang(_) => {
            let task = table
                .need("task", "\"sample\"")?
                .find("task", node.task_names())? as TaskId;
            let permanent = table.maybe("permanent", Field::boolean)?.unwrap_or(false);
            Ok(if permanent {
                Stimulus::HangForGood(task)
            } else {
                Stimulus::Hang(task)
            })
        }
        Stimulus::Jump(_) if node.memory.is_none() => {
            lacks("has no memory map to jump into", "Give it a [node.memory].")
        }
        Stimulus::Jump(_) => Ok(Stimulus::Jump(
            table.need("to", "0x8000")?.integer(0..=u16::MAX)?,
        )),
        Stimulus::Switch if !node.config.ticks_from_timer() => lacks(
            "has no tick timer, so nothing can switch its tasks",
            "Use a scheduler with a tick.",
        ),
        Stimulus::Plug | Stimulus::Unplug | Stimulus::Flip | Stimulus::Noise(_)
            if node.link.is_none() =>
        {
            lacks(
                "is on no link, so it has no cable",
                "Name a master or a slave.",
            )
        }
        Stimulus::Flip | Stimulus::Noise(_) if node.port == PortKind::Voting => lacks(
            "is on a voting link, which has no bits to flip",
            "Use kind = \"babble\".",
        ),
        Stimulus::Noise(_) => Ok(Stimulus::Noise(table.need("for", "\"10ms\"")?.interval()?)),
        stimulus => Ok(stimulus),
    }
}
