//! The scheduler from the course's handout, which reloads its counters one tick late.

use ticklab_core::config::Mistake;
use ticklab_core::scheduler::Slot;
use ticklab_scenario::NodeSpec;

/// The value to show for a slot's Delay counter.
///
/// The sound scheduler never leaves a counter at 0, so it reads 0 as 65,536 ticks. The handout's
/// counter does rest at 0, and there the table must show 0.
pub fn delay_shown(node: &NodeSpec, slot: &Slot) -> Option<u32> {
    let delay = slot.delay()?;
    Some(match node.config.mistake {
        Some(Mistake::LateReload) => delay % 65_536,
        _ => delay,
    })
}
