//! Writes a scenario's task tables as the C calls that would fill them.

use std::collections::BTreeSet;
use std::fmt::Write;

use ticklab_core::node::config::Executive;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::duration::{self, common_factor};
use ticklab_scenario::{NodeSpec, Problem, Scenario};

const RESERVED: &str = "auto bool break case char const continue default do double else enum extern false float for goto if inline int long main \
    nullptr register restrict return short signed sizeof static struct switch true typedef typeof union unsigned void volatile while";

fn plain(name: &str) -> String {
    name.replace(|own: char| !own.is_ascii_alphanumeric(), "_")
}

fn identifier(name: &str, taken: &mut BTreeSet<String>) -> String {
    let mut stem = plain(name);
    if !stem.starts_with(|own: char| own.is_ascii_alphabetic())
        || RESERVED.split_whitespace().any(|word| word == stem)
        || super::is_add_task(&stem)
    {
        stem = format!("task_{stem}_");
    }
    let names = (1..).map(|number| {
        if number == 1 {
            stem.clone()
        } else {
            format!("{stem}_{number}")
        }
    });
    names
        .into_iter()
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}

/// The delay and the period of a task that is in the table from the start.
fn timing(node: &NodeSpec, task: TaskId) -> Option<(Nanos, Nanos)> {
    let (config, own) = (&node.config, node.config.tasks[usize::from(task)]);
    match config.thread(task) {
        Some(thread) => Some((thread.arrivals.time(), config.period_of(task)))
            .filter(|(delay, _)| *delay != Nanos::MAX),
        None => (config.has_table() && own.at_boot && !own.handler && !own.limp_home).then(|| {
            (
                config.tick.saturating_mul(own.delay.into()),
                config.period_of(task),
            )
        }),
    }
}

/// Writes `SCH_Add_Task` lines, or `hSCH_Add_Task` lines for a hybrid scheduler. Each task's name
/// is turned into a C identifier.
///
/// # Errors
/// If no task has a delay and a period.
pub fn to_c(scenario: &Scenario) -> Result<String, Problem> {
    let mut out = String::new();
    for node in &scenario.nodes {
        let timings: Vec<_> = (0..node.tasks.len() as TaskId)
            .map(|task| timing(node, task))
            .collect();
        if timings.iter().all(Option::is_none) {
            continue;
        }
        let (config, mut taken) = (&node.config, BTreeSet::new());
        let tick = common_factor(
            timings
                .iter()
                .flatten()
                .flat_map(|(delay, period)| [*delay, *period])
                .chain([config.tick]),
        );
        let tick = if tick == 0 {
            duration::MILLISECOND
        } else {
            tick
        };
        let _ = writeln!(
            out,
            "/* Node {}. One tick is {}. */",
            plain(&node.name),
            duration::write(tick)
        );
        if !config.has_table() {
            out.push_str(
                "/* These calls have no place for priorities, deadlines or listed releases. */\n",
            );
        }
        for ((spec, own), timing) in node.tasks.iter().zip(&config.tasks).zip(timings) {
            let name = identifier(&spec.name, &mut taken);
            let _ = match timing.map(|(delay, period)| (delay / tick, period / tick)) {
                None => writeln!(out, "/* {name} is not added at start-up. */"),
                Some((delay, period)) if config.executive == Executive::Hybrid => writeln!(
                    out,
                    "hSCH_Add_Task({name}, {delay}, {period}, {});",
                    u8::from(!own.preemptive)
                ),
                Some((delay, period)) => writeln!(out, "SCH_Add_Task({name}, {delay}, {period});"),
            };
        }
    }
    Some(out).filter(|out| !out.is_empty()).ok_or_else(|| {
        Problem::new(
            "No task here has a delay and a period.",
            "Choose a scheduler with a task table, such as cooperative.",
        )
    })
}
