//! Saves the run, or its scenario, as a file.

mod writers;

use std::pin::Pin;

use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_trace::export::CanInterfaces;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::session::Session;
use crate::widgets::GuardedButton;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Png,
    Csv,
    Statistics,
    Vcd,
    Candump,
    C,
    Scenario,
}

/// Each one's label, and how its file's name ends.
const FORMATS: [(Format, &str, &str); 8] = [
    (Format::Svg, "SVG", ".svg"),
    (Format::Png, "PNG", ".png"),
    (Format::Csv, "CSV", ".csv"),
    (Format::Statistics, "statistics", "-statistics.csv"),
    (Format::Vcd, "VCD", ".vcd"),
    (Format::Candump, "candump", ".log"),
    (Format::C, "C", ".c"),
    (Format::Scenario, "scenario", ".toml"),
];

type Saver = fn(Session, Format, &'static str) -> Pin<Box<dyn Future<Output = Result<(), String>>>>;

/// The writers are no panel, so `on_demand!` does not fit.
#[wasm_split(exporters, fallible)]
fn fetch_saver() -> Result<Saver, SplitLoaderError> {
    Ok(|session, format, ending| Box::pin(writers::save(session, format, ending)))
}

async fn save(session: Session, format: Format, ending: &'static str) -> Result<(), String> {
    let save = fetch_saver()
        .await
        .map_err(|_| "The exporter could not be loaded. Try again, or reload the page.")?;
    save(session, format, ending).await
}

#[component]
pub fn Exports(session: Session) -> impl IntoView {
    let lock = Memo::new(move |_| {
        let is_unfinished = session.run.with(|run| run.ending.is_none());
        session
            .lock_while_veiled()
            .or(is_unfinished.then_some("Wait until the run has ended"))
    });
    let failure = RwSignal::new(None);
    let button = move |(format, label, ending): (Format, &'static str, &'static str)| {
        let press = move || {
            spawn_local(
                async move { _ = failure.try_set(save(session, format, ending).await.err()) },
            )
        };
        view! { <GuardedButton label description=format!("Save as {label}") class="link" lock press /> }
    };
    let has_can = Memo::new(move |_| CanInterfaces::of(&session.scenario()).is_ok());
    let offered = move || {
        FORMATS
            .into_iter()
            .filter(|own| own.0 != Format::Candump || has_can.get())
            .collect::<Vec<_>>()
    };
    view! {
        <div class="exports">
            "Save as"
            <For each=offered key=|own| own.1 children=button />
            <span role="alert">{move || failure.get()}</span>
        </div>
    }
}
