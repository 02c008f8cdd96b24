//! A first-order low-pass filter: it lets slow changes through, and smooths out quick ones.
//!
//! The filter is ω ÷ (s + ω), made digital by the bilinear transform. Its cut-off is 2 Hz when it is
//! called every 10 ms. It works in whole numbers, so every processor gets exactly the same result.
//!
//! ```
//! use ticklab_core::textbook::control::filter::low_pass;
//!
//! // After a step from 0 to 1000, the output is 1000 × Tω ÷ (2 + Tω), where Tω is 0.12566.
//! assert_eq!(low_pass(1000, 0, 0), 59);
//! // An input that stays the same comes through unchanged.
//! assert_eq!(low_pass(1000, 1000, 1000), 1000);
//! ```

use serde::{Deserialize, Serialize};

use crate::SignalId;
use crate::textbook::platform::Variables;

/// The variables of a [`Filter`] have this many decimal places, so that rounding leaves the sixth alone.
pub const DECIMALS: u8 = 8;
/// Tω, in millionths: 10 ms between samples, times 12.566 rad/s for 2 Hz.
const T_OMEGA: i64 = 125_660;
/// The number 2, in millionths.
const TWO: i64 = 2_000_000;

/// The output for this sample, given the input and the output of the sample before.
pub fn low_pass(input: i32, last_input: i32, last_output: i32) -> i32 {
    let inputs = i64::from(input) + i64::from(last_input);
    let sum = T_OMEGA * inputs + (TWO - T_OMEGA) * i64::from(last_output);
    let divisor = TWO + T_OMEGA;
    // Adding half the divisor rounds to the nearest whole number.
    (sum + divisor / 2).div_euclid(divisor) as i32
}

/// A filter that keeps its memory in two of the program's variables, where other code can reach it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Filter {
    /// The variable that holds the previous input.
    pub last_input: SignalId,
    /// The variable that holds the previous output.
    pub last_output: SignalId,
}

impl Filter {
    /// Takes one sample, and gives the output.
    pub fn update(self, input: i32, variables: &mut impl Variables) -> i32 {
        let last_input = variables.get(self.last_input);
        let last_output = variables.get(self.last_output);
        let output = low_pass(input, last_input, last_output);
        self.load(input, output, variables);
        output
    }

    /// Sets the filter's memory.
    pub fn load(self, last_input: i32, last_output: i32, variables: &mut impl Variables) {
        variables.set(self.last_input, last_input);
        variables.set(self.last_output, last_output);
    }
}
