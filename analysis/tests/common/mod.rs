//! Seeded task sets, as scenarios.

#![allow(dead_code, reason = "each test file uses its own part")]

use ticklab_scenario::Scenario;

pub const MS: u64 = 1_000_000;

/// One node with tasks `t0`, `t1` and so on, each with these keys.
pub fn text(scheduler: &str, duration: &str, options: &str, tasks: &[impl AsRef<str>]) -> String {
    let rows: String = (0..)
        .zip(tasks)
        .map(|(place, keys)| format!("  {{ name = 't{place}', {} }},\n", keys.as_ref()))
        .collect();
    format!(
        "format = 1\nduration = '{duration}'\n[[node]]\nname = 'main'\nscheduler = '{scheduler}'\n{options}\ntask = [\n{rows}]\n"
    )
}

#[track_caller]
pub fn parse(text: &str) -> Scenario {
    Scenario::parse(text).unwrap_or_else(|problem| panic!("{problem:?}\n{text}"))
}
