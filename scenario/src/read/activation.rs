//! The keys of the priority, flag and foreground executives, on a node and on its tasks.

use ticklab_core::node::config::{Executive, SignalKind, Task};
use ticklab_core::node::plan::{Activation, Flag};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::arrivals::{Arrivals, NEVER};
use ticklab_core::textbook::executives::flags::BITS;
use ticklab_core::textbook::executives::frames::{self, Descriptor, FRAMES};
use ticklab_core::textbook::executives::priority::{OnMiss, Policy, Thread, Ties};
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, SignalId};

use super::ticks::ticks;
use super::{interrupt, names};
use crate::duration::{MICROSECOND, Takes, common_factor};
use crate::fields::{Field, Table};
use crate::kinds::{KERNEL_KEYS, SchedulerTraits};
use crate::{NodeSpec, Problem, limits};

const ON_MISS: &[(&str, OnMiss)] = &[
    ("run-on", OnMiss::RunOn),
    ("abort", OnMiss::Abort),
    ("skip", OnMiss::Skip),
];
const TIES: &[(&str, Ties)] = &[("table", Ties::Table), ("arrival", Ties::Arrival)];
const MAX_LISTED_RELEASES: usize = 10_000;

/// Plain round robin is time slicing on the task table. If the node or one of its tasks has a
/// setting that only the priority kernel offers, round robin runs on that kernel instead.
pub fn executive(named: Executive, node: &Table) -> Result<Executive, Problem> {
    if named != Executive::RoundRobin {
        return Ok(named);
    }
    let needs_kernel = |table: &Table| {
        KERNEL_KEYS.iter().any(|key| table.get(key).is_some())
            || table
                .get("period")
                .is_some_and(|period| period.typed().contains(".."))
    };
    let on_kernel =
        needs_kernel(node) || node.tables("task", limits::TASKS)?.iter().any(needs_kernel);
    Ok(if on_kernel {
        Executive::Priority(Policy::RoundRobin)
    } else {
        named
    })
}

pub fn on_miss(table: &Table) -> Result<Option<OnMiss>, Problem> {
    table.maybe("on_miss", |choice| choice.choice(ON_MISS))
}

pub fn read_options(table: &Table, node: &mut NodeSpec) -> Result<(), Problem> {
    node.config.plan.mode = table.maybe("mode", |name| names::variable(name, node))?;
    let plan = &mut node.config.plan;
    plan.options.runs_to_completion = table.maybe("preemption", Field::boolean)? == Some(false);
    plan.options.ties = table
        .maybe("ties", |ties| ties.choice(TIES))?
        .unwrap_or_default();
    plan.options.switch_cost = table.maybe("switch_cost", Field::duration)?.unwrap_or(0);
    plan.options.quantum = table
        .maybe("quantum", Field::interval)?
        .unwrap_or(node.config.tick);
    plan.test_cost = table.maybe("test_cost", Field::duration)?.unwrap_or(0);
    if node.config.executive == Executive::Priority(Policy::RoundRobin) && plan.options.quantum == 0
    {
        table.need("quantum", "\"2ms\"")?;
    }
    Ok(())
}

/// The keys in a node's or a task's table that belong to other schedulers than the node's own.
pub fn unused(table: &Table, executive: Executive) -> Vec<&'static str> {
    let own_keys = SchedulerTraits::of(executive).keys;
    let mut unused = Vec::new();
    for key in SchedulerTraits::ALL.iter().flat_map(|other| other.keys) {
        if !own_keys.contains(key) && !unused.contains(key) && table.get(key).is_some() {
            unused.push(*key);
        }
    }
    unused
}

/// A bare number of ticks, a time, or a range of times.
fn times(field: &Field, tick: Nanos) -> Result<Takes, Problem> {
    let Ok(count) = field.typed().trim().parse::<u64>() else {
        return Takes::parse(&field.typed()).map_err(|problem| field.locate(problem));
    };
    if tick == 0 && count > 0 {
        let cause = format!(
            "A bare `{}` counts ticks, and this node has no tick.",
            field.key()
        );
        return Err(field.problem(
            cause,
            format!("Write \"{count}ms\", or give the node a `tick`."),
        ));
    }
    match count.checked_mul(tick).filter(|time| *time <= limits::TIME) {
        Some(time) => Ok(Takes {
            shortest: time,
            longest: time,
        }),
        None => Err(field.problem(
            format!("`{}` is over the limit of 30 simulated years.", field.key()),
            "Use fewer ticks.",
        )),
    }
}

fn one_time(field: &Field, tick: Nanos) -> Result<Nanos, Problem> {
    match times(field, tick)? {
        Takes { shortest, longest } if shortest == longest => Ok(shortest),
        _ => Err(field.problem(
            format!("`{}` cannot be a range.", field.key()),
            "Give one time, such as 2ms.",
        )),
    }
}

