//! A canvas that is sharp on any screen, and a few shapes to draw on it.

use std::cell::RefCell;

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

/// A drawing that is kept from frame to frame, for a cursor to move over.
#[derive(Clone, Copy)]
pub struct Backdrop {
    sheet: StoredValue<HtmlCanvasElement, LocalStorage>,
    version: Memo<u32>,
    drawn: StoredValue<Option<u32>>,
}

impl Backdrop {
    /// It is drawn afresh after a change to anything that `depends_on` reads.
    pub fn new(depends_on: impl Fn() + Send + Sync + 'static) -> Self {
        let sheet = document()
            .create_element("canvas")
            .expect("the name is sound");
        let count = move |last: Option<&u32>| {
            depends_on();
            last.map_or(0, |last| last.wrapping_add(1))
        };
        Backdrop {
            sheet: StoredValue::new_local(sheet.unchecked_into()),
            version: Memo::new(count),
            drawn: StoredValue::new(None),
        }
    }

    pub fn put_on(self, canvas: &Canvas, draw: impl FnOnce(&Canvas)) {
        let (sheet, version) = (self.sheet.get_value(), Some(self.version.get()));
        let size = |element: &HtmlCanvasElement| (element.width(), element.height());
        if self.drawn.get_value() != version || size(&sheet) != size(&canvas.element) {
            draw(&Canvas::cleared(
                sheet.clone(),
                canvas.width,
                canvas.height,
                canvas.ratio,
            ));
            self.drawn.set_value(version);
        }
        let (width, height) = (
            f64::from(sheet.width()) / canvas.ratio,
            f64::from(sheet.height()) / canvas.ratio,
        );
        let _ = canvas
            .context()
            .draw_image_with_html_canvas_element_and_dw_and_dh(&sheet, 0.0, 0.0, width, height);
    }
}

/// A rectangle that is held back, since the next may only make it wider.
#[derive(Default)]
struct Bar {
    across: Option<(f64, f64)>,
    height: (f64, f64),
    colour: String,
}

/// Coordinates are CSS pixels.
pub struct Canvas {
    pub element: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
    bar: RefCell<Bar>,
    pub width: f64,
    pub height: f64,
    /// Device pixels to each CSS pixel.
    pub ratio: f64,
}

impl Drop for Canvas {
    fn drop(&mut self) {
        self.context();
    }
}

impl Canvas {
    /// Gives the element this height, and clears it.
    pub fn prepare(element: &HtmlCanvasElement, height: f64) -> Canvas {
        let _ = web_sys::HtmlElement::style(element).set_property("height", &format!("{height}px"));
        let ratio = window().device_pixel_ratio() * crate::presenter::enlargement(element);
        Canvas::cleared(
            element.clone(),
            element.client_width().into(),
            height,
            ratio,
        )
    }

    fn cleared(element: HtmlCanvasElement, width: f64, height: f64, ratio: f64) -> Canvas {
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
        context.set_text_baseline("middle");
        context.set_line_join("bevel");
        Canvas {
            element,
            context,
            bar: RefCell::default(),
            width,
            height,
            ratio,
        }
    }

    /// With all that was asked for before now drawn.
    fn context(&self) -> &CanvasRenderingContext2d {
        let bar = &mut *self.bar.borrow_mut();
        if let Some((left, right)) = bar.across.take() {
            self.context.set_fill_style_str(&bar.colour);
            self.context.fill_rect(
                left,
                bar.height.0,
                right - left,
                bar.height.1 - bar.height.0,
            );
        }
        &self.context
    }

    /// Draws at a lower opacity.
    pub fn faint(&self, opacity: f64, draw: impl FnOnce()) {
        self.context().set_global_alpha(opacity);
        draw();
        self.context().set_global_alpha(1.0);
    }

    /// Draws only between two verticals.
    pub fn clipped(&self, left: f64, right: f64, draw: impl FnOnce()) {
        self.context().save();
        self.context().begin_path();
        self.context().rect(left, 0.0, right - left, 1e6);
        self.context().clip();
        draw();
        self.context().restore();
    }

    pub fn rectangle(&self, (left, right): (f64, f64), (top, bottom): (f64, f64), colour: &str) {
        if let Bar {
            across: Some(across),
            height,
            colour: own,
        } = &mut *self.bar.borrow_mut()
            && (across.0..=across.1).contains(&left)
            && *height == (top, bottom)
            && own == colour
        {
            return across.1 = across.1.max(right);
        }
        self.context();
        let bar = &mut *self.bar.borrow_mut();
        (bar.across, bar.height) = (Some((left, right)), (top, bottom));
        colour.clone_into(&mut bar.colour);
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
        self.context().set_fill_style_str(colour);
        self.context().begin_path();
        let _ = self
            .context()
            .round_rect_with_f64(left, top, right - left, bottom - top, radius);
        self.context().fill();
    }

    pub fn line(&self, points: &[(f64, f64)], width: f64, colour: &str) {
        self.trace(points);
        self.context().set_stroke_style_str(colour);
        self.context().set_line_width(width);
        self.context().stroke();
    }

    pub fn polygon(&self, points: &[(f64, f64)], colour: &str) {
        self.trace(points);
        self.context().set_fill_style_str(colour);
        self.context().fill();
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
        self.context().set_font(font);
        self.context().set_text_align(align);
        self.context().set_fill_style_str(colour);
        let _ = self.context().fill_text(text, x, y);
    }

    pub fn text_width(&self, text: &str, font: &str) -> f64 {
        self.context().set_font(font);
        self.context()
            .measure_text(text)
            .map_or(0.0, |metrics| metrics.width())
    }

    /// Hands the canvas to a library that counts in device pixels.
    pub fn use_device_pixels(&self) {
        let _ = self.context().reset_transform();
    }

    fn trace(&self, points: &[(f64, f64)]) {
        self.context().begin_path();
        points
            .iter()
            .for_each(|(x, y)| self.context().line_to(*x, *y));
    }
}
