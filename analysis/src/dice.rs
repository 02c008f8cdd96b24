//! Seeded choices, which can be changed and made again.

use std::ops::RangeInclusive;

use ticklab_core::textbook::work::Work;

/// Draws from the scenarios' own generator, whose sequence never changes.
pub struct Dice {
    /// `None` while replaying.
    source: Option<Work>,
    /// Each is counted from the low end of its range.
    rolls: Vec<u64>,
    used: usize,
}

impl Dice {
    /// The same seed gives the same rolls on every machine.
    pub fn new(seed: u32) -> Self {
        let source = Work::new(0, 1_000_000_000_000, seed.wrapping_mul(0x2545_F491));
        Dice {
            source: Some(source),
            ..Dice::replaying(Vec::new())
        }
    }

    /// Gives these rolls, and then always the lowest.
    pub fn replaying(rolls: Vec<u64>) -> Self {
        Dice {
            source: None,
            rolls,
            used: 0,
        }
    }

    /// Those that have been made, for [`Self::replaying`].
    pub fn rolls(&self) -> &[u64] {
        &self.rolls[..self.used]
    }

    /// A number in the range, which must not be empty.
    pub fn roll(&mut self, range: RangeInclusive<u64>) -> u64 {
        if self.used == self.rolls.len() {
            self.rolls.push(
                self.source
                    .as_mut()
                    .map_or(0, |source| source.next_duration() / 1000),
            );
        }
        let roll = &mut self.rolls[self.used];
        *roll %= range.end() - range.start() + 1;
        self.used += 1;
        range.start() + *roll
    }

    /// The lowest roll says no.
    pub fn one_in(&mut self, odds: u64) -> bool {
        self.roll(1..=odds) == odds
    }

    /// One of the choices.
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
