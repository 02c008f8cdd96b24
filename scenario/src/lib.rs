//! Scenario files: what they hold, how they are read, and how they are edited.
//!
//! The text is the only copy of a scenario. [`Scenario::parse`] turns it into what the
//! simulator runs, and [`edit`] changes the text itself, keeping its comments and layout.

pub mod build;
pub mod console;
pub mod duration;
pub mod edit;
pub mod encoding;
pub mod fields;
mod inline;
pub mod kinds;
mod model;
mod network;
mod notation;
mod parts;
pub mod policy;
mod port;
mod problem;
mod read;
mod released;
pub mod settings;
pub mod slaves;

pub use kinds::{Colour, Device, LinkKind, SCHEDULERS};
pub use model::*;
pub use network::*;
pub use notation::Notation;
pub use parts::*;
pub use port::{Guarding, PortKind};
pub use problem::{Path, Problem, excerpt};
pub use read::MISTAKES;
pub use released::*;

/// The newest scenario format that this version reads, and the one that it writes.
pub const FORMAT: i64 = 1;

/// What a scenario may not exceed.
pub mod limits {
    use ticklab_core::Nanos;

    /// Bytes in a file.
    pub const FILE_BYTES: usize = 1 << 20;
    /// Nodes in a scenario.
    pub const NODES: usize = 256;
    /// Tasks on a node.
    pub const TASKS: usize = 1024;
    /// Steps in a task.
    pub const STEPS: usize = 32;
    /// Pins on a node, and variables likewise.
    pub const SIGNALS: usize = 1024;
    /// Characters in a name.
    pub const NAME_LENGTH: usize = 64;
    /// Any length of time: 30 years.
    pub const TIME: Nanos = 30 * crate::duration::YEAR;
}
