//! Changes to a scenario's text. Each keeps the comments and layout around it.
//!
//! An edit checks only that it can be made. Parse the result to learn whether it is sound.

use ticklab_core::Nanos;
use ticklab_core::node::config::Executive;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value};

use crate::fields::File;
use crate::inline::{self, Row};
use crate::problem::Part;
use crate::read::{CHANNELS, FAULTS};
use crate::{NodeSpec, Path, Problem, Scenario, Stimulus, console, duration};
use ticklab_core::node::fault::Fault;

/// The value at a path as it would be typed into a form, if the text has one there.
pub struct Values(DocumentMut);

impl Values {
    /// Reads the text once, for many look-ups.
    pub fn of(text: &str) -> Result<Self, Problem> {
        Ok(Values(File::parse(text)?.into_editable()))
    }

    /// Text comes without its quotes.
    pub fn get(&self, path: &Path) -> Option<String> {
        let mut value = find(self.0.as_item(), &path.0)?.as_value()?.clone();
        value.decor_mut().clear();
        Some(
            value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned),
        )
    }

    /// As [`Self::get`], but a list of `[[tables]]` is found too, and comes as `[{ … }, { … }]`.
    /// [`set`] accepts that form.
    pub fn get_any(&self, path: &Path) -> Option<String> {
        match find(self.0.as_item(), &path.0)?.as_array_of_tables() {
            Some(tables) => Some(tables.clone().into_array().to_string()),
            None => self.get(path),
        }
    }
}

fn find<'a>(item: &'a Item, parts: &[Part]) -> Option<&'a Item> {
    parts.iter().try_fold(item, |item, part| part.within(item))
}

/// Makes the last key if it is missing.
fn find_mut<'a>(item: &'a mut Item, path: &Path) -> Option<&'a mut Item> {
    path.0.iter().try_fold(item, |item, part| match part {
        Part::Key(key) => item.get_mut(key),
        Part::Index(index) => item.get_mut(index),
    })
}

/// Applies a change to the item at `path`. If it cannot, it names the last key of `wanted`.
fn change(
    text: &str,
    path: &Path,
    wanted: &Path,
    apply: impl FnOnce(&mut Item) -> Option<()>,
) -> Result<String, Problem> {
    let mut document = File::parse(text)?.into_editable();
    find_mut(document.as_item_mut(), path)
        .and_then(apply)
        .ok_or_else(|| {
            let cause = format!(
                "The scenario's text no longer has that `{}`.",
                wanted.last_key()
            );
            Problem::new(cause, "Fix the text first, or undo the change to it.")
        })?;
    Ok(document.to_string())
}

/// Sets one value to what a user typed. Anything that is not a number, `true`, `false` or a
/// list is stored as text, and so is any name.
pub fn set(text: &str, path: &Path, typed: &str) -> Result<String, Problem> {
    let typed = typed.trim();
    let literal = typed.parse::<Value>().ok().filter(|value| {
        let is_name = matches!(path.last_key(), "name" | "label");
        !is_name && !value.is_datetime() && !value.is_inline_table()
    });
    let mut value = literal.unwrap_or_else(|| typed.into());
    let mut outer = path.clone();
    let last = outer.0.pop();
    change(text, &outer, path, |outer| {
        let item = match last? {
            Part::Key(key) => {
                if let Some(table) = outer.as_inline_table_mut() {
                    inline::make_room(table, &key);
                }
                outer.get_mut(key)?
            }
            Part::Index(index) => outer.get_mut(index)?,
        };
        if let Some(old) = item.as_value() {
            *value.decor_mut() = old.decor().clone();
        }
        *item = Item::Value(value);
        Some(())
    })
}

