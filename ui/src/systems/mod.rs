//! Recognises the systems that particular lessons are built round, one system a file.
//!
//! The bench, the table, the board, the timeline and the details serve every scenario. Where one
//! of them must treat a lesson's system differently, it asks here, so that it need not know of
//! that system's steps or ports. Nothing here draws.

pub mod adc;
pub mod canopen;
pub mod car;
pub mod handout;
pub mod pc;
pub mod station;
pub mod traffic_lights;
pub mod voting;

use ticklab_core::TaskId;
use ticklab_scenario::{NodeSpec, PortKind};

/// Whether a node is shown in its system's own panel, and so is left out of the picture of the board.
pub fn has_own_panel(node: &NodeSpec) -> bool {
    voting::is_module(node) || pc::is_pc(node)
}

/// Whether the timeline leaves out a node's ticks, pins and messages, because its system's
/// reports tell the story better.
pub fn is_shown_in_brief(node: &NodeSpec) -> bool {
    voting::is_module(node) || voting::is_referee(node) || canopen::is_member(node)
}

/// Whether a task has a lane in the timeline.
pub fn has_lane(node: &NodeSpec, task: TaskId) -> bool {
    if canopen::is_master(node) {
        canopen::has_lane(node, task)
    } else if matches!(node.port, PortKind::Serial { .. }) {
        !pc::is_pc(node)
    } else {
        !is_shown_in_brief(node)
    }
}
