//! The task that keeps a tick true as its crystal warms and cools.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::SignalId;
use crate::textbook::drivers::timer::OVERFLOW;

/// The lowest temperature in [`RELOADS`], in °C.
pub const COLDEST: i32 = 10;

/// Reload values for a 50 ms tick from 10 to 30 °C, with a timer that counts microseconds at
/// 20 °C. Its crystal gains 20 ppm a degree, which is one count in 50,000.
pub const RELOADS: [u16; 21] = {
    let mut table = [0; 21];
    let mut index = 0;
    while index < table.len() {
        table[index] = (OVERFLOW - 49_990) as u16 - index as u16;
        index += 1;
    }
    table
};

/// Keeps the tick true as the temperature changes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Compensation {
    /// In whole degrees.
    pub temperature: SignalId,
    /// Counts to add to each tick, for a crystal that is fast even at 20 °C.
    pub trim: SignalId,
    /// The timer's reload register.
    pub reload: SignalId,
}

impl Compensation {
    /// A warm crystal runs fast, so the timer is given further to count.
    pub fn choose_reload(&self, io: &mut impl Io) {
        let degrees = io.read(self.temperature).saturating_sub(COLDEST);
        // Beyond the table, its nearest end is the best guess.
        let row = degrees.clamp(0, RELOADS.len() as i32 - 1) as usize;
        let reload = i32::from(RELOADS[row]).saturating_sub(io.read(self.trim));
        io.write(self.reload, reload.clamp(0, u16::MAX.into()));
    }
}
