//! The XML files of SimSo, a simulator of real-time schedulers.

use std::collections::{BTreeMap, BTreeSet};

use quick_xml::events::Event;
use ticklab_core::Nanos;
use ticklab_scenario::duration::MILLISECOND;
use ticklab_scenario::{Problem, excerpt};

use crate::task_set::{self, Task, TaskSet};
use crate::{Form, Imported, Options, Question, Refusal, Report, listed};

/// The most attributes that an element may have. SimSo's own elements have fewer than half as many.
const MAX_ATTRIBUTES: usize = 64;

struct Element {
    name: String,
    line: usize,
    attributes: BTreeMap<String, String>,
}

impl Element {
    fn text(&self, key: &str) -> &str {
        self.attributes.get(key).map_or("", |value| value.trim())
    }

    fn parse(&self, key: &str, text: &str) -> Result<f64, Problem> {
        let number = text
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite());
        let problem = || {
            Problem::new(
                format!("`{key}` is `{}`, which is not a number.", excerpt(text)),
                "Open the file in SimSo, and save it again.",
            )
        };
        number.ok_or_else(|| problem().on_line(self.line))
    }

    fn number(&self, key: &str, default: Option<f64>) -> Result<f64, Problem> {
        default
            .filter(|_| self.text(key).is_empty())
            .map_or_else(|| self.parse(key, self.text(key)), Ok)
    }

    fn time(&self, milliseconds: f64) -> Result<Nanos, Problem> {
        task_set::nanos(milliseconds, MILLISECOND as f64)
            .map_err(|problem| problem.on_line(self.line))
    }

    fn is_set(&self, key: &str) -> bool {
        self.number(key, Some(0.0)) != Ok(0.0)
    }
}

/// Lists the file's elements. The XML reader expands no entities and does not recurse, so a hostile
/// file cannot use either to exhaust memory.
fn elements(text: &str) -> Result<Vec<Element>, Problem> {
    let (mut reader, mut found) = (quick_xml::Reader::from_str(text), Vec::new());
    let (mut line, mut counted, mut depth) = (1, 0, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position]
            .iter()
            .filter(|byte| **byte == b'\n')
            .count();
        counted = position;
        let damaged = |why: &dyn std::fmt::Display| {
            Problem::new(
                format!("The XML is damaged: {}.", excerpt(&why.to_string())),
                "Save it again from SimSo.",
            )
            .on_line(line)
        };
        let event = reader.read_event().map_err(|error| damaged(&error))?;
        depth +=
            i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
        match event {
            Event::Eof if depth > 0 => return Err(damaged(&"it is cut short")),
            Event::Eof => return Ok(found),
            Event::DocType(_) => {
                return Err(Problem::new(
                    "The XML has a DOCTYPE, which could expand past the limit of 1 MiB.",
                    "Take it out: SimSo writes none.",
                )
                .on_line(line));
            }
            Event::Start(tag) | Event::Empty(tag) => {
                let name = tag.name().as_ref().to_owned();
                if !matches!(name.as_str(), "simulation" | "sched" | "processor" | "task") {
                    continue;
                }
                let mut attributes = BTreeMap::new();
                for attribute in tag.attributes().take(MAX_ATTRIBUTES) {
                    let attribute = attribute.map_err(|error| damaged(&error))?;
                    let value = quick_xml::escape::unescape(&attribute.value)
                        .map_err(|error| damaged(&error))?
                        .into_owned();
                    attributes.insert(attribute.key.as_ref().to_owned(), value);
                }
                found.push(Element {
                    name,
                    line,
                    attributes,
                });
            }
            _ => {}
        }
    }
}

/// Finds Ticklab's name for the file's scheduler. On one processor, SimSo's global and partitioned
/// policies behave as the plain policies do.
fn scheduler(
    sched: Option<&Element>,
    options: &Options,
    report: &mut Report,
) -> Result<String, Refusal> {
    let path = sched
        .and_then(|own| {
            ["class", "className"]
                .map(|key| own.text(key))
                .into_iter()
                .find(|name| !name.is_empty())
        })
        .unwrap_or_default();
    let name = path
        .trim_end_matches(".py")
        .rsplit(['.', '/', '\\'])
        .next()
        .unwrap_or_default();
    let known = match name.to_ascii_uppercase().as_str() {
        "RM" | "RM_MONO" | "P_RM" => "rm",
        "EDF" | "EDF_MONO" | "EDF2" | "P_EDF" | "P_EDF2" | "P_EDF_WF" | "LB_P_EDF" => "edf",
        "FP" => "fp",
        "LLF" => "llf",
        _ if options.scheduler.is_some() => {
            report
                .ignored
                .push(format!("The scheduler {}.", listed([name])));
            return Ok("fifo".to_owned());
        }
        _ => {
            return Err(Question::Scheduler.because(format!(
                "The file's scheduler, {}, is not one that Ticklab has.",
                listed([name])
            )));
        }
    };
    report.understood.push(format!(
        "A SimSo file, whose scheduler {} is `{known}`.",
        listed([name])
    ));
    Ok(known.to_owned())
}

