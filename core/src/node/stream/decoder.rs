//! The reader's end of the stream.

use super::frame::{Header, VERSION};
use crate::node::event::Event;
use crate::textbook::checksum;

/// The most bytes between two zeros that can be a frame, in any version.
const LONGEST_FRAME: usize = 255;

/// Something learnt from the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// The next event.
    Event {
        /// When it happened, by the board's timer, since the latest [`Event::Boot`].
        time_us: u64,
        /// What happened.
        event: Event,
    },
    /// The board made this many events here that it had no room to queue.
    Dropped(u64),
    /// This many events never arrived, through damage or because the reader joined late.
    Missed(u64),
    /// Some bytes were no frame. The next good frame tells whether events went with them.
    Damaged,
    /// The board has begun to count afresh. Events lost just before that cannot be counted.
    Restarted,
    /// A sound frame came in this other version of the format.
    OtherVersion(u8),
}

/// Turns bytes into reports. It can join a stream anywhere.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    frame: heapless::Vec<u8, LONGEST_FRAME>,
    overlong: bool,
    next_number: u64,
    /// The checksum of the latest sound frame, by which to know a copy of it.
    latest: Option<[u8; checksum::SIZE]>,
}

impl Decoder {
    /// Takes the next bytes from the line, cut up in any way.
    pub fn feed(&mut self, bytes: &[u8], mut report: impl FnMut(Report)) {
        for &byte in bytes {
            if byte != 0 {
                self.overlong |= self.frame.push(byte).is_err();
            } else if !self.frame.is_empty() && self.end_frame(&mut report).is_none() {
                report(Report::Damaged);
            }
        }
    }

    fn end_frame(&mut self, report: &mut impl FnMut(Report)) -> Option<()> {
        let mut frame = core::mem::take(&mut self.frame);
        if core::mem::take(&mut self.overlong) {
            return None;
        }
        let length = cobs::decode_in_place(&mut frame).ok()?;
        let content = checksum::strip(&frame[..length])?;
        let (&version, rest) = content.split_first()?;
        let sum = frame[..length].last_chunk().copied();
        if core::mem::replace(&mut self.latest, sum) == sum {
            return Some(());
        }
        if version != VERSION {
            report(Report::OtherVersion(version));
            return Some(());
        }
        let (header, events) = postcard::take_from_bytes::<Header>(rest).ok()?;
        self.count_losses(header, report)?;
        self.read_events(header.time_us, events, report)
    }

    fn count_losses(&mut self, header: Header, report: &mut impl FnMut(Report)) -> Option<()> {
        let dropped = u64::from(header.dropped_before);
        let made_earlier = header.first_number.checked_sub(dropped)?;
        if made_earlier < self.next_number {
            report(Report::Restarted);
            self.next_number = 0;
        }
        if made_earlier > self.next_number {
            report(Report::Missed(made_earlier - self.next_number));
        }
        if dropped > 0 {
            report(Report::Dropped(dropped));
        }
        self.next_number = header.first_number;
        Some(())
    }

    fn read_events(
        &mut self,
        mut time_us: u64,
        mut bytes: &[u8],
        report: &mut impl FnMut(Report),
    ) -> Option<()> {
        while !bytes.is_empty() {
            let ((step, event), rest) = postcard::take_from_bytes::<(u32, Event)>(bytes).ok()?;
            time_us = time_us.checked_add(step.into())?;
            self.next_number = self.next_number.checked_add(1)?;
            report(Report::Event { time_us, event });
            bytes = rest;
        }
        Some(())
    }
}
