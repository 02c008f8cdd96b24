//! What is on a module's address and data buses: RAM, an EEPROM and two LEDs, with their faults.

use std::sync::Arc;

use ticklab_core::SignalId;
use ticklab_core::node::fault::Fault;
use ticklab_core::textbook::drivers::self_test::{GREEN_LED, INTERNAL_RAM, RAM, RED_LED, ROM};

/// What a bus reads as when nothing drives it.
const FLOATING: u8 = 0xFF;

#[derive(Clone, Debug)]
pub struct ExternalMemory {
    internal: Vec<u8>,
    /// Shared between checkpoints until one of them writes.
    ram: Arc<Vec<u8>>,
    leds: [(SignalId, bool); 2],
    pub faults: Vec<Fault>,
}

/// Stands in for a program, whose bytes matter only to the checksum.
fn code_byte(address: u16) -> u8 {
    (u32::from(address).wrapping_mul(0x9E37_79B9) >> 24) as u8
}

fn rom_byte(address: u16) -> u8 {
    let Some(place) = address.checked_sub(ROM.end - 2) else {
        return code_byte(address);
    };
    let sum = (ROM.start..ROM.end - 2).fold(0u16, |sum, address| {
        sum.wrapping_add(code_byte(address).into())
    });
    sum.to_le_bytes()[usize::from(place)]
}

fn forced(value: u16, line: u8, high: bool) -> u16 {
    (value & !(1 << line)) | (u16::from(high) << line)
}

impl ExternalMemory {
    pub fn new(leds: [SignalId; 2]) -> Self {
        ExternalMemory {
            internal: vec![0; INTERNAL_RAM.len()],
            ram: Arc::new(vec![0; RAM.len()]),
            leds: leds.map(|pin| (pin, false)),
            faults: Vec::new(),
        }
    }

    /// Memory keeps its contents, but the LEDs' latches clear.
    pub fn reset(&mut self) {
        self.leds.iter_mut().for_each(|led| led.1 = false);
    }

    /// The byte of the RAM that an address really reaches.
    fn cell(&self, address: u16) -> u16 {
        self.faults
            .iter()
            .fold(address - RAM.start, |offset, fault| match *fault {
                Fault::AddressLine { line, high } => forced(offset, line, high),
                _ => offset,
            })
    }

    pub fn read(&self, address: u16) -> u8 {
        if RAM.contains(&address) {
            let offset = self.cell(address);
            return self.faults.iter().fold(
                self.ram[usize::from(offset)],
                |byte, fault| match *fault {
                    Fault::DataBit { bit, high, cell }
                        if cell.is_none_or(|cell| cell == RAM.start + offset) =>
                    {
                        forced(byte.into(), bit, high) as u8
                    }
                    _ => byte,
                },
            );
        }
        match address {
            _ if ROM.contains(&address) => {
                rom_byte(address) ^ u8::from(self.faults.contains(&Fault::RomByte(address)))
            }
            _ if INTERNAL_RAM.contains(&address) => {
                self.internal[usize::from(address - INTERNAL_RAM.start)]
            }
            _ => FLOATING,
        }
    }

    /// Gives an LED's pin and its new level, if the write changes one.
    pub fn write(&mut self, address: u16, byte: u8) -> Option<(SignalId, bool)> {
        if RAM.contains(&address) {
            let offset = self.cell(address);
            Arc::make_mut(&mut self.ram)[usize::from(offset)] = byte;
        } else if INTERNAL_RAM.contains(&address) {
            self.internal[usize::from(address - INTERNAL_RAM.start)] = byte;
        }
        let led = &mut self.leds[[RED_LED, GREEN_LED]
            .iter()
            .position(|latch| *latch == address)?];
        let is_lit = byte & 1 == 1;
        (std::mem::replace(&mut led.1, is_lit) != is_lit).then_some(*led)
    }
}
