//! Draws one plot with plotters, lined up with the timeline's lanes.

use std::error::Error;
use std::ops::Range;

use plotters::prelude::{
    ChartBuilder, Color, IntoDrawingArea, IntoFont, LineSeries, RGBColor, TRANSPARENT,
};
use plotters_canvas::CanvasBackend;
use ticklab_core::Nanos;
use ticklab_lessons::Plot;

use super::series::{SUPPLY_VOLTS, Series};
use crate::canvas::Canvas;
use crate::theme::Palette;
use crate::timeline::axis_label;
use crate::window::Scale;

const TOP_MARGIN: f64 = 5.0;
const AXIS_HEIGHT: f64 = 21.0;

pub struct Drawing<'a> {
    pub plot: &'a Plot,
    pub series: &'a [Series],
    pub previous: &'a [Series],
    pub unit: &'a str,
    pub scale: Scale,
    pub palette: &'a Palette,
}

fn rgb(hex: &str) -> RGBColor {
    let [_, red, green, blue] = u32::from_str_radix(hex.trim_start_matches('#'), 16)
        .unwrap_or(0)
        .to_be_bytes();
    RGBColor(red, green, blue)
}

/// To three places at most.
pub fn figure(value: f64, unit: &str) -> String {
    format!("{} {unit}", (value * 1000.0).round() / 1000.0 + 0.0)
}

impl Drawing<'_> {
    /// Never empty, whatever the points are.
    fn value_range(&self) -> Range<f64> {
        let values = || {
            self.series
                .iter()
                .chain(self.previous)
                .flat_map(|series| &series.points)
                .map(|point| point.1)
        };
        let (least, most) = (
            values().reduce(f64::min).unwrap_or(0.0),
            values().reduce(f64::max).unwrap_or(0.0),
        );
        // A flat line gets a margin that suits its size.
        let margin = if most > least {
            (most - least) * 0.08
        } else {
            (most.abs() * 0.05).max(0.05)
        };
        match self.plot {
            Plot::Average(..) => -0.1..SUPPLY_VOLTS + 0.2,
            Plot::ClockError => least.min(-1.0) - margin..most.max(1.0) + margin,
            Plot::Gaps(_) => least - margin.max(0.2)..most + margin.max(0.2),
            _ => least - margin..most + margin,
        }
    }

    pub fn cursor(&self, canvas: &Canvas, time: Nanos) {
        if self.scale.window.contains(time) {
            let x = self.scale.x(time);
            canvas.rectangle(
                (x - 1.0, x + 1.0),
                (TOP_MARGIN, canvas.height - AXIS_HEIGHT),
                &self.palette.accent,
            );
        }
    }

    pub fn draw(&self, canvas: &Canvas) -> Result<(), Box<dyn Error>> {
        let Drawing { scale, palette, .. } = *self;
        let (window, range) = (scale.window, self.value_range());
        canvas.use_device_pixels();
        let pixels = |css: f64| (css * canvas.ratio).round() as u32;
        let area = CanvasBackend::with_canvas_object(canvas.element.clone())
            .ok_or("no canvas")?
            .into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin_top(pixels(TOP_MARGIN))
            .margin_right(pixels(canvas.width - scale.right))
            .x_label_area_size(pixels(AXIS_HEIGHT))
            .y_label_area_size(pixels(scale.left))
            .build_cartesian_2d(window.from as f64..window.to as f64, range)?;
        chart
            .configure_mesh()
            .x_labels(((canvas.width / 80.0) as usize).max(2))
            .y_labels(5)
            .light_line_style(TRANSPARENT)
            .bold_line_style(rgb(&palette.line))
            .axis_style(rgb(&palette.line))
            .label_style(
                ("system-ui", pixels(11.0))
                    .into_font()
                    .color(&rgb(&palette.muted)),
            )
            .x_label_formatter(&|time| match time.round() as Nanos {
                // It would run off the edge.
                time if scale.x(time) > scale.right - 24.0 => String::new(),
                time => axis_label(time, window.length() / 10),
            })
            .y_label_formatter(&|value| figure(*value, self.unit))
            .draw()?;
        let dot = if matches!(self.plot, Plot::Gaps(_)) {
            pixels(3.0)
        } else {
            0
        };
        let faded = self.previous.iter().map(|series| {
            (
                series,
                rgb(&palette.muted).mix(0.55).stroke_width(pixels(1.0)),
            )
        });
        let present = self.series.iter().enumerate().rev();
        let present = present.map(|(index, series)| {
            (
                series,
                rgb(palette.task(index)).filled().stroke_width(pixels(2.0)),
            )
        });
        for (series, style) in faded.chain(present) {
            let points = series
                .points
                .iter()
                .map(|&(time, value)| (time as f64, value));
            chart.draw_series(LineSeries::new(points, style).point_size(dot))?;
        }
        Ok(area.present()?)
    }
}
