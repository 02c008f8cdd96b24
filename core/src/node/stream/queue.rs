//! Events waiting for the line. A full queue counts what it turns away, and never waits.

use heapless::Deque;

use crate::node::event::Event;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub time_us: u64,
    pub event: Event,
    /// How many were turned away between the entry before and this one.
    pub dropped_before: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Queue<const N: usize> {
    entries: Deque<Entry, N>,
    /// How many have been turned away since the newest entry.
    dropped: u32,
}

impl<const N: usize> Queue<N> {
    pub fn push(&mut self, time_us: u64, event: Event) {
        // Once it has overflowed, let it half empty. A few long gaps leave stretches that can
        // be read; a gap after every event would not.
        let recovering = self.dropped > 0 && self.entries.len() > N / 2;
        let entry = Entry {
            time_us,
            event,
            dropped_before: self.dropped,
        };
        if recovering || self.entries.push_back(entry).is_err() {
            self.dropped = self.dropped.saturating_add(1);
        } else {
            self.dropped = 0;
        }
    }

    pub fn oldest(&self) -> Option<&Entry> {
        self.entries.front()
    }

    pub fn remove_oldest(&mut self) {
        self.entries.pop_front();
    }

    /// The count that no entry carries yet, because nothing has been let in since.
    pub fn take_dropped(&mut self) -> u32 {
        core::mem::take(&mut self.dropped)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.dropped == 0
    }
}
