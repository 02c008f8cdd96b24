//! The modules that vote on their output, and the referee that checks it.

use ticklab_core::node::step::Step;
use ticklab_scenario::{NodeSpec, PortKind};

pub fn is_module(node: &NodeSpec) -> bool {
    node.port == PortKind::Voting
}

pub fn is_referee(node: &NodeSpec) -> bool {
    let mut steps = node.config.steps.iter();
    steps.any(|step| matches!(step, Step::Referee(_)))
}
