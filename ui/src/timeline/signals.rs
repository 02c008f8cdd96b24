//! Draws the lanes of pins and variables.

use ticklab_core::{Nanos, SignalId};
use ticklab_trace::waveform::Waveform;

use super::lanes::LanePainter;

/// How far across a value holds, and that value.
pub type Level = ((f64, f64), Option<i32>);

impl LanePainter<'_> {
    /// Each value in the window with its extent. `None` stands for changes too close to tell apart.
    pub fn levels(&self, wave: &Waveform) -> Vec<Level> {
        let until = self.scale.window.to.min(self.end);
        let (mut levels, mut time) = (Vec::new(), self.scale.window.from);
        while time < until {
            let (later, next_pixel) = (
                wave.after(time),
                time + (2.0 * self.scale.nanos_a_pixel()) as Nanos + 1,
            );
            let (next, value) = match later {
                [_, (second, _), ..] if *second < next_pixel => (next_pixel, None),
                _ => (
                    later.first().map_or(until, |change| change.0),
                    Some(wave.value_at(time)),
                ),
            };
            let right = self.scale.x(next.min(until));
            match (levels.last_mut(), value) {
                (Some(((_, end), None)), None) => *end = right,
                _ => levels.push(((self.scale.x(time), right), value)),
            }
            time = next;
        }
        levels
    }

    pub fn pin(&self, pin: SignalId) {
        let (high, low) = (self.bar_height().0, self.y(0.0) - 1.0);
        let word = self.node.signal(pin).device.traits().high_level;
        let levels = self.levels(&self.lanes.signals[usize::from(pin)]);
        let highs = || {
            levels
                .iter()
                .filter(|level| level.1.is_some_and(|value| value != 0))
                .map(|level| level.0)
        };
        self.canvas.faint(0.08, || {
            highs().for_each(|extent| {
                self.canvas
                    .rectangle(extent, (high, low), &self.palette.ink)
            })
        });
        highs()
            .for_each(|(left, right)| self.label((left + 2.0, right), word, &self.palette.muted));
        self.wave(
            &levels,
            (high, low),
            |value| if value == 0 { low } else { high },
        );
    }

    /// Draws a square wave, as upright and level strokes, and as a band where it is too fast to see.
    pub fn wave(&self, levels: &[Level], (high, low): (f64, f64), height_of: impl Fn(i32) -> f64) {
        const HALF_STROKE: f64 = 0.7;
        let (canvas, ink) = (self.canvas, &self.palette.ink);
        let mut last = None;
        for &((left, right), value) in levels {
            let y = value.map(&height_of);
            if let (Some(from), Some(to)) = (last, y) {
                canvas.rectangle(
                    (left - HALF_STROKE, left + HALF_STROKE),
                    (to.min(from) - HALF_STROKE, to.max(from) + HALF_STROKE),
                    ink,
                );
            }
            match y {
                Some(y) => canvas.rectangle((left, right), (y - HALF_STROKE, y + HALF_STROKE), ink),
                None => canvas.rectangle(
                    (left, right),
                    (high - HALF_STROKE, low + HALF_STROKE),
                    &self.palette.muted,
                ),
            }
            last = y;
        }
    }

    pub fn variable(&self, variable: SignalId) {
        let (wave, notation) = (
            &self.lanes.signals[usize::from(variable)],
            &self.node.signal(variable).notation,
        );
        for ((left, right), value) in self.levels(wave) {
            let label = value.map_or(String::new(), |value| notation.show(value));
            self.labelled_bar(
                (left, (right - 2.0).max(left + 1.0)),
                &label,
                &self.palette.line,
                &self.palette.ink,
            );
        }
    }
}
