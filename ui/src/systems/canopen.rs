//! A CANopen master and the slaves that it guards.

use ticklab_core::TaskId;
use ticklab_scenario::{NodeSpec, PortKind};

/// A master has a guard thread for each slave. Only this many, and the last, have lanes.
const FIRST_GUARDS_SHOWN: usize = 3;

pub fn is_master(node: &NodeSpec) -> bool {
    node.port.guarding().is_some()
}

pub fn is_member(node: &NodeSpec) -> bool {
    is_master(node) || matches!(node.port, PortKind::CanOpenSlave { .. })
}

/// Whether one of a master's tasks has a lane in the timeline. Its interrupt's handler has none.
pub fn has_lane(master: &NodeSpec, task: TaskId) -> bool {
    let task = usize::from(task);
    let earlier_guards = master.tasks[..task]
        .iter()
        .filter(|other| other.is_generated)
        .count();
    let is_last = task + 1 == master.tasks.len();
    !master.config.tasks[task].handler && (earlier_guards < FIRST_GUARDS_SHOWN || is_last)
}
