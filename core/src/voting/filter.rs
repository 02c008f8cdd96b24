//! The voting node's application: a first-order low-pass filter.

use serde::{Deserialize, Serialize};

use crate::SignalId;
use crate::tasks::{Io, System};

/// Its variables have this many decimal places, so that rounding leaves the sixth alone.
pub const DECIMALS: u8 = 8;
/// Tω, in millionths: 10 ms between samples, times 12.566 rad/s for 2 Hz.
const T_OMEGA: i64 = 125_660;
const TWO: i64 = 2_000_000;

/// The filter's memory. It is in whole numbers, so that every module gets the very same result.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Filter {
    /// The variable that holds the previous input.
    pub last_input: SignalId,
    /// The variable that holds the previous output.
    pub last_output: SignalId,
}

impl Filter {
    /// One sample of ω ÷ (s + ω), by the bilinear transform.
    pub fn update(self, input: i32, io: &mut impl Io) -> i32 {
        let inputs = i64::from(input) + i64::from(io.read(self.last_input));
        let sum = T_OMEGA * inputs + (TWO - T_OMEGA) * i64::from(io.read(self.last_output));
        let output = (sum + (TWO + T_OMEGA) / 2).div_euclid(TWO + T_OMEGA) as i32;
        self.load(input, output, io);
        output
    }

    /// Sets its memory.
    pub fn load(self, last_input: i32, last_output: i32, io: &mut impl Io) {
        io.write(self.last_input, last_input);
        io.write(self.last_output, last_output);
    }
}

/// A test bench's task, which holds the node's output against a filter that has no faults.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Referee {
    /// The node's output, the right one, and how far apart they may be.
    values: [SignalId; 3],
    wrong: SignalId,
    previous: i32,
}

impl Referee {
    /// Takes the variables for those three, and for the count of wrong outputs.
    pub fn new(values: [SignalId; 3], wrong: SignalId) -> Self {
        Referee {
            values,
            wrong,
            previous: 0,
        }
    }

    /// The variable that counts wrong outputs.
    pub fn wrong(&self) -> SignalId {
        self.wrong
    }

    /// An output that has only stood still is late, which is not the same as wrong.
    pub fn judge(&mut self, io: &mut impl System) {
        let [output, ideal, tolerance] = self.values.map(|variable| io.read(variable));
        let has_moved = core::mem::replace(&mut self.previous, output) != output;
        if has_moved && output.abs_diff(ideal) > tolerance.unsigned_abs() {
            io.count(self.wrong);
        }
    }
}
