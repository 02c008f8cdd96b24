//! One step's scenario, its run and the cursor: the state that every panel shares.

mod editing;
mod focus;
mod playback;
mod run;

use std::sync::Arc;

use leptos::prelude::*;
use ticklab_core::{Nanos, SignalId};
use ticklab_exchange::work::Draft;
use ticklab_lessons::{Lesson, Step, View};
use ticklab_scenario::{NodeSpec, Problem, Scenario};
use ticklab_sim::Cursor;
use ticklab_trace::stats::NodeStats;

pub use focus::Now;
pub use playback::{SPEEDS, Speed};
pub use run::{Ending, Run, SLICE_MS, clock_ms};

use crate::progress::Progress;
use crate::window::Window;

#[derive(Clone, Copy)]
pub struct Session {
    pub lesson: &'static Lesson,
    pub step: &'static Step,
    /// Which variant of the lesson's exercise `step` holds.
    pub variant: usize,
    pub progress: Progress,
    /// The scenario as the student has it, sound or not.
    pub text: RwSignal<String>,
    /// Why `text` does not run, if it does not.
    pub problem: RwSignal<Option<Problem>>,
    /// The run of the last sound text.
    pub run: RwSignal<Run>,
    /// The run before the latest change, to compare with.
    pub previous: RwSignal<Option<Run>>,
    pub now: RwSignal<Now>,
    /// The stretch of time that the timeline shows.
    pub window: RwSignal<Window>,
    pub playing: RwSignal<bool>,
    pub speed: RwSignal<Speed>,
    /// While a prediction is unanswered, the time after which the run is covered.
    pub veil: Memo<Option<Nanos>>,
    /// Whether the cursor is too near the end for anything to happen at it.
    is_over: Memo<bool>,
    /// Where the cursor is to go once a long run has got that far.
    awaited_time: StoredValue<Option<Nanos>>,
    last_edit_ms: StoredValue<f64>,
    /// Outside a lesson: the scenario's name, and what keeps each change.
    sandbox: Option<(Signal<String>, Callback<Draft>)>,
}

impl Session {
    pub fn open(lesson: &'static Lesson, step: &'static Step, variant: usize) -> Self {
        let progress = expect_context::<Progress>();
        let draft = progress.with(lesson, |own| own.drafts.get(&step.id).cloned());
        Session {
            variant,
            ..Session::start(lesson, step, draft)
        }
    }

    /// Opens on enough of the run to show the slowest task twice, if the fastest can then be seen.
    pub fn in_sandbox(
        lesson: &'static Lesson,
        draft: Draft,
        cursor: Option<Nanos>,
        name: Signal<String>,
        keep: Callback<Draft>,
    ) -> Self {
        let session = Session {
            sandbox: Some((name, keep)),
            ..Session::start(lesson, &lesson.steps[0], Some(draft))
        };
        let scenario = untrack(|| session.scenario());
        let periods = || {
            scenario
                .nodes
                .iter()
                .flat_map(|node| {
                    (0..node.tasks.len()).map(|task| node.config.period_of(task as u16))
                })
                .filter(|period| *period > 0)
        };
        let wanted = periods()
            .min()
            .zip(periods().max())
            .map_or(Nanos::MAX, |(least, most)| {
                most.saturating_mul(2)
                    .clamp(least.saturating_mul(10), least.saturating_mul(100))
            });
        let window = Window::new(0, wanted, scenario.duration)
            .showing(cursor.unwrap_or(0), scenario.duration);
        session.window.set(window);
        session.speed.set(Speed::to_suit(window));
        session.follow_run(cursor.unwrap_or(window.to));
        session
    }

    /// The same run and cursor, with other panels. Each call leaks a step, which is small.
    pub fn with_view(self, view: View) -> Self {
        let mut step = self.step.clone();
        step.view = view;
        Session {
            step: Box::leak(Box::new(step)),
            ..self
        }
    }

    /// How the names of its files begin.
    pub fn file_stem(self) -> String {
        let name = self
            .sandbox
            .map(|(name, _)| name.get_untracked())
            .filter(|name| !name.is_empty());
        crate::files::plain_name(
            &name.unwrap_or_else(|| format!("{}-{}", self.lesson.id, self.step.id)),
        )
    }

