//! A node's settings, above its task table.

use leptos::prelude::*;
use ticklab_core::node::config::{Executive, Role};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::priority::Policy;
use ticklab_scenario::kinds::SchedulerTraits;
use ticklab_scenario::{Device, NodeSpec, Path, PortKind, SignalSpec};

use super::field::{ChoiceField, Choices, Form, TextField};
use super::row::Columns;
use crate::systems::voting;

/// Each scheduler's name in a file and on screen, in the order of a menu.
pub const SCHEDULERS: Choices = &{
    // A constant cannot use an iterator, so the list is filled by index.
    let mut choices = [("", ""); SchedulerTraits::ALL.len()];
    let mut index = 0;
    while index < choices.len() {
        let scheduler = &SchedulerTraits::ALL[index];
        choices[index] = (scheduler.name, scheduler.title);
        index += 1;
    }
    // The super loop moves from first to third, behind the two that most lessons use.
    choices.swap(0, 1);
    choices.swap(1, 2);
    choices
};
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

/// The scheduler that the text names. The last good run may have another, but going by the text
/// puts a field on screen when the new scheduler needs a value that the text still lacks.
fn named_scheduler(form: Form, node: usize) -> Option<&'static SchedulerTraits> {
    let name = form.value(&Path::node(node).key("scheduler"))?;
    SchedulerTraits::named(&name.to_ascii_lowercase())
}

pub fn columns_of(form: Form, index: usize, node: &NodeSpec) -> Columns {
    let (named, running) = (named_scheduler(form, index), node.scheduler());
    Columns {
        timing: named.is_none_or(|named| named.has_periods),
        counters: named.is_some_and(|named| named.has_table) && !running.is_kernel(),
        kind: running.has_table && running.allows_preemptive_tasks,
        priority: named.is_some_and(|named| named.ranks_by_priority),
        deadlines: running.is_kernel() && node.link.is_none(),
    }
}

/// The settings that this node has a use for.
pub fn settings_of(form: Form, index: usize, node: &NodeSpec) -> Vec<Setting> {
    let (own, role) = (Path::node(index), node.config.role);
    let is_given = |path: &Path| form.value(path).is_some();
    let (watchdog, memory) = (own.key("watchdog"), own.key("memory"));
    let (named, running) = (named_scheduler(form, index), node.scheduler());
    let is_tickless = running.has_plan && !running.needs_tick;
    let has_tick = role != Role::Slave
        && named.is_none_or(|named| named.executive != Executive::SuperLoop)
        && (!is_tickless || is_given(&own.key("tick")));
    let has_options = running.is_kernel() && node.link.is_none();
    let has_quantum = named.is_some_and(|named| named.has_quantum)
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
    let has_controller = role == Role::Alone && node.link.is_some() && node.port == PortKind::Plain;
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
            has_options && running.executive != Executive::Priority(Policy::Fifo),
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
            is_given(&own.key("count")) && !voting::is_module(node),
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

/// A variable with a range is a setting. A variable with no range is only for the tasks to use,
/// and a variable with a slider has a panel of its own.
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
