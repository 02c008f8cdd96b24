//! Memory that is reached by its address.

/// A processor's address and data buses.
pub trait Bus {
    /// The byte at an address.
    fn read_byte(&mut self, address: u16) -> u8;
    /// Writes one byte.
    fn write_byte(&mut self, address: u16, byte: u8);

    /// Two bytes, the low one first.
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_le_bytes([
            self.read_byte(address),
            self.read_byte(address.wrapping_add(1)),
        ])
    }

    /// Writes two bytes, the low one first.
    fn write_word(&mut self, address: u16, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.write_byte(address, low);
        self.write_byte(address.wrapping_add(1), high);
    }
}
