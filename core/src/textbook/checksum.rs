//! The CRC-32 that ends a board's configuration and each frame of its stream.

use crc::{CRC_32_ISO_HDLC, Crc};

/// The bytes that a checksum takes.
pub const SIZE: usize = 4;

static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// The checksum of `bytes`, low byte first.
pub fn of(bytes: &[u8]) -> [u8; SIZE] {
    CRC.checksum(bytes).to_le_bytes()
}

/// Takes the checksum off the end, if it is the right one for the rest.
pub fn strip(bytes: &[u8]) -> Option<&[u8]> {
    let (content, found) = bytes.split_last_chunk::<SIZE>()?;
    (of(content) == *found).then_some(content)
}