/// A task's releases, and the least time between two of them, if it has a period.
fn arrivals(
    table: &Table,
    node: &mut NodeSpec,
    seed: u32,
) -> Result<(Arrivals, Option<Nanos>), Problem> {
    let tick = node.config.tick;
    let period = table
        .maybe("period", |period| times(period, tick))?
        .filter(|gaps| gaps.longest > 0);
    if period.is_some_and(|gaps| gaps.shortest < MICROSECOND) {
        return Err(table.need("period", "")?.problem(
            "These releases could come with no time between them.",
            "Use at least 1us.",
        ));
    }
    let first = table
        .maybe("delay", |delay| one_time(delay, tick))?
        .unwrap_or(0);
    let arrivals = match (table.get("releases"), period) {
        (Some(list), _) => listed(&list, first, period.map(|gaps| gaps.shortest), node)?,
        _ if table.maybe("at_boot", Field::boolean)? == Some(false) => Arrivals::once(NEVER),
        (None, Some(gaps)) => Arrivals::every(first, Work::new(gaps.shortest, gaps.longest, !seed)),
        (None, None) => Arrivals::once(first),
    };
    Ok((arrivals, period.map(|gaps| gaps.shortest)))
}

fn listed(
    field: &Field,
    delay: Nanos,
    period: Option<Nanos>,
    node: &mut NodeSpec,
) -> Result<Arrivals, Problem> {
    let (tick, list) = (node.config.tick, &mut node.config.plan.releases);
    let from = list.len();
    for entry in if field.is_list() {
        field.list()?
    } else {
        vec![field.clone()]
    } {
        let time = delay + one_time(&entry, tick)?;
        if list[from..]
            .last()
            .is_some_and(|before| time < before + period.unwrap_or(1))
        {
            let cause = "Releases must be in order, and with a `period` at least that far apart.";
            return Err(entry.problem(cause, "Make this one later, or take it out."));
        }
        if list.len() == MAX_LISTED_RELEASES {
            let cause =
                format!("The node lists more than the limit of {MAX_LISTED_RELEASES} releases.");
            return Err(entry.problem(cause, "Use a period, which may be a range."));
        }
        list.push(time);
    }
    Ok(Arrivals::listed(list, from as u16))
}

/// Reads a task's timing under a scheduler that has a plan. Also gives its period, if it has one.
#[deny(clippy::wildcard_enum_match_arm)]
pub fn read(
    table: &Table,
    node_table: &Table,
    node: &mut NodeSpec,
    steps: &[Step],
    seed: u32,
) -> Result<(Activation, Option<Nanos>), Problem> {
    let priority = table
        .maybe("priority", |priority| priority.integer(i64::MIN..=i64::MAX))?
        .unwrap_or(i64::MAX);
    match node.config.executive {
        Executive::Flags => flag(table, node, priority, seed),
        Executive::ForegroundBackground => frame_activation(table, node.config.tick),
        Executive::Priority(_) => thread(table, node_table, node, steps, priority, seed),
        Executive::SuperLoop
        | Executive::Cooperative
        | Executive::Hybrid
        | Executive::OneTask
        | Executive::ByteCooperative
        | Executive::RoundRobin => unreachable!("this scheduler has no plan"),
        _ => unreachable!(),
    }
}

fn thread(
    table: &Table,
    node_table: &Table,
    node: &mut NodeSpec,
    steps: &[Step],
    priority: i64,
    seed: u32,
) -> Result<(Activation, Option<Nanos>), Problem> {
    if table.get("releases").is_none() {
        table.need("period", "\"10ms\" (0 runs it once)")?;
    }
    let (arrivals, period) = arrivals(table, node, seed)?;
    let work = steps.iter().map(|step| {
        if let Step::Work(work) = step {
            work.longest()
        } else {
            0
        }
    });
    let mut thread = Thread::new(
        arrivals,
        work.fold(0, Nanos::saturating_add).min(limits::TIME),
    );
    (thread.priority, thread.period) = (priority, period.unwrap_or(NEVER));
    thread.deadline = table
        .maybe("deadline", Field::interval)?
        .unwrap_or(thread.period);
    thread.on_miss = on_miss(table)?.or(on_miss(node_table)?).unwrap_or_default();
    if let Some(field) = table.get("jitter") {
        let jitter = Takes::parse(&field.typed()).map_err(|problem| field.locate(problem))?;
        let least = if field.typed().contains("..") {
            jitter.shortest
        } else {
            0
        };
        // A draw is a whole number of microseconds, and the most must be one of them.
        let least = least.max(jitter.longest % MICROSECOND);
        thread.jitter = Work::new(least, jitter.longest, seed.rotate_left(16));
    }
    Ok((Activation::Thread(thread), period))
}

