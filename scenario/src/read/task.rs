//! `[[node.task]]`.

use ticklab_core::Nanos;
use ticklab_core::node::config::{Executive, Task};
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::drivers::watchdog::Recovery;
use ticklab_core::textbook::executives::cooperative::Count;

use super::names::unique_names;
use super::surroundings::Surroundings;
use super::ticks::ticks;
use super::{activation, interrupt, keys, step};
use crate::duration::Takes;
use crate::fields::{Field, Table};
use crate::{NodeSpec, Problem, TaskSpec, limits};

pub fn read_all(
    table: &Table,
    node: &mut NodeSpec,
    around: &mut Surroundings,
) -> Result<(), Problem> {
    let (node_table, tables) = (table, table.tables("task", limits::TASKS)?);
    let names = unique_names(&tables, keys::TASK)?;
    // Whether some task always takes time: first in the usual program, then in the limp-home one.
    let mut always_takes_time = [false; 2];
    for (table, name) in tables.iter().zip(&names) {
        let takes = takes(table)?;
        let scope = step::Scope {
            node,
            task_tables: &tables,
            task_names: &names,
            takes,
            seed: seed_for(around.seed, &node.name, name),
        };
        let steps = step::read_all(table, &scope)?;
        let seed = scope.seed;
        let requests = table
            .maybe("interrupt", |field| interrupt::requests(field, seed, node))?
            .flatten();
        let mut task = timing(table, node)?;
        let mut period = table_period(&task, node);
        if node.scheduler().has_plan {
            let mut own = Activation::None;
            if !task.handler && !task.limp_home {
                (own, period) = activation::read(table, node_table, node, &steps.code, seed)?;
            }
            if matches!(own, Activation::Background) && !steps.always_take_time {
                let cause =
                    "A background task that takes no time would go round endlessly in one instant.";
                return Err(table.problem(cause, "Give it a time, such as takes = \"25ms\"."));
            }
            node.config.plan.duties.push(own);
        }
        always_takes_time[usize::from(task.limp_home)] |= steps.always_take_time && !task.handler;
        task.first_step = node.config.steps.len() as u16;
        task.step_count = steps.code.len() as u16;
        note_unused_settings(table, name, &task, node, &mut around.notes)?;
        node.tasks.push(TaskSpec {
            name: name.clone(),
            takes: takes.unwrap_or_default(),
            deadline: table.maybe("deadline", Field::interval)?.or(period),
            blocking: table.maybe("blocking", Field::duration)?.unwrap_or(0),
            is_generated: false,
            steps: steps.text,
            steers: table.maybe("steers", Field::boolean)?.unwrap_or(false),
            requests,
        });
        node.config.tasks.push(task);
        node.config.steps.extend(steps.code);
    }
    check_fit(table, &tables, node)?;
    activation::finish(&tables, node)?;
    if node.config.recovery == Recovery::LimpHome && !always_takes_time[1] {
        let cause = "To limp home, the node needs a loop of its own that takes some time.";
        let mut problem = table.problem(
            cause,
            "Give a task with a `takes` the line: limp_home = true",
        );
        problem.path = table.path().key("watchdog").key("recovery");
        return Err(problem);
    }
    if node.config.executive == Executive::SuperLoop && !always_takes_time[0] {
        let cause = "This super loop takes no time, so it would go round endlessly in one instant.";
        let mut problem = table.problem(cause, "Give one task a time, such as takes = \"1ms\".");
        if let Some(first) = tables.first() {
            problem.path = first.path().key("takes");
        }
        return Err(problem);
    }
    Ok(())
}

/// Refuses tasks that the one-task or the 255-tick scheduler has no room for.
fn check_fit(node_table: &Table, tables: &[Table], node: &NodeSpec) -> Result<(), Problem> {
    let scheduler = node_table.need("scheduler", "")?;
    let tasks = &node.config.tasks;
    if node.config.executive == Executive::OneTask {
        let is_scheduled = |task: &Task| !task.handler && !task.limp_home;
        if !tasks.first().is_some_and(is_scheduled) || tasks[1..].iter().any(is_scheduled) {
            let cause = "The one-task scheduler runs exactly one task, which must be the first.";
            return Err(
                scheduler.problem(cause, "Keep to one task, or use the cooperative scheduler.")
            );
        }
    }
    if node.config.executive != Executive::ByteCooperative {
        return Ok(());
    }
    if tasks.len() > usize::from(u8::MAX) + 1 {
        return Err(scheduler.problem(
            "The 255-tick scheduler can number only 256 tasks.",
            "Use the cooperative scheduler.",
        ));
    }
    for (table, task) in tables.iter().zip(tasks) {
        for (key, count) in [("delay", task.delay), ("period", task.period)] {
            if u8::holding(count).is_none() {
                let cause = format!(
                    "`{key}` is {count} ticks, and the 255-tick scheduler counts only to 255."
                );
                return Err(table.need(key, "")?.problem(
                    cause,
                    "Lengthen the tick, or use the cooperative scheduler.",
                ));
            }
        }
    }
    Ok(())
}

