//! What a board last said of itself.

use std::collections::BTreeMap;

use ticklab_core::SignalId;
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;
use ticklab_scenario::NodeSpec;
use ticklab_trace::words;

const MAX_VARIABLES: usize = 8;

#[derive(Debug, Default)]
pub struct State {
    watchdog_resets: u64,
    network: Option<NetworkState>,
    values: BTreeMap<SignalId, i32>,
}

impl State {
    pub fn observe(&mut self, event: Event) {
        match event {
            Event::Boot(ResetCause::Watchdog) => self.watchdog_resets += 1,
            Event::Boot(_) => *self = State::default(),
            Event::Network(state) => self.network = Some(state),
            Event::Signal { signal, value } => drop(self.values.insert(signal, value)),
            _ => {}
        }
    }

    pub fn sentence(&self, node: &NodeSpec) -> Option<String> {
        let resets =
            (self.watchdog_resets > 0).then(|| format!("watchdog resets {}", self.watchdog_resets));
        let network = self
            .network
            .map(|state| format!("network {}", words::network(state)));
        let variables = (0..)
            .zip(&node.signals)
            .filter(|(id, _)| node.signal_kind(*id) == SignalKind::Variable);
        let values = variables.filter_map(|(id, spec)| {
            Some(format!(
                "{} {}",
                spec.name,
                spec.notation.show(*self.values.get(&id)?)
            ))
        });
        let parts: Vec<String> = resets
            .into_iter()
            .chain(network)
            .chain(values.take(MAX_VARIABLES))
            .collect();
        (!parts.is_empty()).then(|| format!("On the board: {}.", parts.join(", ")))
    }
}
