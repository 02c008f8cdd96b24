//! The PC at the far end of a serial line.

use ticklab_core::node::step::Step;
use ticklab_scenario::NodeSpec;

/// Whether a node stands for a PC, which either polls the station or is the monitor's console.
pub fn is_pc(node: &NodeSpec) -> bool {
    let mut steps = node.config.steps.iter();
    steps.any(|step| matches!(step, Step::Poll(_) | Step::Console(_)))
}

/// Whether a node prints text, which the picture of the board then shows in a terminal.
pub fn prints_text(node: &NodeSpec) -> bool {
    let mut steps = node.config.steps.iter();
    steps.any(|step| matches!(step, Step::SendNext))
}
