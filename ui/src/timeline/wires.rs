//! Draws a link's wires, down to their bits, and the state of many slaves at once.

use ticklab_core::Nanos;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;
use ticklab_scenario::LinkSpec;
use ticklab_trace::decode::Field;
use ticklab_trace::timeline::{Span, Spans, Timeline};
use ticklab_trace::waveform::Waveform;

use super::lanes::{LanePainter, spaced, visible};
use crate::canvas::SANS;
use crate::wire_fields::wire_fields;

/// The level of a wire that two drivers pull opposite ways.
pub const CONFLICT: i32 = 2;
impl LanePainter<'_> {
    fn pixels_a_bit(&self, link: &LinkSpec) -> f64 {
        link.bit_nanos() / self.scale.nanos_a_pixel()
    }

    fn fields_in_view(&self, link: &LinkSpec, wire: usize) -> Spans<Field> {
        let window = self.scale.window;
        wire_fields(
            link,
            &self.lanes.lines[wire],
            window.from,
            window.to,
            self.end,
        )
    }

    pub fn line(&self, link: &LinkSpec, wire: usize) {
        let (wave, height) = (&self.lanes.lines[wire], self.bar_height());
        if self.pixels_a_bit(link) >= 3.0 {
            visible(&self.fields_in_view(link, wire), self.scale)
                .for_each(|field| self.bits(field, wave, self.pixels_a_bit(link) >= 9.0));
        }
        let (levels, (high, low)) = (self.levels(wave), (height.0 - 1.0, height.1 - 1.0));
        for (extent, _) in levels.iter().filter(|level| level.1 == Some(CONFLICT)) {
            self.canvas.faint(0.5, || {
                self.canvas.rectangle(*extent, height, &self.palette.bad)
            });
        }
        self.wave(&levels, (high, low), |level| match level {
            0 => low,
            CONFLICT => high.midpoint(low),
            _ => high,
        });
    }

    fn bits(&self, field: &Span<Field>, wave: &Waveform, with_digits: bool) {
        let (count, (top, bottom)) = (Nanos::from(field.what.bits), self.bar_height());
        let edge = |bit: Nanos| field.from + (field.to - field.from) * bit / count;
        for bit in 0..count {
            if field
                .what
                .stuffed
                .checked_shr(bit as u32)
                .is_some_and(|stuffed| stuffed & 1 == 1)
            {
                self.canvas.faint(0.55, || {
                    self.canvas.rectangle(
                        self.between(edge(bit), edge(bit + 1)),
                        (top, bottom),
                        &self.palette.lamps[1],
                    )
                });
            }
            if with_digits {
                let middle = edge(bit).midpoint(edge(bit + 1));
                let digit = ["0", "1", "?"][wave.value_at(middle).clamp(0, CONFLICT) as usize];
                self.canvas.text(
                    digit,
                    (self.scale.x(middle), (top + bottom) / 2.0),
                    "center",
                    SANS,
                    &self.palette.muted,
                );
            }
        }
    }

    pub fn decoded(&self, link: &LinkSpec, wire: usize) {
        let palette = self.palette;
        if self.pixels_a_bit(link) < 1.0 {
            return self.label(
                (self.scale.left, self.scale.right),
                "Zoom in to read the bits",
                &palette.muted,
            );
        }
        for field in visible(&self.fields_in_view(link, wire), self.scale) {
            let (left, right) = self.extent(field);
            let (fill, ink) = if field.what.is_error {
                (&palette.bad, &palette.panel)
            } else {
                (&palette.line, &palette.ink)
            };
            let extent = (left, (right - 1.0).max(left + 1.0));
            // Where the whole label does not fit, its number or its beginning may.
            let label = field.what.label.as_str();
            let beginning = |length| label.get(..length).filter(|_| field.what.bits == 1);
            let mut forms = [
                Some(label),
                label.rsplit("0x").next(),
                beginning(4),
                beginning(1),
            ]
            .into_iter()
            .flatten();
            let fits = |form: &&str| self.canvas.text_width(form, SANS) + 5.0 < extent.1 - extent.0;
            self.labelled_bar(extent, forms.find(fits).unwrap_or(""), fill, ink);
        }
    }

    pub fn mishaps(&self) {
        let palette = self.palette;
        let mishaps: Vec<_> = spaced(&self.lanes.mishaps, self.scale, 4.0).collect();
        for (index, mishap) in mishaps.iter().enumerate() {
            let left = self.scale.x(mishap.from);
            let next = mishaps
                .get(index + 1)
                .map_or(self.scale.right, |next| self.scale.x(next.from));
            let wanted = left + self.canvas.text_width(mishap.what, SANS) + 7.0;
            self.labelled_bar(
                (left, if wanted < next { wanted } else { left + 2.0 }),
                mishap.what,
                &palette.bad,
                &palette.panel,
            );
        }
    }

    /// 1 where the node pulls a CAN bus dominant.
    pub fn drive(&self) {
        for (extent, _) in self
            .levels(&self.lanes.drive)
            .into_iter()
            .filter(|level| level.1 != Some(0))
        {
            self.canvas
                .rectangle(extent, self.bar_height(), &self.palette.muted);
        }
    }

    /// An area as tall as the share of the slaves that are running.
    pub fn crowd(&self, link: &LinkSpec, timeline: &Timeline) {
        const STEP: f64 = 4.0;
        let (scale, (top, bottom)) = (self.scale, self.bar_height());
        let slaves: Vec<_> = link
            .members
            .iter()
            .filter(|node| **node != self.row.node)
            .map(|node| &timeline.nodes[*node].network)
            .collect();
        for column in 0..((scale.right - scale.left) / STEP) as u32 {
            let offset = f64::from(column) * STEP;
            let time = scale.window.from + (offset * scale.nanos_a_pixel()) as Nanos;
            let is_running = |states: &&&Spans<NetworkState>| {
                states
                    .between(time, time)
                    .last()
                    .is_some_and(|state| state.what == NetworkState::Running)
            };
            let share = slaves.iter().filter(is_running).count() as f64 / slaves.len() as f64;
            if time < self.end && share > 0.0 {
                let left = scale.left + offset;
                self.canvas.rectangle(
                    (left, left + STEP + 0.5),
                    (bottom - (share * (bottom - top)).max(1.0), bottom),
                    &self.palette.good,
                );
            }
        }
    }
}
