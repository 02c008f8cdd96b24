//! A check's table in `lesson.toml`.

use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::fields::{Field, Table};
use ticklab_scenario::{NodeSpec, Problem, Scenario};

use super::{Bounds, Check, HAPPENINGS, Rule};
use crate::Reading;

type Read = fn(&Table, &NodeSpec) -> Result<Rule, Problem>;

const BOUNDED_TASK: &[&str] = &["task", "at_least", "at_most", "is"];
const BOUNDED_PIN: &[&str] = &["signal", "at_least", "at_most", "is"];
const BOUNDED_LOOP: &[&str] = &["signal", "target", "band", "at_least", "at_most", "is"];
const BOUNDED: &[&str] = &["at_least", "at_most", "is"];

/// Every kind of check, with its own keys and how to read them.
#[rustfmt::skip]
const KINDS: &[(&str, (&[&str], Read))] = &[
    ("wait", (BOUNDED_TASK, |t, node| Ok(Rule::Wait(task(t, node)?, bounds(t, Field::duration)?)))),
    ("gap", (BOUNDED_TASK, |t, node| Ok(Rule::Gap(task(t, node)?, bounds(t, Field::duration)?)))),
    ("runs", (BOUNDED_TASK, |t, node| Ok(Rule::Runs(task(t, node)?, bounds(t, count)?)))),
    ("load", (BOUNDED_TASK, |t, node| Ok(Rule::Load(task(t, node)?, bounds(t, Field::number)?)))),
    ("response", (BOUNDED_TASK, |t, node| Ok(Rule::Response(task(t, node)?, bounds(t, Field::duration)?)))),
    ("happens", (&["what", "at_least", "at_most", "is"], happens)),
    ("starts", (&["task", "at", "within"], starts)),
    ("asleep", (BOUNDED, |t, _| Ok(Rule::Asleep(bounds(t, Field::number)?)))),
    ("ticks", (BOUNDED, |t, _| Ok(Rule::Ticks(bounds(t, count)?)))),
    ("misses", (BOUNDED, |t, _| Ok(Rule::Misses(bounds(t, count)?)))),
    ("resets", (BOUNDED, |t, _| Ok(Rule::Resets(bounds(t, count)?)))),
    ("table-bytes", (BOUNDED, |t, _| Ok(Rule::TableBytes(bounds(t, count)?)))),
    ("error", (&["is"], |t, _| Ok(Rule::Error(t.need("is", "0")?.integer(0..=u8::MAX)?)))),
    ("becomes", (&["signal", "value", "at_least", "at_most", "is"], becomes)),
    ("frequency", (BOUNDED_PIN, |t, node| Ok(Rule::Frequency(signal(t, node)?, bounds(t, Field::number)?)))),
    ("duty", (BOUNDED_PIN, |t, node| Ok(Rule::Duty(signal(t, node)?, bounds(t, Field::number)?)))),
    ("network", (&["is"], network)),
    ("value", (BOUNDED_PIN, |t, node| Ok(Rule::Value(signal(t, node)?, bounds(t, Field::number)?)))),
    ("highest", (BOUNDED_PIN, |t, node| Ok(Rule::Highest(signal(t, node)?, bounds(t, Field::number)?)))),
    ("settling", (BOUNDED_LOOP, |t, node| Ok(Rule::Settling(Reading::read(t, node)?, bounds(t, Field::duration)?)))),
    ("overshoot", (BOUNDED_LOOP, |t, node| Ok(Rule::Overshoot(Reading::read(t, node)?, bounds(t, Field::number)?)))),
    ("clock-error", (BOUNDED, |t, _| Ok(Rule::ClockError(bounds(t, Field::duration)?)))),
    ("battery-days", (BOUNDED, |t, _| Ok(Rule::BatteryDays(bounds(t, Field::number)?)))),
    ("out-of-control", (BOUNDED, |t, _| Ok(Rule::OutOfControl(bounds(t, Field::number)?)))),
    ("port-errors", (BOUNDED, |t, _| Ok(Rule::PortErrors(bounds(t, count)?)))),
    ("latency", (BOUNDED, |t, _| Ok(Rule::Latency(bounds(t, Field::duration)?)))),
    ("both-on", (&["signal", "with", "at_least", "at_most", "is"], both_on)),
    ("caught", (BOUNDED, |t, _| Ok(Rule::Caught(bounds(t, Field::number)?)))),
];

