//! Reads the name that a table gives itself, and finds the pin or variable that a name refers to.

use std::collections::BTreeSet;

use ticklab_core::SignalId;
use ticklab_core::node::config::SignalKind;

use crate::fields::{Field, Table};
use crate::{NodeSpec, Problem};

/// The `name` of each table, which no two may share. The keys are checked first, so that `nmae` is
/// reported as a typo and not as a missing name.
pub fn unique_names(tables: &[Table], keys: &[&str]) -> Result<Vec<String>, Problem> {
    let mut seen = BTreeSet::new();
    let name_of = |table: &Table| {
        table.allow(keys)?;
        let field = table.need("name", "\"main\"")?;
        let name = field.name()?;
        if !seen.insert(name.clone()) {
            return Err(field.problem(
                format!("The name `{name}` is used twice."),
                "Rename one of them.",
            ));
        }
        Ok(name)
    };
    tables.iter().map(name_of).collect()
}

/// The variable that a field names.
pub fn variable(field: &Field, node: &NodeSpec) -> Result<SignalId, Problem> {
    let signal = field.find("variable", node.signal_names())? as SignalId;
    if node.signal_kind(signal) != SignalKind::Variable {
        return Err(field.problem(
            format!("`{}` is a pin.", node.signal(signal).name),
            "Name a variable.",
        ));
    }
    Ok(signal)
}

/// The output pin that a field names. A PWM pin will not do.
pub fn output_pin(field: &Field, node: &NodeSpec) -> Result<SignalId, Problem> {
    match field.find("pin", node.signal_names())? as SignalId {
        pin if node.signal_kind(pin) == SignalKind::Output => Ok(pin),
        _ => Err(field.problem(
            format!("`{}` is not a plain output.", field.typed()),
            "Name an output pin.",
        )),
    }
}
