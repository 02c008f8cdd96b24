//! The interrupt that starts a task: one that comes at given times, or that of the node's port.

use ticklab_core::TaskId;
use ticklab_core::node::config::Role;
use ticklab_core::textbook::work::Work;

use crate::duration::{MICROSECOND, Takes};
use crate::fields::Field;
use crate::{NodeSpec, PortKind, Problem};

/// The gaps between the requests of a task's `interrupt`. Gives `None` for the port's interrupt,
/// which comes whenever something arrives.
pub fn requests(field: &Field, seed: u32, node: &mut NodeSpec) -> Result<Option<Work>, Problem> {
    if matches!(field.typed().as_str(), "serial" | "can") {
        return claim_port(field, node).map(|()| None);
    }
    let gap = Takes::parse(&field.typed()).map_err(|problem| field.locate(problem))?;
    if gap.shortest < MICROSECOND {
        return Err(field.problem(
            "These interrupts could come with no time between them.",
            "Use at least 1us.",
        ));
    }
    Ok(Some(Work::new(gap.shortest, gap.longest, !seed)))
}

/// Gives the port's interrupt to the task that is being read.
pub fn claim_port(field: &Field, node: &mut NodeSpec) -> Result<(), Problem> {
    let (has_port, fix) = match field.typed().as_str() {
        "serial" => (
            matches!(node.port, PortKind::Serial { .. }),
            "Add [node.serial] with a link.",
        ),
        _ => (
            node.link.is_some()
                && node.config.role == Role::Alone
                && !matches!(node.port, PortKind::Serial { .. } | PortKind::Voting),
            "Add [node.can] or [node.canopen] with a link.",
        ),
    };
    if !has_port {
        return Err(field.problem(
            format!(
                "This node has no {} port for its tasks to use.",
                field.typed()
            ),
            fix,
        ));
    }
    match node.config.plan.on_port.replace(node.tasks.len() as TaskId) {
        Some(other) => Err(field.problem(
            format!(
                "`{}` has the port's interrupt already.",
                node.task(other).name
            ),
            "Keep it to one task.",
        )),
        None => Ok(()),
    }
}
