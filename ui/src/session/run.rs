//! A run in the page, made in slices so that the page never freezes.

use std::sync::Arc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_scenario::{Problem, Scenario};
use ticklab_sim::Recording;
use ticklab_trace::decode::{self, Bus};
use ticklab_trace::timeline::Timeline;

use super::Session;

/// Long enough for any lesson to finish in one slice, so that an edit shows no progress bar.
pub const SLICE_MS: f64 = 60.0;
/// A million events and their lanes take about 100 MB.
const MOST_EVENTS: usize = 1_000_000;
/// Beyond this, the replay from a checkpoint would make a jump feel slow.
const MOST_STEPS: u64 = 8_000_000;

/// Why a run is no longer being extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    Stopped,
    Full,
}

pub struct Run {
    pub text: String,
    pub recording: Recording,
    pub timeline: Timeline,
    /// What was sent on each ADC's wires. It is read once the run has ended.
    pub buses: Vec<Bus>,
    pub ending: Option<Ending>,
}

pub fn clock_ms() -> f64 {
    window()
        .performance()
        .map_or(0.0, |performance| performance.now())
}

impl Run {
    /// Reads the text, and runs its first slice.
    pub fn start(text: &str) -> Result<Run, Problem> {
        let scenario = Arc::new(Scenario::parse(text)?);
        let mut run = Run {
            text: text.to_owned(),
            timeline: Timeline::new(&scenario),
            recording: Recording::new(scenario),
            buses: Vec::new(),
            ending: None,
        };
        run.run_slice();
        Ok(run)
    }

    pub fn scenario(&self) -> &Arc<Scenario> {
        self.recording.scenario()
    }

    pub fn run_slice(&mut self) {
        let began = clock_ms();
        while self.ending.is_none() {
            let seen = self.recording.records().len();
            self.recording.extend(500);
            for record in &self.recording.records()[seen..] {
                self.timeline.observe(record);
            }
            if self.recording.is_complete() {
                self.ending = Some(Ending::Complete);
            } else if self.recording.records().len() > MOST_EVENTS
                || self.recording.steps() > MOST_STEPS
            {
                self.ending = Some(Ending::Full);
            } else if clock_ms() - began > SLICE_MS {
                return;
            }
        }
        self.buses = decode::buses(self.recording.scenario(), &self.timeline);
    }
}

impl Session {
    /// Puts the cursor at `time` in the present run, and goes on with that run until it ends.
    pub(super) fn follow_run(self, time: Nanos) {
        self.seek(time);
        let (scenario, unfinished) = self
            .run
            .with_untracked(|run| (run.scenario().clone(), run.ending.is_none()));
        if unfinished {
            self.awaited_time.set_value(Some(time));
            self.schedule_slice(scenario);
        }
    }

    fn schedule_slice(self, scenario: Arc<Scenario>) {
        let slice = move || {
            // The student may have edited, or left the step, since this was scheduled.
            let is_current =
                |run: &Run| Arc::ptr_eq(run.scenario(), &scenario) && run.ending.is_none();
            if self.run.try_with_untracked(is_current) != Some(true) {
                return;
            }
            self.run.update(Run::run_slice);
            match self.awaited_time.get_value() {
                Some(time) => self.follow_run(time),
                None => self.schedule_slice(scenario),
            }
        };
        Timeout::new(0, slice).forget();
    }

    pub fn stop_run(self) {
        self.run
            .update(|run| run.ending = run.ending.or(Some(Ending::Stopped)));
    }
}
