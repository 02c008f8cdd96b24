//! The node's configuration as the firmware reads it, and what is left out of it.

use ticklab_core::config::SignalKind;
use ticklab_core::flash::{Cue, Program};
use ticklab_scenario::duration::show;
use ticklab_scenario::{Action, Deed, NodeSpec, Path, Problem, Scenario};

use crate::board::Facts;
use crate::{limits, problem};

pub fn encode(
    board: &Facts,
    scenario: &Scenario,
    node: usize,
    gpios: Vec<Option<u8>>,
) -> Result<Vec<u8>, Problem> {
    let spec = &scenario.nodes[node];
    let script: Vec<_> = actions(scenario, node)
        .filter_map(|action| Some((action.at, cue(spec, action.deed)?)))
        .collect();
    let (path, what) = (Path::root().key("input"), "hangs and changes of variables");
    limits::check_count(board, spec, path, what, script.len())?;
    let mut page = vec![0; board.config_size];
    let Some(length) = Program::new(spec.config.clone(), gpios, script).write(&mut page) else {
        let (name, size, title) = (&spec.name, board.config_size, board.title);
        let cause = format!("`{name}` needs more than the {size} bytes that the {title} keeps.");
        let mend = "Remove some tasks, variables or inputs.";
        return Err(problem(Path::node(node), cause, mend));
    };
    page.truncate(length);
    Ok(page)
}

pub fn notes(scenario: &Scenario, node: usize) -> Vec<String> {
    let spec = &scenario.nodes[node];
    let any_deed = |test: &dyn Fn(Deed) -> bool| actions(scenario, node).any(|a| test(a.deed));
    let mut notes = Vec::new();
    if let Some(first) = actions(scenario, node).find(|action| cue(spec, action.deed).is_some()) {
        notes.push(format!(
            "The board replays the scenario's hangs and changes of variables, the first {} after \
             power-on, until its first reset.",
            show(first.at)
        ));
    }
    if any_deed(&|deed| matches!(deed, Deed::Set(..)) && cue(spec, deed).is_none()) {
        notes.push("The scenario's buttons and switches are real ones, for you to work.".into());
    }
    if any_deed(&|deed| deed == Deed::Reset) {
        notes.push("The scenario's resets are not replayed: reset the board yourself.".into());
    }
    if any_deed(&|deed| matches!(deed, Deed::HangForGood(_))) {
        notes.push(
            "A permanent hang comes only once on the board: its first reset clears it.".into(),
        );
    }
    if any_deed(&|deed| matches!(deed, Deed::Jump(_) | Deed::Switch | Deed::StopClock)) {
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
pub fn replays(node: &NodeSpec, deed: Deed) -> bool {
    cue(node, deed).is_some()
}

/// The rest can be done only from outside the board.
fn cue(node: &NodeSpec, deed: Deed) -> Option<Cue> {
    match deed {
        Deed::Hang(task) | Deed::HangForGood(task) => Some(Cue::Hang(task)),
        Deed::Set(signal, value) if node.signal_kind(signal) == SignalKind::Variable => {
            Some(Cue::Set(signal, value))
        }
        _ => None,
    }
}
