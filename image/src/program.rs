//! The node's configuration as the firmware reads it, and what is left out of it.

use ticklab_core::node::config::{Role, SignalKind};
use ticklab_core::node::flash::{Cue, Program};
use ticklab_core::node::footprint;
use ticklab_core::node::peripherals::Peripherals;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Action, Heap, NodeSpec, Path, Problem, Scenario, Stimulus};

use crate::board::Facts;
use crate::{limits, problem};

pub fn encode(
    board: &Facts,
    scenario: &Scenario,
    node: usize,
    gpios: Vec<Option<u8>>,
    peripherals: Peripherals<Heap>,
) -> Result<Vec<u8>, Problem> {
    let spec = &scenario.nodes[node];
    let script: Vec<_> = actions(scenario, node)
        .filter_map(|action| Some((action.at, cue(spec, action.deed)?)))
        .collect();
    let (path, what) = (Path::root().key("input"), "hangs and changes of variables");
    limits::check_count(board, spec, path, what, script.len())?;
    let mut program = Program::new(spec.config.clone(), gpios, script);
    program.fittings = peripherals;
    let needed = footprint::of(&program);
    if needed > board.list_bytes {
        let (name, room, title) = (&spec.name, board.list_bytes, board.title);
        let cause =
            format!("`{name}` needs {needed} bytes of RAM, and the {title} has {room} for a node.");
        let fix =
            "Remove some tasks, steps, variables, slaves or inputs, or use a board with more.";
        return Err(problem(Path::node(node), cause, fix));
    }
    let mut page = vec![0; board.config_size];
    let Some(length) = program.write(&mut page) else {
        let (name, size, title) = (&spec.name, board.config_size, board.title);
        let cause = format!("`{name}` needs more than the {size} bytes that the {title} keeps.");
        let fix = "Remove some tasks, variables or inputs.";
        return Err(problem(Path::node(node), cause, fix));
    };
    page.truncate(length);
    Ok(page)
}

pub fn notes(scenario: &Scenario, node: usize) -> Vec<String> {
    let spec = &scenario.nodes[node];
    let any_stimulus =
        |test: &dyn Fn(Stimulus) -> bool| actions(scenario, node).any(|a| test(a.deed));
    let mut notes = Vec::new();
    if let Some(first) = actions(scenario, node).find(|action| cue(spec, action.deed).is_some()) {
        notes.push(format!(
            "The board replays the scenario's hangs, calls and changes of variables, the first {} \
             after power-on, until its first reset.",
            show(first.at)
        ));
    }
    if any_stimulus(
        &|stimulus| matches!(stimulus, Stimulus::Set(pin, _) if spec.signal_kind(pin) == SignalKind::Input),
    ) {
        notes.push("The scenario's buttons and switches are real ones, for you to work.".into());
    }
    if let Some(adc) = spec.adc {
        let name = &spec.signal(adc.input).name;
        notes.push(format!(
            "The ADC reads a real voltage, whatever the scenario gives `{name}`."
        ));
    }
    if any_stimulus(&|stimulus| stimulus == Stimulus::Reset) {
        notes.push("The scenario's resets are not replayed: reset the board yourself.".into());
    }
    if any_stimulus(&|stimulus| matches!(stimulus, Stimulus::HangForGood(_))) {
        notes.push("A permanent hang comes back after every watchdog reset, until you reset the board yourself.".into());
    }
    if any_stimulus(&|stimulus| {
        matches!(
            stimulus,
            Stimulus::Unplug | Stimulus::Plug | Stimulus::Kill | Stimulus::Revive
        )
    }) {
        notes.push("Cut wires and lost supplies are not replayed: pull the plug yourself.".into());
    }
    if any_stimulus(&|stimulus| {
        matches!(
            stimulus,
            Stimulus::Heat
                | Stimulus::Flip
                | Stimulus::Noise(_)
                | Stimulus::Type(_)
                | Stimulus::Plant(_)
        )
    }) {
        notes
            .push("Heat, interference, typed commands and planted faults are not replayed.".into());
    }
    if scenario
        .couplings
        .iter()
        .any(|coupling| coupling.to.0 == node)
    {
        notes.push("A coupling has no wire, so its variable keeps its starting value.".into());
    }
    if let Some(link) = spec.link.map(|link| &scenario.links[link]) {
        let start = match spec.config.role {
            Role::Alone => "",
            _ => " Start the slaves first, and the master last.",
        };
        notes.push(format!(
            "Each node on `{}` needs a board and an image of its own.{start}",
            link.name
        ));
    }
    if any_stimulus(&|stimulus| {
        matches!(
            stimulus,
            Stimulus::Jump(_) | Stimulus::Switch | Stimulus::StopClock
        )
    }) {
        notes.push("The scenario's jumps, switches and clock faults are not replayed.".into());
    }
    if spec.drift_ppm != 0 || spec.watchdog_drift_ppm != 0 {
        notes.push("`drift_ppm` has no effect: the board keeps its own crystal's time.".into());
    }
    notes
}

fn actions(scenario: &Scenario, node: usize) -> impl Iterator<Item = &Action> {
    let all = scenario.actions.iter();
    all.filter(move |action| action.node == node)
}

/// Whether a board brings this input or fault on itself, at the scenario's time.
pub fn replays(node: &NodeSpec, stimulus: Stimulus) -> bool {
    cue(node, stimulus).is_some()
}

/// The rest can be done only from outside the board.
fn cue(node: &NodeSpec, stimulus: Stimulus) -> Option<Cue> {
    match stimulus {
        Stimulus::Hang(task) => Some(Cue::Hang(task)),
        Stimulus::HangForGood(task) => Some(Cue::HangForGood(task)),
        Stimulus::Call(primitive) => Some(Cue::Call(primitive)),
        Stimulus::Set(signal, _) if node.adc.is_some_and(|adc| adc.input == signal) => None,
        Stimulus::Set(signal, value) if node.signal_kind(signal) == SignalKind::Variable => {
            Some(Cue::Set(signal, value))
        }
        _ => None,
    }
}
