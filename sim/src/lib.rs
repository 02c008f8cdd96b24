//! The world around the microcontrollers: time, processor occupancy, wires, inputs and faults.
//!
//! The simulator decides nothing that a board would. It moves the clock, and calls
//! [`ticklab_core::node::Node`] when a board's hardware would.
//!
//! ```
//! use ticklab_scenario::Scenario;
//! use ticklab_trace::stats::Stats;
//!
//! let scenario = Scenario::parse(r#"
//!     format = 1
//!     duration = "1s"
//!     [[node]]
//!     name = "main"
//!     scheduler = "cooperative"
//!     tick = "1ms"
//!     task = [{ name = "sample", period = 5, takes = "100us" }]
//! "#)?;
//! let stats = Stats::of(&scenario, &ticklab_sim::run(&scenario));
//! assert_eq!(stats.nodes[0].tasks[0].completed, 200);
//! # Ok::<(), ticklab_scenario::Problem>(())
//! ```

mod agenda;
pub mod can;
pub mod chips;
mod clock;
mod converter;
mod couplings;
mod deadlines;
mod engine;
mod external_memory;
mod machine;
mod medium;
pub mod memory;
mod moment;
mod peripherals;
mod port;
mod pwm;
mod recording;
mod reel;
mod released;
mod survey;
mod timer;

use std::sync::Arc;

use ticklab_scenario::Scenario;
use ticklab_trace::Record;

pub use engine::Engine;
pub use moment::{Cursor, Moment};
pub use recording::Recording;
pub use survey::Survey;

/// Runs a scenario to its end, and gives the whole trace.
pub fn run(scenario: &Scenario) -> Vec<Record> {
    let mut engine = Engine::new(Arc::new(scenario.clone()));
    let mut records = Vec::new();
    engine.run(u64::MAX, |record| records.push(record));
    records
}
