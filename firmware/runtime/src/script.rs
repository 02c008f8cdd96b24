//! The scenario's hangs, calls and changes of variables, which the board brings on itself.

use core::mem::MaybeUninit;

use ticklab_core::node::flash::Cue;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::{Nanos, TaskId};

use crate::arena::List;
use crate::board::{Micros, NEVER, micros};

pub struct Script {
    next_time: Micros,
    started_at: Micros,
    cues: List<(Nanos, Cue)>,
    /// It outlives a watchdog reset, as a permanent fault does.
    played: &'static mut usize,
    /// After a reset the board no longer knows the scenario's time.
    is_over: bool,
}

impl Script {
    pub fn new(
        cues: List<(Nanos, Cue)>,
        played: &'static mut MaybeUninit<usize>,
        cause: ResetCause,
    ) -> Self {
        let count = match cause {
            // SAFETY: any bits in RAM are a `usize`.
            ResetCause::Watchdog => unsafe { played.as_ptr().read_volatile() },
            _ => 0,
        };
        Script {
            next_time: NEVER,
            started_at: 0,
            cues,
            played: played.write(count),
            is_over: cause != ResetCause::PowerOn,
        }
    }

    /// The tasks that were given a permanent hang before this boot.
    pub fn broken_tasks(&self) -> impl Iterator<Item = TaskId> {
        let played = self.cues.iter().take(*self.played);
        played.filter_map(|entry| match entry.1 {
            Cue::HangForGood(task) => Some(task),
            _ => None,
        })
    }

    pub fn start(&mut self, now: Micros) {
        self.started_at = now;
        self.look_ahead();
    }

    pub fn next_time(&self) -> Micros {
        self.next_time
    }

    /// The next cue, if its time is `time` or earlier.
    pub fn take_due(&mut self, time: Micros) -> Option<Cue> {
        if self.next_time > time {
            return None;
        }
        let &(_, cue) = self.cues.get(*self.played)?;
        *self.played += 1;
        self.look_ahead();
        Some(cue)
    }

    fn look_ahead(&mut self) {
        self.next_time = match self.cues.get(*self.played) {
            Some(&(at, _)) if !self.is_over => self.started_at + micros(at),
            _ => NEVER,
        };
    }
}
