//! Turns a frame into the levels that its transmitter drives.

use embedded_can::Frame as _;
use ticklab_core::textbook::protocols::can::Frame;

use super::DOMINANT;

/// The CRC delimiter, the ack slot, its delimiter and EOF.
const TAIL_BITS: u32 = 10;
const GAP_BITS: u32 = 3;

/// A frame as its transmitter drives it, so with the ack slot recessive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoded {
    /// Its CRC sequence.
    pub crc: u16,
    /// How many stuff bits it needs.
    pub stuff_bits: u32,
    /// Its length from SOF to the end of the three-bit gap.
    pub bit_times: u32,
    dominant: [u32; 5],
}

impl Encoded {
    /// The level of a bit, counted from SOF. It is recessive after the frame.
    pub fn level(&self, bit: u32) -> bool {
        let word = self.dominant.get(bit as usize / 32);
        word.is_none_or(|word| word >> (bit % 32) & 1 == 0)
    }

    /// Every level from SOF to the end of the gap.
    pub fn levels(&self) -> impl Iterator<Item = bool> {
        (0..self.bit_times).map(|bit| self.level(bit))
    }

    pub(super) fn ends_at(&self, bit: u32) -> bool {
        bit + 1 + GAP_BITS == self.bit_times
    }
}

/// The latest stretch of equal levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Run {
    pub level: bool,
    pub length: u8,
}

impl Run {
    pub fn push(&mut self, level: bool) {
        self.length = if level == self.level {
            self.length + 1
        } else {
            1
        };
        self.level = level;
    }

    pub fn needs_stuffing(self) -> bool {
        self.length == 5
    }
}

/// The CRC of some bits, by x¹⁵ + x¹⁴ + x¹⁰ + x⁸ + x⁷ + x⁴ + x³ + 1.
pub fn crc15(bits: impl IntoIterator<Item = bool>) -> u16 {
    bits.into_iter().fold(0, crc_with)
}

pub(super) fn crc_with(crc: u16, bit: bool) -> u16 {
    let feedback = (crc >> 14) ^ u16::from(bit);
    ((crc << 1) & 0x7FFF) ^ (feedback * 0x4599)
}

/// Lays out a frame, with its CRC and its stuff bits.
pub fn encode(frame: &Frame) -> Encoded {
    let mut writer = Writer::default();
    let (id, remote) = (frame.raw_id(), frame.is_remote_frame().into());
    writer.field(0, 1); // SOF
    if frame.is_extended() {
        writer.field(id >> 18, 11);
        writer.field(0b11, 2); // SRR and IDE
        writer.field(id, 18);
    } else {
        writer.field(id, 11);
    }
    writer.field(remote, 1);
    writer.field(0, 2); // IDE or r1, then r0
    writer.field(frame.dlc() as u32, 4);
    for &byte in frame.data() {
        writer.field(byte.into(), 8);
    }
    let crc = writer.crc;
    writer.field(crc.into(), 15);
    Encoded {
        crc,
        stuff_bits: writer.stuff_bits,
        bit_times: writer.length + TAIL_BITS + GAP_BITS,
        dominant: writer.dominant,
    }
}

#[derive(Default)]
struct Writer {
    dominant: [u32; 5],
    length: u32,
    stuff_bits: u32,
    run: Run,
    crc: u16,
}

impl Writer {
    fn field(&mut self, value: u32, width: u32) {
        for place in (0..width).rev() {
            let level = value >> place & 1 == 1;
            self.crc = crc_with(self.crc, level);
            self.push(level);
            if self.run.needs_stuffing() {
                self.push(!level);
                self.stuff_bits += 1;
            }
        }
    }

    fn push(&mut self, level: bool) {
        self.dominant[self.length as usize / 32] |=
            u32::from(level == DOMINANT) << (self.length % 32);
        self.length += 1;
        self.run.push(level);
    }
}
