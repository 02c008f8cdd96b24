//! The pages that describe the scenario format.

pub const MANUAL: &str = concat!(
    include_str!("../../../docs/scenarios.md"),
    include_str!("../../../docs/executives.md")
);