fn takes(table: &Table) -> Result<Option<Takes>, Problem> {
    if table.get("steps").is_none() {
        table.need("takes", "\"100us\"")?;
    }
    table.maybe("takes", |field| {
        Takes::parse(&field.typed()).map_err(|problem| field.locate(problem))
    })
}

fn timing(table: &Table, node: &NodeSpec) -> Result<Task, Problem> {
    let tick = node.config.tick;
    let mut task = Task::default();
    task.handler = table.get("interrupt").is_some();
    task.limp_home = table.maybe("limp_home", Field::boolean)?.unwrap_or(false);
    if task.handler && task.limp_home {
        let cause = "A node that limps home serves no interrupts, so this task would never run.";
        return Err(table
            .need("limp_home", "")?
            .problem(cause, "Remove `limp_home` or `interrupt`."));
    }
    if task.handler || task.limp_home {
        if let Some(field) = table.get("period").or(table.get("delay")) {
            let cause = "An interrupt's handler or a limp-home task is never in the table.";
            return Err(field.problem(cause, format!("Remove its `{}`.", field.key())));
        }
        return Ok(task);
    }
    task.at_boot = table.maybe("at_boot", Field::boolean)?.unwrap_or(true);
    task.preemptive = table.maybe("preemptive", Field::boolean)?.unwrap_or(false);
    if node.scheduler().has_plan {
        return Ok(task);
    }
    if let Some(field) = table.get("releases").or(table
        .get("period")
        .filter(|period| period.typed().contains("..")))
    {
        return Err(field.problem(
            "This scheduler cannot run a sporadic task.",
            "Give it one period, or use a priority scheduler such as fp.",
        ));
    }
    if node.config.has_table() {
        table.need("period", "10 (in ticks; 0 runs it once)")?;
    }
    task.delay = table
        .maybe("delay", |delay| ticks(delay, tick))?
        .unwrap_or(0);
    task.period = table
        .maybe("period", |period| ticks(period, tick))?
        .unwrap_or(0);
    if node.config.executive == Executive::OneTask {
        (task.delay, task.period) = (0, 1);
    }
    Ok(task)
}

fn table_period(task: &Task, node: &NodeSpec) -> Option<Nanos> {
    let periodic = task.period > 0 && node.config.executive != Executive::SuperLoop;
    periodic.then(|| node.config.tick.saturating_mul(task.period.into()))
}

pub fn note_unused_keys(table: &Table, name: &str, executive: Executive, notes: &mut Vec<String>) {
    for key in activation::unused(table, executive) {
        notes.push(format!(
            "The `{key}` of `{name}` is not used: this scheduler has no such setting."
        ));
    }
}

fn note_unused_settings(
    table: &Table,
    name: &str,
    task: &Task,
    node: &NodeSpec,
    notes: &mut Vec<String>,
) -> Result<(), Problem> {
    let scheduler = node.scheduler();
    note_unused_keys(table, name, scheduler.executive, notes);
    if task.preemptive && !scheduler.allows_preemptive_tasks {
        notes.push(format!(
            "`{name}` is marked pre-emptive, but only a hybrid scheduler lets a task pre-empt."
        ));
    }
    if table
        .maybe("priority", |priority| priority.integer(i64::MIN..=i64::MAX))?
        .is_some()
        && !(scheduler.ranks_by_priority || scheduler.is_kernel())
    {
        notes.push(format!(
            "The priority of `{name}` is not used: this scheduler runs tasks in table order."
        ));
    }
    Ok(())
}

/// A task's seed is the FNV-1a hash of its name and its node's, so that adding or moving one task
/// does not change the random times of the others.
fn seed_for(seed: u32, node: &str, task: &str) -> u32 {
    let bytes = seed
        .to_le_bytes()
        .into_iter()
        .chain(node.bytes())
        .chain([0])
        .chain(task.bytes());
    bytes.fold(0x811C_9DC5, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    })
}
