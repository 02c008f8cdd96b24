//! A node's settings, above its task table.

use leptos::prelude::*;
use ticklab_core::config::{Executive, Role};
use ticklab_core::priority::Policy;
use ticklab_core::step::Step;
use ticklab_scenario::{Device, NodeSpec, Path, Port, SignalSpec};

use super::field::{ChoiceField, Choices, Form, TextField};
use super::row::Columns;

pub const SCHEDULERS: Choices = &[
    ("cooperative", "co-operative"),
    ("hybrid", "hybrid"),
    ("super-loop", "super loop"),
    ("one-task", "one-task"),
    ("255-tick", "255-tick"),
    ("round-robin", "round robin"),
    ("fifo", "FIFO"),
    ("fp", "fixed priority"),
    ("rm", "rate-monotonic"),
    ("dm", "deadline-monotonic"),
    ("edf", "EDF"),
    ("llf", "least laxity"),
    ("flags", "flags"),
    ("foreground-background", "frames"),
];
const PREEMPTION: Choices = &[("true", "on"), ("false", "off")];
const ON_MISS: Choices = &[
    ("run-on", "run on"),
    ("abort", "are aborted"),
    ("skip", "skip releases"),
];
const FEEDERS: Choices = &[("task", "a task"), ("interrupt", "the interrupt")];
const RECOVERIES: Choices = &[
    ("reset", "start again"),
    ("fail-silent", "fail silent"),
    ("limp-home", "limp home"),
];
const CHIPS: Choices = &[
    ("on-chip", "on-chip"),
    ("max150", "MAX150"),
    ("max1110", "MAX1110"),
    ("max127", "MAX127"),
];
const ON_LOSS: Choices = &[
    ("shut-down", "shut down"),
    ("restart", "restart"),
    ("backup", "engage the backup"),
];
const VERSIONS: Choices = &[
    ("2.0b", "2.0B"),
    ("2.0b-passive", "2.0B passive"),
    ("2.0a", "2.0A"),
];
const FILLS: Choices = &[("none", "none"), ("nop", "NOP"), ("jump", "jump")];
const SIZES: Choices = &[
    ("65536", "64 kB"),
    ("32768", "32 kB"),
    ("16384", "16 kB"),
    ("8192", "8 kB"),
    ("4096", "4 kB"),
    ("2048", "2 kB"),
    ("1024", "1 kB"),
];

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Setting {
    label: String,
    pub path: Path,
    choices: Option<Choices>,
}

/// Goes by the text, not the last good run, so that a field that the text lacks is there to fill.
fn scheduler(form: Form, node: usize) -> String {
    form.value(&Path::node(node).key("scheduler"))
        .unwrap_or_default()
        .to_ascii_lowercase()
}

/// What a scheduler's name in a file is called on screen.
pub fn scheduler_title(name: &str) -> &'static str {
    SCHEDULERS
        .iter()
        .find(|(known, _)| *known == name)
        .map_or("", |(_, title)| title)
}

pub fn columns_of(form: Form, index: usize, node: &NodeSpec) -> Columns {
    let (name, executive) = (scheduler(form, index), node.config.executive);
    let is_on_kernel = matches!(executive, Executive::Priority(_));
    Columns {
        timing: !matches!(
            name.as_str(),
            "super-loop" | "one-task" | "foreground-background"
        ),
        counters: matches!(
            name.as_str(),
            "cooperative" | "hybrid" | "255-tick" | "round-robin"
        ) && !is_on_kernel,
        kind: executive == Executive::Hybrid,
        priority: matches!(name.as_str(), "fp" | "flags"),
        deadlines: is_on_kernel && node.link.is_none(),
    }
}

