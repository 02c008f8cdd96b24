//! The foreground/background executive: a fixed timetable, with long jobs in the gaps.
//!
//! Each real-time interrupt begins a *frame*, and sixteen frames make a cycle. A foreground task
//! has a 16-bit mask with a bit for each frame in which it runs, so its rate and its place in the
//! cycle are chosen together. In each frame the executive goes once down the foreground table.
//! Background tasks take turns in the time that is left, across as many frames as they need.
//!
//! The foreground's timing is therefore known before the program runs, and a long calculation
//! cannot disturb it. The designer must see that each frame's tasks fit. If they do not, the next
//! interrupt finds the foreground still running, and that frame is skipped.
//!
//! ```
//! use ticklab_core::textbook::executives::frames::{Descriptor, Frames};
//!
//! const CONTROL: u16 = 0;
//! const RADIO: u16 = 1;
//! const LOG: u16 = 2;
//! let every_frame = Descriptor { mask: 0xFFFF, modes: 1 };
//! let odd_frames = Descriptor { mask: 0xAAAA, modes: 1 };
//! let foreground = [(CONTROL, every_frame), (RADIO, odd_frames)];
//! let mut frames = Frames::new(foreground.into_iter(), [LOG].into_iter());
//!
//! let mut ran = Vec::new();
//! for tick in 0..2 {
//!     assert!(frames.begin_frame(tick));
//!     // The mode is 0, and no task waits on a variable, so none needs to be read.
//!     while let Some(task) = frames.next_foreground(0, |_| 0) {
//!         ran.push(task);
//!     }
//!     ran.extend(frames.next_background());
//! }
//! assert_eq!(ran, [CONTROL, LOG, CONTROL, RADIO, LOG]);
//! ```

use serde::{Deserialize, Serialize};

use crate::textbook::error::Error;
use crate::{SignalId, TaskId};

/// Frames are numbered from 0 to one less than this, and then from 0 again.
pub const FRAMES: u32 = 16;
/// How many foreground tasks can be active at once.
pub const ACTIVE_FOREGROUND: usize = 20;
/// How many foreground tasks there can be, active or not.
pub const LISTED_FOREGROUND: usize = 40;
/// How many background tasks can be active at once.
pub const ACTIVE_BACKGROUND: usize = 10;
/// How many background tasks there can be, active or not.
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
    /// The task in this row.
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
    /// Takes a foreground task out of the active table.
    End(TaskId),
    /// Makes a foreground task active, to run only while two variables are equal.
    When(TaskId, SignalId, SignalId),
    /// Makes an active foreground task sit out this many frames.
    Wait(TaskId, u16),
    /// Makes a background task active.
    BackgroundStart(TaskId),
    /// Takes a background task out. A run that is under way goes on to its end.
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

    /// The background's active table.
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
        self.frame = tick % FRAMES;
        self.foreground_row = Some(0);
        true
    }

    /// The next task to run in this frame. `None` ends the foreground.
    pub fn next_foreground(
        &mut self,
        mode: i32,
        mut read: impl FnMut(SignalId) -> i32,
    ) -> Option<TaskId> {
        let first_row = self.foreground_row?;
        for row in first_row..ACTIVE_FOREGROUND {
            let Some(entry) = &mut self.foreground[row] else {
                continue;
            };
            if entry.wait > 0 {
                entry.wait -= 1;
                continue;
            }
            let in_frame = entry.descriptor.mask & (1 << self.frame) != 0;
            let in_mode = (0..16).contains(&mode) && entry.descriptor.modes & (1 << mode) != 0;
            if !in_frame || !in_mode {
                continue;
            }
            if let Some((a, b)) = entry.when
                && read(a) != read(b)
            {
                continue;
            }
            self.foreground_row = Some(row + 1);
            return Some(entry.task);
        }
        self.foreground_row = None;
        None
    }

    /// The next background task, going round and round the table.
    pub fn next_background(&mut self) -> Option<TaskId> {
        for offset in 0..ACTIVE_BACKGROUND {
            let row = (self.background_row + offset) % ACTIVE_BACKGROUND;
            if let Some(task) = self.background[row] {
                self.background_row = row + 1;
                return Some(task);
            }
        }
        None
    }

    /// Carries out a primitive. `descriptor` is that of its task, if that is a foreground one.
    pub fn call(&mut self, primitive: Primitive, descriptor: Descriptor) -> Result<(), Error> {
        match primitive {
            Primitive::Start(task) => self.activate(task, descriptor, None)?,
            Primitive::When(task, a, b) => self.activate(task, descriptor, Some((a, b)))?,
            Primitive::End(task) => {
                let row = self.row_of(task)?;
                self.foreground[row] = None;
            }
            Primitive::Wait(task, frames) => {
                let row = self.row_of(task)?;
                if let Some(entry) = &mut self.foreground[row] {
                    entry.wait = frames;
                }
            }
            Primitive::BackgroundStart(task) => {
                if !self.background.contains(&Some(task)) {
                    let row = last_free_row(&self.background)?;
                    self.background[row] = Some(task);
                }
            }
            Primitive::BackgroundEnd(task) => {
                let found = self.background.iter().position(|row| *row == Some(task));
                let row = found.ok_or(Error::TaskNotActive)?;
                self.background[row] = None;
            }
        }
        Ok(())
    }

    /// A task that is active already keeps its row, and only its condition changes.
    fn activate(
        &mut self,
        task: TaskId,
        descriptor: Descriptor,
        when: Option<(SignalId, SignalId)>,
    ) -> Result<(), Error> {
        let row = match self.row_of(task) {
            Ok(row) => row,
            Err(_) => last_free_row(&self.foreground)?,
        };
        match &mut self.foreground[row] {
            Some(entry) => entry.when = when,
            None => {
                self.foreground[row] = Some(Entry {
                    task,
                    descriptor,
                    when,
                    wait: 0,
                })
            }
        }
        Ok(())
    }

    /// Where an active task is in the foreground table.
    fn row_of(&self, task: TaskId) -> Result<usize, Error> {
        let holds_task = |row: &Option<Entry>| row.is_some_and(|entry| entry.task == task);
        self.foreground
            .iter()
            .position(holds_task)
            .ok_or(Error::TaskNotActive)
    }
}

fn last_free_row<T>(table: &[Option<T>]) -> Result<usize, Error> {
    table
        .iter()
        .rposition(Option::is_none)
        .ok_or(Error::TooManyTasks)
}
