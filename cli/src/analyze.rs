//! `ticklab analyze`.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Value, json};
use ticklab_analysis::schedulability::{
    self, Analysis, Bound, Resource, Strength, Test, USUAL_EFFORT, Verdict,
};
use ticklab_core::Nanos;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Scenario, policy};
use ticklab_sim::Engine;
use ticklab_trace::stats::Stats;
use ticklab_trace::words;

use crate::failure::Failure;
use crate::format::Format;
use crate::input::Input;
use crate::report::{aligned, micros};

/// The page must answer between two key presses. The command can take a little longer.
const EFFORT: u64 = 4 * USUAL_EFFORT;
/// Of the run that is shown beside the bounds, for a node with few tasks.
const MAX_STEPS: usize = 200_000;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show how each test and each bound was worked out
    #[arg(long)]
    working: bool,
}

pub fn analyze(arguments: &Arguments) -> Result<(), Failure> {
    let scenario = Arc::new(arguments.input.load(None)?);
    let (stats, simulated) = simulate(&scenario);
    let report = Report {
        analysis: schedulability::analyze_with(&scenario, EFFORT),
        scenario: &scenario,
        stats,
        simulated,
        shows_working: arguments.working,
    };
    let mut out = io::stdout().lock();
    match arguments.format {
        Format::Summary => writeln!(out, "{}", report.summary().join("\n"))?,
        Format::Json => writeln!(out, "{:#}", report.json())?,
    }
    Ok(())
}

/// Runs as much of the scenario as is quick, and gives how much that was.
fn simulate(scenario: &Arc<Scenario>) -> (Stats, Nanos) {
    let (mut engine, mut stats) = (Engine::new(scenario.clone()), Stats::new(scenario));
    let tasks = scenario.nodes.iter().map(|node| node.tasks.len()).max();
    for _ in 0..MAX_STEPS / (1 + tasks.unwrap_or(0) / 100) {
        if !engine.step(|record| stats.observe(&record)) {
            return (stats, scenario.duration);
        }
    }
    (stats, engine.now())
}

struct Report<'a> {
    scenario: &'a Scenario,
    analysis: Analysis,
    stats: Stats,
    simulated: Nanos,
    shows_working: bool,
}