fn flag(
    table: &Table,
    node: &mut NodeSpec,
    priority: i64,
    seed: u32,
) -> Result<(Activation, Option<Nanos>), Problem> {
    let has_timer = ["period", "delay", "releases"]
        .iter()
        .any(|key| table.get(key).is_some());
    let (timer, period) = if has_timer {
        arrivals(table, node, seed)?
    } else {
        (Arrivals::once(NEVER), None)
    };
    let mut pin = None;
    match table.get("raised_by") {
        Some(field) if field.typed() == "serial" => interrupt::claim_port(&field, node)?,
        Some(field) => {
            let inputs = node.signals.iter().zip(&node.config.signals);
            let inputs = inputs.map(|(spec, signal)| {
                if signal.kind == SignalKind::Input {
                    spec.name.as_str()
                } else {
                    "serial"
                }
            });
            pin = Some(field.find("input", inputs)? as SignalId);
        }
        None => {}
    }
    Ok((
        Activation::Flag(Flag {
            timer,
            period: period.unwrap_or(0),
            pin,
            priority,
        }),
        period,
    ))
}

/// A `period` that divides the 16 frames is turned into a mask, so that tasks which were written
/// for a task table also run under this executive.
fn frame_activation(table: &Table, tick: Nanos) -> Result<(Activation, Option<Nanos>), Problem> {
    if table.maybe("background", Field::boolean)? == Some(true) {
        return Ok((Activation::Background, None));
    }
    let mask = match (table.get("frame_mask"), table.get("period")) {
        (None, Some(field)) => {
            let period = u32::from(ticks(&field, tick)?);
            let delay = table
                .maybe("delay", |delay| ticks(delay, tick))?
                .map_or(0, u32::from);
            if period == 0 || !FRAMES.is_multiple_of(period) || delay >= period {
                let cause = "No mask of 16 frames gives this period and delay.";
                return Err(field.problem(cause, "Use a period of 1, 2, 4, 8 or 16 ticks and a shorter delay, or a `frame_mask`."));
            }
            (delay..FRAMES)
                .step_by(period as usize)
                .map(|frame| 1 << frame)
                .sum()
        }
        _ => table.need("frame_mask", "0x0101")?.integer(0..=u16::MAX)?,
    };
    let mode_bit = |bits: u16, mode: &Field| Ok::<_, Problem>(bits | 1 << mode.integer(0..=15u8)?);
    let modes = table.maybe("modes", |modes| modes.list()?.iter().try_fold(0, mode_bit))?;
    Ok((
        Activation::Foreground(Descriptor {
            mask,
            modes: modes.unwrap_or(u16::MAX),
        }),
        None,
    ))
}

/// What can be settled only once all the node's tasks have been read.
pub fn finish(tables: &[Table], node: &mut NodeSpec) -> Result<(), Problem> {
    let config = &mut node.config;
    if config.plan.options.quantum == 0
        && config.executive == Executive::Priority(Policy::LeastLaxity)
    {
        // Two jobs' laxities can cross only at a multiple of the common factor of all their
        // times, so the kernel need not look more often than that.
        let threads = (0..config.tasks.len()).filter_map(|task| config.thread(task as u16));
        let times = threads.flat_map(|thread| {
            [
                thread.period,
                thread.deadline,
                thread.longest,
                thread.arrivals.time(),
            ]
        });
        config.plan.options.quantum =
            common_factor(times.filter(|time| *time != NEVER)).max(MICROSECOND);
    }
    let refuse_beyond = |most: usize, what: &str, is_one: &dyn Fn(&Activation, &Task) -> bool| {
        let all = config.plan.duties.iter().zip(&config.tasks).zip(tables);
        match all
            .filter(|((activation, task), _)| is_one(activation, task))
            .nth(most)
        {
            Some((_, extra)) => Err(extra.problem(
                format!("There is room for only {most} {what}."),
                "Remove this one.",
            )),
            None => Ok(()),
        }
    };
    let (in_front, behind) = (
        |activation: &Activation| matches!(activation, Activation::Foreground(_)),
        |activation: &Activation| matches!(activation, Activation::Background),
    );
    refuse_beyond(BITS, "tasks in the status register", &|_, _| {
        config.executive == Executive::Flags
    })?;
    refuse_beyond(
        frames::LISTED_FOREGROUND,
        "foreground tasks",
        &|activation, _| in_front(activation),
    )?;
    refuse_beyond(
        frames::LISTED_BACKGROUND,
        "background tasks",
        &|activation, _| behind(activation),
    )?;
    refuse_beyond(
        frames::ACTIVE_FOREGROUND,
        "active foreground tasks",
        &|activation, task| in_front(activation) && task.at_boot,
    )?;
    refuse_beyond(
        frames::ACTIVE_BACKGROUND,
        "active background tasks",
        &|activation, task| behind(activation) && task.at_boot,
    )
}
