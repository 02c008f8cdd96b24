//! When the node is next to be called, if calling it took no time.
//!
//! Each step is timed from when the one before *should* have ended. So the firmware's own
//! overhead comes out of the work that follows it, and does not pile up.

use ticklab_core::Nanos;
use ticklab_core::node::Next;

use crate::board::{Micros, NANOS_A_MICRO, NEVER, split};

/// The most lateness that is made up for. A board that is later still is overloaded, and
/// loses ticks as any other would.
const MAX_LAG: Micros = 1000;

pub struct Timeline {
    /// When the code on top is next to be called. `NEVER` while it is asleep or stuck.
    due: Micros,
    /// When it last was.
    called_at: Micros,
    /// When an interrupt is next requested. `NEVER` while they are masked.
    next_request: Micros,
    /// Inside the interrupt: how much of its work the main loop has left.
    interrupted: Option<Micros>,
    /// Work too short for the timer, kept until it adds up to a microsecond.
    odd_nanos: u32,
}

impl Timeline {
    pub fn new() -> Self {
        Timeline {
            due: NEVER,
            called_at: 0,
            next_request: NEVER,
            interrupted: None,
            odd_nanos: 0,
        }
    }

    pub fn start(&mut self, now: Micros) {
        self.due = now;
    }

    pub fn due(&self) -> Micros {
        self.due
    }

    /// With the odd nanoseconds.
    pub fn exactly_due(&self) -> (Micros, u32) {
        (self.due, self.odd_nanos)
    }

    pub fn in_interrupt(&self) -> bool {
        self.interrupted.is_some()
    }

    /// Whether the code on top comes before the next interrupt. Nothing interrupts an interrupt.
    pub fn code_is_next(&self) -> bool {
        self.in_interrupt() || self.due <= self.next_request
    }

    /// When the code on top or an interrupt, whichever is next, falls due.
    pub fn next_time(&self) -> Micros {
        if self.code_is_next() {
            self.due
        } else {
            self.next_request
        }
    }

    pub fn next_request(&self) -> Micros {
        self.next_request
    }

    /// Returns whether that is a change.
    pub fn expect_request(&mut self, time: Micros) -> bool {
        core::mem::replace(&mut self.next_request, time) != time
    }

    /// When the next request is to be served, as things stand. It waits up to `patience` for
    /// work that should have ended by then, which would otherwise always lose by the overhead.
    pub fn request_served_at(&self, patience: Micros) -> Micros {
        if self.code_is_next() {
            self.next_request + patience
        } else {
            self.next_request
        }
    }

    /// Sets the main loop's work aside.
    pub fn enter_interrupt(&mut self, now: Micros) {
        // A request that was masked is served from the moment of the unmasking.
        let entry = self.next_request.max(self.called_at);
        self.interrupted = Some(match self.due {
            NEVER => 0,
            due => due.saturating_sub(entry),
        });
        self.due = entry;
        self.limit_lag(now);
    }

    pub fn limit_lag(&mut self, now: Micros) {
        self.due = self.due.max(now.saturating_sub(MAX_LAG));
    }

    /// For a context switch, after which the main loop is due at once.
    pub fn take_work_left(&mut self) -> Nanos {
        self.interrupted.replace(0).unwrap_or(0) * NANOS_A_MICRO
    }

    pub fn obey(&mut self, next: Next) {
        self.called_at = self.due;
        match next {
            Next::Busy(0) => {}
            Next::Busy(time) => {
                let (whole, odd) = split(time + Nanos::from(self.odd_nanos));
                self.due += whole;
                self.odd_nanos = odd;
            }
            Next::Return => self.due += self.interrupted.take().unwrap_or(0),
            _ => self.due = NEVER,
        }
    }
}
