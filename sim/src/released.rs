//! Names from the first release, so that a program written against it still compiles.

use crate::Recording;

impl Recording {
    /// The earlier name of [`Self::MAX_EVENTS`].
    pub const MOST_EVENTS: usize = Self::MAX_EVENTS;
    /// The earlier name of [`Self::MAX_STEPS`].
    pub const MOST_STEPS: u64 = Self::MAX_STEPS;
}
