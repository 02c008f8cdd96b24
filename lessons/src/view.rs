//! How the screen is set when a step opens.

use serde::{Deserialize, Serialize};
use ticklab_core::Nanos;
use ticklab_scenario::fields::{Field, Table};
use ticklab_scenario::{NodeSpec, Problem, SCHEDULERS, policy};

/// How the screen is set when a step opens. Its subjects are on the first node.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    /// The time at the timeline's left edge.
    pub from: Nanos,
    /// The time at its right edge, if not the end of the run.
    pub to: Option<Nanos>,
    /// Where the cursor stands.
    pub cursor: Option<Nanos>,
    /// Plots to show.
    pub plots: Vec<Plot>,
    /// Overshoot and settling time to read off.
    pub response: Option<Reading>,
    /// A panel of its own.
    pub tool: Option<Tool>,
    /// The scheduler that [`Tool::Compare`] opens with.
    pub compare_with: Option<String>,
}

/// A plot on the timeline's axis.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Plot {
    /// The time from each start of this task to the next.
    Gaps(String),
    /// The voltage of each of these pins, averaged over this long.
    Average(Vec<String>, Nanos),
    /// These variables, beside their values in the previous run.
    Signals(Vec<String>),
    /// How far a clock that counts ticks is from the true time.
    ClockError,
}

/// Which answer to a disturbance to measure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// The variable that is controlled.
    pub signal: String,
    /// The variable that holds what it should be.
    pub target: String,
    /// How far off still counts as there, in the signal's whole numbers.
    pub band: i32,
    /// When the disturbance comes.
    pub after: Nanos,
    /// When to stop looking, if before the end.
    pub before: Option<Nanos>,
}

/// A panel that only some steps need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Tool {
    /// Finds the longest tick and the best Delays, and shows the waits before and after.
    Timetable,
    /// Lets the student place the context switches.
    LockGame,
    /// Tries every order of the tasks' steps under each scheduler.
    LockSearch,
    /// Runs a control loop with many delays and jitters, and plots its error.
    DelaySweep,
    /// Runs the same tasks under a second policy, on the same cursor.
    Compare,
    /// Works out the load, the bounds and the response times.
    Analysis,
    /// Runs a whole day, and counts the messages that are lost.
    Day,
}

const TOOLS: &[(&str, Tool)] = &[
    ("timetable", Tool::Timetable),
    ("lock-game", Tool::LockGame),
    ("lock-search", Tool::LockSearch),
    ("delay-sweep", Tool::DelaySweep),
    ("compare", Tool::Compare),
    ("analysis", Tool::Analysis),
    ("day", Tool::Day),
];

fn signal(field: &Field, node: &NodeSpec) -> Result<String, Problem> {
    Ok(
        node.signals[field.find("pin or variable", node.signal_names())?]
            .name
            .clone(),
    )
}

fn signals(field: &Field, node: &NodeSpec) -> Result<Vec<String>, Problem> {
    field
        .list()?
        .iter()
        .map(|name| signal(name, node))
        .collect()
}

impl View {
    pub(crate) fn read(table: &Table, node: &NodeSpec) -> Result<View, Problem> {
        table.allow(&[
            "from",
            "to",
            "cursor",
            "plot_gaps",
            "plot_average",
            "average_over",
            "plot_signals",
            "plot_clock_error",
            "response",
            "tool",
            "compare_with",
        ])?;
        let mut plots = Vec::new();
        if let Some(task) = table.get("plot_gaps") {
            plots.push(Plot::Gaps(
                node.tasks[task.find("task", node.task_names())?]
                    .name
                    .clone(),
            ));
        }
        if let Some(pins) = table.get("plot_average") {
            let over = table.need("average_over", "\"32ms\"")?.interval()?;
            plots.push(Plot::Average(signals(&pins, node)?, over));
        }
        for names in table.list("plot_signals", 4)? {
            plots.push(Plot::Signals(signals(&names, node)?));
        }
        if table.maybe("plot_clock_error", Field::boolean)? == Some(true) {
            plots.push(Plot::ClockError);
        }
        let response = table.maybe("response", |field| {
            field
                .table()?
                .allow(&["signal", "target", "band", "after", "before"])?;
            Reading::read(&field.table()?, node)
        })?;
        Ok(View {
            from: table.maybe("from", Field::duration)?.unwrap_or(0),
            to: table.maybe("to", Field::interval)?,
            cursor: table.maybe("cursor", Field::duration)?,
            tool: table.maybe("tool", |tool| tool.choice(TOOLS))?,
            compare_with: table.maybe("compare_with", |name| {
                name.choice(SCHEDULERS)
                    .map(|executive| policy::name(executive).to_owned())
            })?,
            plots,
            response,
        })
    }
}

impl Reading {
    pub(crate) fn read(table: &Table, node: &NodeSpec) -> Result<Reading, Problem> {
        let field = table.need("signal", "\"speed\"")?;
        let notation = &node.signals[field.find("variable", node.signal_names())?].notation;
        Ok(Reading {
            signal: signal(&field, node)?,
            target: signal(&table.need("target", "\"set_speed\"")?, node)?,
            band: notation.read(&table.need("band", "0.1")?, 0..=i32::MAX)?,
            after: table.maybe("after", Field::duration)?.unwrap_or(0),
            before: table.maybe("before", Field::duration)?,
        })
    }
}
