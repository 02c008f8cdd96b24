//! The timeline: a lane for each interrupt, task, pin and bus.

mod hover;
mod lanes;
mod marks;
mod overview;
mod paint;
mod pointer;
mod rows;
mod signals;
mod traffic_light;
mod voting;
mod wires;

use leptos::prelude::*;
use leptos::{ev, html};
use ticklab_scenario::duration::show;

pub use paint::{axis_label, scale};
pub use rows::lay_out;

use crate::canvas::{Backdrop, Canvas, on_resize};
use crate::export::Exports;
use crate::session::{Ending, Run, Session};
use crate::theme::Theme;
use paint::{OVERVIEW_HEIGHT, Picture};
use pointer::{Pointer, Tip};

/// Browsers refuse a much taller canvas.
const MAX_ROWS: usize = 300;

fn zoom(session: Session, factor: f64) {
    let (time, duration) = (session.time(), session.scenario().duration);
    session
        .window
        .update(|window| *window = window.zoomed(factor, time, duration));
}

/// A run's lanes, on the session's window and cursor.
pub fn drawing(session: Session, run: RwSignal<Run>, label: &'static str) -> AnyView {
    let theme = expect_context::<Theme>();
    let palette = Memo::new(move |_| theme.palette());
    let rows = Memo::new(move |_| {
        run.with(rows::lay_out)
            .into_iter()
            .take(MAX_ROWS)
            .collect::<Vec<_>>()
    });
    let (element, resized) = (NodeRef::<html::Canvas>::new(), on_resize());
    let backdrop = Backdrop::new(move || {
        run.track();
        let _ = (session.window.get(), session.veil.get(), palette.read());
    });
    Effect::new(move || {
        resized.track();
        let (Some(element), rows) = (element.get(), rows.read()) else {
            return;
        };
        let canvas = Canvas::prepare(&element, paint::lanes_bottom(&rows) + OVERVIEW_HEIGHT);
        let picture = Picture {
            scale: paint::scale(&rows, canvas.width, session.window.get()),
            canvas: &canvas,
            palette: &palette.read(),
            run: &run.read(),
            rows: &rows,
            cursor: session.time(),
            veil: session.veil.get(),
        };
        picture.paint(backdrop);
    });

    let pointer = Pointer::new(session, run, element, rows);
    let on_key = move |event: ev::KeyboardEvent| match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() => {}
        "+" | "=" => zoom(session, 0.5),
        "-" => zoom(session, 2.0),
        _ => {}
    };
    let tip = |tip: Tip| {
        let lines = tip
            .lines
            .into_iter()
            .map(|line| view! { <div>{line}</div> });
        let place = format!("left: {}px; top: {}px", tip.x, tip.y);
        view! { <div class="tip" class:flipped=tip.flipped style=place role="tooltip">{lines.collect_view()}</div> }
    };
    view! {
        <div class="drawing">
            <canvas node_ref=element tabindex="0" role="slider" aria-label=label aria-valuemin="0"
                aria-valuemax=move || session.scenario().duration as f64 / 1e6
                aria-valuenow=move || session.time() as f64 / 1e6
                aria-valuetext=move || show(session.time())
                on:pointerdown=move |event| pointer.down(&event)
                on:pointermove=move |event| pointer.moved(&event)
                on:pointerup=move |_| pointer.up()
                on:pointercancel=move |_| pointer.up()
                on:pointerleave=move |_| pointer.tip.set(None)
                on:wheel=move |event| pointer.wheel(&event)
                on:keydown=on_key
            ></canvas>
            {move || pointer.tip.get().map(tip)}
        </div>
    }
    .into_any()
}

