//! Where a design breaks the course's rules of thumb. Such a design may still be sound.

use ticklab_core::node::config::Executive;
use ticklab_core::textbook::executives::cooperative::Kind;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::duration::{common_factor, show};
use ticklab_scenario::{NodeSpec, Scenario};

use crate::schedulability::time_of;

/// One broken guideline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// On which node.
    pub node: usize,
    /// What is wrong, and what to do.
    pub sentence: String,
    /// A moment that shows it, which may be after the run's end.
    pub at: Option<Nanos>,
}

struct Periodic<'a> {
    name: &'a str,
    delay: u64,
    period: u64,
    longest: Nanos,
    kind: Kind,
}

/// The first tick on which both fall due.
fn first_shared_tick(first: &Periodic, second: &Periodic) -> Option<u64> {
    let is_due = |task: &Periodic, tick: u64| {
        tick.checked_sub(task.delay)
            .is_some_and(|since| since.is_multiple_of(task.period))
    };
    if !first
        .delay
        .abs_diff(second.delay)
        .is_multiple_of(common_factor([first.period, second.period]))
    {
        return None;
    }
    let (slow, fast) = if first.period == 0 || (second.period != 0 && first.period > second.period)
    {
        (first, second)
    } else {
        (second, first)
    };
    let skipped = fast
        .delay
        .saturating_sub(slow.delay)
        .checked_div(slow.period)
        .unwrap_or(0);
    (skipped..=skipped + fast.period + 1)
        .map(|run| slow.delay + run * slow.period)
        .find(|tick| is_due(fast, *tick))
}

fn of_a_table(node: &NodeSpec) -> Vec<(String, Option<Nanos>)> {
    let (config, tick) = (&node.config, node.config.tick);
    let periodic = |(id, task): (TaskId, &ticklab_core::node::config::Task)| Periodic {
        name: &node.task(id).name,
        delay: task.delay.into(),
        period: task.period.into(),
        longest: config
            .steps_of(task)
            .iter()
            .filter_map(time_of)
            .fold(0, |sum: Nanos, time| sum.saturating_add(time.1)),
        kind: config.kind_of(id),
    };
    let tasks: Vec<Periodic> = (0..)
        .zip(&config.tasks)
        .filter(|(_, task)| task.at_boot && !task.handler && !task.limp_home)
        .map(periodic)
        .collect();
    let mut found = Vec::new();
    for (index, task) in tasks.iter().enumerate() {
        let (name, takes, first) = (
            task.name,
            show(task.longest),
            Some(task.delay.saturating_mul(tick)),
        );
        let above = || {
            tasks[..index]
                .iter()
                .filter(|other| other.kind == task.kind)
        };
        if task.kind == Kind::Preemptive {
            found.extend((task.longest > tick / 2).then(|| (format!("The pre-emptive task `{name}` takes {takes}, over half the {} tick. Little is left for the others.", show(tick)), first)));
            found.extend(above().next().map(|other| {
                (
                    format!(
                        "`{name}` is pre-emptive as well as `{}`. Keep to one.",
                        other.name
                    ),
                    first,
                )
            }));
            continue;
        }
        if task.longest.saturating_add(config.tick_cost) > tick
            && config.executive != Executive::Hybrid
        {
            found.push((format!("`{name}` takes {takes}, which does not fit in the {} tick. Split it, or lengthen the tick.", show(tick)), first));
        }
        if let Some((other, shared)) = above()
            .filter(|other| other.longest > 0)
            .find_map(|other| Some((other.name, first_shared_tick(other, task)?)))
        {
            found.push((format!("`{name}` overlaps `{other}`: both fall due on tick {shared}, so it must wait. Try another Delay."), Some(shared.saturating_mul(tick))));
        }
    }
    found
}

/// A kernel runs such a period, but a table could not.
fn of_a_kernel(node: &NodeSpec) -> Vec<(String, Option<Nanos>)> {
    let tick = node.config.tick;
    let warn = |(task, name): (TaskId, &str)| {
        let period = node.config.period_of(task);
        (tick > 0 && !period.is_multiple_of(tick)).then(|| (format!("The period of `{name}`, {}, is no multiple of the {} tick, so no task table could keep it.", show(period), show(tick)), None))
    };
    (0..).zip(node.task_names()).filter_map(warn).collect()
}

/// Node by node, in table order.
pub fn check(scenario: &Scenario) -> Vec<Warning> {
    let of_node = |(node, spec): (usize, &NodeSpec)| {
        #[deny(clippy::wildcard_enum_match_arm)]
        let found = match spec.config.executive {
            _ if spec.is_copy => Vec::new(),
            Executive::Cooperative | Executive::ByteCooperative | Executive::Hybrid => {
                of_a_table(spec)
            }
            Executive::Priority(_) | Executive::Flags => of_a_kernel(spec),
            Executive::SuperLoop
            | Executive::OneTask
            | Executive::RoundRobin
            | Executive::ForegroundBackground => Vec::new(),
            _ => unreachable!(),
        };
        found
            .into_iter()
            .map(move |(sentence, at)| Warning { node, sentence, at })
    };
    scenario
        .nodes
        .iter()
        .enumerate()
        .flat_map(of_node)
        .collect()
}
