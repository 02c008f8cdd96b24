//! A whole run in little memory: when each task ran, and every miss and reset.

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_scenario::Scenario;

use crate::Record;
use crate::timeline::Spans;

/// Events closer than this share of the run are joined in one span, so none is ever left out.
const FINENESS: Nanos = 2048;

/// One node's part. Each span has such an event at both its ends.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NodeOverview {
    /// Each task's starts.
    pub starts: Vec<Spans>,
    /// Each task's missed deadlines and lost runs.
    pub misses: Vec<Spans>,
    /// Every reset after power-on.
    pub resets: Spans,
}

/// Every node's.
#[derive(Clone, Debug)]
pub struct Overview {
    /// In the order of the scenario's nodes.
    pub nodes: Vec<NodeOverview>,
    gap: Nanos,
}

impl Overview {
    /// Before the first event.
    pub fn new(scenario: &Scenario) -> Self {
        let nodes = scenario.nodes.iter().map(|node| {
            let lanes = vec![Spans::default(); node.tasks.len()];
            NodeOverview {
                starts: lanes.clone(),
                misses: lanes,
                resets: Spans::default(),
            }
        });
        Overview {
            nodes: nodes.collect(),
            gap: scenario.duration / FINENESS,
        }
    }

    /// Takes in the next event.
    #[inline]
    pub fn observe(&mut self, record: &Record) {
        let node = &mut self.nodes[record.node];
        let lane = match record.event {
            Event::Start(task) => &mut node.starts[usize::from(task)],
            Event::Miss(task) | Event::Overflow(task) | Event::Forget { task, .. } => {
                &mut node.misses[usize::from(task)]
            }
            Event::Boot(cause) if cause != ResetCause::PowerOn => &mut node.resets,
            _ => return,
        };
        lane.join(record.time, self.gap);
    }
}
