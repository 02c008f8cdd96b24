//! Turns the functions of [`super::own`] into steps.

use serde::{Deserialize, Serialize};

use super::entry::{Entry, MAX_SIGNALS, Memory};
use super::io::Io;
use super::own::TASKS;
use crate::SignalId;
use crate::textbook::checksum;

type Key = [u8; checksum::SIZE];

impl Entry {
    fn key(&self) -> Key {
        checksum::of(self.name.as_bytes())
    }
}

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
    signals: [SignalId; MAX_SIGNALS],
    #[serde(skip)]
    memory: Memory,
}

impl OwnStep {
    /// `None` unless a task has that name, and takes that many signals.
    pub fn new(name: &str, given: &[SignalId]) -> Option<Self> {
        let (place, _) = (0..=u8::MAX)
            .zip(TASKS)
            .find(|(_, entry)| entry.name == name && entry.parameters.len() == given.len())?;
        let mut signals = [0; MAX_SIGNALS];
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
