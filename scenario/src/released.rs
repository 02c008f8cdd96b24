//! Names from the first release, so that a program written against it still compiles.

pub use crate::model::Stimulus as Deed;
pub use crate::port::PortKind as Port;
