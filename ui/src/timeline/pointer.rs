//! What the mouse, a finger and the wheel do on the timeline.

use leptos::prelude::*;
use leptos::{ev, html};
use ticklab_core::Nanos;

use super::hover::Probe;
use super::overview::overview_scale;
use super::paint::{self, lanes_bottom};
use super::rows::Row;
use crate::session::{Run, Session};
use crate::window::{Scale, Window};

/// How many pixels off an edge or a thin bar still counts as on it.
const REACH: f64 = 4.0;

#[derive(Clone, Copy)]
enum Drag {
    Cursor,
    Overview,
    Pan { grabbed_x: f64, grabbed: Window },
}

#[derive(Clone, PartialEq)]
pub struct Tip {
    pub x: f64,
    pub y: f64,
    /// Whether it must open leftwards to stay on the page.
    pub flipped: bool,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Pointer {
    session: Session,
    run: RwSignal<Run>,
    canvas: NodeRef<html::Canvas>,
    rows: Memo<Vec<Row>>,
    drag: StoredValue<Option<Drag>>,
    pub tip: RwSignal<Option<Tip>>,
}

impl Pointer {
    pub fn new(
        session: Session,
        run: RwSignal<Run>,
        canvas: NodeRef<html::Canvas>,
        rows: Memo<Vec<Row>>,
    ) -> Self {
        let (drag, tip) = (StoredValue::new(None), RwSignal::new(None));
        Pointer {
            session,
            run,
            canvas,
            rows,
            drag,
            tip,
        }
    }

    fn locate(self, event: &ev::MouseEvent) -> Option<(Scale, f64, f64)> {
        let canvas = self.canvas.get()?;
        let (bounds, zoom) = (
            canvas.get_bounding_client_rect(),
            crate::presenter::enlargement(&canvas),
        );
        let scale = self
            .rows
            .with(|rows| paint::scale(rows, bounds.width() / zoom, self.session.window.get()));
        Some((
            scale,
            (f64::from(event.client_x()) - bounds.left()) / zoom,
            (f64::from(event.client_y()) - bounds.top()) / zoom,
        ))
    }

    pub fn down(self, event: &ev::PointerEvent) {
        let Some((scale, x, y)) = self
            .locate(event)
            .filter(|(scale, x, _)| *x > scale.left - 8.0)
        else {
            return;
        };
        self.drag.set_value(match event.button() {
            0 if y > self.rows.with(|rows| lanes_bottom(rows)) => Some(Drag::Overview),
            0 if !event.shift_key() => Some(Drag::Cursor),
            0 | 1 => Some(Drag::Pan {
                grabbed_x: x,
                grabbed: scale.window,
            }),
            _ => None,
        });
        self.canvas
            .get()
            .map(|canvas| canvas.set_pointer_capture(event.pointer_id()));
        self.moved(event);
    }

    pub fn moved(self, event: &ev::PointerEvent) {
        let Some((scale, x, y)) = self.locate(event) else {
            return;
        };
        let (session, duration) = (self.session, self.session.scenario().duration);
        match self.drag.get_value() {
            Some(Drag::Cursor) => session.go_to(self.snap(scale, x)),
            Some(Drag::Overview) => {
                let time = overview_scale(scale, duration).time(x);
                session.window.set(scale.window.centred_on(time, duration));
            }
            Some(Drag::Pan { grabbed_x, grabbed }) => {
                session
                    .window
                    .set(grabbed.panned((grabbed_x - x) / (scale.right - scale.left), duration));
            }
            None => {}
        }
        self.tip.set(self.tip_at(scale, x, y));
    }

    pub fn up(self) {
        self.drag.set_value(None);
    }

    /// A plain turn of the wheel is left to scroll the page.
    pub fn wheel(self, event: &ev::WheelEvent) {
        let Some((scale, x, _)) = self.locate(event) else {
            return;
        };
        let pixels_a_unit = if event.delta_mode() == ev::WheelEvent::DOM_DELTA_PIXEL {
            1.0
        } else {
            30.0
        };
        let (across, down) = (
            event.delta_x() * pixels_a_unit,
            event.delta_y() * pixels_a_unit,
        );
        let duration = self.session.scenario().duration;
        let window = if event.ctrl_key() || event.meta_key() {
            scale.window.zoomed(
                (down.clamp(-40.0, 40.0) / 100.0).exp(),
                scale.time(x),
                duration,
            )
        } else if event.shift_key() || across.abs() > down.abs() {
            scale
                .window
                .panned((across + down) / (scale.right - scale.left), duration)
        } else {
            return;
        };
        event.prevent_default();
        self.session.window.set(window);
        self.tip.set(None);
    }

    /// The nearest event if one is close, or else a round time.
    fn snap(self, scale: Scale, x: f64) -> Nanos {
        let (time, step) = (scale.time(x), scale.round_step(0.5));
        let nearest = self.run.with(|run| {
            let (records, next) = (run.recording.records(), run.recording.at_time(time).events);
            let around = records.iter().skip(next.saturating_sub(1)).take(2);
            around
                .map(|record| record.time)
                .min_by_key(|event| event.abs_diff(time))
        });
        let close = nearest.filter(|event| (scale.exact_x(*event) - x).abs() <= REACH);
        close
            .unwrap_or((time + step / 2) / step * step)
            .clamp(scale.window.from, scale.window.to)
    }

    fn tip_at(self, scale: Scale, x: f64, y: f64) -> Option<Tip> {
        let row = self.rows.with(|rows| {
            rows.iter()
                .find(|row| (row.top..row.bottom).contains(&y))
                .cloned()
        })?;
        let (run, time) = (self.run.read(), scale.time(x));
        let known_until = self.session.known_until(&run);
        if x < scale.left - REACH || !(run.recorded().0..=known_until).contains(&time) {
            return None;
        }
        let probe = Probe {
            node: run.scenario().nodes.get(row.node)?,
            lanes: run.timeline.nodes.get(row.node)?,
            buses: &run.buses,
            link: run.scenario().nodes[row.node]
                .link
                .map(|link| &run.scenario().links[link]),
            reach: (REACH * scale.nanos_a_pixel()) as Nanos,
            time,
            known_until,
        };
        let lines = probe.describe(row.lane);
        let flipped = x > scale.right / 2.0;
        (!lines.is_empty()).then_some(Tip {
            x,
            y: row.bottom,
            flipped,
            lines,
        })
    }
}
