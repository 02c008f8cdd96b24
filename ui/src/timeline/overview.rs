//! Draws what is known of the whole run: the strip below the lanes, and a long run's unrecorded parts.

use ticklab_core::Nanos;
use ticklab_trace::overview::Overview;
use ticklab_trace::timeline::{Span, Spans};

use super::lanes::{cross, spaced, visible};
use super::paint::{OVERVIEW_HEIGHT, Picture};
use super::rows::Lane;
use crate::canvas::SANS;
use crate::window::{Scale, Window};

/// A recorded stretch that is narrower than this would show less than the overview does.
const NARROWEST_DETAIL: f64 = 30.0;

impl Picture<'_> {
    pub fn lanes_and_the_rest(&self) {
        let Some(survey) = &self.run.survey else {
            return self.lanes();
        };
        let (scale, (from, to)) = (self.scale, self.run.recorded());
        let (left, right) = (scale.x(from), scale.x(to));
        if right - left < NARROWEST_DETAIL {
            return self.unrecorded(survey.overview(), (scale.left - 4.0, scale.right + 4.0));
        }
        self.canvas.clipped(left, right, || self.lanes());
        self.unrecorded(survey.overview(), (scale.left - 4.0, left));
        self.unrecorded(survey.overview(), (right, scale.right + 4.0));
    }

    fn unrecorded(&self, overview: &Overview, (left, right): (f64, f64)) {
        let (canvas, palette, scale) = (self.canvas, self.palette, self.scale);
        let extent = |span: &Span| (scale.x(span.from), scale.x(span.to) + 1.5);
        let draw = || {
            for rows in self.rows.chunk_by(|a, b| a.node == b.node) {
                let node = &overview.nodes[rows[0].node];
                for row in rows {
                    let middle = row.top.midpoint(row.bottom);
                    let Lane::Task(task) = row.lane else {
                        if right - left > 200.0 && row.lane != Lane::Heading {
                            canvas.text(
                                "Click for the detail",
                                (left.midpoint(right), middle),
                                "center",
                                SANS,
                                &palette.muted,
                            );
                        }
                        continue;
                    };
                    let (task, band) = (usize::from(task), (middle, row.bottom - 2.0));
                    canvas.faint(0.35, || {
                        visible(&node.starts[task], scale).for_each(|span| {
                            canvas.rectangle(extent(span), band, palette.task(task))
                        })
                    });
                    visible(&node.misses[task], scale)
                        .for_each(|span| canvas.rectangle(extent(span), band, &palette.bad));
                    spaced(&node.misses[task], scale, 10.0)
                        .for_each(|span| cross(canvas, palette, scale.x(span.from), middle));
                }
                self.resets(&node.resets, rows);
            }
        };
        if right - left > 4.0 {
            canvas.clipped(left, right, draw);
        }
    }

    /// The whole run in one strip, so that a miss or a reset outside the window still shows.
    pub fn overview(&self) {
        let (canvas, palette) = (self.canvas, self.palette);
        let whole = overview_scale(self.scale, self.run.scenario().duration);
        let strip = self.strip();
        canvas.text(
            "whole run",
            (2.0, strip.0 + 5.0),
            "left",
            SANS,
            &palette.muted,
        );
        canvas.rounded((whole.left, whole.right), strip, 4.0, &palette.page);
        let shown = whole.x(self.scale.window.from);
        canvas.faint(0.25, || {
            canvas.rounded(
                (shown, whole.x(self.scale.window.to).max(shown + 3.0)),
                strip,
                4.0,
                &palette.accent,
            )
        });
        for node in self
            .run
            .survey
            .iter()
            .flat_map(|survey| &survey.overview().nodes)
        {
            self.mark_trouble(&node.resets, whole, strip);
            node.misses.iter().for_each(|misses| {
                self.mark_trouble(misses, whole, (strip.0 + 3.0, strip.1 - 3.0))
            });
        }
        for lanes in &self.run.timeline.nodes {
            self.mark_trouble(&lanes.resets, whole, strip);
            lanes.tasks.iter().for_each(|task| {
                self.mark_trouble(&task.misses, whole, (strip.0 + 3.0, strip.1 - 3.0))
            });
        }
    }

    fn strip(&self) -> (f64, f64) {
        (
            self.height().1 + 8.0,
            self.height().1 + OVERVIEW_HEIGHT - 2.0,
        )
    }

    pub fn cursor_in_overview(&self) {
        let (x, (top, bottom)) = (
            overview_scale(self.scale, self.run.scenario().duration).x(self.cursor),
            self.strip(),
        );
        self.canvas.rectangle(
            (x - 1.0, x + 1.0),
            (top - 2.0, bottom + 2.0),
            &self.palette.accent,
        );
    }

    fn mark_trouble<T>(&self, instants: &Spans<T>, whole: Scale, height: (f64, f64)) {
        let uncovered = visible(instants, whole)
            .take_while(|instant| self.veil.is_none_or(|veil| instant.from <= veil));
        for span in uncovered {
            self.canvas.rectangle(
                (whole.x(span.from) - 1.0, whole.x(span.to) + 1.0),
                height,
                &self.palette.bad,
            );
        }
    }
}

pub fn overview_scale(scale: Scale, duration: Nanos) -> Scale {
    let window = Window::new(0, duration, duration);
    Scale { window, ..scale }
}
