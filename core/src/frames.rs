//! A foreground/background executive.
//!
//! Each real-time interrupt begins a *frame*, in which the foreground scheduler goes once down
//! its table. Background tasks take turns in the time that is left, across as many frames as
//! they need.

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::{SignalId, TaskId};

/// Frames are numbered from 0 to one less than this, and then from 0 again.
pub const FRAMES: u32 = 16;
/// How many foreground tasks can be active at once.
pub const ACTIVE_FOREGROUND: usize = 20;
/// How many there can be in all.
pub const LISTED_FOREGROUND: usize = 40;
/// How many background tasks can be active at once.
pub const ACTIVE_BACKGROUND: usize = 10;
/// How many there can be in all.
pub const LISTED_BACKGROUND: usize = 20;

/// When a foreground task runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Descriptor {
    /// A bit for each frame in which it runs, with frame 0 in the lowest.
    pub mask: u16,
    /// A bit for each mode in which it runs.
    pub modes: u16,
}

/// A row of the foreground's active table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Whose it is.
    pub task: TaskId,
    /// See [`Descriptor`].
    pub descriptor: Descriptor,
    /// Two variables that must be equal for it to run.
    pub when: Option<(SignalId, SignalId)>,
    /// How many more frames it sits out.
    pub wait: u16,
}

/// A call to the executive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Primitive {
    /// Makes a foreground task active.
    Start(TaskId),
    /// Takes it out of the active table.
    End(TaskId),
    /// Makes it active, to run only while two variables are equal.
    When(TaskId, SignalId, SignalId),
    /// Has an active one sit out this many frames.
    Wait(TaskId, u16),
    /// Makes a background task active.
    BackgroundStart(TaskId),
    /// Takes it out. A run that is under way goes on to its end.
    BackgroundEnd(TaskId),
}

impl Primitive {
    /// The task that it is about.
    pub fn task(self) -> TaskId {
        use Primitive::*;
        let (Start(task)
        | End(task)
        | When(task, ..)
        | Wait(task, _)
        | BackgroundStart(task)
        | BackgroundEnd(task)) = self;
        task
    }
}

/// The two active tables, and how far each scheduler has got.
#[derive(Clone, Debug, Default)]
pub struct Frames {
    foreground: [Option<Entry>; ACTIVE_FOREGROUND],
    background: [Option<TaskId>; ACTIVE_BACKGROUND],
    frame: u32,
    /// The next row to look at, while the foreground is running.
    foreground_row: Option<usize>,
    background_row: usize,
}

impl Frames {
    /// Fills each table from its first row. Tasks that do not fit are left out.
    pub fn new(
        foreground: impl Iterator<Item = (TaskId, Descriptor)>,
        background: impl Iterator<Item = TaskId>,
    ) -> Self {
        let mut frames = Frames::default();
        for (row, (task, descriptor)) in frames.foreground.iter_mut().zip(foreground) {
            *row = Some(Entry {
                task,
                descriptor,
                when: None,
                wait: 0,
            });
        }
        for (row, task) in frames.background.iter_mut().zip(background) {
            *row = Some(task);
        }
        frames
    }

    /// The foreground's active table.
    pub fn foreground(&self) -> &[Option<Entry>] {
        &self.foreground
    }

    /// The background's.
    pub fn background(&self) -> &[Option<TaskId>] {
        &self.background
    }

    /// Whether the foreground has yet to finish its frame.
    pub fn is_in_foreground(&self) -> bool {
        self.foreground_row.is_some()
    }

    /// Call it on each real-time interrupt. Returns false for an overrun, which skips the frame.
    pub fn begin_frame(&mut self, tick: u32) -> bool {
        if self.is_in_foreground() {
            return false;
        }
        (self.frame, self.foreground_row) = (tick % FRAMES, Some(0));
        true
    }

    /// The next task to run in this frame. `None` ends the foreground.
    pub fn next_foreground(
        &mut self,
        mode: i32,
        mut read: impl FnMut(SignalId) -> i32,
    ) -> Option<TaskId> {
        for row in self.foreground_row.take()?..ACTIVE_FOREGROUND {
            let Some(entry) = &mut self.foreground[row] else {
                continue;
            };
            if entry.wait > 0 {
                entry.wait -= 1;
                continue;
            }
            let in_frame = entry.descriptor.mask & (1 << self.frame) != 0;
            let in_mode = (0..16).contains(&mode) && entry.descriptor.modes & (1 << mode) != 0;
            if in_frame && in_mode && entry.when.is_none_or(|(a, b)| read(a) == read(b)) {
                self.foreground_row = Some(row + 1);
                return Some(entry.task);
            }
        }
        None
    }

    /// The next background task, going round and round the table.
    pub fn next_background(&mut self) -> Option<TaskId> {
        let mut rows = (self.background_row..ACTIVE_BACKGROUND).chain(0..self.background_row);
        let row = rows.find(|row| self.background[*row].is_some())?;
        self.background_row = row + 1;
        self.background[row]
    }

    /// Carries out a primitive. `descriptor` is that of its task, if that is a foreground one.
    pub fn call(&mut self, primitive: Primitive, descriptor: Descriptor) -> Result<(), Error> {
        match primitive {
            Primitive::Start(task) => self.activate(task, descriptor)?.when = None,
            Primitive::When(task, a, b) => self.activate(task, descriptor)?.when = Some((a, b)),
            Primitive::End(task) => *self.row_of(task).ok_or(Error::TaskNotActive)? = None,
            Primitive::Wait(task, frames) => {
                self.entry_of(task).ok_or(Error::TaskNotActive)?.wait = frames
            }
            Primitive::BackgroundStart(task) if self.background.contains(&Some(task)) => {}
            Primitive::BackgroundStart(task) => *last_free(&mut self.background)? = Some(task),
            Primitive::BackgroundEnd(task) => {
                let mut rows = self.background.iter_mut();
                *rows
                    .find(|row| **row == Some(task))
                    .ok_or(Error::TaskNotActive)? = None;
            }
        }
        Ok(())
    }

    /// A task that is active already keeps its one row.
    fn activate(&mut self, task: TaskId, descriptor: Descriptor) -> Result<&mut Entry, Error> {
        if self.row_of(task).is_none() {
            *last_free(&mut self.foreground)? = Some(Entry {
                task,
                descriptor,
                when: None,
                wait: 0,
            });
        }
        self.entry_of(task).ok_or(Error::TaskNotActive)
    }

    fn row_of(&mut self, task: TaskId) -> Option<&mut Option<Entry>> {
        self.foreground
            .iter_mut()
            .find(|row| row.is_some_and(|entry| entry.task == task))
    }

    fn entry_of(&mut self, task: TaskId) -> Option<&mut Entry> {
        self.row_of(task)?.as_mut()
    }
}

fn last_free<T>(table: &mut [Option<T>]) -> Result<&mut Option<T>, Error> {
    table
        .iter_mut()
        .rfind(|row| row.is_none())
        .ok_or(Error::TooManyTasks)
}