/// Removes a key, or one entry of a list.
pub fn remove(text: &str, path: &Path) -> Result<String, Problem> {
    let mut outer = path.clone();
    let last = outer.0.pop();
    change(text, &outer, path, |item| match (last?, item) {
        (Part::Key(key), item) => item
            .as_table_like_mut()
            .map(|table| drop(table.remove(&key))),
        (Part::Index(index), Item::ArrayOfTables(tables)) => {
            (index < tables.len()).then(|| drop(tables.remove(index)))
        }
        (Part::Index(index), Item::Value(Value::Array(list))) => {
            (index < list.len()).then(|| inline::rearrange(list, |rows| drop(rows.remove(index))))
        }
        _ => None,
    })
}

pub(crate) fn append(
    text: &str,
    outer: &Path,
    key: &str,
    entries: Vec<(&str, Value)>,
) -> Result<String, Problem> {
    let table = Table::from_iter(entries);
    change(text, outer, &outer.key(key), |outer| {
        // An inline table cannot hold [[headings]].
        if let Some(outer) = outer.as_inline_table_mut() {
            inline::make_room(outer, key);
        }
        match outer.get_mut(key)?.or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(tables) => tables.push(table),
            list => inline::rearrange(list.as_array_mut()?, |rows| {
                rows.push(Row::below(rows.last(), table.into_inline_table().into()))
            }),
        }
        Some(())
    })
}

/// Gives a table a small table of its own, such as a node's `watchdog`.
pub(crate) fn put_table(
    text: &str,
    outer: &Path,
    key: &str,
    entries: Vec<(&str, Value)>,
) -> Result<String, Problem> {
    if find(
        File::parse(text)?.into_editable().as_item(),
        &outer.key(key).0,
    )
    .is_some()
    {
        return Err(Problem::new(
            format!("This node has its `{key}` already."),
            "Change that one, or remove it.",
        ));
    }
    change(text, outer, &outer.key(key), |outer| {
        if let Some(outer) = outer.as_inline_table_mut() {
            inline::make_room(outer, key);
        }
        *outer.get_mut(key)? = Item::Value(Table::from_iter(entries).into_inline_table().into());
        Some(())
    })
}

/// Puts a step at the end of a task's.
pub(crate) fn add_step(text: &str, task: &Path, step: &str) -> Result<String, Problem> {
    change(text, task, &task.key("steps"), |task| {
        if let Some(task) = task.as_inline_table_mut() {
            inline::make_room(task, "steps");
        }
        task.get_mut("steps")?
            .or_insert(toml_edit::value(toml_edit::Array::new()))
            .as_array_mut()?
            .push(step);
        Some(())
    })
}

/// Adds a small task at the end of a node's table, under a name that is still free.
pub fn add_task(text: &str, scenario: &Scenario, node: usize) -> Result<String, Problem> {
    let spec = &scenario.nodes[node];
    let mut names = (spec.tasks.len() + 1..).map(|number| format!("task_{number}"));
    let name = names.find(|name| spec.task_names().all(|taken| taken != name));
    let mut entries = vec![("name", name.unwrap_or_default().into())];
    let takes = match spec.config.tick {
        0 if spec.config.executive == Executive::SuperLoop => duration::MILLISECOND,
        0 => {
            entries.push(("period", "10ms".into()));
            duration::MILLISECOND
        }
        tick if spec.config.executive == Executive::ForegroundBackground => {
            entries.push(("frame_mask", literal("0x0001")));
            tick / 10
        }
        tick => {
            entries.extend([("delay", 0.into()), ("period", 10.into())]);
            tick / 10
        }
    };
    entries.push(("takes", duration::write(takes).into()));
    append(text, &Path::node(node), "task", entries)
}

/// Swaps a task with the one above it in the table.
pub fn move_task_up(text: &str, node: usize, task: usize) -> Result<String, Problem> {
    let tasks = Path::node(node).key("task");
    change(text, &tasks, &tasks, |list| {
        let above = task.checked_sub(1)?;
        if let Some(list) = list.as_array_mut() {
            return (task < list.len())
                .then(|| inline::rearrange(list, |rows| rows.swap(above, task)));
        }
        let (mut upper, mut lower) = (list.get(above)?.clone(), list.get(task)?.clone());
        // A table is written where its position says, whatever its place in the list.
        if let (Some(upper), Some(lower)) = (upper.as_table_mut(), lower.as_table_mut()) {
            let position = upper.position();
            upper.set_position(lower.position());
            lower.set_position(position);
        }
        *list.get_mut(above)? = lower;
        *list.get_mut(task)? = upper;
        Some(())
    })
}

