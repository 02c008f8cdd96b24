//! The ADC lessons' converters.

use ticklab_core::SignalId;
use ticklab_scenario::{AdcChip, NodeSpec};

/// A parallel converter's wires begin with WR, RD and INT, and its data wires follow.
const CONTROL_WIRES: SignalId = 3;

/// Whether a signal is one of the eight data wires of a parallel converter.
pub fn is_data_wire(node: &NodeSpec, signal: SignalId) -> bool {
    node.adc.is_some_and(|adc| {
        adc.chip == AdcChip::Max150
            && adc.wires().contains(&signal)
            && signal >= adc.first_wire + CONTROL_WIRES
    })
}

/// Whether a signal is the switch that makes the converter fail.
pub fn is_kill_switch(node: &NodeSpec, signal: SignalId) -> bool {
    node.adc.is_some_and(|adc| adc.dead == Some(signal))
}
