//! Putting a frame together.

use serde::{Deserialize, Serialize};

use crate::node::event::Event;
use crate::textbook::checksum;

/// Goes up whenever the bytes of a frame change their meaning.
pub const VERSION: u8 = 1;

/// Short, so that sealing a frame is quick and losing one costs little.
const CONTENT_SIZE: usize = 48;

/// COBS adds one byte to so short a frame, and there is a zero at each end.
pub const SEALED_SIZE: usize = CONTENT_SIZE + checksum::SIZE + 3;

/// What follows the version.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Header {
    pub first_number: u64,
    pub dropped_before: u32,
    pub time_us: u64,
}

/// A frame that can still take events.
#[derive(Clone, Debug)]
pub struct Draft {
    bytes: [u8; CONTENT_SIZE + checksum::SIZE],
    length: usize,
    latest_us: u64,
}

impl Draft {
    pub fn new(header: Header) -> Self {
        let mut draft = Draft {
            bytes: [0; CONTENT_SIZE + checksum::SIZE],
            length: 0,
            latest_us: header.time_us,
        };
        let fits = draft.append(&(VERSION, header));
        debug_assert!(fits, "a header takes at most 26 bytes");
        draft
    }

    /// Refuses an event for which there is no room, or whose time cannot be written as a step
    /// forwards, as after a reset.
    pub fn add(&mut self, time_us: u64, event: Event) -> bool {
        let Some(Ok(step)) = time_us.checked_sub(self.latest_us).map(u32::try_from) else {
            return false;
        };
        let fits = self.append(&(step, event));
        if fits {
            self.latest_us = time_us;
        }
        fits
    }

    /// Writes the frame as it goes on the line, and gives its length.
    pub fn seal(&mut self, sealed: &mut [u8; SEALED_SIZE]) -> usize {
        let end = self.length + checksum::SIZE;
        let sum = checksum::of(&self.bytes[..self.length]);
        self.bytes[self.length..end].copy_from_slice(&sum);
        let stuffed = cobs::encode(&self.bytes[..end], &mut sealed[1..]);
        // The first zero keeps noise on an idle line out of the frame.
        sealed[0] = 0;
        sealed[stuffed + 1] = 0;
        stuffed + 2
    }

    fn append(&mut self, value: &impl Serialize) -> bool {
        let room = &mut self.bytes[self.length..CONTENT_SIZE];
        let Ok(written) = postcard::to_slice(value, room) else {
            return false;
        };
        self.length += written.len();
        true
    }
}
