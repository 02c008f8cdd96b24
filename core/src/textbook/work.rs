//! A length of time that varies from one run to the next.

use serde::{Deserialize, Serialize};

use crate::Nanos;

/// A repeatable sequence of times between two bounds. It models how long a calculation takes,
/// the gap between two interrupts, or a release jitter.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Work {
    shortest: Nanos,
    /// How many microseconds longer it may take.
    spread_us: u32,
    random: u32,
}

impl Work {
    /// Work that takes `shortest` plus a whole number of microseconds, up to `longest`.
    /// The same seed gives the same times on every machine.
    pub fn new(shortest: Nanos, longest: Nanos, seed: u32) -> Self {
        let spread_us = longest.saturating_sub(shortest) / 1000;
        Work {
            shortest,
            spread_us: u32::try_from(spread_us).unwrap_or(u32::MAX),
            random: seed,
        }
    }

    /// The least time that it takes.
    pub fn shortest(&self) -> Nanos {
        self.shortest
    }

    /// The most time that it takes.
    pub fn longest(&self) -> Nanos {
        self.shortest + Nanos::from(self.spread_us) * 1000
    }

    /// Draws the time of the next run.
    #[inline]
    pub fn next_duration(&mut self) -> Nanos {
        if self.spread_us == 0 {
            return self.shortest;
        }
        // A counter, scrambled by MurmurHash3's finaliser. Saved scenarios rely on this
        // sequence, so it is spelled out here, where no library update can change it.
        self.random = self.random.wrapping_add(0x9E37_79B9);
        let mut bits = self.random;
        bits = (bits ^ (bits >> 16)).wrapping_mul(0x85EB_CA6B);
        bits = (bits ^ (bits >> 13)).wrapping_mul(0xC2B2_AE35);
        bits ^= bits >> 16;
        let extra_us = (u64::from(bits) * (u64::from(self.spread_us) + 1)) >> 32;
        self.shortest + extra_us * 1000
    }
}
