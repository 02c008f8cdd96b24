//! Turns the functions of [`super::own`] into steps.

use serde::{Deserialize, Serialize};

use super::Io;
use super::own::TASKS;
use crate::{SignalId, checksum};

/// The most pins and variables that one task takes.
pub const MOST_SIGNALS: usize = 4;

/// What a task keeps from one run to the next. It is all 0 after a reset.
pub type Memory = [i32; 4];

/// A task's code. It is given the signals that the scenario names, in their order.
pub type Function = fn(&mut dyn Io, &[SignalId], &mut Memory);

/// One line of [`TASKS`].
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Its name in a scenario, and the name of its function.
    pub name: &'static str,
    /// What it calls the signals that it takes.
    pub parameters: &'static [&'static str],
    function: Function,
}

impl Entry {
    /// # Panics
    /// With more than [`MOST_SIGNALS`] parameters, which in a constant stops the build.
    pub const fn new(
        name: &'static str,
        parameters: &'static [&'static str],
        function: Function,
    ) -> Self {
        assert!(
            parameters.len() <= MOST_SIGNALS,
            "a task takes at most four signals"
        );
        Entry {
            name,
            parameters,
            function,
        }
    }

    fn key(&self) -> Key {
        checksum::of(self.name.as_bytes())
    }
}

type Key = [u8; checksum::SIZE];

/// A place in [`TASKS`]. Flash has the name's checksum, so that firmware with another list
/// refuses the program, and never runs the wrong function.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(into = "Key", try_from = "Key")]
struct Place(u8);

impl From<Place> for Key {
    fn from(place: Place) -> Key {
        TASKS[usize::from(place.0)].key()
    }
}

impl TryFrom<Key> for Place {
    type Error = &'static str;

    fn try_from(key: Key) -> Result<Self, Self::Error> {
        let found = (0..=u8::MAX)
            .zip(TASKS)
            .find(|(_, entry)| entry.key() == key);
        found.map(|(place, _)| Place(place)).ok_or("no such task")
    }
}

/// A step that calls one of them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OwnStep {
    place: Place,
    signals: [SignalId; MOST_SIGNALS],
    #[serde(skip)]
    memory: Memory,
}

impl OwnStep {
    /// `None` unless a task has that name, and takes that many signals.
    pub fn new(name: &str, given: &[SignalId]) -> Option<Self> {
        let (place, _) = (0..=u8::MAX)
            .zip(TASKS)
            .find(|(_, entry)| entry.name == name && entry.parameters.len() == given.len())?;
        let mut signals = [0; MOST_SIGNALS];
        signals[..given.len()].copy_from_slice(given);
        Some(OwnStep {
            place: Place(place),
            signals,
            memory: Memory::default(),
        })
    }

    /// Its task's place in [`TASKS`].
    pub fn index(&self) -> usize {
        self.place.0.into()
    }

    pub(crate) fn run(&mut self, io: &mut dyn Io) {
        let entry = &TASKS[self.index()];
        (entry.function)(
            io,
            &self.signals[..entry.parameters.len()],
            &mut self.memory,
        );
    }
}
