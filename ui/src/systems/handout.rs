//! The scheduler from the course's handout, which reloads its counters one tick late.

use ticklab_core::node::config::Mistake;
use ticklab_core::textbook::executives::cooperative::Slot;
use ticklab_scenario::NodeSpec;

/// The value to show for a slot's Delay counter.
///
/// A slot gives the ticks until its task is due. The handout's counter is one less than that, since
/// it rests at 0 for a tick. Students are reading that code, so the table shows its counter.
pub fn delay_shown(node: &NodeSpec, slot: &Slot) -> Option<u32> {
    let delay = slot.delay()?;
    Some(match node.config.mistake {
        Some(Mistake::LateReload) => delay - 1,
        _ => delay,
    })
}
