//! A trace in the formats of other tools.
//!
//! Each format has a writer that streams, and a function that makes a whole file in memory.

mod candump;
mod csv;
mod markup;
mod svg;
mod table;
mod vcd;

use std::io;

use ticklab_core::Nanos;
use ticklab_scenario::{Problem, Scenario};

pub use self::candump::{CanInterfaces, Candump};
pub use self::csv::{Csv, as_text, columns};
pub use self::markup::escape;
pub use self::svg::{Band, Figure, figure_of};
pub use self::table::to_statistics;
pub use self::vcd::Vcd;
use crate::Record;

/// These events as CSV.
pub fn to_csv(scenario: &Scenario, records: &[Record]) -> String {
    in_memory(|out| {
        let mut csv = Csv::new(scenario, out)?;
        records.iter().try_for_each(|record| csv.write(record))?;
        csv.finish()
    })
}

/// These events as waveforms that go on until `end`.
pub fn to_vcd(scenario: &Scenario, records: &[Record], end: Nanos) -> String {
    in_memory(|out| {
        let mut vcd = Vcd::new(scenario, out)?;
        records.iter().try_for_each(|record| vcd.write(record))?;
        vcd.finish(end)
    })
}

/// The CAN frames among these events, as a candump log. Fails if the scenario has no CAN link.
pub fn to_candump(scenario: &Scenario, records: &[Record]) -> Result<String, Problem> {
    let interfaces = CanInterfaces::of(scenario)?;
    Ok(in_memory(|out| {
        let mut log = Candump::new(interfaces, out);
        records.iter().try_for_each(|record| log.write(record))?;
        log.finish()
    }))
}

fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("every format is text")
}
