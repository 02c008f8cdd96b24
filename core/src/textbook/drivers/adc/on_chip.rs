//! The microcontroller's own converter: no wires, and the least code.

use core::task::Poll;

use serde::{Deserialize, Serialize};

use super::Error;
use super::tries::Tries;

/// The bits in a code, as on the Pico.
pub const BITS: u32 = 12;
/// The reference, which is the Pico's supply.
pub const FULL_SCALE_MILLIVOLTS: u16 = 3300;

/// A converter's registers.
pub trait Converter {
    /// Begins a conversion, and forgets any earlier result.
    fn start(&mut self);
    /// The code, once the conversion has ended.
    fn result(&mut self) -> Option<u16>;
}

/// How far a sample has got.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct OnChip {
    started: bool,
    tries: Tries,
}

impl OnChip {
    /// The first call starts a conversion. Each later one is a try: one look for the result.
    pub fn poll(
        &mut self,
        converter: &mut impl Converter,
        tries_allowed: u16,
    ) -> Poll<Result<u16, Error>> {
        if !self.started {
            converter.start();
            self.started = true;
            return Poll::Pending;
        }
        let outcome = self.tries.count(converter.result(), tries_allowed);
        if outcome.is_ready() {
            self.started = false;
        }
        outcome
    }
}