fn task(element: &Element, speed: f64, set: &mut TaskSet) -> Result<Option<Task>, Problem> {
    let time = |key, default| element.time(element.number(key, default)?);
    let mut task = Task {
        line: element.line,
        name: element.text("name").to_owned(),
        takes: element.time(element.number("WCET", None)? / speed)?,
        period: time("period", None)?,
        ..Task::default()
    };
    match (element.text("task_type"), element.text("periodic")) {
        ("APeriodic", _) | ("", "no") => return Ok(None),
        ("Sporadic", _) => {
            for date in element
                .text("list_activation_dates")
                .split(',')
                .filter(|date| !date.trim().is_empty())
            {
                task.releases
                    .push(element.time(element.parse("list_activation_dates", date)?)?);
            }
            task.releases.sort_unstable();
            // SimSo uses a sporadic task's period only to give the task its priority.
            task.period = if set.scheduler == "rm" {
                task.period
            } else {
                0
            };
            if task.releases.is_empty() {
                return Ok(None);
            }
        }
        _ => task.delay = time("activationDate", Some(0.0))?,
    }
    let deadline = time("deadline", None)?;
    task.keys
        .extend((deadline != task.period).then(|| ("deadline", task_set::time(deadline))));
    task.keys.extend(
        matches!(element.text("abort_on_miss"), "" | "yes").then(|| ("on_miss", "abort".into())),
    );
    if !element.text("priority").is_empty() {
        task.keys.push((
            "priority",
            (-element.number("priority", None)?.clamp(-1e9, 1e9) as i64).into(),
        ));
    }
    Ok(Some(task))
}

pub fn read(text: &str, options: &Options, mut report: Report) -> Result<Imported, Refusal> {
    let all = elements(text)?;
    let named = |name: &'static str| all.iter().filter(move |element| element.name == name);
    let Some(simulation) = named("simulation").next() else {
        return Err(Problem::new(
            "This XML file is not one of SimSo's.",
            "Give a SimSo file, or save the task set as .xlsx or CSV.",
        )
        .into());
    };
    if let Some(second) = named("processor").nth(1) {
        let cause = format!(
            "The file has {} processors, and global and partitioned multiprocessor policies are not supported.",
            named("processor").count()
        );
        return Err(Problem::new(
            cause,
            "Keep one processor, and the tasks that it is to run.",
        )
        .on_line(second.line)
        .into());
    }
    let scheduler = scheduler(named("sched").next(), options, &mut report)?;
    let speed = named("processor")
        .next()
        .map_or(Ok(1.0), |own| own.number("speed", Some(1.0)))?;
    report
        .understood
        .extend((speed != 1.0).then(|| {
            format!("The processor's speed is {speed}, so each WCET is divided by that.")
        }));
    let length = simulation.number("duration", Some(50_000.0))?
        / simulation.number("cycles_per_ms", Some(1e6))?;
    // SimSo's least-laxity scheduler chooses again every millisecond.
    let tick = options.tick.or((scheduler == "llf").then_some(MILLISECOND));
    let mut set = TaskSet {
        scheduler,
        tick,
        duration: Some(simulation.time(length)?),
        report,
        tasks: Vec::new(),
    };
    let mut idle = Vec::new();
    for element in named("task") {
        match task(element, speed, &mut set)? {
            Some(task) => set.add(task)?,
            None => idle.push(element.text("name")),
        }
    }
    if set.tasks.is_empty() {
        return Err(Problem::new(
            "The file has no task that is ever released.",
            "Add a periodic or a sporadic task in SimSo.",
        )
        .into());
    }
    let has_key = |key| {
        set.tasks
            .iter()
            .any(|task| task.keys.iter().any(|own| own.0 == key))
    };
    let (aborts, has_priorities) = (has_key("on_miss"), has_key("priority"));
    let report = &mut set.report;
    report.understood.extend(
        aborts
            .then(|| "A late job is aborted, unless its task's `abort_on_miss` is no.".to_owned()),
    );
    report.understood.extend(
        has_priorities.then(|| "In SimSo the larger priority wins, so each is negated.".to_owned()),
    );
    report.ignored.extend(
        (!idle.is_empty())
            .then(|| format!("Tasks with no releases of their own: {}.", listed(idle))),
    );
    let unused = [
        "overhead",
        "overhead_activate",
        "overhead_terminate",
        "cs_overhead",
        "cl_overhead",
        "preemption_cost",
        "followed_by",
    ];
    let unused: BTreeSet<&str> = all
        .iter()
        .flat_map(|element| unused.into_iter().filter(|key| element.is_set(key)))
        .collect();
    report
        .ignored
        .extend((!unused.is_empty()).then(|| format!("{}.", listed(unused))));
    if !matches!(simulation.text("etm"), "" | "wcet") {
        report.ignored.push(format!(
            "The model of execution times, {}: every job takes its WCET.",
            listed([simulation.text("etm")])
        ));
    }
    set.finish(Form::SimSo)
}
