//! Builds a scenario from forms: things to add, and the tables that are there to change.

mod link;
mod parts;

use toml_edit::Value;

pub use parts::{Part, parts};

use crate::edit::{self, append, put_table};
use crate::read::{FAULTS, step_signatures};
use crate::{Device, Path, Problem, SCHEDULERS, Scenario, Stimulus};

/// Something that a form can add.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Addition {
    Task,
    Step,
    Pin,
    Variable,
    Watchdog,
    Adc,
    Battery,
    Input,
    Fault,
    Node,
    Link,
    Member,
}

/// One field of a form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blank {
    /// What it asks for.
    pub label: &'static str,
    /// What it holds at first.
    pub starts: String,
    /// What it may hold, or `None` for free text.
    pub choices: Option<Vec<String>>,
}

fn typed(label: &'static str, starts: impl Into<String>) -> Blank {
    Blank {
        label,
        starts: starts.into(),
        choices: None,
    }
}

fn chosen<T: Into<String>>(label: &'static str, choices: impl IntoIterator<Item = T>) -> Blank {
    let choices: Vec<String> = choices.into_iter().map(Into::into).collect();
    Blank {
        label,
        starts: choices.first().cloned().unwrap_or_default(),
        choices: Some(choices),
    }
}

fn free_name<'a>(stem: &str, taken: impl Iterator<Item = &'a str> + Clone) -> Blank {
    let mut names = (1..).map(|number| format!("{stem}_{number}"));
    typed(
        "Name",
        names
            .find(|name| taken.clone().all(|own| own != name))
            .unwrap_or_default(),
    )
}

/// A number stays a number, and all else is text.
fn number(typed: &str) -> Value {
    typed
        .parse()
        .ok()
        .filter(|value: &Value| value.is_integer() || value.is_float())
        .unwrap_or_else(|| typed.into())
}

impl Addition {
    /// Each, with what to call it.
    pub const ALL: &[(Addition, &str)] = &[
        (Addition::Task, "a task"),
        (Addition::Step, "a step"),
        (Addition::Pin, "an LED, motor, button or switch"),
        (Addition::Variable, "a variable"),
        (Addition::Watchdog, "a watchdog"),
        (Addition::Adc, "an ADC"),
        (Addition::Battery, "a battery"),
        (Addition::Input, "an input"),
        (Addition::Fault, "a fault"),
        (Addition::Node, "a node"),
        (Addition::Link, "a link"),
        (Addition::Member, "a place on a link"),
    ];

    /// The fields of its form, for this node.
    pub fn blanks(self, scenario: &Scenario, node: usize) -> Vec<Blank> {
        let spec = &scenario.nodes[node];
        let at = || typed("At", crate::duration::write(scenario.duration / 2));
        let tasks = || {
            chosen(
                "Task",
                spec.tasks
                    .iter()
                    .filter(|task| !task.is_generated)
                    .map(|task| &task.name),
            )
        };
        match self {
            Addition::Task => {
                let period = if spec.config.tick == 0 { "10ms" } else { "8" };
                vec![
                    free_name("task", spec.task_names()),
                    typed("Period", period),
                    typed("Takes", "100us"),
                ]
            }
            Addition::Step => vec![
                tasks(),
                chosen("Step", step_signatures()),
                typed("Arguments", ""),
            ],
            Addition::Pin => vec![
                free_name("pin", spec.signal_names()),
                chosen(
                    "Device",
                    Device::ON_PINS
                        .iter()
                        .map(|device| device.traits())
                        .filter(|device| device.is_in_sandbox)
                        .map(|device| device.name),
                ),
            ],
            Addition::Variable => vec![
                free_name("value", spec.signal_names()),
                typed("Decimals", "0"),
                typed("Starts", "0"),
            ],
            Addition::Watchdog => vec![typed("Time-out", "25ms"), tasks()],
            Addition::Adc => vec![
                chosen("Chip", ["on-chip", "max150", "max1110", "max127"]),
                tasks(),
            ],
            Addition::Battery => vec![
                typed("Capacity (mAh)", "1850"),
                typed("Awake (mA)", "10"),
                typed("Asleep (mA)", "0.3"),
            ],
            Addition::Input => vec![
                at(),
                chosen("Set", spec.signal_names()),
                typed("To", "1"),
                typed("For", ""),
            ],
            Addition::Fault => {
                let is_plain = |stimulus: &Stimulus| {
                    !matches!(stimulus, Stimulus::Plant(_) | Stimulus::Jump(_))
                };
                vec![
                    at(),
                    chosen(
                        "Kind",
                        FAULTS
                            .iter()
                            .filter(|fault| is_plain(&fault.1))
                            .map(|fault| fault.0),
                    ),
                    Blank {
                        label: "Task that hangs",
                        ..tasks()
                    },
                    typed("Length of noise", "1ms"),
                ]
            }
            Addition::Node => vec![
                free_name("node", scenario.node_names()),
                chosen(
                    "Scheduler",
                    ["cooperative"].into_iter().chain(
                        SCHEDULERS
                            .iter()
                            .map(|own| own.0)
                            .filter(|own| *own != "cooperative"),
                    ),
                ),
                typed("Tick", "1ms"),
            ],
            Addition::Link => link::blanks(scenario, node),
            Addition::Member => vec![chosen("Link", scenario.links.iter().map(|link| &link.name))],
        }
    }

