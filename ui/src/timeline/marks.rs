//! Draws a kernel's context switches, a node's roles in its protocol, and their reports.

use ticklab_trace::protocol_events;

use super::lanes::{LanePainter, spaced, visible};

impl LanePainter<'_> {
    pub fn switches(&self) {
        for span in visible(&self.lanes.switches, self.scale) {
            self.canvas
                .rectangle(self.extent(span), self.bar_height(), &self.palette.ink);
        }
    }

    pub fn roles(&self) {
        let palette = self.palette;
        for span in visible(&self.lanes.roles, self.scale) {
            let (left, right) = self.extent(span);
            let (fill, ink) = match span.what {
                "master" => (&palette.accent, &palette.on_accent),
                "testing" => (&palette.bad, &palette.panel),
                "slave" | "operational" => (&palette.good, &palette.panel),
                _ => (&palette.line, &palette.ink),
            };
            self.labelled_bar((left, (right - 1.0).max(left + 1.5)), span.what, fill, ink);
        }
    }

    /// Draws a mark for each report, with its words if there is room before the next mark.
    pub fn protocol_events(&self) {
        let (palette, mut marks) = (
            self.palette,
            spaced(&self.lanes.news, self.scale, 3.0).peekable(),
        );
        while let Some(mark) = marks.next() {
            let (left, next) = (
                self.scale.x(mark.from),
                marks
                    .peek()
                    .map_or(self.scale.right, |next| self.scale.x(next.from)),
            );
            let ink = if protocol_events::is_bad(mark.what) {
                &palette.bad
            } else {
                &palette.muted
            };
            self.canvas
                .rectangle((left - 1.0, left + 1.0), self.bar_height(), ink);
            self.label(
                (left + 1.0, next),
                &protocol_events::label(self.node, mark.what),
                ink,
            );
        }
        // Marks that are close together were skipped above, so those of failures are drawn again.
        let in_view = self
            .lanes
            .news
            .between(self.scale.window.from, self.scale.window.to);
        for x in in_view
            .iter()
            .filter(|mark| protocol_events::is_bad(mark.what))
            .take(2000)
            .map(|mark| self.scale.x(mark.from))
        {
            self.canvas
                .rectangle((x - 1.5, x + 1.5), self.bar_height(), &palette.bad);
        }
    }
}
