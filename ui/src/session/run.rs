//! A run in the page, made in slices so that the page never freezes.

use std::sync::Arc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_scenario::{Problem, Scenario};
use ticklab_sim::{Recording, Survey};
use ticklab_trace::decode::{self, Bus};
use ticklab_trace::stats::Stats;
use ticklab_trace::timeline::Timeline;

use super::Session;

/// Short enough that an edit's first picture comes at once, and long enough for most lessons' whole runs.
pub const SLICE_MS: f64 = 30.0;
/// A run that has this many events, at a pace that would give three times the most, is surveyed at once.
const EVENTS_TO_JUDGE_BY: usize = 150_000;
/// A survey ends once a jump would have to replay more steps than this.
const LONGEST_REPLAY: u64 = 400_000;
/// The steps on each side of the cursor of which a long run has every event.
const STRETCH_STEPS: u64 = 15_000;
/// A cursor within this many events of the stretch's edge brings a new stretch.
const MARGIN_EVENTS: usize = 200;

/// Why a run is no longer being extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    Stopped,
    Full,
}

pub struct Run {
    pub text: String,
    /// The whole run, or of a long one the stretch round the cursor. `timeline` has the same events.
    pub recording: Recording,
    pub timeline: Timeline,
    /// The whole of a run that is too long to record.
    pub survey: Option<Survey>,
    /// What was sent on each ADC's wires. It is read once the recording has ended.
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
        Ok(Run::of(text, Scenario::parse(text)?))
    }

    pub fn of(text: &str, scenario: Scenario) -> Run {
        let mut run = Run {
            text: text.to_owned(),
            timeline: Timeline::new(&scenario),
            recording: Recording::new(Arc::new(scenario)),
            survey: None,
            buses: Vec::new(),
            ending: None,
        };
        run.run_slice();
        run
    }

    pub fn scenario(&self) -> &Arc<Scenario> {
        self.recording.scenario()
    }

    /// The latest time that the cursor can go to.
    pub fn end(&self) -> Nanos {
        self.survey
            .as_ref()
            .map_or(0, Survey::end)
            .max(self.recording.end())
    }

    /// What all of it adds up to, and the time up to which that is.
    pub fn totals(&self) -> (&Stats, Nanos) {
        match &self.survey {
            Some(survey) => (survey.stats(), survey.end()),
            None => (self.recording.stats(), self.recording.end()),
        }
    }

    /// From when to when it has every event.
    pub fn recorded(&self) -> (Nanos, Nanos) {
        (
            self.recording.beginning().cursor().time,
            self.recording.end(),
        )
    }

    pub fn run_slice(&mut self) {
        // Each slice is followed by a new picture, which would be a quarter of a survey's work.
        let until = clock_ms()
            + if self.survey.is_some() {
                3.0 * SLICE_MS
            } else {
                SLICE_MS
            };
        while self.ending.is_none() && clock_ms() < until {
            let Some(survey) = &mut self.survey else {
                self.record_more();
                continue;
            };
            survey.extend(5000);
            if survey.is_complete() {
                self.ending = Some(Ending::Complete);
            } else if survey.checkpoint_gap() > LONGEST_REPLAY {
                self.ending = Some(Ending::Full);
            }
        }
    }

    fn record_more(&mut self) {
        let seen = self.recording.records().len();
        self.recording.extend(500);
        self.draw_lanes_from(seen);
        let expected = seen as f64 * self.scenario().duration as f64 / self.recording.end() as f64;
        let is_far_too_long =
            seen > EVENTS_TO_JUDGE_BY && expected > 3.0 * Recording::MAX_EVENTS as f64;
        if self.recording.is_complete() {
            self.ending = Some(Ending::Complete);
        } else if self.recording.is_full() || is_far_too_long {
            self.survey = Some(Survey::new(self.scenario().clone()));
        } else {
            return;
        }
        self.buses = decode::buses(self.recording.scenario(), &self.timeline);
    }

    fn draw_lanes_from(&mut self, first: usize) {
        self.recording.records()[first..]
            .iter()
            .for_each(|record| self.timeline.observe(record));
    }

    /// Whether a time lies outside the recorded stretch, or near an edge that is not the run's own.
    pub fn lacks(&self, time: Nanos) -> bool {
        let ((from, to), events) = (self.recorded(), self.recording.at_time(time).events);
        let is_early = from > 0 && (time < from || events < MARGIN_EVENTS);
        let is_late = time > to || events + MARGIN_EVENTS > self.recording.records().len();
        self.survey.as_ref().is_some_and(|survey| {
            time <= survey.end() && (is_early || is_late && !self.recording.is_complete())
        })
    }

    /// Moves a long run's stretch. Events are counted within it, so earlier cursors no longer hold.
    pub fn record_round(&mut self, time: Nanos) {
        let Some(survey) = &self.survey else {
            return;
        };
        self.recording = survey.stretch(time, STRETCH_STEPS);
        self.timeline = Timeline::resumed(
            self.scenario(),
            self.recorded().0,
            self.recording.beginning().stats(),
        );
        self.draw_lanes_from(0);
        self.buses = decode::buses(self.recording.scenario(), &self.timeline);
    }
}

impl Session {
    /// Puts the cursor at `time` in the present run, and goes on with that run until it ends.
    pub(super) fn follow_run(self, time: Nanos) {
        let (scenario, unfinished, reached) = self.run.with_untracked(|run| {
            let is_far_off = run.survey.is_some() && run.ending.is_none() && run.end() < time;
            (
                run.scenario().clone(),
                run.ending.is_none(),
                if is_far_off { 0 } else { time },
            )
        });
        // To follow a survey's head would mean a new stretch for every slice.
        self.seek(reached);
        if unfinished {
            self.awaited_time.set_value(
                (self.now.with_untracked(|now| now.cursor().time) < time).then_some(time),
            );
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
