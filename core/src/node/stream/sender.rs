//! The board's end of the stream.

use super::frame::{Draft, Header, SEALED_SIZE};
use super::queue::Queue;
use crate::node::event::Event;

/// A serial transmitter. Neither method may wait.
pub trait Transmitter {
    /// Takes as many of the bytes as it has room for, and says how many.
    fn write(&mut self, bytes: &[u8]) -> usize;

    /// Whether every byte that it took has left.
    fn is_idle(&self) -> bool;
}

/// Queues up to `N` events, and sends them a little at a time.
///
/// [`Self::record`] is quick enough for an interrupt. The slow part is [`Self::work`], for when
/// the processor has time to spare.
#[derive(Clone, Debug)]
pub struct Sender<const N: usize> {
    queue: Queue<N>,
    /// The number of the next event to go in a frame.
    next_number: u64,
    draft: Option<Draft>,
    sealed: [u8; SEALED_SIZE],
    sealed_length: usize,
    /// How much of the sealed frame the port has taken.
    written: usize,
}

impl<const N: usize> Default for Sender<N> {
    fn default() -> Self {
        Sender {
            queue: Queue::default(),
            next_number: 0,
            draft: None,
            sealed: [0; SEALED_SIZE],
            sealed_length: 0,
            written: 0,
        }
    }
}

impl<const N: usize> Sender<N> {
    /// Queues an event, or if the queue is full counts it as dropped.
    pub fn record(&mut self, time_us: u64, event: Event) {
        self.queue.push(time_us, event);
    }

    /// Whether anything has yet to reach the port.
    pub fn has_work(&self) -> bool {
        self.written < self.sealed_length || self.draft.is_some() || !self.queue.is_empty()
    }

    /// Does one small thing: fills the port, adds to the next frame, or seals it.
    pub fn work(&mut self, port: &mut impl Transmitter) {
        if self.written < self.sealed_length {
            self.written += port.write(&self.sealed[self.written..self.sealed_length]);
            return;
        }
        // Waiting for the line makes frames fuller as it gets busier. It also means that only
        // the sealed frame is ever on its way.
        if self.add_to_draft() || !port.is_idle() {
            return;
        }
        if let Some(draft) = &mut self.draft {
            self.sealed_length = draft.seal(&mut self.sealed);
            self.written = 0;
            self.draft = None;
        }
    }

    /// Sends the latest frame again, in case a reset cut it short. A reader ignores a copy.
    pub fn repeat_frame(&mut self) {
        self.written = 0;
    }

    /// Returns whether there was anything that it could add.
    fn add_to_draft(&mut self) -> bool {
        let oldest = self.queue.oldest().copied();
        match (&mut self.draft, oldest) {
            (None, Some(entry)) => {
                let draft = self.start_draft(entry.dropped_before, entry.time_us);
                let fits = draft.add(entry.time_us, entry.event);
                debug_assert!(fits, "a frame has room for any one event");
            }
            (Some(draft), Some(entry)) => {
                // Only a header can tell of a gap.
                if entry.dropped_before > 0 || !draft.add(entry.time_us, entry.event) {
                    return false;
                }
            }
            (None, None) => return self.report_last_gap(),
            (Some(_), None) => return false,
        }
        self.queue.remove_oldest();
        self.next_number += 1;
        true
    }

    /// No event may ever follow a gap, so it gets a frame of its own.
    fn report_last_gap(&mut self) -> bool {
        let dropped = self.queue.take_dropped();
        if dropped > 0 {
            self.start_draft(dropped, 0);
        }
        dropped > 0
    }

    fn start_draft(&mut self, dropped_before: u32, time_us: u64) -> &mut Draft {
        self.next_number += u64::from(dropped_before);
        self.draft.insert(Draft::new(Header {
            first_number: self.next_number,
            dropped_before,
            time_us,
        }))
    }
}
