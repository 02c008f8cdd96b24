//! The car that the cruise controller drives.

use ticklab_core::SignalId;
use ticklab_core::node::step::Step;
use ticklab_scenario::NodeSpec;

/// The variables that hold the car's speed and its throttle, if the node runs a model of a car.
pub fn signals(node: &NodeSpec) -> Option<(SignalId, SignalId)> {
    node.config.steps.iter().find_map(|step| match step {
        Step::Car(car) => Some((car.speed, car.throttle)),
        _ => None,
    })
}