/// Those that this node has a use for.
pub fn settings_of(form: Form, index: usize, node: &NodeSpec) -> Vec<Setting> {
    let (own, role) = (Path::node(index), node.config.role);
    let is_given = |path: &Path| form.value(path).is_some();
    let (watchdog, memory) = (own.key("watchdog"), own.key("memory"));
    let executive = node.config.executive;
    let is_tickless = matches!(executive, Executive::Priority(_) | Executive::Flags);
    let has_tick = role != Role::Slave
        && scheduler(form, index) != "super-loop"
        && (!is_tickless || is_given(&own.key("tick")));
    let has_options = matches!(executive, Executive::Priority(_)) && node.link.is_none();
    let has_quantum = matches!(scheduler(form, index).as_str(), "round-robin" | "llf")
        && (has_options || form.session.step.view.compare_with.is_some());
    let has_watchdog = node.config.watchdog.is_some();
    let recovers = is_given(&watchdog.key("recovery"));
    let adds_tasks = node
        .config
        .steps
        .iter()
        .any(|step| matches!(step, Step::Add(_)));
    let is_master = role.is_master();
    let link = Path::root().key("link").index(node.link.unwrap_or(0));
    let has_controller = role == Role::Alone && node.link.is_some() && node.port == Port::Plain;
    let sets_the_pace = is_master || (role == Role::Alone && node.link.is_some() && index == 0);
    let candidates = [
        (
            node.link.is_none() && !recovers,
            "Scheduler",
            own.key("scheduler"),
            Some(SCHEDULERS),
        ),
        (
            has_tick && (node.timer.is_none() || is_given(&own.key("tick"))),
            "Tick",
            own.key("tick"),
            None,
        ),
        (
            has_tick
                && !recovers
                && (role != Role::Alone || node.link.is_none())
                && (!is_tickless || is_given(&own.key("tick_cost"))),
            "Tick cost",
            own.key("tick_cost"),
            None,
        ),
        (
            has_options && executive != Executive::Priority(Policy::Fifo),
            "Pre-emption",
            own.key("preemption"),
            Some(PREEMPTION),
        ),
        (
            has_options || is_given(&own.key("on_miss")),
            "Late jobs",
            own.key("on_miss"),
            Some(ON_MISS),
        ),
        (has_options, "Switch cost", own.key("switch_cost"), None),
        (has_quantum, "Quantum", own.key("quantum"), None),
        (
            adds_tasks || is_given(&own.key("slots")),
            "Slots",
            own.key("slots"),
            None,
        ),
        (is_master, "Silence", own.key("master").key("silence"), None),
        (
            sets_the_pace && is_given(&link.key("baud")),
            "Baud",
            link.key("baud"),
            None,
        ),
        (
            is_given(&own.key("master").key("on_loss")),
            "On a loss",
            own.key("master").key("on_loss"),
            Some(ON_LOSS),
        ),
        (
            is_given(&own.key("count")) && node.port != Port::Voting,
            "Slaves",
            own.key("count"),
            None,
        ),
        (role == Role::Slave, "Id", own.key("slave").key("id"), None),
        (
            is_given(&own.key("drift_ppm")) && node.timer.is_none(),
            "Drift (ppm)",
            own.key("drift_ppm"),
            None,
        ),
        (
            has_controller,
            "CAN",
            own.key("can").key("version"),
            Some(VERSIONS),
        ),
        (
            is_given(&own.key("can").key("filter")),
            "Filter",
            own.key("can").key("filter"),
            None,
        ),
        (
            is_given(&own.key("can").key("mask")),
            "Mask",
            own.key("can").key("mask"),
            None,
        ),
        (has_watchdog, "Time-out", watchdog.key("timeout"), None),
        (
            is_given(&watchdog.key("fed_by")),
            "Fed by",
            watchdog.key("fed_by"),
            Some(FEEDERS),
        ),
        (
            recovers,
            "After a reset",
            watchdog.key("recovery"),
            Some(RECOVERIES),
        ),
        (
            node.adc.is_some(),
            "ADC",
            own.key("adc").key("chip"),
            Some(CHIPS),
        ),
        (
            node.memory.is_some(),
            "Memory",
            memory.key("bytes"),
            Some(SIZES),
        ),
        (
            node.memory.is_some(),
            "Fill",
            memory.key("fill"),
            Some(FILLS),
        ),
    ];
    let wanted = candidates.into_iter().filter(|candidate| candidate.0);
    let fixed = wanted.map(|(_, label, path, choices)| Setting {
        label: label.to_owned(),
        path,
        choices,
    });
    fixed
        .chain(node.signals.iter().filter_map(variable_setting))
        .collect()
}

/// A variable with a range is a setting. One without is the tasks' own business, and one with a
/// slider has a panel of its own.
fn variable_setting(variable: &SignalSpec) -> Option<Setting> {
    let label = match (variable.device, variable.notation.unit.as_str()) {
        _ if variable.max == i32::MAX || variable.slider.is_some() => return None,
        (Device::Knob, _) => format!("{} at start", variable.label),
        (Device::Memory, "") => variable.label.clone(),
        (Device::Memory, unit) => format!("{} ({unit})", variable.label),
        _ => return None,
    };
    Some(Setting {
        label,
        path: variable.path.key("starts"),
        choices: None,
    })
}

#[component]
pub fn SettingField(form: Form, setting: Setting, owner: Signal<Option<String>>) -> impl IntoView {
    let Setting {
        label: name,
        path,
        choices,
    } = setting;
    let shown = name.clone();
    let label = Signal::derive(move || {
        owner
            .get()
            .map_or(name.clone(), |owner| format!("{name} of {owner}"))
    });
    let placeholder = match path.last_key() {
        "tick_cost" | "switch_cost" => "0",
        "quantum" => "a tick",
        _ => "",
    };
    let field = match choices {
        Some(choices) => view! { <ChoiceField form path label choices /> }.into_any(),
        None => view! { <TextField form path label placeholder /> }.into_any(),
    };
    view! { <label><span>{shown}</span>{field}</label> }
}
