//! What a student types at a running node: the monitor's commands, and the executive's primitives.

use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::frames::Primitive;
use ticklab_core::textbook::protocols::monitor::Request;
use ticklab_core::{SignalId, TaskId};

use crate::{NodeSpec, Problem, excerpt};

/// Each of the monitor's commands that goes to the module, with its parameters.
pub const COMMANDS: [(&str, &str); 4] = [
    ("read", "ADDRESS"),
    ("readb", "ADDRESS"),
    ("write", "ADDRESS WORD"),
    ("writeb", "ADDRESS BYTE"),
];

/// Reads a command such as `writeb A000 5A`, in any letter case. Its numbers are hexadecimal.
pub fn parse_command(text: &str) -> Result<Request, Problem> {
    let text = text.to_ascii_lowercase();
    let mut words = text.split_ascii_whitespace();
    let name = words.next().unwrap_or_default();
    let Some((_, parameters)) = COMMANDS.iter().find(|(known, _)| *known == name) else {
        return Err(Problem::unknown(
            "command",
            name,
            COMMANDS.map(|(known, _)| known),
        ));
    };
    let usage = format!("Write {name} {parameters}, in hexadecimal.");
    let number = |word: &str| {
        let cause = || {
            format!(
                "`{}` is not a hexadecimal number from 0 to FFFF.",
                excerpt(word)
            )
        };
        u16::from_str_radix(word.strip_prefix("0x").unwrap_or(word), 16)
            .map_err(|_| Problem::new(cause(), &usage))
    };
    match (name, &words.map(number).collect::<Result<Vec<_>, _>>()?[..]) {
        ("read", &[address]) => Ok(Request::Read(address)),
        ("readb", &[address]) => Ok(Request::ReadByte(address)),
        ("write", &[address, word]) => Ok(Request::Write(address, word)),
        ("writeb", &[address, byte @ ..=0xFF]) => Ok(Request::WriteByte(address, byte as u8)),
        ("writeb", &[_, word]) => Err(Problem::new(
            format!("{word:X} does not fit in a byte."),
            "Use 0 to FF, or `write` for a word.",
        )),
        (_, given) => Err(Problem::new(
            format!(
                "`{name}` has too {} numbers.",
                if given.len() > parameters.split(' ').count() {
                    "many"
                } else {
                    "few"
                }
            ),
            usage,
        )),
    }
}

/// A request as [`parse_command`] reads it.
pub fn write_command(request: Request) -> String {
    match request {
        Request::Read(address) => format!("read {address:04X}"),
        Request::ReadByte(address) => format!("readb {address:04X}"),
        Request::Write(address, word) => format!("write {address:04X} {word:04X}"),
        Request::WriteByte(address, byte) => format!("writeb {address:04X} {byte:02X}"),
        _ => String::new(),
    }
}

/// Each primitive, with its parameters.
pub const PRIMITIVES: [(&str, &[&str]); 6] = [
    ("start", &["task"]),
    ("end", &["task"]),
    ("when", &["task", "variable", "variable"]),
    ("wait", &["task", "frames"]),
    ("bkstart", &["task"]),
    ("bkend", &["task"]),
];

/// Reads a call such as `wait(blink, 4)` to a node's executive.
pub fn parse_call(text: &str, node: &NodeSpec) -> Result<Primitive, Problem> {
    let (name, arguments) = split_call(text)?;
    let tasks = node
        .task_names()
        .zip(&node.config.plan.duties)
        .map(|(name, activation)| match activation {
            Activation::Foreground(_) => (name, Some(false)),
            Activation::Background => (name, Some(true)),
            _ => (name, None),
        });
    primitive(name, &arguments, node, &tasks.collect::<Vec<_>>())
}

/// `tasks` has each task's name, and whether it is in the background, unless it is in neither table.
pub(crate) fn primitive(
    name: &str,
    arguments: &[&str],
    node: &NodeSpec,
    tasks: &[(&str, Option<bool>)],
) -> Result<Primitive, Problem> {
    if node.config.executive != ticklab_core::node::config::Executive::ForegroundBackground {
        let cause = format!(
            "Only the foreground-background scheduler has `{}`.",
            excerpt(name)
        );
        return Err(Problem::new(
            cause,
            "Use that scheduler, or take the call out.",
        ));
    }
    let Some((_, parameters)) = PRIMITIVES.iter().find(|(known, _)| *known == name) else {
        return Err(Problem::unknown(
            "primitive",
            name,
            PRIMITIVES.map(|(known, _)| known),
        ));
    };
    if parameters.len() != arguments.len() {
        let cause = format!(
            "`{name}` needs {} in its brackets, and has {}.",
            parameters.len(),
            arguments.len()
        );
        return Err(Problem::new(
            cause,
            format!("Write {name}({}).", parameters.join(", ")),
        ));
    }
    let in_background = name.starts_with("bk");
    let Some(task) = tasks
        .iter()
        .position(|task| *task == (arguments[0], Some(in_background)))
    else {
        let known = tasks
            .iter()
            .filter(|task| task.1 == Some(in_background))
            .map(|task| task.0);
        return Err(Problem::unknown(
            if in_background {
                "background task"
            } else {
                "foreground task"
            },
            arguments[0],
            known,
        ));
    };
    let task = task as TaskId;
    let variable = |given: &str| {
        let variables = node.signals.iter().map(|signal| {
            if signal.path.last_key() == "variable" {
                signal.name.as_str()
            } else {
                ""
            }
        });
        let found = variables.clone().position(|name| name == given);
        found.map(|id| id as SignalId).ok_or_else(|| {
            Problem::unknown("variable", given, variables.filter(|name| !name.is_empty()))
        })
    };
    Ok(match name {
        "start" => Primitive::Start(task),
        "end" => Primitive::End(task),
        "when" => Primitive::When(task, variable(arguments[1])?, variable(arguments[2])?),
        "wait" => {
            let cause = || format!("`{}` is not a number of frames.", excerpt(arguments[1]));
            Primitive::Wait(
                task,
                arguments[1]
                    .parse()
                    .map_err(|_| Problem::new(cause(), "Use a whole number from 0 to 65535."))?,
            )
        }
        "bkstart" => Primitive::BackgroundStart(task),
        _ => Primitive::BackgroundEnd(task),
    })
}

/// A primitive as [`parse_call`] reads it.
pub fn write_call(primitive: Primitive, node: &NodeSpec) -> String {
    let task = &node.task(primitive.task()).name;
    match primitive {
        Primitive::Start(_) => format!("start({task})"),
        Primitive::End(_) => format!("end({task})"),
        Primitive::When(_, a, b) => format!(
            "when({task}, {}, {})",
            node.signal(a).name,
            node.signal(b).name
        ),
        Primitive::Wait(_, frames) => format!("wait({task}, {frames})"),
        Primitive::BackgroundStart(_) => format!("bkstart({task})"),
        _ => format!("bkend({task})"),
    }
}

/// A name and its arguments, from such as `toggle(led)`.
pub(crate) fn split_call(text: &str) -> Result<(&str, Vec<&str>), Problem> {
    let text = text.trim();
    let Some((name, rest)) = text.split_once('(') else {
        return Ok((text, Vec::new()));
    };
    let Some(inside) = rest.strip_suffix(')') else {
        let cause = format!("The step `{}` does not end with a bracket.", excerpt(text));
        return Err(Problem::new(cause, "Write it like a call: toggle(led)."));
    };
    let arguments = inside
        .split(',')
        .map(str::trim)
        .filter(|argument| !argument.is_empty());
    Ok((name.trim(), arguments.collect()))
}
