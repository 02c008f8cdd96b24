//! A run too long to keep. It holds checkpoints and an overview, and records any stretch again on request.

use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_scenario::Scenario;
use ticklab_trace::overview::Overview;
use ticklab_trace::stats::Stats;

use crate::reel::Reel;
use crate::{Cursor, Engine, Moment, Recording};

/// The memory for checkpoints, in copies of a small node.
const MAX_NODE_COPIES: usize = 8192;

/// Its size does not grow with the length of the run.
#[derive(Clone, Debug)]
pub struct Survey {
    scenario: Arc<Scenario>,
    reel: Reel,
    overview: Overview,
}

impl Survey {
    /// Nothing has run yet.
    pub fn new(scenario: Arc<Scenario>) -> Self {
        let size: usize = scenario
            .nodes
            .iter()
            .map(|node| 1 + node.tasks.len() / 8)
            .sum();
        let first = Moment::first(0, Engine::new(scenario.clone()), Stats::new(&scenario));
        Survey {
            reel: Reel::new(first, (MAX_NODE_COPIES / size).clamp(32, 2048) & !1),
            overview: Overview::new(&scenario),
            scenario,
        }
    }

    /// Runs up to this many more steps of the engine.
    pub fn extend(&mut self, steps: u64) {
        self.reel
            .extend(steps, |record| self.overview.observe(&record));
    }

    /// Whether the run has reached the scenario's duration.
    pub fn is_complete(&self) -> bool {
        self.reel.is_complete()
    }

    /// How far it has come.
    pub fn end(&self) -> Nanos {
        self.reel.end(self.scenario.duration)
    }

    /// What all the events so far add up to.
    pub fn stats(&self) -> &Stats {
        &self.reel.head.stats
    }

    /// What is left of them to draw.
    pub fn overview(&self) -> &Overview {
        &self.overview
    }

    /// The most steps that [`Self::stretch`] must replay to reach its beginning.
    pub fn checkpoint_gap(&self) -> u64 {
        self.reel.gap
    }

    /// Records about this many steps on each side of a time. It begins and ends between instants.
    pub fn stretch(&self, time: Nanos, steps: u64) -> Recording {
        let (checkpoints, before) = (&self.reel.checkpoints, |time| {
            self.reel.before(Cursor { time, events: 0 })
        });
        // How long those steps take is judged by the pace up to the next checkpoint, or since the last.
        let next = checkpoints.get(before(time) + 1).unwrap_or(&self.reel.head);
        let earlier = &checkpoints[before(time).saturating_sub(1)];
        let pace = (next.cursor.time - earlier.cursor.time)
            / (next.engine_steps - earlier.engine_steps).max(1);
        let from = time.saturating_sub(pace.max(1).saturating_mul(steps));

        let Moment {
            mut engine,
            mut stats,
            ..
        } = checkpoints[before(from)].clone();
        engine.run_until(from, |record| stats.observe(&record));
        let mut stretch =
            Recording::from(self.scenario.clone(), Moment::first(from, engine, stats));
        while stretch.end() < time && !stretch.is_complete() {
            stretch.extend(steps / 16 + 1);
        }
        stretch.extend(steps);
        while stretch.head().engine.next_time() == Some(stretch.end()) {
            stretch.extend(1);
        }
        stretch
    }
}
