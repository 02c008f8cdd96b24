//! A run's statistics, for people and for programs.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use ticklab_core::Nanos;
use ticklab_core::node::step::Step;
use ticklab_scenario::duration::{MICROSECOND, show};
use ticklab_scenario::{LinkKind, LinkSpec, NodeSpec, Scenario, SignalSpec, policy};
use ticklab_trace::battery::Drain;
use ticklab_trace::stats::{Extremes, NodeStats, Stats, metres_driven};
use ticklab_trace::{protocol_events, words};

pub fn json(scenario: &Scenario, stats: &Stats) -> Value {
    let end = scenario.duration;
    let (mut tasks, mut nodes) = (Vec::new(), Vec::new());
    for (node, stats) in scenario.nodes.iter().zip(&stats.nodes) {
        for (id, (task, counts)) in (0..).zip(node.tasks.iter().zip(&stats.tasks)) {
            tasks.push(json!({
                "node": node.name,
                "name": task.name,
                "released": counts.released,
                "completed": counts.completed,
                "missed": counts.missed,
                "lost": counts.lost, "aborted": counts.aborted,
                "response_us": min_and_max(counts.response),
                "longest_wait_us": stats.longest_wait(id, end).map(|wait| micros(wait.length)),
                "gap_us": min_and_max(counts.gap),
                "load": stats.load(id, end),
            }));
        }
        nodes.push(json!({
            "name": node.name,
            "asleep": stats.sleep_share(end),
            "watchdog_resets": stats.watchdog_resets, "overruns": stats.overruns, "variables": variables(node, stats),
            "error": stats.status.error.map_or(0, |error| error.code()),
            "network": stats.status.network.map(words::network),
            "can": can_counters(scenario, node, stats),
            "out_of_control_us": micros(stats.time_out_of_control(end)),
            "battery_days": node.battery.map(|battery| Drain::of(&battery, stats, end).life_days),
        }));
    }
    json!({ "duration_us": micros(end), "tasks": tasks, "nodes": nodes })
}

/// Each variable's value at the end.
fn variables(node: &NodeSpec, stats: &NodeStats) -> Value {
    let all = node.signals.iter().zip(&stats.status.values);
    let variables = all.filter(|(spec, _)| spec.device.traits().is_variable());
    let number = |spec: &SignalSpec, value: i32| {
        if spec.notation.decimals == 0 {
            json!(value)
        } else {
            json!(spec.notation.quantity(value))
        }
    };
    Value::Object(
        variables
            .map(|(spec, value)| (spec.name.clone(), number(spec, *value)))
            .collect(),
    )
}

fn can_counters(scenario: &Scenario, node: &NodeSpec, stats: &NodeStats) -> Option<Value> {
    let (sending, receiving, state) = stats.status.can;
    (scenario.links[node.link?].kind == LinkKind::Can).then(|| {
        json!({ "state": words::fault_state(state), "send_errors": sending, "receive_errors": receiving })
    })
}

pub fn micros(time: Nanos) -> Value {
    if time.is_multiple_of(MICROSECOND) {
        json!(time / MICROSECOND)
    } else {
        json!(time as f64 / MICROSECOND as f64)
    }
}

fn min_and_max(times: Option<Extremes>) -> Value {
    json!({
        "min": times.map(|times| micros(times.min.length)),
        "max": times.map(|times| micros(times.max.length)),
    })
}

pub fn summary(scenario: &Scenario, stats: &Stats) -> String {
    let mut lines = vec![format!("Simulated {}.", show(scenario.duration))];
    lines.extend(
        scenario
            .links
            .iter()
            .map(|link| link_line(scenario, link, stats)),
    );
    for (node, stats) in scenario.nodes.iter().zip(&stats.nodes) {
        lines.extend([String::new(), heading(node, stats, scenario.duration)]);
        lines.extend(task_table(node, stats, scenario.duration));
        lines.extend(
            remarks(scenario, node, stats)
                .iter()
                .map(|remark| format!("  {remark}")),
        );
    }
    lines.join("\n") + "\n"
}

/// Shows how a large network ended up, without a look at each of its nodes.
fn link_line(scenario: &Scenario, link: &LinkSpec, stats: &Stats) -> String {
    let kind = link.kind.name();
    let speed = match link.kind.traits().speed_unit {
        Some(unit) => format!(" at {} {unit}", link.baud),
        None => String::new(),
    };
    let mut counts = BTreeMap::new();
    for node in &link.members {
        let status = &stats.nodes[*node].status;
        let state = match status.network {
            _ if !status.powered => "without power",
            Some(state) => words::network(state),
            None if link.kind == LinkKind::Channels => protocol_events::role(status.voter.role),
            None if link.kind == LinkKind::Terminal => "powered",
            None if scenario.nodes[*node].port.guarding().is_some() => "master",
            None => status
                .canopen
                .map_or("with no shared clock", protocol_events::state),
        };
        *counts.entry(state).or_insert(0) += 1;
    }
    let counts: Vec<String> = counts
        .iter()
        .map(|(state, count)| format!("{count} {state}"))
        .collect();
    let nodes = if counts.is_empty() {
        "none".to_owned()
    } else {
        counts.join(", ")
    };
    format!(
        "{}: {kind} link{speed}. Nodes at the end: {nodes}.",
        link.name
    )
}

