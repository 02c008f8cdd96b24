//! The events that a board should send.

use std::collections::VecDeque;
use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_scenario::{LinkKind, Scenario};
use ticklab_sim::Engine;

use super::reported::is_compared;

/// Enough for any lesson to reach its first reset.
const MAX_STEPS_TO_A_RESET: usize = 500_000;

/// The scenario as it goes on a bench, the node's place in that, and what was left out.
pub fn as_on_a_board(whole: &Scenario, mut node: usize) -> (Scenario, usize, Vec<&'static str>) {
    let (mut scenario, mut caveats) = (whole.clone(), Vec::new());
    scenario.couplings.clear();
    let link = whole.nodes[node].link.map(|link| whole.links[link].kind);
    if link.is_none_or(|kind| kind == LinkKind::Terminal) {
        caveats.extend(link.map(|_| "The simulation here has nothing on the serial port."));
        scenario.actions.retain(|action| action.node == node);
        scenario
            .actions
            .iter_mut()
            .for_each(|action| action.node = 0);
        (scenario.nodes, scenario.links, node) = (vec![whole.nodes[node].clone()], Vec::new(), 0);
        scenario.nodes[0].link = None;
    }
    for spec in &mut scenario.nodes {
        (spec.drift_ppm, spec.watchdog_drift_ppm) = (0, 0);
    }
    let before = scenario.actions.len();
    scenario
        .actions
        .retain(|action| ticklab_image::replays(&scenario.nodes[action.node], action.deed));
    if let Some(reset) = first_reset(&scenario, node) {
        scenario
            .actions
            .retain(|action| action.node != node || action.at <= reset);
    }
    if scenario.actions.len() < before {
        caveats.push("The simulation here leaves out the inputs and faults that a board does not replay. Press a real button, and that shows as a difference.");
    }
    if scenario.nodes[node].adc.is_some() {
        caveats.push("Variables are not compared, since the board's ADC reads a real voltage.");
    }
    (scenario, node, caveats)
}

fn first_reset(scenario: &Scenario, node: usize) -> Option<Nanos> {
    let last = scenario.actions.last()?.at;
    let (mut engine, mut found) = (Engine::new(Arc::new(scenario.clone())), None);
    for _ in 0..MAX_STEPS_TO_A_RESET {
        let has_stepped = engine.step(|record| {
            if record.node == node && record.time > 0 && matches!(record.event, Event::Boot(_)) {
                found = Some(record.time);
            }
        });
        if found.is_some() || !has_stepped || engine.now() > last {
            break;
        }
    }
    found
}

/// The node's simulated events that have not been dealt with yet.
#[derive(Debug)]
pub struct Expected {
    engine: Engine,
    pub scenario: Arc<Scenario>,
    pub node: usize,
    pub queue: VecDeque<(Nanos, Event)>,
}

impl Expected {
    pub fn new(scenario: Arc<Scenario>, node: usize) -> Self {
        Expected {
            engine: Engine::new(scenario.clone()),
            scenario,
            node,
            queue: VecDeque::new(),
        }
    }

    /// Simulates until this many events are queued, or all up to `time`. Returns false if the
    /// steps run out first.
    pub fn fill(&mut self, count: usize, time: Nanos, steps: &mut u64) -> bool {
        let spec = &self.scenario.nodes[self.node];
        while self.queue.len() < count && self.engine.next_time().is_some_and(|next| next <= time) {
            let Some(left) = steps.checked_sub(1) else {
                return false;
            };
            *steps = left;
            self.engine.step(|record| {
                if record.node == self.node && is_compared(spec, record.event) {
                    self.queue.push_back((record.time, record.event));
                }
            });
        }
        true
    }
}
