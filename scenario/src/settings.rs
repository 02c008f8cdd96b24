//! A scenario's values under dotted names, such as `main.sample.period`.
//!
//! Leading parts of a name may be left out while one setting still fits: `sample.period`.
//! A variable's name alone stands for its starting value.

use serde::{Deserialize, Serialize};

use crate::fields::{Field, File, Table};
use crate::problem::excerpt;
use crate::read::keys;
use crate::{FORMAT, Path, Problem, duration, edit};

/// One value that a scenario has, or could have.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Setting {
    /// Its whole dotted name.
    pub name: String,
    /// Where it goes in the file.
    pub path: Path,
    /// Its value, written one way for all spellings, or `None` where it is left out or zero.
    value: Option<String>,
    /// False for a list of tables, which is here only so that [`differences`] sees it change.
    pub(crate) settable: bool,
}

/// Every setting of a scenario.
pub fn list(text: &str) -> Result<Vec<Setting>, Problem> {
    let file = File::parse(text)?;
    let mut settings = Vec::new();
    collect(&file.root(FORMAT)?, "", keys::TOP, &mut settings)?;
    Ok(settings)
}

fn collect(
    table: &Table,
    prefix: &str,
    keys: &[&str],
    settings: &mut Vec<Setting>,
) -> Result<(), Problem> {
    for &key in keys
        .iter()
        .filter(|key| !matches!(**key, "name" | "format"))
    {
        let mut add = |name: String, value, settable| {
            let path = table.path().key(key);
            settings.push(Setting {
                name,
                path,
                value,
                settable,
            });
        };
        let name = format!("{prefix}{key}");
        match (key, inner_keys(key, table.path().last_key())) {
            ("starts", _) if table.path().last_key() == "variable" => {
                add(
                    prefix.trim_end_matches('.').to_owned(),
                    table.get(key).and_then(|f| normal(&f)),
                    true,
                );
            }
            (_, None) => add(name, table.get(key).and_then(|field| normal(&field)), true),
            (
                "watchdog" | "master" | "slave" | "car" | "timer" | "battery" | "memory" | "adc"
                | "can" | "serial" | "external_memory" | "voting" | "canopen" | "guarding",
                Some(inner),
            ) => {
                if let Some(table) = table.maybe(key, Field::table)? {
                    collect(&table, &format!("{name}."), inner, settings)?;
                }
            }
            (_, Some(inner)) => {
                let tables = table.tables(key, usize::MAX)?;
                let names: Vec<String> = (tables.iter().enumerate())
                    .map(|(index, entry)| {
                        entry
                            .get("name")
                            .map_or(format!("{key}.{}", index + 1), |name| name.typed())
                    })
                    .collect();
                add(name, (!names.is_empty()).then(|| names.join("\n")), false);
                for (entry, name) in tables.iter().zip(names) {
                    collect(entry, &format!("{prefix}{name}."), inner, settings)?;
                }
            }
        }
    }
    Ok(())
}

/// The keys inside `key`, if it holds tables. `node`, `link` and `task` also occur as plain names.
fn inner_keys(key: &str, outer_key: &str) -> Option<&'static [&'static str]> {
    Some(match key {
        "node" if outer_key.is_empty() => keys::NODE,
        "link" if outer_key.is_empty() => keys::LINK,
        "task" if outer_key == "node" => keys::TASK,
        "pin" => keys::PIN,
        "variable" if outer_key == "node" => keys::VARIABLE,
        "serial" => keys::SERIAL,
        "external_memory" => keys::EXTERNAL_MEMORY,
        "voting" => keys::VOTING,
        "canopen" => keys::CANOPEN,
        "guarding" => keys::GUARDING,
        "watchdog" => keys::WATCHDOG,
        "master" => keys::MASTER,
        "slave" => keys::SLAVE,
        "slaves" => keys::MAILBOX,
        "input" if outer_key.is_empty() => keys::INPUT,
        "fault" => keys::FAULT,
        "car" => keys::CAR,
        "timer" => keys::TIMER,
        "adc" => keys::ADC,
        "can" => keys::CAN,
        "coupling" => keys::COUPLING,
        "battery" => keys::BATTERY,
        "memory" => keys::MEMORY,
        _ => return None,
    })
}

