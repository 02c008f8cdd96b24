//! The form of one line in the list of your own tasks.

use super::io::Io;
use crate::SignalId;

/// The most pins and variables that one task takes.
pub const MAX_SIGNALS: usize = 4;

/// What a task keeps from one run to the next. It is all 0 after a reset.
pub type Memory = [i32; 4];

/// A task's code. It is given the signals that the scenario names, in their order.
pub type Function = fn(&mut dyn Io, &[SignalId], &mut Memory);

/// One line of [`TASKS`](super::own::TASKS).
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Its name in a scenario, and the name of its function.
    pub name: &'static str,
    /// What it calls the signals that it takes.
    pub parameters: &'static [&'static str],
    pub(super) function: Function,
}

impl Entry {
    /// # Panics
    /// With more than [`MAX_SIGNALS`] parameters, which in a constant stops the build.
    pub const fn new(
        name: &'static str,
        parameters: &'static [&'static str],
        function: Function,
    ) -> Self {
        assert!(
            parameters.len() <= MAX_SIGNALS,
            "a task takes at most four signals"
        );
        Entry {
            name,
            parameters,
            function,
        }
    }
}