    fn start(lesson: &'static Lesson, step: &'static Step, draft: Option<Draft>) -> Self {
        let progress = expect_context::<Progress>();
        let draft = draft.filter(|_| !crate::panic::take_fresh_start());
        let text = draft
            .as_ref()
            .map_or(&step.scenario, |draft| &draft.text)
            .clone();
        crate::panic::remember_work(&text);
        let candidates = [
            Some(&text),
            draft.as_ref().and_then(|draft| draft.last_good.as_ref()),
            Some(&step.scenario),
        ];
        let run = candidates
            .into_iter()
            .flatten()
            .find_map(|text| Run::start(text).ok());
        let run = run.expect("a lesson's own scenario is checked when it is loaded");
        let window = Window::new(
            step.view.from,
            step.view.to.unwrap_or(Nanos::MAX),
            run.scenario().duration,
        );
        let cursor = step.view.cursor.unwrap_or(window.from);
        // A phone has a quarter of the width, so it opens on the part round the cursor.
        let is_narrow = document()
            .body()
            .is_some_and(|body| body.client_width() < 600);
        let window = if is_narrow {
            window.zoomed(0.5, cursor, run.scenario().duration)
        } else {
            window
        };
        let answered = move || progress.with(lesson, |own| own.answers.contains_key(&step.id));
        let now = RwSignal::new(Now::at(&run, run.recording.at_time(0), false, None));
        let session = Session {
            lesson,
            step,
            variant: 0,
            progress,
            problem: RwSignal::new(Scenario::parse(&text).err()),
            text: RwSignal::new(text),
            now,
            is_over: Memo::new(move |_| now.with(editing::action_time).is_none()),
            run: RwSignal::new(run),
            speed: RwSignal::new(Speed::to_suit(window)),
            window: RwSignal::new(window),
            playing: RwSignal::new(false),
            veil: Memo::new(move |_| {
                step.prediction
                    .as_ref()
                    .filter(|_| !answered())
                    .map(|p| p.hide_after)
            }),
            awaited_time: StoredValue::new(None),
            previous: RwSignal::new(None),
            last_edit_ms: StoredValue::new(f64::MIN),
            sandbox: None,
        };
        session.follow_run(cursor);
        session.play_while_playing();
        session
    }

    pub fn scenario(self) -> Arc<Scenario> {
        self.run.with(|run| run.scenario().clone())
    }

    pub fn time(self) -> Nanos {
        self.now.with(|now| now.cursor().time)
    }

    /// The time after which nothing of a run may be shown.
    pub fn known_until(self, run: &Run) -> Nanos {
        self.veil
            .get()
            .unwrap_or(Nanos::MAX)
            .min(run.recording.end())
    }

    /// Looks at one node at the cursor. A panel that is about to be rebuilt for an edit may still
    /// ask for a node that has gone, and then gets the default.
    pub fn look<T: Default>(
        self,
        node: usize,
        look: impl FnOnce(&NodeSpec, &NodeStats, Nanos) -> Option<T>,
    ) -> T {
        let look = |now: &Now| {
            look(
                now.scenario.nodes.get(node)?,
                now.moment.stats().nodes.get(node)?,
                now.cursor().time,
            )
        };
        self.now.with(look).unwrap_or_default()
    }

    /// A pin's or a variable's value at the cursor.
    pub fn value(self, node: usize, signal: SignalId) -> i32 {
        self.look(node, |_, stats, _| {
            stats.status.values.get(usize::from(signal)).copied()
        })
    }

    /// Pauses at a time, and brings it into view.
    pub fn go_to(self, time: Nanos) {
        self.playing.set(false);
        self.seek(time);
        self.reveal_cursor();
    }

    /// Pauses at the place that `choose` picks, and speaks of the event just before it.
    pub fn step_to(self, choose: impl FnOnce(&Run, Cursor) -> Cursor) {
        self.playing.set(false);
        self.advance_by_event(choose);
    }

    /// Moves the cursor to a time, and leaves the timeline's window alone.
    pub fn seek(self, time: Nanos) {
        let time = time.min(self.limit());
        self.record_round(time);
        self.place(
            self.run.with_untracked(|run| run.recording.at_time(time)),
            false,
        );
    }

    fn record_round(self, time: Nanos) {
        if self.run.with_untracked(|run| run.lacks(time)) {
            self.run.update(|run| run.record_round(time));
        }
    }

    fn advance_by_event(self, choose: impl FnOnce(&Run, Cursor) -> Cursor) {
        let from = self.now.with_untracked(Now::cursor);
        let end_of = |time| {
            self.run
                .with_untracked(|run| run.recording.at_time(time).events)
        };
        let Cursor { time, events } = self.run.with_untracked(|run| choose(run, from));
        // A new stretch counts its events afresh, so the place is taken from the end of its instant.
        let to_come = end_of(time).saturating_sub(events);
        self.record_round(time.min(self.limit()));
        self.place(
            Cursor {
                time,
                events: end_of(time).saturating_sub(to_come),
            },
            true,
        );
        self.reveal_cursor();
    }

    /// The last time that the cursor may visit.
    fn limit(self) -> Nanos {
        self.veil
            .get_untracked()
            .unwrap_or(Nanos::MAX)
            .min(self.run.with_untracked(Run::end))
    }

    fn place(self, cursor: Cursor, stepped: bool) {
        self.awaited_time.set_value(None);
        let now = self.run.with_untracked(|run| {
            let cursor = cursor.min(run.recording.at_time(self.limit()));
            self.now
                .with_untracked(|earlier| Now::at(run, cursor, stepped, Some(earlier)))
        });
        self.now.set(now);
    }

    fn reveal_cursor(self) {
        let (time, duration) = self
            .now
            .with_untracked(|now| (now.cursor().time, now.scenario.duration));
        let window = self.window.get_untracked();
        if !window.contains(time) {
            self.window.set(window.showing(time, duration));
        }
    }
}
