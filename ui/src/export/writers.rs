//! Each format's file. All of this is fetched at the first press.

use leptos::prelude::*;
use ticklab_scenario::Problem;
use ticklab_trace::export::{figure_of, to_candump, to_csv, to_statistics, to_vcd};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement, js_sys};

use super::Format;
use crate::files;
use crate::session::Session;

/// About the width of a printed page's text, at a size that can be read.
const FIGURE_WIDTH: u32 = 900;

/// Pixels of a PNG for each of the figure's, which is over 300 to the inch on that page.
const SHARPNESS: u32 = 2;

fn text(session: Session, format: Format) -> Result<String, Problem> {
    let (run, window) = (session.run.read_untracked(), session.window.get_untracked());
    let (scenario, records, end) = (run.scenario(), run.recording.records(), run.recording.end());
    Ok(match format {
        Format::Csv => to_csv(scenario, records),
        Format::Vcd => to_vcd(scenario, records, end),
        Format::Candump => to_candump(scenario, records)?,
        Format::Svg | Format::Png => figure_of(
            scenario,
            &run.timeline,
            window.from.clamp(run.recorded().0, end),
            window.to.clamp(run.recorded().0, end),
            FIGURE_WIDTH,
        ),
        Format::Statistics => to_statistics(scenario, run.totals().0, run.totals().1),
        Format::C => ticklab_exchange::to_c(scenario)?,
        Format::Scenario => session.text.get_untracked(),
    })
}

async fn save_png(name: &str, svg: &str) -> Result<(), JsValue> {
    let image = HtmlImageElement::new()?;
    image.set_src(&format!(
        "data:image/svg+xml,{}",
        js_sys::encode_uri_component(svg)
    ));
    JsFuture::from(image.decode()).await?;
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(image.width() * SHARPNESS);
    canvas.set_height(image.height() * SHARPNESS);
    let context: CanvasRenderingContext2d = canvas
        .get_context("2d")?
        .ok_or(JsValue::NULL)?
        .unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(
        &image,
        0.0,
        0.0,
        canvas.width().into(),
        canvas.height().into(),
    )?;
    files::download_url(name, &canvas.to_data_url()?)
}

pub async fn save(session: Session, format: Format, ending: &str) -> Result<(), String> {
    // During the fetch, the student may have left the step.
    if session.run.is_disposed() {
        return Ok(());
    }
    let (name, text) = (
        format!("{}{ending}", session.file_stem()),
        text(session, format).map_err(|problem| problem.to_string())?,
    );
    let saved = match format {
        Format::Png => save_png(&name, &text).await,
        _ => files::download(&name, text.as_bytes()),
    };
    saved.map_err(|_| "The browser would not make the file.".to_owned())
}
