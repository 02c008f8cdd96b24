//! The task set that every importer produces, and how it is written as a scenario.

use std::collections::BTreeSet;
use std::fmt::Write;

use ticklab_core::Nanos;
use ticklab_scenario::duration::{self, MILLISECOND, common_factor, show};
use ticklab_scenario::{Path, Problem, Scenario, limits};
use toml_edit::Value;

use crate::{Form, Imported, Refusal, Report, listed};

/// The most jobs and ticks in a run whose duration the importer chooses. More would keep the page
/// waiting.
const MAX_JOBS: f64 = 20_000.0;

#[derive(Clone, Debug, Default)]
pub struct Task {
    /// The task's line number in the imported file.
    pub line: usize,
    pub name: String,
    /// The name of the task's node, which is empty if there is only one node.
    pub node: String,
    pub delay: Nanos,
    /// A period of 0 makes the task run once.
    pub period: Nanos,
    pub takes: Nanos,
    pub releases: Vec<Nanos>,
    /// Further keys, with their values in TOML.
    pub keys: Vec<(&'static str, Value)>,
}

#[derive(Debug, Default)]
pub struct TaskSet {
    pub scheduler: String,
    pub tick: Option<Nanos>,
    pub duration: Option<Nanos>,
    pub tasks: Vec<Task>,
    pub report: Report,
}

pub fn time(nanos: Nanos) -> Value {
    duration::write(nanos).into()
}

/// Converts `amount` of a unit that is `unit` nanoseconds long, rounding to a whole nanosecond.
pub fn nanos(amount: f64, unit: f64) -> Result<Nanos, Problem> {
    match (amount * unit).round() {
        time if time < 0.0 || time.is_nan() => Err(Problem::new(
            format!("{amount} is not a length of time."),
            "A time is zero or more.",
        )),
        time if time > limits::TIME as f64 => Err(Problem::new(
            "A time is over the limit of 30 simulated years.",
            "Check its unit.",
        )),
        time => Ok(time as Nanos),
    }
}

/// Turns `wanted` into a name that is legal in a scenario and not yet in `taken`, and adds that
/// name to `taken`.
fn free_name(
    wanted: &str,
    fallback: impl FnOnce() -> String,
    taken: &mut BTreeSet<String>,
) -> String {
    let printable: String = wanted
        .chars()
        .map(|own| if own.is_control() { ' ' } else { own })
        .collect();
    let cut = |most| {
        printable
            .trim()
            .chars()
            .take(most)
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    let mut name = Some(cut(limits::NAME_LENGTH))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(fallback);
    let mut number = 1;
    while !taken.insert(name.clone()) {
        // After 9, jump past the numbers in use. Counting up from 2 for each of a thousand tasks
        // with the same name would be slow.
        number = if number < 9 {
            number + 1
        } else {
            number.max(taken.len()) + 1
        };
        name = format!("{}_{number}", cut(limits::NAME_LENGTH - 8));
    }
    name
}

impl TaskSet {
    pub fn add(&mut self, task: Task) -> Result<(), Problem> {
        if self.tasks.len() == limits::TASKS {
            let cause = format!("There are more tasks than the limit of {}.", limits::TASKS);
            return Err(
                Problem::new(cause, "Check that it is the right file, or shorten it.")
                    .on_line(task.line),
            );
        }
        self.tasks.push(task);
        Ok(())
    }

    /// Chooses a duration that is long enough for the schedule to repeat, unless that would take
    /// too many jobs.
    fn choose_duration(&mut self) -> Nanos {
        let periods = || {
            self.tasks
                .iter()
                .map(|task| task.period)
                .filter(|period| *period > 0)
        };
        let hyperperiod = periods().try_fold(1, |all: Nanos, period| {
            (all / common_factor([all, period])).checked_mul(period)
        });
        let latest = self.tasks.iter().map(|task| task.delay).max().unwrap_or(0);
        let once: Nanos = self
            .tasks
            .iter()
            .filter(|task| task.period == 0)
            .fold(0, |sum, task| sum.saturating_add(task.takes));
        let whole = hyperperiod
            .unwrap_or(Nanos::MAX)
            .saturating_mul(if latest > 0 { 2 } else { 1 })
            .saturating_add(latest)
            .saturating_add(once);
        let rate: f64 = periods()
            .chain(self.tick)
            .fold(0.0, |sum, period| sum + 1.0 / period as f64);
        let most = ((MAX_JOBS / rate) as Nanos).min(limits::TIME - MILLISECOND);
        let length = whole
            .min(most)
            .next_multiple_of(MILLISECOND)
            .max(MILLISECOND);
        let why = if whole <= most {
            "which takes in the whole pattern of releases"
        } else {
            "which is too short for the releases to repeat"
        };
        self.report
            .assumed
            .push(format!("The run lasts {}, {why}.", show(length)));
        length
    }

    fn write_task(&self, task: &Task, text: &mut String) {
        let in_ticks = self
            .tick
            .filter(|_| matches!(self.scheduler.as_str(), "cooperative" | "hybrid"));
        let count = |span: Nanos| {
            in_ticks
                .filter(|tick| span.is_multiple_of(*tick))
                .map_or_else(|| time(span), |tick| ((span / tick) as i64).into())
        };
        let mut keys = vec![("name", task.name.as_str().into())];
        keys.extend((task.delay > 0).then(|| ("delay", count(task.delay))));
        keys.extend(
            (task.period > 0 || task.releases.is_empty()).then(|| ("period", count(task.period))),
        );
        keys.extend((!task.releases.is_empty()).then(|| {
            (
                "releases",
                task.releases.iter().copied().map(time).collect(),
            )
        }));
        keys.push(("takes", time(task.takes)));
        text.push_str("\n[[node.task]]\n");
        for (key, value) in keys.iter().chain(&task.keys) {
            let _ = writeln!(text, "{key} = {value}");
        }
    }

    pub fn finish(mut self, form: Form) -> Result<Imported, Refusal> {
        let (mut taken, mut renamed, mut nodes) =
            (BTreeSet::new(), Vec::new(), Vec::<String>::new());
        for (index, task) in self.tasks.iter_mut().enumerate() {
            let name = free_name(&task.name, || format!("task_{}", index + 1), &mut taken);
            renamed.extend((name != task.name && !task.name.is_empty()).then(|| name.clone()));
            task.name = name;
            if !nodes.contains(&task.node) {
                nodes.push(task.node.clone());
            }
        }
        if !renamed.is_empty() {
            self.report.assumed.push(format!(
                "Names that were repeated, too long or not printable became {}.",
                listed(renamed)
            ));
        }
        let count = self.tasks.len();
        let names = listed(self.tasks.iter().map(|task| &task.name));
        self.report.understood.insert(
            0,
            format!(
                "{count} {}: {names}.",
                if count == 1 { "task" } else { "tasks" }
            ),
        );
        let duration = self.duration.unwrap_or_else(|| self.choose_duration());
        let mut text = format!("format = 1\nduration = {}\n", time(duration));
        let (mut lines, mut taken) = (Vec::new(), BTreeSet::new());
        for (index, node) in nodes.iter().enumerate() {
            let name = free_name(
                if nodes.len() > 1 { node } else { "" },
                || "main".to_owned(),
                &mut taken,
            );
            let _ = write!(
                text,
                "\n[[node]]\nname = {}\nscheduler = {}\n",
                Value::from(name),
                Value::from(&self.scheduler)
            );
            text.extend(self.tick.map(|tick| format!("tick = {}\n", time(tick))));
            for (place, task) in self
                .tasks
                .iter()
                .filter(|task| task.node == *node)
                .enumerate()
            {
                self.write_task(task, &mut text);
                lines.push((Path::task(index, place), task.line));
            }
        }
        if let Err(mut problem) = Scenario::parse(&text) {
            problem.line = lines
                .iter()
                .find(|(task, _)| problem.path.is_within(task))
                .map(|(_, line)| *line);
            return Err(problem.into());
        }
        Ok(Imported {
            form,
            text,
            report: self.report,
            columns: Vec::new(),
        })
    }
}
