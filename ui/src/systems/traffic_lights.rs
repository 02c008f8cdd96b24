//! The traffic lights at the two ends of a narrow road.

use ticklab_core::SignalId;
use ticklab_core::node::step::Step;
use ticklab_scenario::{NodeSpec, Scenario};

/// The red, amber and green pins, if the node runs a traffic light.
pub fn pins(node: &NodeSpec) -> Option<[SignalId; 3]> {
    node.config.steps.iter().find_map(|step| match step {
        Step::ShowOrder(head) => Some([head.red, head.amber, head.green]),
        _ => None,
    })
}

/// Whether more than one light is green, which would let traffic meet. `is_on` tells whether a
/// node's pin is high. A backup stands at the same end as its slave, so it is not counted.
pub fn are_both_green(scenario: &Scenario, is_on: impl Fn(usize, SignalId) -> bool) -> bool {
    let ends = scenario
        .nodes
        .iter()
        .enumerate()
        .filter(|(_, node)| node.backup_for.is_none());
    let is_green = |(index, node): &(usize, &NodeSpec)| {
        pins(node).is_some_and(|[.., green]| is_on(*index, green))
    };
    ends.filter(is_green).count() > 1
}

/// Says what it means that a node's bulb sensor is set or cleared.
pub fn describe_bulb(node: &NodeSpec, is_blown: bool) -> String {
    let change = if is_blown { "blows" } else { "is mended" };
    format!("The bulb of `{}` {change}", node.name)
}
