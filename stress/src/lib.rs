//! Tries to break `core`: each seed makes a scenario with faults, and its trace must keep some
//! promises. The manual is `docs/stress.md`.
//!
//! ```
//! use ticklab_stress::{Tally, try_seed};
//!
//! assert!(try_seed(7, None, &mut Tally::default()).is_ok());
//! ```

mod check;
mod generate;
mod shrink;
pub mod task_set;

use ticklab_analysis::dice::Dice;

pub use check::{Breach, Promise, Tally, check};

/// A seed whose scenario broke a promise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The seed.
    pub seed: u32,
    /// The simplest scenario that was found to break the same promise.
    pub scenario: String,
    /// How that one breaks it.
    pub breach: Breach,
}

/// The scenario of a seed. A `mistake` is named as in a scenario, and goes in every node.
pub fn scenario_of(seed: u32, mistake: Option<&str>) -> String {
    generate::scenario(&mut Dice::new(seed), mistake)
}

/// Checks the scenario of a seed.
///
/// # Errors
/// If it breaks a promise.
pub fn try_seed(seed: u32, mistake: Option<&str>, tally: &mut Tally) -> Result<(), Failure> {
    let mut dice = Dice::new(seed);
    let scenario = generate::scenario(&mut dice, mistake);
    check(&scenario, tally).map_err(|breach| {
        let found = Failure {
            seed,
            scenario,
            breach,
        };
        shrink::simplest(found, dice.rolls().to_vec(), mistake)
    })
}
