//! Imports a task set from the `SCH_Add_Task` calls in a lab's C file.

mod expression;
mod preprocess;
mod tokens;
mod write;

use std::collections::{BTreeMap, BTreeSet};

use ticklab_core::Nanos;
use ticklab_scenario::duration::{self, MILLISECOND, common_factor, show};
use ticklab_scenario::{Problem, excerpt};

use preprocess::Preprocessor;
use tokens::Token;
pub use write::to_c;

use crate::task_set::{self, Task, TaskSet};
use crate::{Form, Imported, Options, Refusal, Report, Unit, listed};

/// Whether `name` is `SCH_Add_Task`, `SCH_AddTask`, `hSCH_Add_Task`, `sch_add_task` or the like.
fn is_add_task(name: &str) -> bool {
    name.len() < 20
        && matches!(
            name.replace('_', "").to_ascii_lowercase().as_str(),
            "schaddtask" | "hschaddtask"
        )
}

pub fn has_a_call(text: &str) -> bool {
    text.split(|own: char| !own.is_alphanumeric() && own != '_')
        .any(is_add_task)
}

struct Call<'a> {
    line: usize,
    function: &'a str,
    /// The function in which the call stands.
    caller: &'a str,
    delay: i64,
    period: i64,
    /// Whether the task is pre-emptive. Only a call of `hSCH_Add_Task` says.
    is_preemptive: Option<bool>,
    has_more: bool,
}

/// The names that have a constant value: `const` variables, and the members of enums.
#[derive(Default)]
struct Constants<'a>(BTreeMap<&'a str, Option<i64>>);

