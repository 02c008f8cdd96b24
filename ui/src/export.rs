//! Saves the run as a file.

use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_trace::export::{CanInterfaces, to_candump, to_csv, to_vcd};
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::bench::GuardedButton;
use crate::files::download;
use crate::session::{Run, Session};

#[derive(Clone, Copy)]
enum Format {
    Csv,
    Vcd,
    Candump,
}

type Writer = fn(&Run) -> Option<String>;

/// The writers are fetched at the first press. They are no panel, so `on_demand!` does not fit.
#[wasm_split(exporters, fallible)]
fn fetch_writer(format: Format) -> Result<Writer, SplitLoaderError> {
    Ok(match format {
        Format::Csv => |run| Some(to_csv(run.scenario(), run.recording.records())),
        Format::Vcd => |run| {
            Some(to_vcd(
                run.scenario(),
                run.recording.records(),
                run.recording.end(),
            ))
        },
        Format::Candump => |run| to_candump(run.scenario(), run.recording.records()).ok(),
    })
}

async fn save(session: Session, format: Format, extension: &str) -> Result<(), &'static str> {
    let write = fetch_writer(format)
        .await
        .map_err(|_| "The exporter could not be loaded. Try again, or reload the page.")?;
    // During the fetch, the student may have left the step or begun another run.
    let run = session
        .run
        .try_read_untracked()
        .filter(|run| run.ending.is_some());
    let run = run.ok_or("The run has changed. Try again.")?;
    let name = format!("{}-{}.{extension}", session.lesson.id, session.step.id);
    write(&run)
        .and_then(|text| download(&name, text.as_bytes()).ok())
        .ok_or("The browser would not make the file.")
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
    let button = move |label: &'static str, extension: &'static str, format: Format| {
        let press = move || {
            spawn_local(async move {
                _ = failure.try_set(save(session, format, extension).await.err())
            });
        };
        view! { <GuardedButton label description=format!("Save as {label}") class="link" lock press /> }
    };
    let has_can = Memo::new(move |_| CanInterfaces::of(&session.scenario()).is_ok());
    view! {
        <div class="exports">
            "Save as"
            {button("CSV", "csv", Format::Csv)}
            {button("VCD", "vcd", Format::Vcd)}
            {move || has_can.get().then(|| button("candump", "log", Format::Candump))}
            <span role="alert">{move || failure.get()}</span>
        </div>
    }
}
