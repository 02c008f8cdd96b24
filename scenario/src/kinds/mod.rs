//! What each kind of scheduler, link, step and device is like.
//!
//! Each of the four has one file here, with one entry for each kind. The reader, the simulator, the
//! analysis and the site ask these entries, and do not keep lists of their own. `CONTRIBUTING.md`
//! has a recipe for adding each.
//!
//! ```
//! use ticklab_scenario::kinds::SchedulerTraits;
//! use ticklab_scenario::{Device, LinkKind};
//!
//! assert!(SchedulerTraits::named("hybrid").is_some_and(|hybrid| hybrid.has_table));
//! assert!(LinkKind::Rs232.traits().has_one_slave);
//! assert!(Device::Switch.traits().is_input());
//! ```

mod device;
mod link;
mod scheduler;
mod step;
#[cfg(test)]
mod tests;

pub use device::{Attachment, Colour, Device, DeviceTraits};
pub(crate) use link::Baud;
pub use link::{LinkKind, LinkTraits, Signalling};
pub(crate) use scheduler::KERNEL_KEYS;
pub use scheduler::{SCHEDULERS, SchedulerTraits};
pub use step::StepTraits;
