//! Draws the lane of a voting module's status wires.

use ticklab_core::textbook::protocols::voting::status;
use ticklab_trace::protocol_events;

use super::lanes::{LanePainter, visible};
use crate::canvas::SANS;

impl LanePainter<'_> {
    pub fn symbols(&self) {
        let palette = self.palette;
        for span in visible(&self.lanes.symbols, self.scale) {
            let (fill, ink) = match span.what {
                status::COMPARE => (&palette.accent, &palette.on_accent),
                status::AGREE => (&palette.good, &palette.panel),
                status::WIRE_TEST => (&palette.line, &palette.ink),
                _ => (&palette.bad, &palette.panel),
            };
            let (extent, name) = (self.extent(span), protocol_events::status_symbol(span.what));
            let fits = self.canvas.text_width(name, SANS) + 5.0 < extent.1 - extent.0;
            self.labelled_bar(
                extent,
                &if fits {
                    name.to_owned()
                } else {
                    format!("{:03b}", span.what)
                },
                fill,
                ink,
            );
        }
    }
}
