//! The tables of a scenario, with every key that each can have.

use std::collections::HashMap;

use crate::{Path, Problem, settings};

/// One table: a node, a task, a watchdog, a fault and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Such as `task main.sample`.
    pub title: String,
    /// Where it is.
    pub path: Path,
    /// Its keys that hold values, whether it has them or not.
    pub keys: Vec<String>,
}

/// In the order of the format.
///
/// # Errors
/// If the text is not a scenario's.
pub fn parts(text: &str) -> Result<Vec<Part>, Problem> {
    let (mut parts, mut places) = (Vec::<Part>::new(), HashMap::new());
    for setting in settings::list(text)?
        .into_iter()
        .filter(|setting| setting.settable)
    {
        let (mut path, key) = (setting.path.clone(), setting.path.last_key().to_owned());
        path.0.pop();
        let place = *places.entry(path.clone()).or_insert(parts.len());
        if place == parts.len() {
            let (kind, name) = (
                path.last_key(),
                setting
                    .name
                    .strip_suffix(&key)
                    .unwrap_or_default()
                    .trim_end_matches('.'),
            );
            let is_named = matches!(kind, "node" | "link" | "task" | "pin" | "variable");
            let title = match kind {
                "" => "the whole run".to_owned(),
                _ if is_named => format!("{kind} {name}"),
                _ => name.to_owned(),
            };
            parts.push(Part {
                title,
                path,
                keys: is_named.then(|| "name".to_owned()).into_iter().collect(),
            });
        }
        parts[place].keys.push(key);
    }
    Ok(parts)
}
