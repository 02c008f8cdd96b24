//! A run that is kept, so that any moment of it can be visited again.

use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::config::Executive;
use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_trace::Record;
use ticklab_trace::stats::Stats;

use crate::reel::Reel;
use crate::{Cursor, Engine, Moment};

const MAX_CHECKPOINTS: usize = 128;

/// A trace with checkpoints, made a slice at a time so that the caller stays responsive.
#[derive(Clone, Debug)]
pub struct Recording {
    scenario: Arc<Scenario>,
    records: Vec<Record>,
    reel: Reel,
}

impl Recording {
    /// As many events as the page keeps, with their lanes, in about 100 MB. It marks no longer run.
    pub const MAX_EVENTS: usize = 1_000_000;
    /// Beyond this, the replay from a checkpoint would make a jump feel slow.
    pub const MAX_STEPS: u64 = 8_000_000;

    /// Whether it has passed either of those.
    pub fn is_full(&self) -> bool {
        self.records.len() > Self::MAX_EVENTS || self.steps() > Self::MAX_STEPS
    }

    /// Nothing has run yet.
    pub fn new(scenario: Arc<Scenario>) -> Self {
        let first = Moment::first(0, Engine::new(scenario.clone()), Stats::new(&scenario));
        Recording::from(scenario, first)
    }

    pub(crate) fn from(scenario: Arc<Scenario>, first: Moment) -> Self {
        Recording {
            scenario,
            records: Vec::new(),
            reel: Reel::new(first, MAX_CHECKPOINTS),
        }
    }

    /// Runs up to this many more steps of the engine.
    pub fn extend(&mut self, steps: u64) {
        self.reel.extend(steps, |record| self.records.push(record));
    }

    /// The state before its first event. That is at time 0, unless a [`crate::Survey`] made it.
    pub fn beginning(&self) -> &Moment {
        &self.reel.checkpoints[0]
    }

    /// The state after its latest event.
    pub(crate) fn head(&self) -> &Moment {
        &self.reel.head
    }

    /// What is being run.
    pub fn scenario(&self) -> &Arc<Scenario> {
        &self.scenario
    }

    /// The trace so far.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// What the trace so far adds up to.
    pub fn stats(&self) -> &Stats {
        &self.reel.head.stats
    }

    /// How many steps the engine has made. The cost of a visit grows with it.
    pub fn steps(&self) -> u64 {
        self.reel.head.engine_steps
    }

    /// Whether the run has reached the scenario's duration.
    pub fn is_complete(&self) -> bool {
        self.reel.is_complete()
    }

    /// The latest time that can be visited.
    pub fn end(&self) -> Nanos {
        self.reel.end(self.scenario.duration)
    }

    /// The place at `time`, after everything that happens at that instant.
    pub fn at_time(&self, time: Nanos) -> Cursor {
        let time = time.min(self.end()).max(self.beginning().cursor.time);
        let events = self.records.partition_point(|record| record.time <= time);
        Cursor { time, events }
    }

    /// The place just after this many events, and at least the first.
    pub fn after_events(&self, events: usize) -> Cursor {
        let events = events.max(1).min(self.records.len());
        let time = self.records[..events]
            .last()
            .map_or(self.beginning().cursor.time, |record| record.time);
        Cursor { time, events }
    }

    /// The place just after the next event, or the end.
    pub fn step_forward(&self, from: Cursor) -> Cursor {
        match self.records.get(from.events) {
            Some(_) => self.after_events(from.events + 1),
            None => self.at_time(self.end()),
        }
    }

    /// The place just after the previous event.
    pub fn step_back(&self, from: Cursor) -> Cursor {
        let latest = self.after_events(from.events);
        if latest < from {
            latest
        } else {
            self.after_events(from.events.saturating_sub(1))
        }
    }

    /// The place just after a node's next tick, or the end. A super loop's ticks are its laps, and a
    /// kernel's are its releases.
    pub fn next_tick(&self, from: Cursor, node: usize) -> Cursor {
        let found = (from.events..self.records.len()).find(|&index| self.is_tick(index, node));
        found.map_or_else(
            || self.at_time(self.end()),
            |index| self.after_events(index + 1),
        )
    }

    /// The place just after a node's previous tick, or the beginning.
    pub fn previous_tick(&self, from: Cursor, node: usize) -> Cursor {
        let found = (0..self.step_back(from).events).rfind(|&index| self.is_tick(index, node));
        self.after_events(found.map_or(1, |index| index + 1))
    }

    fn is_tick(&self, index: usize, node: usize) -> bool {
        let (record, config) = (&self.records[index], &self.scenario.nodes[node].config);
        let has_ticks = config.ticks_from_timer() || config.ticks_from_link();
        match record.event {
            Event::Tick(_) => record.node == node,
            Event::Start(0) if config.executive == Executive::SuperLoop => record.node == node,
            // The releases of one instant count as one.
            Event::Release(_) if !has_ticks && config.executive != Executive::SuperLoop => {
                let is_followed = |next: &Record| {
                    next.time == record.time && matches!(next.event, Event::Release(_))
                };
                record.node == node && !self.records.get(index + 1).is_some_and(is_followed)
            }
            _ => false,
        }
    }

    /// The state at a cursor, replayed from the checkpoint before it. An earlier visit to
    /// this same recording, given as `from`, saves work when it lies nearer.
    pub fn visit(&self, cursor: Cursor, from: Option<Moment>) -> Moment {
        let checkpoint = &self.reel.checkpoints[self.reel.before(cursor)];
        let nearer = from.filter(|from| (checkpoint.cursor..=cursor).contains(&from.cursor));
        let mut moment = nearer.unwrap_or_else(|| checkpoint.clone());
        let whole_instant = cursor == self.at_time(cursor.time);
        // An unfinished recording may stop within an instant, and the engine must not pass it.
        while moment.engine_steps < self.steps()
            && moment
                .engine
                .next_time()
                .is_some_and(|time| time <= cursor.time)
            && (whole_instant || moment.engine_events < cursor.events)
        {
            moment.engine.step(|_| moment.engine_events += 1);
            moment.engine_steps += 1;
        }
        for record in &self.records[moment.cursor.events..cursor.events] {
            moment.stats.observe(record);
        }
        moment.cursor = cursor;
        moment
    }
}
