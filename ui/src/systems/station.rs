//! The measuring station, which runs under the flag executive.

use ticklab_core::node::config::Executive;
use ticklab_scenario::NodeSpec;

pub fn is_station(node: &NodeSpec) -> bool {
    node.config.executive == Executive::Flags
}
