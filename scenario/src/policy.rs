//! Puts a scenario's tasks under another scheduler.

use ticklab_core::node::config::Executive;

use crate::duration::{self, MILLISECOND, common_factor};
use crate::edit::{self, Values};
use crate::kinds::SchedulerTraits;
use crate::{Path, Problem, Scenario, limits};

/// A scheduler's name in a file.
pub fn name(executive: Executive) -> &'static str {
    SchedulerTraits::of(executive).name
}

/// Gives a node the scheduler of this name. If that needs a tick and the node has none, it gets
/// the longest that suits its periods and delays.
pub fn switch(text: &str, node: usize, scheduler: &str) -> Result<String, Problem> {
    let own = Path::node(node);
    let text = edit::set(text, &own.key("scheduler"), scheduler)?;
    let values = Values::of(&text)?;
    let is_wanted = |problem: Problem| {
        [own.key("tick"), own.key("quantum")].contains(&problem.path)
            && values.get(&problem.path).is_none()
    };
    if !Scenario::parse(&text).is_err_and(is_wanted) {
        return Ok(text);
    }
    let tasks = (0..limits::TASKS)
        .map(|task| Path::task(node, task))
        .take_while(|task| values.get(&task.key("name")).is_some());
    let times = tasks.flat_map(|task| ["period", "delay"].map(|key| values.get(&task.key(key))));
    let tick = common_factor(times.filter_map(|typed| duration::parse(&typed?).ok()));
    edit::set(
        &text,
        &own.key("tick"),
        &duration::write(if tick == 0 { MILLISECOND } else { tick }),
    )
}
