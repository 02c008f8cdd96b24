//! Seeded task sets, as scenarios.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::ops::RangeInclusive;

use ticklab_core::step::Work;
use ticklab_scenario::Scenario;

pub const MS: u64 = 1_000_000;

/// The scenarios' own generator, whose sequence never changes.
pub struct Dice(Work);

impl Dice {
    pub fn new(seed: u32) -> Self {
        Dice(Work::new(
            0,
            1_000_000_000_000,
            seed.wrapping_mul(0x2545_F491),
        ))
    }

    pub fn roll(&mut self, range: RangeInclusive<u64>) -> u64 {
        range.start() + self.0.next_duration() / 1000 % (range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, odds: u64) -> bool {
        self.roll(1..=odds) == 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.roll(1..=choices.len() as u64) as usize - 1]
    }

    /// So many of the choices, in any order.
    pub fn deal<T: Copy>(&mut self, choices: &[T], count: u64) -> Vec<T> {
        let mut left = choices.to_vec();
        let take = |_| left.swap_remove(self.roll(1..=left.len() as u64) as usize - 1);
        (0..count).map(take).collect()
    }
}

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
