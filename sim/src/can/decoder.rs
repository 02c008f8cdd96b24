//! Follows a frame field by field, from the bit after SOF.

use embedded_can::{ExtendedId, Frame as _, Id, StandardId};
use ticklab_core::textbook::protocols::can::{BusError, Frame};

use super::encoding::{Run, crc_with};
use super::{DOMINANT, RECESSIVE};

/// The parts of a frame, in the order in which they come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Field {
    BaseId,
    RtrOrSrr,
    Ide,
    IdExtension,
    Rtr,
    Reserved,
    Length,
    Data,
    Crc,
    CrcDelimiter,
    AckSlot,
    AckDelimiter,
    /// Without its last bit, which does not matter to a receiver.
    Eof,
    Complete,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decoder {
    field: Field,
    bits_left: u8,
    value: u32,
    run: Run,
    crc: u16,
    id: u32,
    extended: bool,
    remote: bool,
    length: u8,
    bytes_read: u8,
    data: [u8; 8],
}

impl Decoder {
    pub const AFTER_SOF: Decoder = Decoder {
        field: Field::BaseId,
        bits_left: 11,
        value: 0,
        run: Run {
            level: DOMINANT,
            length: 1,
        },
        crc: 0,
        id: 0,
        extended: false,
        remote: false,
        length: 0,
        bytes_read: 0,
        data: [0; 8],
    };

    /// The field of the next bit that is not a stuff bit.
    pub fn field(&self) -> Field {
        self.field
    }

    pub fn expects_stuff_bit(&self) -> bool {
        self.run.needs_stuffing()
    }

    pub fn is_extended(&self) -> bool {
        self.extended
    }

    /// Whether a receiver should drive the next bit dominant.
    pub fn acknowledges(&self) -> bool {
        self.field == Field::AckSlot && self.crc == 0
    }

    pub fn is_at_last_bit(&self) -> bool {
        self.field == Field::Eof && self.bits_left == 1
    }

    /// Takes a bit. An error leaves the decoder as it was.
    // Inlined because it runs in the hottest loop of the bus.
    #[inline(always)]
    pub fn push(&mut self, level: bool) -> Result<(), BusError> {
        if self.expects_stuff_bit() {
            if level == self.run.level {
                return Err(BusError::Stuff);
            }
            self.run.push(level);
            return Ok(());
        }
        if self.field <= Field::Crc {
            self.run.push(level);
            // Running on through the CRC sequence leaves 0 if it matches.
            self.crc = crc_with(self.crc, level);
        } else if self.field == Field::AckDelimiter && self.crc != 0 {
            return Err(BusError::Crc);
        } else if self.field != Field::AckSlot && level != RECESSIVE {
            return Err(BusError::Form);
        }
        self.value = self.value << 1 | u32::from(level);
        self.bits_left -= 1;
        if self.bits_left == 0 {
            (self.field, self.bits_left) = self.finish_field();
        }
        Ok(())
    }

    /// Stores the field just read, and gives the next with its width.
    fn finish_field(&mut self) -> (Field, u8) {
        let value = std::mem::take(&mut self.value);
        match self.field {
            Field::BaseId => {
                self.id = value;
                (Field::RtrOrSrr, 1)
            }
            Field::RtrOrSrr => {
                self.remote = value == 1;
                (Field::Ide, 1)
            }
            Field::Ide if value == 0 => (Field::Reserved, 1),
            Field::Ide => {
                self.extended = true;
                (Field::IdExtension, 18)
            }
            Field::IdExtension => {
                self.id = self.id << 18 | value;
                (Field::Rtr, 1)
            }
            Field::Rtr => {
                self.remote = value == 1;
                (Field::Reserved, 2)
            }
            Field::Reserved => (Field::Length, 4),
            Field::Length => {
                self.length = value.min(8) as u8;
                self.data_or_crc()
            }
            Field::Data => {
                self.data[usize::from(self.bytes_read)] = value as u8;
                self.bytes_read += 1;
                self.data_or_crc()
            }
            Field::Crc => (Field::CrcDelimiter, 1),
            Field::CrcDelimiter => (Field::AckSlot, 1),
            Field::AckSlot => (Field::AckDelimiter, 1),
            Field::AckDelimiter => (Field::Eof, 6),
            Field::Eof | Field::Complete => (Field::Complete, 1),
        }
    }

    fn data_or_crc(&self) -> (Field, u8) {
        if self.remote || self.bytes_read == self.length {
            (Field::Crc, 15)
        } else {
            (Field::Data, 8)
        }
    }

    /// The frame, once it is valid for a receiver.
    #[inline]
    pub fn frame(&self) -> Option<Frame> {
        if self.field != Field::Complete {
            return None;
        }
        let id = if self.extended {
            Id::Extended(ExtendedId::new(self.id)?)
        } else {
            Id::Standard(StandardId::new(self.id as u16)?)
        };
        if self.remote {
            Frame::new_remote(id, self.length.into())
        } else {
            Frame::new(id, &self.data[..self.length.into()])
        }
    }
}
