//! Draws what happened in one lane.

use ticklab_core::Nanos;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::error::port_value;
use ticklab_core::textbook::protocols::shared_clock::{Delivery, NetworkState};
use ticklab_scenario::{LinkSpec, NodeSpec};
use ticklab_trace::decode::Bus;
use ticklab_trace::timeline::{NodeLanes, Span, Spans, Timeline};
use ticklab_trace::words;

use super::rows::{Lane, Row};
use crate::canvas::{BOLD, Canvas, SANS};
use crate::theme::Palette;
use crate::window::Scale;

const NARROWEST_LABEL: f64 = 12.0;

/// Skips what would land on a pixel that is already drawn, so the work is bounded by the width.
pub fn visible<T>(spans: &Spans<T>, scale: Scale) -> impl Iterator<Item = &Span<T>> {
    spaced(spans, scale, 1.0)
}

/// Skips what would end within this many pixels of the start of the span before.
pub fn spaced<T>(spans: &Spans<T>, scale: Scale, pixels: f64) -> impl Iterator<Item = &Span<T>> {
    let mut rest = spans.between(scale.window.from, scale.window.to);
    std::iter::from_fn(move || {
        let (span, later) = rest.split_first()?;
        let drawn_until = span.from + (pixels * scale.nanos_a_pixel()) as Nanos;
        rest = &later[later.partition_point(|next| next.to < drawn_until)..];
        Some(span)
    })
}

/// The mark of a miss.
pub fn cross(canvas: &Canvas, palette: &Palette, x: f64, y: f64) {
    for (width, colour) in [(4.5, &palette.panel), (2.0, &palette.bad)] {
        canvas.line(&[(x - 4.0, y - 4.0), (x + 4.0, y + 4.0)], width, colour);
        canvas.line(&[(x - 4.0, y + 4.0), (x + 4.0, y - 4.0)], width, colour);
    }
}

pub struct LanePainter<'a> {
    pub canvas: &'a Canvas,
    pub palette: &'a Palette,
    pub scale: Scale,
    pub node: &'a NodeSpec,
    pub lanes: &'a NodeLanes,
    pub buses: &'a [Bus],
    pub link: Option<&'a LinkSpec>,
    pub timeline: &'a Timeline,
    pub row: &'a Row,
    /// Where the recording ends, and with it every open span.
    pub end: Nanos,
}