#[component]
pub fn TimelinePanel(session: Session) -> impl IntoView {
    let all_rows = Memo::new(move |_| session.run.with(rows::lay_out));
    let zoom = move |factor| zoom(session, factor);
    let left_out = move || {
        all_rows.with(Vec::len).checked_sub(MAX_ROWS + 1).map(|more| {
        view! { <p class="notice">{format!("The timeline shows the first {MAX_ROWS} lanes, and leaves out {}.", more + 1)}</p> }
    })
    };
    let recorded = Memo::new(move |_| {
        session
            .run
            .with(|run| run.survey.as_ref().map(|_| run.recorded()))
    });
    let stretch = move || {
        let (from, to) = recorded.get()?;
        let words = format!(
            "This run is long, so only the part round the cursor is drawn in full: now {} to {}. The rest shows when tasks ran, and every miss and reset. Plots, counts and exports cover that part, but Timing and the statistics count from 0.",
            show(from / 1000 * 1000),
            show(to / 1000 * 1000)
        );
        Some(view! { <p class="notice long-run">{words}</p> })
    };
    view! {
        <section id="timeline" class="card timeline" aria-label="Timeline">
            {drawing(session, session.run, "Time cursor")}
            <footer>
                <Legend has_deadlines=session.run.with_untracked(|run| run.scenario().nodes[0].config.thread(0).is_some() && run.scenario().links.is_empty()) />
                <Exports session />
                <div class="zoom">
                    <output title="Drag the strip, or drag with Shift held, to pan">
                        {move || session.window.with(|window| format!("{} to {}", show(window.from), show(window.to)))}
                    </output>
                    <button class="small" aria-label="Zoom out" title="Zoom out (Ctrl + wheel)" on:click=move |_| zoom(2.0)>"−"</button>
                    <button class="small" aria-label="Zoom in" title="Zoom in (Ctrl + wheel)" on:click=move |_| zoom(0.5)>"+"</button>
                    <button class="small" title="Show the whole run" on:click=move |_| zoom(f64::MAX)>"Fit"</button>
                </div>
            </footer>
            {left_out}
            <RunProgress session />
            {stretch}
        </section>
    }
}

#[component]
fn Legend(has_deadlines: bool) -> impl IntoView {
    const ENTRIES: [(&str, &str, &str); 7] = [
        ("stroke", "M7 13V1M4 5l3-4 3 4", "released"),
        ("stroke", "M7 1V13M4 9l3 4 3-4", "deadline"),
        ("faint", "M0 9h14v4H0z", "waiting"),
        ("", "M0 3h14v10H0z", "running"),
        ("", "M3 4h8l-4 6z", "pre-empted"),
        ("stroke bad", "M3 3l8 8M11 3l-8 8", "missed"),
        ("bad", "M2 0h10L8 5v9H6V5z", "reset"),
    ];
    let entries = ENTRIES.map(|(class, path, meaning)| {
        (has_deadlines || meaning != "deadline").then(|| view! { <li><svg class=class viewBox="0 0 14 14" aria-hidden="true"><path d=path /></svg>{meaning}</li> })
    });
    view! { <ul class="legend" aria-label="Legend">{entries}</ul> }
}

#[component]
fn RunProgress(session: Session) -> impl IntoView {
    let ending = Memo::new(move |_| session.run.with(|run| run.ending));
    let reached = move || session.run.with(Run::end);
    let cut_short = move |why: &str| {
        let text = format!(
            "The run ends at {} of {}: {why}",
            show(reached()),
            show(session.scenario().duration)
        );
        view! { <p class="notice" role="status">{text}</p> }.into_any()
    };
    move || {
        match ending.get() {
        Some(Ending::Complete) => ().into_any(),
        Some(Ending::Stopped) => cut_short("you stopped it."),
        Some(Ending::Full) => cut_short("that is as far as the page can go and still jump about in it. The ticklab command has no such limit."),
        None => view! {
            <p class="notice running">
                <progress aria-label="Simulating" value=move || reached() as f64 / session.scenario().duration as f64></progress>
                <span>{move || format!("Simulated {}", show(reached()))}</span>
                <button class="small" on:click=move |_| session.stop_run()>"Stop"</button>
            </p>
        }
        .into_any(),
    }
    }
}