impl Check {
    pub(crate) fn read(table: &Table, scenario: &Scenario) -> Result<Check, Problem> {
        let (own_keys, read_rule) = table.need("kind", "\"wait\"")?.choice(KINDS)?;
        table.allow(&[&["kind", "says", "node", "after", "before"], own_keys].concat())?;
        table.maybe("with", |other| other.find("node", scenario.node_names()))?;
        let node = table.maybe("node", |node| node.find("node", scenario.node_names()))?;
        let node = &scenario.nodes[node.unwrap_or(0)];
        let after = table.maybe("after", Field::duration)?.unwrap_or(0);
        let before = table.maybe("before", Field::duration)?;
        if after >= before.unwrap_or(u64::MAX).min(scenario.duration) {
            return Err(table.problem(
                "This check looks at no part of the run.",
                "Make `after` earlier.",
            ));
        }
        Ok(Check {
            says: table
                .maybe("says", Field::text)?
                .unwrap_or_default()
                .to_owned(),
            node: node.name.clone(),
            rule: read_rule(table, node)?,
            after,
            before,
        })
    }
}

fn task(table: &Table, node: &NodeSpec) -> Result<String, Problem> {
    let index = table
        .need("task", "\"sample\"")?
        .find("task", node.task_names())?;
    Ok(node.tasks[index].name.clone())
}

fn signal(table: &Table, node: &NodeSpec) -> Result<String, Problem> {
    let index = table
        .need("signal", "\"led\"")?
        .find("pin or variable", node.signal_names())?;
    Ok(node.signals[index].name.clone())
}

fn count(field: &Field) -> Result<u64, Problem> {
    field.integer(0..=u32::MAX).map(u64::from)
}

fn bounds<'a, T: Copy>(
    table: &Table<'a>,
    read: fn(&Field<'a>) -> Result<T, Problem>,
) -> Result<Bounds<T>, Problem> {
    let exactly = table.maybe("is", read)?;
    let at_least = table.maybe("at_least", read)?.or(exactly);
    let at_most = table.maybe("at_most", read)?.or(exactly);
    if at_least.is_none() && at_most.is_none() {
        return Err(table.problem(
            "This check could never fail.",
            "Give it `at_least`, `at_most` or `is`.",
        ));
    }
    Ok(Bounds { at_least, at_most })
}

fn starts(table: &Table, node: &NodeSpec) -> Result<Rule, Problem> {
    let times = table.need("at", "[\"300ms\"]")?.list()?;
    let times = times
        .iter()
        .map(Field::duration)
        .collect::<Result<_, _>>()?;
    let within = table
        .maybe("within", Field::duration)?
        .unwrap_or(MICROSECOND);
    Ok(Rule::Starts(task(table, node)?, times, within))
}

/// With no `node`, it counts on them all.
fn happens(table: &Table, _: &NodeSpec) -> Result<Rule, Problem> {
    let names: Vec<_> = HAPPENINGS.iter().map(|entry| entry.0).zip(0..).collect();
    let what = table.need("what", "\"overrun\"")?.choice(&names)?;
    Ok(Rule::Happens(
        what,
        table.get("node").is_none(),
        bounds(table, count)?,
    ))
}

fn becomes(table: &Table, node: &NodeSpec) -> Result<Rule, Problem> {
    let value = table.need("value", "0")?.integer(i32::MIN..=i32::MAX)?;
    Ok(Rule::Becomes(
        signal(table, node)?,
        value,
        bounds(table, Field::duration)?,
    ))
}

fn both_on(table: &Table, node: &NodeSpec) -> Result<Rule, Problem> {
    let other = table.need("with", "\"south\"")?.text()?.to_owned();
    Ok(Rule::BothOn(
        signal(table, node)?,
        other,
        bounds(table, Field::duration)?,
    ))
}

fn network(table: &Table, _: &NodeSpec) -> Result<Rule, Problem> {
    let states = [
        "silent",
        "starting",
        "waiting",
        "running",
        "shut down",
        "replacing",
        "restarting",
    ]
    .map(|state| (state, state));
    Ok(Rule::Network(
        table.need("is", "\"running\"")?.choice(&states)?.to_owned(),
    ))
}