fn normal(field: &Field) -> Option<String> {
    // Asking a plain value for its list would count lines for a message that nobody reads.
    if field.is_list()
        && let Ok(entries) = field.list()
    {
        let entries: Vec<String> = entries
            .iter()
            .map(|entry| entry.typed().replace(' ', ""))
            .collect();
        return Some(entries.join("\n"));
    }
    let typed = field.typed();
    let is_default_when_zero = matches!(
        field.key(),
        "delay" | "preemptive" | "tick_cost" | "drift_ppm"
    );
    let value = duration::Takes::parse(&typed).map_or(typed, |takes| takes.to_string());
    let is_zero = matches!(value.as_str(), "0" | "0ms" | "false");
    (!(is_zero && is_default_when_zero)).then_some(value)
}

impl Setting {
    /// Whether `other` is this setting, or lies in the list that this stands for.
    pub fn covers(&self, other: &Setting) -> bool {
        other.name == self.name || (!self.settable && other.path.is_within(&self.path))
    }

    /// Whether `name` is this setting's name, whole or with leading parts left out.
    pub fn answers_to(&self, name: &str) -> bool {
        let start = self.name.strip_suffix(name);
        start.is_some_and(|start| start.is_empty() || start.ends_with('.'))
    }
}

/// As [`find`], but the whole name of a list, such as `fault`, is found too.
pub fn find_any<'a>(settings: &'a [Setting], name: &str) -> Result<&'a Setting, Problem> {
    let exact = settings.iter().find(|setting| setting.name == name);
    exact.map_or_else(|| find(settings, name), Ok)
}

/// The one setting that a name stands for.
pub fn find<'a>(settings: &'a [Setting], name: &str) -> Result<&'a Setting, Problem> {
    let settable = settings.iter().filter(|setting| setting.settable);
    let matches: Vec<&Setting> = settable
        .clone()
        .filter(|setting| setting.answers_to(name))
        .collect();
    // A variable called `knob` or `mode` goes before the key that every variable or node has.
    let variables: Vec<&Setting> = matches
        .iter()
        .copied()
        .filter(|setting| setting.path.last_key() != name)
        .collect();
    let is_shadowed = !variables.is_empty();
    let matches = if is_shadowed { variables } else { matches };
    let exact = matches.iter().find(|setting| setting.name == name);
    match (exact, matches.as_slice()) {
        (Some(only), _) | (None, [only]) => Ok(only),
        (None, []) => {
            let parts = name.split('.').count();
            let mut known: Vec<&str> = settable
                .map(|setting| last_parts(&setting.name, parts))
                .collect();
            known.sort_unstable();
            known.dedup();
            Err(Problem::unknown("setting", name, known))
        }
        (None, [first, second, ..]) => {
            let cause = format!("`{}` fits {} settings.", excerpt(name), matches.len());
            Err(Problem::new(
                cause,
                format!("Say which, such as {} or {}.", first.name, second.name),
            ))
        }
    }
}

fn last_parts(name: &str, count: usize) -> &str {
    name.rmatch_indices('.')
        .nth(count - 1)
        .map_or(name, |(dot, _)| &name[dot + 1..])
}

/// Gives the named setting a value, as it would be typed into a form.
pub fn set(text: &str, name: &str, typed: &str) -> Result<String, Problem> {
    edit::set(text, &find(&list(text)?, name)?.path, typed)
}

/// The settings of `after` whose values are not those of `before`, and any that it has lost.
/// A list of tasks, inputs or the like that has changed comes before what is in it.
pub fn differences(before: &str, after: &str) -> Result<Vec<Setting>, Problem> {
    let (before, after) = (list(before)?, list(after)?);
    // A task and a pin may share a name, but not a name and a key.
    let identity = |setting: &Setting| {
        (
            setting.name.clone(),
            setting.path.last_key().to_owned(),
            setting.settable,
        )
    };
    let values = |settings: &[Setting]| -> std::collections::BTreeMap<_, _> {
        settings
            .iter()
            .map(|setting| (identity(setting), setting.value.clone()))
            .collect()
    };
    let (old, new) = (values(&before), values(&after));
    let changed = after
        .into_iter()
        .filter(|s| old.get(&identity(s)).unwrap_or(&None) != &s.value);
    let lost = before
        .into_iter()
        .filter(|s| s.value.is_some() && !new.contains_key(&identity(s)));
    Ok(changed.chain(lost).collect())
}

/// Removes the named setting, or a whole list such as `input`.
pub fn remove(text: &str, name: &str) -> Result<String, Problem> {
    edit::remove(text, &find_any(&list(text)?, name)?.path)
}