impl LanePainter<'_> {
    pub fn paint(&self) {
        let (lanes, palette) = (self.lanes, self.palette);
        match self.row.lane {
            Lane::Heading | Lane::Mode => {
                self.roles();
                self.network_states();
                self.modes();
            }
            Lane::Bus(bus) => {
                for span in self
                    .buses
                    .get(bus)
                    .into_iter()
                    .flat_map(|bus| visible(&bus.spans, self.scale))
                {
                    let (left, right) = self.extent(span);
                    self.labelled_bar(
                        (left, (right - 1.0).max(left + 1.5)),
                        &span.what,
                        &palette.accent,
                        &palette.on_accent,
                    );
                }
            }
            Lane::Serial => {
                for byte in spaced(&lanes.bytes, self.scale, 3.0) {
                    let (x, sign) = (
                        self.scale.x(byte.from),
                        if byte.what == b'\n' {
                            '↵'
                        } else {
                            char::from(byte.what)
                        },
                    );
                    let is_roomy = lanes
                        .bytes
                        .between(self.scale.window.from, self.scale.window.to)
                        .len()
                        < 40;
                    self.labelled_bar(
                        (x, x + if is_roomy { 17.0 } else { 1.5 }),
                        &sign.to_string(),
                        &palette.accent,
                        &palette.on_accent,
                    );
                }
            }
            Lane::Ticks => self.ticks(),
            Lane::Task(task) => self.task(task.into()),
            Lane::Pin(pin) => self.pin(pin),
            Lane::Variable(variable) => self.variable(variable),
            Lane::Lights(pins) => self.lights(pins),
            Lane::Watchdog => self.watchdog(),
            Lane::ErrorPort => {
                for span in visible(&lanes.errors, self.scale) {
                    let label = format!(
                        "{}: {}",
                        port_value(Some(span.what)),
                        words::error(Some(span.what))
                    );
                    self.labelled_bar(self.extent(span), &label, &palette.bad, &palette.panel);
                }
            }
            Lane::Frames => self.frames(),
            Lane::Line(wire) => self.link.into_iter().for_each(|link| self.line(link, wire)),
            Lane::Decoded(wire) => self
                .link
                .into_iter()
                .for_each(|link| self.decoded(link, wire)),
            Lane::Crowd => self
                .link
                .into_iter()
                .for_each(|link| self.crowd(link, self.timeline)),
            Lane::Switches => self.switches(),
            Lane::Symbols => self.symbols(),
            Lane::ProtocolEvents => self.protocol_events(),
            Lane::Drive => self.drive(),
            Lane::Mishaps => self.mishaps(),
        }
    }

    /// The height that is this share of the way up the lane.
    pub fn y(&self, share: f64) -> f64 {
        self.row.bottom - 2.0 - share * (self.row.bottom - self.row.top - 4.0)
    }

    pub fn bar_height(&self) -> (f64, f64) {
        (
            self.y(0.0) - (self.y(0.0) - self.y(0.66)).max(13.0),
            self.y(0.0),
        )
    }

    pub fn extent<T>(&self, span: &Span<T>) -> (f64, f64) {
        self.between(span.from, span.to)
    }

    /// Never too thin to see.
    pub fn between(&self, from: Nanos, to: Nanos) -> (f64, f64) {
        let left = self.scale.x(from);
        (left, self.scale.x(to.min(self.end)).max(left + 1.5))
    }

    pub fn labelled_bar(&self, extent: (f64, f64), label: &str, fill: &str, ink: &str) {
        self.canvas.rounded(extent, self.bar_height(), 2.5, fill);
        self.label(extent, label, ink);
    }

    pub fn label(&self, (left, right): (f64, f64), label: &str, ink: &str) {
        let (left, (top, bottom)) = (left.max(self.scale.left), self.bar_height());
        if right - left > NARROWEST_LABEL
            && !label.is_empty()
            && self.canvas.text_width(label, SANS) + 5.0 < right - left
        {
            self.canvas.text(
                label,
                (left + 3.0, (top + bottom) / 2.0 + 0.5),
                "left",
                SANS,
                ink,
            );
        }
    }

    fn network_states(&self) {
        for span in visible(&self.lanes.network, self.scale) {
            let (left, right) = self.extent(span);
            let (label, ink) = match span.what {
                NetworkState::Waiting => ("safe state, waiting", &self.palette.muted),
                NetworkState::ShutDown => ("shut down", &self.palette.bad),
                state => (words::network(state), &self.palette.muted),
            };
            self.canvas.rectangle(
                (left, left + 1.5),
                (self.row.top + 2.0, self.row.bottom - 2.0),
                ink,
            );
            self.label((left + 2.0, right), label, ink);
        }
    }

    fn modes(&self) {
        for span in visible(&self.lanes.modes, self.scale) {
            let (left, right) = self.extent(span);
            self.canvas.faint(0.2, || {
                self.canvas
                    .rectangle((left, right), self.bar_height(), &self.palette.bad)
            });
            self.canvas
                .rectangle((left, left + 2.0), self.bar_height(), &self.palette.bad);
            let is_lone_instant =
                span.to == span.from && self.lanes.modes.between(span.to, span.to).len() == 1;
            let room = if is_lone_instant {
                self.scale.right
            } else {
                right
            };
            self.label((left + 5.0, room), span.what, &self.palette.ink);
        }
    }

    fn ticks(&self) {
        for span in visible(&self.lanes.masked, self.scale) {
            self.canvas.faint(0.3, || {
                self.canvas
                    .stripes(self.extent(span), self.bar_height(), &self.palette.muted)
            });
            self.label(self.extent(span), "masked", &self.palette.ink);
        }
        let crowded = self.node.config.tick as f64 / self.scale.nanos_a_pixel() < 3.0;
        for span in visible(&self.lanes.ticks, self.scale) {
            let colour = if crowded {
                &self.palette.line
            } else {
                &self.palette.ink
            };
            self.canvas
                .rectangle(self.extent(span), self.bar_height(), colour);
        }
    }

    fn task(&self, task: usize) {
        let (canvas, lane, colour) = (
            self.canvas,
            &self.lanes.tasks[task],
            self.palette.task(task),
        );
        let low = (
            self.y(0.0) - (self.y(0.0) - self.y(0.22)).max(4.0),
            self.y(0.0),
        );
        canvas.faint(0.4, || {
            visible(&lane.due, self.scale)
                .for_each(|span| canvas.rectangle(self.extent(span), low, colour))
        });
        for span in visible(&lane.held_back, self.scale) {
            canvas.stripes(self.extent(span), low, &self.palette.panel);
        }
        for span in visible(&lane.runs, self.scale).filter(|span| span.to > span.from) {
            canvas.rounded(self.extent(span), self.bar_height(), 2.5, colour);
        }
        for span in visible(&lane.hung, self.scale) {
            canvas.stripes(self.extent(span), self.bar_height(), &self.palette.panel);
        }
        let is_sparse = |spans: &Spans| {
            spans
                .between(self.scale.window.from, self.scale.window.to)
                .len() as f64
                * 11.0
                < self.scale.right - self.scale.left
        };
        let top = self.y(1.0);
        if is_sparse(&lane.preempted) {
            for x in visible(&lane.preempted, self.scale).map(|span| self.scale.x(span.from)) {
                let tip = self.bar_height().0 - 1.0;
                canvas.polygon(
                    &[(x - 3.5, tip - 5.0), (x + 3.5, tip - 5.0), (x, tip)],
                    &self.palette.ink,
                );
            }
        }
        let thread = self.node.config.thread(task as u16);
        let is_released = self.node.has_ticks() || !self.node.config.plan.duties.is_empty();
        // A deadline that is the next release needs no arrow of its own.
        if let Some(thread) =
            thread.filter(|thread| thread.deadline != thread.period && is_sparse(&lane.releases))
        {
            let window = self.scale.window;
            for release in lane.releases.between(
                window.from.saturating_sub(thread.deadline),
                window.to.saturating_sub(thread.deadline),
            ) {
                let (x, floor) = (
                    self.scale.x(release.from.saturating_add(thread.deadline)),
                    self.y(0.0),
                );
                canvas.line(
                    &[
                        (x, top),
                        (x, floor),
                        (x - 3.0, floor - 4.5),
                        (x, floor),
                        (x + 3.0, floor - 4.5),
                    ],
                    1.2,
                    &self.palette.muted,
                );
            }
        }
        if is_released && !self.node.config.tasks[task].limp_home && is_sparse(&lane.releases) {
            for x in visible(&lane.releases, self.scale).map(|span| self.scale.x(span.from)) {
                canvas.line(&[(x, self.y(0.0)), (x, top)], 1.2, colour);
                canvas.line(
                    &[(x - 3.0, top + 4.5), (x, top), (x + 3.0, top + 4.5)],
                    1.2,
                    colour,
                );
            }
        }
        for x in spaced(&lane.misses, self.scale, 10.0).map(|span| self.scale.x(span.from)) {
            cross(canvas, self.palette, x, self.y(0.5));
        }
    }

    /// A saw-tooth: the time left before a reset.
    fn watchdog(&self) {
        let usual = self
            .node
            .config
            .watchdog
            .map_or(1, |watchdog| watchdog.timeout) as f64;
        for span in visible(&self.lanes.watchdog, self.scale) {
            let from = span.from.max(self.scale.window.from);
            let to = span.to.min(self.end).min(self.scale.window.to).max(from);
            let left_at = |time: Nanos| {
                self.y(0.9 * (span.what.saturating_sub(time - span.from) as f64 / usual).min(1.0))
            };
            let ((left, right), floor) = (self.between(from, to), self.y(0.0));
            if right - left < 3.0 {
                self.canvas.rectangle(
                    (left, right),
                    (self.y(0.9) - 0.7, self.y(0.9) + 0.7),
                    &self.palette.good,
                );
                continue;
            }
            let tooth = [
                (left, floor),
                (left, left_at(from)),
                (right, left_at(to)),
                (right, floor),
            ];
            self.canvas
                .faint(0.2, || self.canvas.polygon(&tooth, &self.palette.good));
            self.canvas.line(&tooth[1..3], 1.5, &self.palette.good);
        }
        for reset in spaced(&self.lanes.resets, self.scale, 48.0)
            .filter(|reset| reset.what == ResetCause::Watchdog)
        {
            let x = self.scale.x(reset.from);
            self.canvas.text(
                "reset",
                (x - 4.0, self.y(0.3)),
                "right",
                BOLD,
                &self.palette.bad,
            );
        }
    }

    fn frames(&self) {
        let palette = self.palette;
        for span in visible(&self.lanes.unplugged, self.scale) {
            self.canvas.faint(0.3, || {
                self.canvas
                    .stripes(self.extent(span), self.bar_height(), &palette.bad)
            });
            self.label(self.extent(span), "unplugged", &palette.ink);
        }
        for span in visible(&self.lanes.frames, self.scale) {
            let (left, right) = self.extent(span);
            let (label, fill) = match span.what.1 {
                Delivery::Delivered if right - left < NARROWEST_LABEL => {
                    (String::new(), &palette.accent)
                }
                Delivery::Delivered => (
                    words::message_label(self.node, span.what.0),
                    &palette.accent,
                ),
                lost => (format!("✕ {}", words::delivery(lost)), &palette.bad),
            };
            self.labelled_bar((left, right), &label, fill, &palette.on_accent);
        }
    }
}