    /// The scenario's text with it added, from an answer for each blank.
    ///
    /// # Errors
    /// If the result would not be sound.
    pub fn add(
        self,
        text: &str,
        scenario: &Scenario,
        node: usize,
        answers: &[String],
    ) -> Result<String, Problem> {
        let blanks = self.blanks(scenario, node);
        if let Some(empty) = blanks.iter().find(|blank| {
            blank.choices.as_ref().is_some_and(Vec::is_empty) && self != Addition::Fault
        }) {
            let what = if empty.label == "Set" {
                "pin or variable".to_owned()
            } else {
                empty.label.to_lowercase()
            };
            return Err(Problem::new(
                format!("There is no {what} to choose."),
                "Add one first.",
            ));
        }
        let answers =
            std::array::from_fn(|place| answers.get(place).map_or("", |answer| answer.trim()));
        let longer = self.write(text, scenario, node, answers)?;
        Scenario::parse(&longer)
            .map(|_| longer)
            .map_err(|problem| Problem::new(problem.cause, problem.mend))
    }

    fn write(
        self,
        text: &str,
        scenario: &Scenario,
        node: usize,
        [first, second, third, fourth]: [&str; 4],
    ) -> Result<String, Problem> {
        let (own, spec) = (Path::node(node), &scenario.nodes[node]);
        let task = |name: &str| {
            Path::task(
                node,
                spec.task_names().position(|own| own == name).unwrap_or(0),
            )
        };
        let timed = || vec![("at", first.into()), ("node", Value::from(&spec.name))];
        match self {
            Addition::Task => append(
                text,
                &own,
                "task",
                vec![
                    ("name", first.into()),
                    ("period", number(second)),
                    ("takes", third.into()),
                ],
            ),
            Addition::Step => {
                let name = second.split('(').next().unwrap_or_default();
                edit::add_step(
                    text,
                    &task(first),
                    &if third.is_empty() {
                        name.to_owned()
                    } else {
                        format!("{name}({third})")
                    },
                )
            }
            Addition::Pin => append(
                text,
                &own,
                "pin",
                vec![("name", first.into()), ("device", second.into())],
            ),
            Addition::Variable => append(
                text,
                &own,
                "variable",
                vec![
                    ("name", first.into()),
                    ("decimals", number(second)),
                    ("starts", number(third)),
                ],
            ),
            Addition::Watchdog => edit::add_step(
                &put_table(text, &own, "watchdog", vec![("timeout", first.into())])?,
                &task(second),
                "feed",
            ),
            Addition::Adc => {
                let knob = vec![
                    ("name", "sensor".into()),
                    ("unit", "V".into()),
                    ("decimals", 3.into()),
                    ("knob", true.into()),
                    ("min", 0.into()),
                    ("max", 2.into()),
                    ("starts", 1.into()),
                ];
                let others = [
                    vec![("name", "code".into())],
                    vec![("name", "volts".into()), ("decimals", 3.into())],
                    vec![("name", "tries".into()), ("starts", 3.into())],
                ];
                let text = put_table(
                    text,
                    &own,
                    "adc",
                    vec![("chip", first.into()), ("input", "sensor".into())],
                )?;
                let text = [knob]
                    .into_iter()
                    .chain(others)
                    .try_fold(text, |text, variable| {
                        append(&text, &own, "variable", variable)
                    })?;
                edit::add_step(&text, &task(second), "read_adc")
            }
            Addition::Battery => put_table(
                text,
                &own,
                "battery",
                vec![
                    ("capacity_mah", number(first)),
                    ("awake_ma", number(second)),
                    ("asleep_ma", number(third)),
                ],
            ),
            Addition::Input => {
                let held = (!fourth.is_empty()).then(|| ("for", fourth.into()));
                append(
                    text,
                    &Path::root(),
                    "input",
                    timed()
                        .into_iter()
                        .chain([("set", second.into()), ("to", number(third))])
                        .chain(held)
                        .collect(),
                )
            }
            Addition::Fault => {
                let detail = [("hang", "task", third), ("noise", "for", fourth)]
                    .into_iter()
                    .filter(|own| own.0 == second)
                    .map(|(_, key, value)| (key, value.into()));
                append(
                    text,
                    &Path::root(),
                    "fault",
                    timed()
                        .into_iter()
                        .chain([("kind", second.into())])
                        .chain(detail)
                        .collect(),
                )
            }
            Addition::Node => add_node(text, scenario, first, second, third),
            Addition::Link => link::add(text, scenario, node, [first, second, third, fourth]),
            Addition::Member => link::join(text, scenario, node, first),
        }
    }
}

/// It gets a task, since some schedulers need one. Inputs and faults must now name their node.
fn add_node(
    text: &str,
    scenario: &Scenario,
    name: &str,
    scheduler: &str,
    tick: &str,
) -> Result<String, Problem> {
    let mut text = text.to_owned();
    for action in scenario
        .actions
        .iter()
        .filter(|_| scenario.nodes.len() == 1)
    {
        text = edit::set(
            &text,
            &action.path.key("node"),
            &Value::from(&scenario.nodes[0].name).to_string(),
        )?;
    }
    let text = append(
        &text,
        &Path::root(),
        "node",
        vec![
            ("name", name.into()),
            ("scheduler", scheduler.into()),
            ("tick", tick.into()),
        ],
    )?;
    let place = scenario.nodes.iter().filter(|node| !node.is_copy).count();
    append(
        &text,
        &Path::node(place),
        "task",
        vec![
            ("name", "task_1".into()),
            ("period", 8.into()),
            ("takes", "100us".into()),
        ],
    )
}