fn heading(node: &NodeSpec, stats: &NodeStats, end: Nanos) -> String {
    let config = &node.config;
    let scheduler = policy::name(config.executive);
    let ticks = node.has_ticks();
    let tick = if ticks {
        format!(", {} tick", show(config.tick))
    } else {
        String::new()
    };
    format!(
        "{}: {scheduler}{tick}, asleep {}",
        node.name,
        words::percent(stats.sleep_share(end))
    )
}

fn task_table(node: &NodeSpec, stats: &NodeStats, end: Nanos) -> Vec<String> {
    if node.tasks.is_empty() {
        return Vec::new();
    }
    let header = [
        "task",
        "released",
        "completed",
        "missed",
        "longest wait",
        "response",
        "jitter",
        "load",
    ];
    let mut rows = vec![header.map(str::to_owned)];
    let time = |time: Option<Nanos>| time.map_or("-".to_owned(), show);
    for (id, (task, counts)) in (0..).zip(node.tasks.iter().zip(&stats.tasks)) {
        let response = match counts.response {
            Some(times) if times.spread() > 0 => {
                format!("{} to {}", show(times.min.length), show(times.max.length))
            }
            times => time(times.map(|times| times.max.length)),
        };
        rows.push([
            task.name.clone(),
            counts.released.to_string(),
            counts.completed.to_string(),
            counts.missed.to_string(),
            time(stats.longest_wait(id, end).map(|wait| wait.length)),
            response,
            time(counts.gap.map(|gaps| gaps.spread())),
            words::percent(stats.load(id, end)),
        ]);
    }
    aligned(&rows)
}

/// The first column to the left, and the rest to the right.
pub fn aligned<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> Vec<String> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..COLUMNS).map(width).collect();
    let line = |row: &[String; COLUMNS]| {
        let figures = row
            .iter()
            .zip(&widths)
            .skip(1)
            .map(|(cell, width)| format!("  {cell:>width$}"));
        format!("  {:1$}{2}", row[0], widths[0], figures.collect::<String>())
    };
    rows.iter().map(line).collect()
}

fn remarks(scenario: &Scenario, node: &NodeSpec, stats: &NodeStats) -> Vec<String> {
    let mut remarks = Vec::new();
    for (task, counts) in node.tasks.iter().zip(&stats.tasks) {
        remarks.extend(
            counts
                .first_miss
                .map(|at| format!("{} first misses a deadline at {}.", task.name, show(at))),
        );
    }
    remarks.extend(
        (stats.overruns > 0).then(|| format!("Frames skipped by overruns: {}.", stats.overruns)),
    );
    for step in &node.config.steps {
        if let Step::Receive(receiver) = step {
            remarks.push(format!(
                "Messages lost: {}.",
                stats.status.values[usize::from(receiver.lost())]
            ));
        }
    }
    if let Some(bite) = stats.last_bite {
        let driven = metres_driven(scenario, bite.length)
            .map_or(String::new(), |metres| format!(" and {metres:.1} m"));
        let (count, at, unfed) = (stats.watchdog_resets, show(bite.at), show(bite.length));
        remarks.push(format!(
            "Watchdog resets: {count}. The last is at {at}, {unfed}{driven} after a feed."
        ));
    }
    if let Some(battery) = &node.battery {
        let drain = Drain::of(battery, stats, scenario.duration);
        remarks.push(format!(
            "It draws {:.3} mA, so its battery lasts {:.0} days.",
            drain.milliamps, drain.life_days
        ));
    }
    let lost = Some(stats.time_out_of_control(scenario.duration)).filter(|time| *time > 0);
    remarks.extend(
        lost.and_then(|time| metres_driven(scenario, time))
            .map(|metres| format!("The car goes {metres:.1} m out of control.")),
    );
    let status = &stats.status;
    remarks.extend(
        status
            .hung
            .iter()
            .map(|task| format!("{} is hung at the end.", node.task(*task).name)),
    );
    remarks.extend(
        status
            .network
            .map(|state| format!("Network state at the end: {}.", words::network(state))),
    );
    if !status.powered {
        remarks.push("It has no power at the end.".to_owned());
    }
    let (sending, receiving, state) = status.can;
    if sending > 0 || receiving > 0 {
        remarks.push(format!(
            "CAN error counts at the end: {sending} in sending and {receiving} in receiving, so it is {}.",
            words::fault_state(state)
        ));
    }
    remarks.extend(status.error.map(|error| {
        format!(
            "The error port shows code {}: {}.",
            error.code(),
            words::error(Some(error))
        )
    }));
    remarks
}