fn literal(number: &str) -> Value {
    number.parse().unwrap_or_else(|_| number.into())
}

fn planted(fault: Fault, node: &NodeSpec) -> Vec<(&'static str, Value)> {
    let stick = |line: String, high: bool| {
        vec![
            ("kind", "stick".into()),
            ("line", line.into()),
            ("to", i64::from(high).into()),
        ]
    };
    let address = |address: u16| ("address", literal(&format!("{address:#06X}")));
    match fault {
        Fault::DataBit { bit, high, cell } => stick(format!("d{bit}"), high)
            .into_iter()
            .chain(cell.map(address))
            .collect(),
        Fault::AddressLine { line, high } => stick(format!("a{line}"), high),
        Fault::RomByte(at) => vec![("kind", "corrupt-rom".into()), address(at)],
        Fault::Corrupt {
            variable,
            permanent,
        } => vec![
            ("kind", "corrupt".into()),
            ("variable", node.signal(variable).name.as_str().into()),
            ("permanent", permanent.into()),
        ],
        Fault::Babble(channel) => {
            let name = CHANNELS
                .iter()
                .find(|(_, known)| *known == channel)
                .map_or("", |(name, _)| name);
            vec![("kind", "babble".into()), ("channel", name.into())]
        }
        _ => vec![("kind", "mend".into())],
    }
}

/// Adds an input or a fault. An input or a planted fault that is `held` ends after that long.
pub fn add_action(
    text: &str,
    scenario: &Scenario,
    at: Nanos,
    node: usize,
    stimulus: Stimulus,
    held: Option<Nanos>,
) -> Result<String, Problem> {
    let spec = &scenario.nodes[node];
    let mut entries = vec![("at", duration::write(at).into())];
    if scenario.nodes.len() > 1 {
        entries.push(("node", spec.name.as_str().into()));
    }
    match stimulus {
        Stimulus::Set(signal, value) => {
            entries.push(("set", spec.signal(signal).name.as_str().into()));
            entries.push(("to", literal(&spec.signal(signal).notation.write(value))));
            entries.extend(held.map(|time| ("for", duration::write(time).into())));
        }
        Stimulus::Hang(task) | Stimulus::HangForGood(task) => {
            entries.extend([
                ("kind", "hang".into()),
                ("task", spec.task(task).name.as_str().into()),
            ]);
            entries.extend((stimulus != Stimulus::Hang(task)).then(|| ("permanent", true.into())));
        }
        Stimulus::Call(primitive) => {
            entries.push(("call", console::write_call(primitive, spec).into()))
        }
        Stimulus::Type(request) => entries.push(("type", console::write_command(request).into())),
        Stimulus::Plant(fault) => {
            entries.extend(planted(fault, spec));
            entries.extend(held.map(|time| ("for", duration::write(time).into())));
        }
        Stimulus::Noise(length) => entries.extend([
            ("kind", "noise".into()),
            ("for", duration::write(length).into()),
        ]),
        Stimulus::Jump(to) => entries.extend([
            ("kind", "jump".into()),
            ("to", literal(&format!("{to:#06X}"))),
        ]),
        _ => entries.extend(
            FAULTS
                .iter()
                .find(|(_, known)| *known == stimulus)
                .map(|(name, _)| ("kind", (*name).into())),
        ),
    }
    let list = if matches!(
        stimulus,
        Stimulus::Set(..) | Stimulus::Call(_) | Stimulus::Type(_)
    ) {
        "input"
    } else {
        "fault"
    };
    append(text, &Path::root(), list, entries)
}
