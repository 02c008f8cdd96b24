//! Moves the cursor on by itself.

use leptos::prelude::*;
use ticklab_core::Nanos;

use super::run::clock_ms;
use super::{Now, Session};
use crate::window::Window;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    EventsASecond(f64),
    TimesRealTime(f64),
}

pub const SPEEDS: &[(&str, Speed)] = &[
    ("1 event/s", Speed::EventsASecond(1.0)),
    ("4 events/s", Speed::EventsASecond(4.0)),
    ("1/100000", Speed::TimesRealTime(1.0 / 100_000.0)),
    ("1/20000", Speed::TimesRealTime(1.0 / 20_000.0)),
    ("1/5000", Speed::TimesRealTime(1.0 / 5000.0)),
    ("1/2000", Speed::TimesRealTime(1.0 / 2000.0)),
    ("1/500", Speed::TimesRealTime(1.0 / 500.0)),
    ("1/200", Speed::TimesRealTime(1.0 / 200.0)),
    ("1/50", Speed::TimesRealTime(1.0 / 50.0)),
    ("1/10", Speed::TimesRealTime(1.0 / 10.0)),
    ("1/4", Speed::TimesRealTime(1.0 / 4.0)),
    ("Real time", Speed::TimesRealTime(1.0)),
    ("10 ×", Speed::TimesRealTime(10.0)),
    ("100 ×", Speed::TimesRealTime(100.0)),
];

/// A hidden tab gets no frames, and should not leap ahead when it comes back.
const LONGEST_FRAME_MS: f64 = 250.0;

impl Speed {
    /// The speed at which the cursor crosses the window in about eight seconds.
    pub fn to_suit(window: Window) -> Speed {
        let wanted = window.length() as f64 / 8e9;
        let misfit = |speed: &Speed| match speed {
            Speed::TimesRealTime(rate) => (rate / wanted).ln().abs(),
            Speed::EventsASecond(_) => f64::INFINITY,
        };
        let speeds = SPEEDS.iter().map(|(_, speed)| *speed);
        speeds
            .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
            .unwrap_or(SPEEDS[0].1)
    }
}

impl Session {
    /// From the end, play starts again at the beginning.
    pub fn toggle_play(self) {
        if !self.playing.get_untracked() && self.is_at_limit() {
            self.go_to(0);
        }
        self.playing.update(|playing| *playing = !*playing);
    }

    fn is_at_limit(self) -> bool {
        let (cursor, limit) = (self.now.with_untracked(Now::cursor), self.limit());
        cursor.time >= limit
            && cursor >= self.run.with_untracked(|run| run.recording.at_time(limit))
    }

    pub(super) fn play_while_playing(self) {
        // Pausing and playing again between two frames must not start a second loop.
        let looping = StoredValue::new(false);
        Effect::new(move || {
            if self.playing.get() && !looping.get_value() {
                looping.set_value(true);
                self.on_next_frame(looping, clock_ms());
            }
        });
    }

    fn on_next_frame(self, looping: StoredValue<bool>, last_move_ms: f64) {
        request_animation_frame(move || {
            if self.playing.try_get_untracked() != Some(true) {
                looping.try_set_value(false);
                return;
            }
            let now_ms = clock_ms();
            let moved = self.advance(now_ms - last_move_ms);
            if self.is_at_limit() && self.run.with_untracked(|run| run.ending.is_some()) {
                self.playing.set(false);
            }
            self.on_next_frame(looping, if moved { now_ms } else { last_move_ms });
        });
    }

    /// Returns whether enough time had passed to move.
    fn advance(self, elapsed_ms: f64) -> bool {
        match self.speed.get_untracked() {
            Speed::EventsASecond(rate) if elapsed_ms < 1000.0 / rate => return false,
            Speed::EventsASecond(_) => {
                self.advance_by_event(|run, from| run.recording.step_forward(from))
            }
            Speed::TimesRealTime(rate) => {
                let ahead = (elapsed_ms.min(LONGEST_FRAME_MS) * 1e6 * rate) as Nanos;
                self.seek(self.now.with_untracked(Now::cursor).time + ahead);
                self.reveal_cursor();
            }
        }
        true
    }
}