impl<'a> Constants<'a> {
    fn value(&self, tokens: &[Token<'a>]) -> Result<i64, &'a str> {
        expression::value(tokens, &|name| self.0.get(name).copied().flatten())
    }

    fn declare(&mut self, name: &'a str, value: Option<i64>) {
        self.0
            .entry(name)
            .and_modify(|old| *old = old.filter(|old| Some(*old) == value))
            .or_insert(value);
    }

    /// Reads one statement, or the inside of an enum's braces.
    fn learn(&mut self, statement: &[Token<'a>], is_enum: bool) {
        let mut next = Some(0);
        let is_constant = statement
            .iter()
            .take(6)
            .any(|token| matches!(token.text, "const" | "constexpr"));
        for part in statement
            .split(|token| token.text == ",")
            .filter(|_| is_enum || is_constant)
        {
            let (name, value) = match part.iter().position(|token| token.text == "=") {
                Some(sign @ 1..) => (part[sign - 1].text, self.value(&part[sign + 1..]).ok()),
                None if is_enum && !part.is_empty() => (part[0].text, next),
                _ => continue,
            };
            self.declare(name, value);
            next = value.and_then(|value| value.checked_add(1));
        }
    }

    fn call(
        &self,
        name: &Token,
        arguments: &[&[Token<'a>]],
        caller: &'a str,
    ) -> Result<Call<'a>, Problem> {
        let number = |tokens: &[Token<'a>]| {
            let fix =
                "Use whole numbers, or #define them in this file. Included files are not read.";
            self.value(tokens).map_err(|token| {
                Problem::new(
                    format!(
                        "The value of this call cannot be worked out at `{}`.",
                        excerpt(token)
                    ),
                    fix,
                )
            })
        };
        let [function, delay, period, more @ ..] = arguments else {
            return Err(Problem::new(
                "This call has fewer than three arguments.",
                "Write SCH_Add_Task(function, delay, period).",
            ));
        };
        // The function's name comes last in its argument, after any cast.
        let function = function
            .iter()
            .rfind(|token| token.text != ")")
            .filter(|token| token.is_name());
        let is_hybrid = name.text.starts_with(['h', 'H']) && !more.is_empty();
        Ok(Call {
            line: name.line,
            function: function
                .ok_or_else(|| {
                    Problem::new(
                        "The first argument is not a function's name.",
                        "Write a call for each task, with its name.",
                    )
                })?
                .text,
            caller,
            delay: number(delay)?,
            period: number(period)?,
            is_preemptive: is_hybrid
                .then(|| number(more[0]))
                .transpose()?
                .map(|kind| kind == 0),
            has_more: more.len() > usize::from(is_hybrid),
        })
    }
}

fn calls<'a>(code: &[Token<'a>]) -> Result<Vec<Call<'a>>, Problem> {
    let (mut constants, mut calls) = (Constants::default(), Vec::new());
    let (mut depth, mut caller, mut start, mut in_enum) = (0usize, "", 0, false);
    for (index, token) in code.iter().enumerate() {
        let statement = &code[start..index];
        if matches!(token.text, ";" | "{" | "}") {
            constants.learn(statement, in_enum);
            in_enum = token.text == "{"
                && statement.iter().any(|own| own.text == "enum")
                && !statement.iter().any(|own| own.text == "(");
            if token.text == "{" && depth == 0 {
                caller = statement
                    .windows(2)
                    .find(|pair| pair[1].text == "(")
                    .map_or("", |pair| pair[0].text);
            }
            depth = (depth + usize::from(token.text == "{"))
                .saturating_sub(usize::from(token.text == "}"));
            start = index + 1;
        }
        let follows_a_type = statement.last().is_some_and(|before| {
            before.text == "*"
                || (before.is_name() && !matches!(before.text, "return" | "else" | "do"))
        });
        if is_add_task(token.text)
            && !follows_a_type
            && code.get(index + 1).is_some_and(|next| next.text == "(")
        {
            let unclosed = || {
                Problem::new(
                    "This call has no closing bracket.",
                    "Check that the file is whole.",
                )
            };
            let call = tokens::arguments(&code[index + 1..])
                .ok_or_else(unclosed)
                .and_then(|(arguments, _)| constants.call(token, &arguments, caller));
            calls.push(call.map_err(|problem| problem.on_line(token.line))?);
        }
    }
    Ok(calls)
}

/// The tick, from the options or from a comment that [`to_c`] wrote.
fn stated_tick(text: &str, options: &Options) -> Option<Nanos> {
    let written = || duration::parse(text.split_once("One tick is ")?.1.split_once(". */")?.0).ok();
    options.tick.or_else(written).filter(|tick| *tick > 0)
}

pub fn read(text: &str, options: &Options, mut report: Report) -> Result<Imported, Refusal> {
    let mut preprocessor = Preprocessor::default();
    let calls = calls(&preprocessor.run(&tokens::split(text))?)?;
    let functions: BTreeSet<&str> = calls.iter().map(|call| call.function).collect();
    let (later, calls): (Vec<Call>, Vec<Call>) = calls
        .into_iter()
        .partition(|call| functions.contains(call.caller));
    if calls.is_empty() {
        return Err(Problem::new(
            "The file has no call of SCH_Add_Task at start-up.",
            "Give the file that adds the tasks, which is often main.c.",
        )
        .into());
    }
    let stated = stated_tick(text, options);
    let unit = match options.unit {
        Some(Unit::Time(unit)) => unit,
        _ => stated.unwrap_or(MILLISECOND),
    };
    let is_hybrid = calls.iter().any(|call| call.is_preemptive.is_some());
    let mut set = TaskSet {
        scheduler: if is_hybrid { "hybrid" } else { "cooperative" }.to_owned(),
        ..TaskSet::default()
    };
    for call in &calls {
        let time = |count: i64| {
            task_set::nanos(count as f64, unit as f64).map_err(|problem| problem.on_line(call.line))
        };
        let keys = (call.is_preemptive == Some(true))
            .then(|| ("preemptive", true.into()))
            .into_iter()
            .collect();
        set.add(Task {
            line: call.line,
            name: call.function.to_owned(),
            delay: time(call.delay)?,
            period: time(call.period)?,
            keys,
            ..Task::default()
        })?;
    }
    let counts_time = matches!(options.unit, Some(Unit::Time(_)));
    let longest = common_factor(set.tasks.iter().flat_map(|task| [task.delay, task.period]));
    let tick = stated.unwrap_or(if counts_time && longest > 0 {
        longest
    } else {
        unit
    });
    let takes = tick / (2 * calls.len() as u64).next_multiple_of(10);
    set.tasks.iter_mut().for_each(|task| task.takes = takes);
    report.understood.push(format!(
        "A C file, with calls for a {} scheduler.",
        if is_hybrid { "hybrid" } else { "co-operative" }
    ));
    report
        .understood
        .extend(is_hybrid.then(|| "A fourth argument of 0 makes a task pre-emptive.".to_owned()));
    report.assumed.extend(
        options
            .unit
            .is_none()
            .then(|| "Delays and periods count ticks, not milliseconds.".to_owned()),
    );
    match stated {
        Some(_) => report
            .understood
            .push(format!("The tick is {}.", show(tick))),
        None => report.assumed.push(format!("The tick is {}.", show(tick))),
    }
    report.assumed.push(format!(
        "Each task takes {}, since the file does not say.",
        show(takes)
    ));
    let callers: BTreeSet<&str> = calls
        .iter()
        .map(|call| call.caller)
        .filter(|caller| !matches!(*caller, "" | "main"))
        .collect();
    report.assumed.extend((!callers.is_empty()).then(|| {
        format!(
            "The calls in {} are made once, at start-up.",
            listed(callers)
        )
    }));
    report.assumed.extend(
        (!preprocessor.unknown.is_empty())
            .then(|| format!("No header defines {}.", listed(&preprocessor.unknown))),
    );
    let longer: Vec<&str> = calls
        .iter()
        .filter(|call| call.has_more)
        .map(|call| call.function)
        .collect();
    report.ignored.extend((!longer.is_empty()).then(|| {
        format!(
            "Further arguments, whose meaning differs between ports, for {}.",
            listed(longer)
        )
    }));
    report.ignored.extend((!later.is_empty()).then(|| {
        format!(
            "Tasks that another task adds as it runs: {}.",
            listed(later.iter().map(|call| call.function))
        )
    }));
    TaskSet {
        tick: Some(tick),
        report,
        ..set
    }
    .finish(Form::C)
}
