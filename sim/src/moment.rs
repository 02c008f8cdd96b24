//! A place in a run, and the state there.

use ticklab_core::Nanos;
use ticklab_trace::stats::Stats;

use crate::Engine;

/// A place in a run. Many events share an instant, so a time alone is not enough.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// The time.
    pub time: Nanos,
    /// How many events have happened.
    pub events: usize,
}

/// The state of everything at a cursor.
#[derive(Clone, Debug)]
pub struct Moment {
    pub(crate) cursor: Cursor,
    pub(crate) engine: Engine,
    /// One step can give several events, so the engine may be a few past the cursor.
    pub(crate) engine_events: usize,
    pub(crate) engine_steps: u64,
    pub(crate) stats: Stats,
}

impl Moment {
    /// Events and steps are counted from here.
    pub(crate) fn first(time: Nanos, engine: Engine, stats: Stats) -> Self {
        Moment {
            cursor: Cursor { time, events: 0 },
            engine,
            engine_events: 0,
            engine_steps: 0,
            stats,
        }
    }

    /// Where in the run this is.
    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The engine, stopped there.
    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// What the events up to there add up to.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}
