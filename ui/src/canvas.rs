//! A canvas that is sharp on any screen, and a few shapes to draw on it.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

pub const SANS: &str = "11px system-ui, sans-serif";
pub const BOLD: &str = "600 11px system-ui, sans-serif";
pub const MONO: &str = "12px ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace";

/// Changes whenever the window is resized or zoomed, so that a canvas can be drawn again.
pub fn on_resize() -> Trigger {
    let resized = Trigger::new();
    let listener = window_event_listener(leptos::ev::resize, move |_| resized.notify());
    on_cleanup(move || listener.remove());
    resized
}

/// Coordinates are CSS pixels.
pub struct Canvas {
    context: CanvasRenderingContext2d,
    pub width: f64,
    /// Device pixels to each CSS pixel.
    pub ratio: f64,
}

impl Canvas {
    /// Gives the element this height, and clears it.
    pub fn prepare(element: &HtmlCanvasElement, height: f64) -> Canvas {
        let _ = web_sys::HtmlElement::style(element).set_property("height", &format!("{height}px"));
        let (width, ratio) = (
            f64::from(element.client_width()),
            window().device_pixel_ratio() * crate::presenter::enlargement(element),
        );
        let size = (
            (width * ratio).round() as u32,
            (height * ratio).round() as u32,
        );
        if (element.width(), element.height()) != size {
            element.set_width(size.0);
            element.set_height(size.1);
        }
        let context = element
            .get_context("2d")
            .ok()
            .flatten()
            .expect("the browser gives no canvas to draw on");
        let context: CanvasRenderingContext2d = context.unchecked_into();
        let _ = context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0);
        context.clear_rect(0.0, 0.0, width, height);
        Canvas {
            context,
            width,
            ratio,
        }
    }

    /// Draws at a lower opacity.
    pub fn faint(&self, opacity: f64, draw: impl FnOnce()) {
        self.context.set_global_alpha(opacity);
        draw();
        self.context.set_global_alpha(1.0);
    }

    /// Draws only between two verticals.
    pub fn clipped(&self, left: f64, right: f64, draw: impl FnOnce()) {
        self.context.save();
        self.context.begin_path();
        self.context.rect(left, 0.0, right - left, 1e6);
        self.context.clip();
        draw();
        self.context.restore();
    }

    pub fn rectangle(&self, (left, right): (f64, f64), (top, bottom): (f64, f64), colour: &str) {
        self.context.set_fill_style_str(colour);
        self.context
            .fill_rect(left, top, right - left, bottom - top);
    }

    pub fn rounded(
        &self,
        (left, right): (f64, f64),
        (top, bottom): (f64, f64),
        radius: f64,
        colour: &str,
    ) {
        if right - left < 2.0 * radius {
            return self.rectangle((left, right), (top, bottom), colour);
        }
        self.context.set_fill_style_str(colour);
        self.context.begin_path();
        let _ = self
            .context
            .round_rect_with_f64(left, top, right - left, bottom - top, radius);
        self.context.fill();
    }

    pub fn line(&self, points: &[(f64, f64)], width: f64, colour: &str) {
        self.trace(points);
        self.context.set_stroke_style_str(colour);
        self.context.set_line_width(width);
        self.context.set_line_join("round");
        self.context.stroke();
    }

    pub fn polygon(&self, points: &[(f64, f64)], colour: &str) {
        self.trace(points);
        self.context.set_fill_style_str(colour);
        self.context.fill();
    }

    /// Diagonal stripes, which mark a stretch without relying on colour.
    pub fn stripes(&self, (left, right): (f64, f64), (top, bottom): (f64, f64), colour: &str) {
        let slant = bottom - top;
        self.clipped(left, right, || {
            let starts = (0..).map(|stripe| left - slant + 7.0 * f64::from(stripe));
            for x in starts.take_while(|x| *x < right) {
                self.line(&[(x, bottom), (x + slant, top)], 1.5, colour);
            }
        });
    }

    /// `align` is `left`, `center` or `right`, and `y` is the middle of the text.
    pub fn text(&self, text: &str, (x, y): (f64, f64), align: &str, font: &str, colour: &str) {
        self.context.set_font(font);
        self.context.set_text_align(align);
        self.context.set_text_baseline("middle");
        self.context.set_fill_style_str(colour);
        let _ = self.context.fill_text(text, x, y);
    }

    pub fn text_width(&self, text: &str, font: &str) -> f64 {
        self.context.set_font(font);
        self.context
            .measure_text(text)
            .map_or(0.0, |metrics| metrics.width())
    }

    /// Hands the canvas to a library that counts in device pixels.
    pub fn use_device_pixels(&self) {
        let _ = self.context.reset_transform();
    }

    fn trace(&self, points: &[(f64, f64)]) {
        self.context.begin_path();
        points
            .iter()
            .for_each(|(x, y)| self.context.line_to(*x, *y));
    }
}