impl Report<'_> {
    /// A run's statistics have no times for frames.
    fn worst_seen(&self, resource: &Resource, bound: &Bound) -> Option<Nanos> {
        let task = &self.stats.nodes[resource.node?].tasks[usize::from(bound.task)];
        task.response.map(|times| times.max.length)
    }

    fn json(&self) -> Value {
        let (nodes, buses): (Vec<&Resource>, Vec<&Resource>) =
            (self.analysis.resources.iter()).partition(|resource| resource.node.is_some());
        let buses = buses.into_iter().map(|bus| {
            let mut entry = self.resource_json(bus);
            entry["frames"] = self.bounds_json(bus).collect();
            entry
        });
        json!({
            "schedulable": is_schedulable(self.analysis.verdict()),
            "utilization": nodes.iter().map(|node| node.utilization).fold(0.0, f64::max),
            "simulated_us": micros(self.simulated),
            "tasks": nodes.iter().flat_map(|node| self.bounds_json(node)).collect::<Value>(),
            "nodes": nodes.iter().map(|node| self.resource_json(node)).collect::<Value>(),
            "buses": buses.collect::<Value>(),
        })
    }

    fn resource_json(&self, resource: &Resource) -> Value {
        let tests = resource.tests.iter().map(|test| {
            let entry =
                json!({ "name": test.name, "strength": strength(test), "passed": test.passed });
            self.with_working(entry, &test.working)
        });
        json!({
            "name": resource.name,
            "schedulable": is_schedulable(resource.verdict),
            "utilization": resource.utilization,
            "method": resource.method,
            "tests": tests.collect::<Value>(),
            "notes": resource.notes,
        })
    }

    fn bounds_json(&self, resource: &Resource) -> impl Iterator<Item = Value> {
        resource.tasks.iter().map(move |bound| {
            let entry = json!({
                "node": self.scenario.nodes[bound.node].name,
                "name": bound.name,
                "deadline_us": bound.deadline.map(micros),
                "wcrt_us": bound.wcrt.map(micros),
                "exact": bound.is_exact,
                "simulated_worst_us": self.worst_seen(resource, bound).map(micros),
            });
            self.with_working(entry, &bound.working)
        })
    }

    fn with_working(&self, mut entry: Value, working: &[String]) -> Value {
        if self.shows_working {
            entry["working"] = json!(working);
        }
        entry
    }

    fn summary(&self) -> Vec<String> {
        let mut lines = vec![format!(
            "Verdict: {}. The simulated worst cases are from a run of {}.",
            verdict(self.analysis.verdict()),
            show(self.simulated)
        )];
        for resource in &self.analysis.resources {
            let executive = |node: usize| policy::name(self.scenario.nodes[node].config.executive);
            let heading = format!(
                "{}: {}, load {}, {}",
                resource.name,
                resource.node.map_or("CAN bus", executive),
                words::percent(resource.utilization),
                verdict(resource.verdict)
            );
            lines.extend([String::new(), heading, format!("  {}", resource.method)]);
            for test in &resource.tests {
                lines.push(format!("  {}: {}", test.name, outcome(test)));
                lines.extend(self.working(&test.working));
            }
            lines.push(String::new());
            lines.extend(self.table(resource));
            lines.extend(resource.notes.iter().map(|note| format!("  {note}")));
            for bound in resource.tasks.iter().filter(|_| self.shows_working) {
                lines.extend([String::new(), format!("  {}:", bound.name)]);
                lines.extend(self.working(&bound.working));
            }
        }
        lines
    }

    fn working(&self, working: &[String]) -> impl Iterator<Item = String> {
        let shown = working.iter().filter(|_| self.shows_working);
        shown.map(|line| format!("    {line}"))
    }

    fn table(&self, resource: &Resource) -> Vec<String> {
        let subject = resource.node.map_or("frame", |_| "task");
        let header = [
            subject,
            "deadline",
            "worst response",
            "simulated",
            "in time",
        ];
        let time = |time: Option<Nanos>| time.map_or("-".to_owned(), show);
        let rows = resource.tasks.iter().map(|bound| {
            let seen = self.worst_seen(resource, bound);
            let is_seen_late = resource.verdict == Verdict::NotSchedulable && seen > bound.deadline;
            let (response, in_time) = match (bound.wcrt, bound.deadline) {
                (None, _) => ("no bound".to_owned(), "-"),
                (Some(wcrt), deadline) => (
                    format!(
                        "{}{}",
                        if bound.is_exact { "" } else { "at most " },
                        show(wcrt)
                    ),
                    match deadline {
                        None => "-",
                        Some(deadline) if wcrt <= deadline => "yes",
                        Some(_) if bound.is_exact || is_seen_late => "no",
                        Some(_) => "not proved",
                    },
                ),
            };

            [
                bound.name.clone(),
                time(bound.deadline),
                response,
                time(seen),
                in_time.to_owned(),
            ]
        });
        let rows: Vec<_> = [header.map(str::to_owned)]
            .into_iter()
            .chain(rows)
            .collect();
        aligned(&rows)
    }
}

fn is_schedulable(verdict: Verdict) -> Option<bool> {
    match verdict {
        Verdict::Schedulable => Some(true),
        Verdict::NotSchedulable => Some(false),
        _ => None,
    }
}

fn verdict(verdict: Verdict) -> &'static str {
    match is_schedulable(verdict) {
        Some(true) => "schedulable",
        Some(false) => "not schedulable",
        None => "unknown",
    }
}

fn strength(test: &Test) -> &'static str {
    match test.strength {
        Strength::Exact => "exact",
        Strength::Sufficient => "sufficient",
        _ => "necessary",
    }
}

fn outcome(test: &Test) -> String {
    let result = match test.passed {
        Some(true) => "passes",
        Some(false) => "fails",
        None => return "no answer".to_owned(),
    };
    let caveat = match (test.strength, test.passed) {
        (Strength::Exact, _) => "exact",
        (Strength::Sufficient, Some(true)) => "sufficient",
        (Strength::Sufficient, _) => "only sufficient, so this proves nothing",
        (_, Some(true)) => "only necessary, so this proves nothing",
        _ => "necessary",
    };
    format!("{result} ({caveat})")
}
