//! `[node.guarding]`: a CANopen master, which gets a guard thread for each slave on its bus.

use ticklab_core::course::canopen::Service;
use ticklab_core::node::config::{Signal, SignalKind, Task};
use ticklab_core::node::plan::Activation;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::arrivals::Arrivals;
use ticklab_core::textbook::executives::priority::{Thread, Ties};
use ticklab_core::textbook::protocols::canopen::LifeTime;
use ticklab_core::textbook::protocols::canopen::master::{Guard, NO_REPLY};
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, SignalId};

use super::activation;
use crate::duration::{MILLISECOND, Takes};
use crate::fields::{Field, Table};
use crate::{
    Device, Guarding, LinkSpec, NodeSpec, Notation, PortKind, Problem, SignalSpec, TaskSpec,
};

/// Below any task that has a priority of the usual size.
const DEFAULT_PRIORITY: i64 = 100;

pub fn read(table: &Table, node: &NodeSpec) -> Result<Guarding, Problem> {
    if !node.scheduler().is_kernel() {
        return Err(table.problem(
            "Guard threads need a priority scheduler.",
            "Give the node the line: scheduler = \"fp\"",
        ));
    }
    let seconds = |field: &Field, time: Nanos| match time <= 60_000 * MILLISECOND {
        true => Ok(time),
        false => Err(field.problem(
            format!("`{}` is over a minute.", field.key()),
            "Use a shorter time.",
        )),
    };
    let takes = table.need("takes", "\"40ms\"")?;
    Ok(Guarding {
        method: table.need("method", "2")?.integer(1..=4)?,
        takes: seconds(&takes, takes.interval()?)?,
        hold_up: table
            .maybe("hold_up", |field| seconds(field, field.duration()?))?
            .unwrap_or(0),
        slaves: 0,
    })
}

/// The shortest that is no shorter than `time`.
fn life_time_for(time: Nanos) -> LifeTime {
    let millis = time.div_ceil(MILLISECOND);
    let factor = millis.div_ceil(u16::MAX.into()).clamp(1, u8::MAX.into());
    LifeTime {
        guard_time: u16::try_from(millis.div_ceil(factor)).unwrap_or(u16::MAX),
        factor: factor as u8,
    }
}

/// As the standard has it: the guard time is how often the master asks.
fn life_time_of(period: Nanos, factor: &Field) -> Result<LifeTime, Problem> {
    let guard_time = u16::try_from(period.div_ceil(MILLISECOND)).map_err(|_| {
        factor.problem("A guard time is at most 65535 ms.", "Shorten the `period`.")
    })?;
    Ok(LifeTime {
        guard_time,
        factor: factor.integer(0..=u8::MAX)?,
    })
}

pub fn connect(tables: &[Table], link: &LinkSpec, nodes: &mut [NodeSpec]) -> Result<(), Problem> {
    let mut masters = link
        .members
        .iter()
        .filter_map(|node| Some((*node, nodes[*node].port.guarding()?)));
    let Some((master, mut guarding)) = masters.next() else {
        return Ok(());
    };
    if let Some((second, _)) = masters.next() {
        return Err(tables[second].problem(
            format!("The link `{}` has two masters.", link.name),
            "Remove one [node.guarding].",
        ));
    }
    let (node_table, table) = (
        &tables[master],
        tables[master].need("guarding", "")?.table()?,
    );
    let is_slave = |node: &usize| matches!(nodes[*node].port, PortKind::CanOpenSlave { .. });
    let slaves: Vec<usize> = link.members.iter().copied().filter(is_slave).collect();
    guarding.slaves = slaves.len() as u64;
    nodes[master].port = PortKind::CanOpenMaster(guarding);
    let highest = slaves
        .iter()
        .map(|slave| nodes[*slave].config.plan.address)
        .max()
        .unwrap_or(0);
    let replies = add_replies(&table, &mut nodes[master], highest)?;
    if guarding.shares_priority() && node_table.get("ties").is_none() {
        nodes[master].config.plan.options.ties = Ties::Arrival;
    }
    let period = table
        .maybe("period", Field::interval)?
        .unwrap_or(guarding.round());
    let priority = table
        .maybe("priority", |field| field.integer(-1_000_000..=1_000_000))?
        .unwrap_or(DEFAULT_PRIORITY);
    let agreed = table.maybe("life_factor", |factor| life_time_of(period, factor))?;
    for (place, slave) in (1..).zip(slaves) {
        let slave = &mut nodes[slave];
        if slave.port
            == (PortKind::CanOpenSlave {
                has_own_life_time: false,
            })
        {
            slave.config.plan.life_time =
                agreed.unwrap_or_else(|| life_time_for(guarding.claimed_life_time(place)));
        }
        let (id, life_time) = (slave.config.plan.address, slave.config.plan.life_time);
        let mut thread = Thread::new(
            Arrivals::every(0, Work::new(period, period, 0)),
            guarding.takes,
        );
        (thread.period, thread.deadline) = (period, life_time.nanos().max(period));
        thread.priority = priority
            + if guarding.shares_priority() {
                0
            } else {
                place as i64
            };
        thread.on_miss = activation::on_miss(node_table)?.unwrap_or_default();
        add_thread(
            &table,
            &mut nodes[master],
            thread,
            Guard::new(id, replies + SignalId::from(id) - 1, life_time),
        )?;
    }
    Ok(())
}

fn add_replies(table: &Table, master: &mut NodeSpec, highest: u8) -> Result<SignalId, Problem> {
    let first = master.signals.len();
    master.config.plan.address = highest;
    for name in (1..=highest).map(|id| format!("reply{id}")) {
        if master.signals[..first].iter().any(|own| own.name == name) {
            return Err(table.problem(
                format!("Guarding needs the name `{name}` for a variable."),
                "Rename the one that has it.",
            ));
        }
        let mut signal = Signal::new(SignalKind::Variable, NO_REPLY);
        signal.sampled = true;
        master.config.signals.push(signal);
        master.signals.push(SignalSpec {
            label: name.clone(),
            name,
            device: Device::Memory,
            gpio: None,
            min: NO_REPLY,
            max: i32::MAX,
            path: table.path().clone(),
            notation: Notation {
                hex: true,
                ..Notation::default()
            },
            slider: None,
        });
    }
    Ok(first as SignalId)
}

fn add_thread(
    table: &Table,
    master: &mut NodeSpec,
    thread: Thread,
    guard: Guard,
) -> Result<(), Problem> {
    let name = format!("guard{}", guard.id());
    if master.task_names().any(|taken| taken == name) {
        let cause = format!("The name `{name}` is used twice.");
        return Err(table.problem(
            cause,
            "Give each slave an id of its own, and no task that name.",
        ));
    }
    let takes = Takes {
        shortest: thread.longest,
        longest: thread.longest,
    };
    let mut task = Task::default();
    (task.at_boot, task.first_step, task.step_count) = (true, master.config.steps.len() as u16, 2);
    master.tasks.push(TaskSpec {
        name,
        takes,
        deadline: Some(thread.deadline),
        steps: vec![format!("work({takes})"), format!("guard({})", guard.id())],
        requests: None,
        steers: false,
        blocking: 0,
        is_generated: true,
    });
    master.config.tasks.push(task);
    master.config.steps.extend([
        Step::Work(Work::new(takes.shortest, takes.longest, 0)),
        Step::CanOpen(Service::Guard(guard)),
    ]);
    master.config.plan.duties.push(Activation::Thread(thread));
    Ok(())
}
