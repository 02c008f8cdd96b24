//! Draws the timeline: labels, axis and lanes, and the cursor.

use ticklab_core::Nanos;
use ticklab_scenario::duration::{MICROSECOND, MILLISECOND, SECOND, in_units, show};
use ticklab_trace::timeline::Spans;

use super::lanes::{LanePainter, visible};
use super::rows::{AXIS_HEIGHT, Lane, Row};
use crate::canvas::{BOLD, Backdrop, Canvas, MONO, SANS};
use crate::session::Run;
use crate::text::shorten;
use crate::theme::Palette;
use crate::window::{Scale, Window};

/// The room below the lanes, for the overview.
pub const OVERVIEW_HEIGHT: f64 = 20.0;
const LABEL_CHARACTER: f64 = 7.3;
const LABEL_GAP: f64 = 12.0;

pub fn lanes_bottom(rows: &[Row]) -> f64 {
    rows.last().map_or(AXIS_HEIGHT, |row| row.bottom)
}

/// The labels get the room that they need, up to three tenths of the width.
pub fn scale(rows: &[Row], width: f64, window: Window) -> Scale {
    let longest = rows
        .iter()
        .map(|row| row.label.chars().count())
        .max()
        .unwrap_or(0);
    let left = (longest as f64 * LABEL_CHARACTER + LABEL_GAP + 1.0).min(width * 0.3);
    Scale {
        window,
        left,
        right: (width - 4.0).max(left + 1.0),
    }
}

pub struct Picture<'a> {
    pub canvas: &'a Canvas,
    pub palette: &'a Palette,
    pub run: &'a Run,
    pub rows: &'a [Row],
    pub scale: Scale,
    pub cursor: Nanos,
    pub veil: Option<Nanos>,
}

