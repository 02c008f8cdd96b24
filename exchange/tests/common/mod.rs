//! What the importers' tests share.
#![allow(dead_code, reason = "each test file uses its own part")]

use proptest::test_runner::{Config, RngSeed};
use ticklab_exchange::{Imported, Options, Refusal, import};
use ticklab_scenario::Scenario;
use ticklab_trace::stats::Stats;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Imported {
    import("", bytes.as_ref(), &Options::default()).unwrap_or_else(|refusal| {
        panic!(
            "{}\n{}",
            refusal.problem,
            String::from_utf8_lossy(bytes.as_ref())
        )
    })
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> Refusal {
    import("", bytes.as_ref(), &Options::default()).unwrap_err()
}

/// Each task's name, execution time and period. The times are in microseconds.
pub fn tasks(imported: &Imported) -> Vec<(String, u64, u64)> {
    let node = Scenario::parse(&imported.text).unwrap().nodes.remove(0);
    let task = |(id, own): (u16, &ticklab_scenario::TaskSpec)| {
        (
            own.name.clone(),
            own.takes.longest / 1000,
            node.config.period_of(id) / 1000,
        )
    };
    (0..).zip(&node.tasks).map(task).collect()
}

/// Each task's worst response in a run, in microseconds.
pub fn responses(imported: &Imported) -> Vec<u64> {
    let scenario = Scenario::parse(&imported.text).unwrap();
    let stats = Stats::of(&scenario, &ticklab_sim::run(&scenario));
    stats
        .nodes
        .iter()
        .flat_map(|node| &node.tasks)
        .map(|task| task.response.map_or(0, |times| times.max.length / 1000))
        .collect()
}

#[track_caller]
pub fn says(sentences: &[String], words: &str) {
    assert!(
        sentences.iter().any(|sentence| sentence.contains(words)),
        "{words} in {sentences:?}"
    );
}