impl Picture<'_> {
    pub fn paint(&self, backdrop: Backdrop) {
        let (left, right) = (self.scale.left - 4.0, self.scale.right + 4.0);
        self.axis();
        backdrop.put_on(self.canvas, |canvas| {
            let still = Picture { canvas, ..*self };
            still.labels();
            canvas.clipped(left, right, || still.lanes_and_the_rest());
            still.overview();
        });
        self.canvas.clipped(left, right, || self.fade_the_future());
        self.cursor();
        self.cursor_in_overview();
    }

    pub fn height(&self) -> (f64, f64) {
        (AXIS_HEIGHT, lanes_bottom(self.rows))
    }

    fn labels(&self) {
        let (canvas, palette) = (self.canvas, self.palette);
        let room = ((self.scale.left - LABEL_GAP) / LABEL_CHARACTER) as usize;
        for row in self.rows {
            let (font, colour) = match row.lane {
                Lane::Heading => (BOLD, &palette.ink),
                Lane::Task(_) => (MONO, &palette.ink),
                _ => (MONO, &palette.muted),
            };
            if row.lane == Lane::Heading {
                canvas.rectangle(
                    (0.0, canvas.width),
                    (row.top + 1.0, row.bottom - 1.0),
                    &palette.page,
                );
            } else {
                canvas.rectangle(
                    (self.scale.left, self.scale.right),
                    (row.bottom - 2.0, row.bottom - 1.0),
                    &palette.line,
                );
            }
            let is_too_long = row.label.chars().count() > room;
            let label = row
                .label
                .strip_suffix(" interrupt")
                .filter(|_| is_too_long)
                .unwrap_or(&row.label);
            canvas.text(
                &shorten(label, room),
                (2.0, row.bottom - 9.0),
                "left",
                font,
                colour,
            );
        }
    }

    fn axis(&self) {
        let (scale, step) = (self.scale, self.scale.round_step(58.0));
        let cursor_room = self.canvas.text_width(&show(self.cursor), BOLD) / 2.0 + 12.0;
        let cursor_x = if scale.window.contains(self.cursor) {
            scale.x(self.cursor).min(self.canvas.width - cursor_room)
        } else {
            f64::INFINITY
        };
        let times = (scale.window.from.div_ceil(step)..).map_while(|count| count.checked_mul(step));
        for time in times.take_while(|time| *time <= scale.window.to) {
            let (x, label) = (scale.x(time), axis_label(time, step));
            self.canvas.faint(0.6, || {
                self.canvas.rectangle(
                    (x - 0.5, x + 0.5),
                    (AXIS_HEIGHT - 5.0, self.height().1),
                    &self.palette.line,
                )
            });
            let half = self.canvas.text_width(&label, SANS) / 2.0;
            if x + half < self.canvas.width && (x - cursor_x).abs() > half + cursor_room {
                self.canvas
                    .text(&label, (x, 11.0), "center", SANS, &self.palette.muted);
            }
        }
    }

    pub fn lanes(&self) {
        for rows in self.rows.chunk_by(|a, b| a.node == b.node) {
            let (node, lanes) = (
                &self.run.scenario().nodes[rows[0].node],
                &self.run.timeline.nodes[rows[0].node],
            );
            let (canvas, palette, scale, end) = (
                self.canvas,
                self.palette,
                self.scale,
                self.run.recording.end(),
            );
            for row in rows {
                LanePainter {
                    buses: &self.run.buses,
                    link: node.link.map(|link| &self.run.scenario().links[link]),
                    timeline: &self.run.timeline,
                    canvas,
                    palette,
                    scale,
                    node,
                    lanes,
                    row,
                    end,
                }
                .paint();
            }
            self.resets(&lanes.resets, rows);
        }
    }

    pub fn resets<T>(&self, resets: &Spans<T>, rows: &[Row]) {
        let (top, bottom, colour) = (rows[0].top, lanes_bottom(rows), &self.palette.bad);
        for reset in visible(resets, self.scale) {
            let x = self.scale.x(reset.from);
            self.canvas.rectangle(
                (x - 1.0, self.scale.x(reset.to) + 1.0),
                (top, bottom),
                colour,
            );
            self.canvas
                .polygon(&[(x - 5.0, top), (x + 5.0, top), (x, top + 7.0)], colour);
        }
    }

    fn fade_the_future(&self) {
        let (canvas, palette, right) = (self.canvas, self.palette, self.scale.right + 4.0);
        canvas.faint(0.42, || {
            canvas.rectangle(
                (self.scale.x(self.cursor), right),
                self.height(),
                &palette.panel,
            )
        });
        let Some(left) = self
            .veil
            .map(|time| self.scale.x(time))
            .filter(|left| *left < right)
        else {
            return;
        };
        canvas.rectangle((left, right), self.height(), &palette.page);
        canvas.faint(0.5, || {
            canvas.stripes((left, right), self.height(), &palette.line)
        });
        let centre = (
            (left + right) / 2.0,
            (self.height().0 + self.height().1) / 2.0,
        );
        let label = if right - left > 230.0 {
            "Answer the prediction to see the rest"
        } else {
            "Predict first"
        };
        let half = canvas.text_width(label, BOLD) / 2.0 + 10.0;
        canvas.rounded(
            (centre.0 - half, centre.0 + half),
            (centre.1 - 12.0, centre.1 + 12.0),
            6.0,
            &palette.panel,
        );
        canvas.text(label, centre, "center", BOLD, &palette.ink);
    }

    fn cursor(&self) {
        if !self.scale.window.contains(self.cursor) {
            return;
        }
        let (canvas, x, label) = (self.canvas, self.scale.x(self.cursor), show(self.cursor));
        canvas.rectangle(
            (x - 1.0, x + 1.0),
            (18.0, self.height().1),
            &self.palette.accent,
        );
        let half = canvas.text_width(&label, BOLD) / 2.0 + 8.0;
        let centre = x.min(canvas.width - half);
        canvas.rounded(
            (centre - half, centre + half),
            (1.0, 20.0),
            9.0,
            &self.palette.accent,
        );
        canvas.text(
            &label,
            (centre, 11.0),
            "center",
            BOLD,
            &self.palette.on_accent,
        );
    }
}

/// In a unit that suits the step, so that all the labels of an axis share it.
pub fn axis_label(time: Nanos, step: Nanos) -> String {
    let (unit, name) = match step {
        _ if step >= SECOND / 2 => (SECOND, "s"),
        _ if step >= 100 * MICROSECOND || (time >= MILLISECOND && step >= MICROSECOND) => {
            (MILLISECOND, "ms")
        }
        _ => (MICROSECOND, "µs"),
    };
    format!("{} {name}", in_units(time, unit))
}
